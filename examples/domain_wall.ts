// A 360° domain wall in a chain of atoms: the first problem of Fidimag's notebook on steepest descent.
//
//   deno run --allow-write=out examples/domain_wall.ts

import { Anisotropy, CuboidMesh, DMI, Exchange, LLG, meV, muB, Simulation, SteepestDescent, Zeeman } from "../mod.ts";
import { lineProfile, plotPng, type State } from "../mod.ts";

const sim = new Simulation(new CuboidMesh({ nx: 100, dx: 0.2715, dz: 0.408 }), { muS: 3 * muB });
sim.add(
  new Exchange({ J: 5.88 * meV }),
  new Anisotropy({ Ku: 0.41 * meV, axis: [0, 0, 1] }),
  new DMI({ D: 1.56 * meV, kind: "interfacial" }),
  new Zeeman({ B: [0, 0, 2] }),
);
const start: State = ([x]) => [0, 0.1, Math.abs(x - 13.71075) < 2 ? -0.9 : 0.9];

const descent = await new SteepestDescent(sim.setSpins(start)).minimise();
const byDescent = lineProfile(sim);
const llg = await new LLG(sim.setSpins(start), { precession: false }).relax();
const byLlg = lineProfile(sim);

console.log(`steepest descent: ${(descent.energy / meV).toFixed(6)} meV in ${descent.evaluations} field evaluations`);
console.log(`LLG:              ${(llg.energy / meV).toFixed(6)} meV in ${llg.evaluations} field evaluations`);
console.log(
  `mz differs by at most ${Math.max(...byLlg.mz.map((mz, i) => Math.abs(mz - byDescent.mz[i]))).toExponential(1)}`,
);

const x = byDescent.position;
const profiles = [
  { x, y: byDescent.mx, label: "mx, descent" },
  { x, y: byLlg.mx, label: "mx, LLG", dashed: true },
  { x, y: byDescent.mz, label: "mz, descent" },
  { x, y: byLlg.mz, label: "mz, LLG", dashed: true },
];
const torques = [
  { x: descent.trace.evaluations, y: descent.trace.maxTorque, label: "descent" },
  { x: llg.trace.evaluations, y: llg.trace.maxTorque, label: "LLG" },
];
await Deno.mkdir("out", { recursive: true });
await Deno.writeFile("out/wall_profile.png", plotPng({ series: profiles, xLabel: "x (nm)", yLabel: "spin" }));
await Deno.writeFile(
  "out/wall_torque.png",
  plotPng({ series: torques, xLabel: "field evaluations", yLabel: "torque (T)", logY: true }),
);
