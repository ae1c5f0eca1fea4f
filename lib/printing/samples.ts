// Meshes and simulations in a few lines. It adds to their classes from outside, since pictures build on those.

import { brief } from "../checks.ts";
import { meV } from "../constants.ts";
import { renderSvg } from "../formats/pictures/render.ts";
import { Mesh } from "../mesh/mesh.ts";
import { sampleOf, Simulation } from "../simulation.ts";
import { withSummary } from "./summary.ts";

function meshRows({ nx, ny, nz, dx, dy, dz, atoms, unitLength, periodic }: Mesh): string[][] {
  const closed = ["x", "y", "z"].filter((_, axis) => periodic[axis]);
  return [
    ["cells", `${nx} × ${ny} × ${nz}${atoms > 1 ? `, of ${atoms} atoms` : ""}`],
    ["spacing", `${[dx, dy, dz].map((length) => brief(length * unitLength * 1e9, 5)).join(" × ")} nm`],
    ["periodic", closed.join(", ") || "no"],
  ];
}

withSummary(Mesh.prototype, (mesh) => ({ heading: mesh.constructor.name, rows: meshRows(mesh) }));

withSummary(Simulation.prototype, (sim) => {
  const { hasSpins } = sampleOf(sim, "print a simulation");
  const occupied = sim.moments().reduce((count, moment) => count + Number(moment > 0), 0);
  const mean = () => sim.meanSpin().map((part) => Number(part.toFixed(4))).join(", ");
  const rows = [
    ...meshRows(sim.mesh),
    ["sites", `${occupied} of ${sim.mesh.size} occupied`],
    ["terms", sim.interactions.map(({ type }) => type).join(", ") || "none"],
    ...hasSpins ? [["energy", `${brief(sim.energy() / meV, 10)} meV`], ["mean spin", mean()]] : [["spins", "not set"]],
    ...sim.warnings.map((warning) => ["warning", warning]),
  ];
  const picture = hasSpins ? () => renderSvg(sim, { size: 420 }) : undefined;
  return { heading: `Simulation, ${sim.model}, on a ${sim.mesh.constructor.name}`, rows, picture };
}, true);
