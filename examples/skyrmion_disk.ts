// A skyrmion in a disk: the second problem of Fidimag's notebook on steepest descent.
//
//   deno run --allow-write=out examples/skyrmion_disk.ts

import { Anisotropy, CuboidMesh, DMI, Exchange, LLG, meV, muB, Simulation, SteepestDescent, Zeeman } from "../mod.ts";
import { checkStability, disk, domain, plotSvg, renderPng, topologicalCharge, within } from "../mod.ts";

const mesh = new CuboidMesh({ nx: 100, ny: 100, dx: 0.2715, dz: 0.408 });
const centre = [13.71075, 13.71075];
const sim = new Simulation(mesh, { muS: within(disk({ centre, radius: 13.303 }), 3 * muB) });
sim.add(
  new Exchange({ J: 5.88 * meV }),
  new Anisotropy({ Ku: 0.41 * meV, axis: [0, 0, 1] }),
  new DMI({ D: 1.56 * meV, kind: "interfacial" }),
  new Zeeman({ B: [0, 0, 2] }),
);
const start = domain({ shape: disk({ centre, radius: 1 }), inside: [0, 0, -1], outside: [0, 0, 1] });

const llg = await new LLG(sim.setSpins(start), { precession: false }).relax();
const descent = await new SteepestDescent(sim.setSpins(start)).minimise();
const { verdict, eigenvalues } = await checkStability(sim);

console.log(`steepest descent: ${(descent.energy / meV).toFixed(5)} meV in ${descent.evaluations} field evaluations`);
console.log(`LLG:              ${(llg.energy / meV).toFixed(5)} meV in ${llg.evaluations} field evaluations`);
console.log(`they differ by ${(Math.abs(llg.energy - descent.energy) / meV).toExponential(1)} meV`);
console.log(
  `charge ${topologicalCharge(sim).toFixed(6)}; a ${verdict}, lowest eigenvalue ${eigenvalues[0].toExponential(3)} T`,
);

const series = [
  { x: descent.trace.evaluations, y: descent.trace.maxTorque, label: "descent" },
  { x: llg.trace.evaluations, y: llg.trace.maxTorque, label: "LLG" },
];
await Deno.mkdir("out", { recursive: true });
await Deno.writeFile("out/disk.png", renderPng(sim, { title: "Skyrmion in a disk" }));
await Deno.writeFile("out/disk_core.png", renderPng(sim, { colour: "direction", region: [11.2, 11.2, 16.2, 16.2] }));
await Deno.writeTextFile(
  "out/disk_torque.svg",
  plotSvg({ series, xLabel: "field evaluations", yLabel: "torque (T)", logX: true, logY: true }),
);
