// The skyrmion of fcc Pd on Fe on Ir(111), with the constants of von Malottki et al., Sci. Rep. 7, 12299 (2017).
// J and D are twice the figures quoted from it, which are taken to count each bond twice.
//
//   deno run --allow-write=out examples/pd_fe_ir.ts

import { Anisotropy, DMI, Exchange, HexagonalMesh, locateSkyrmion, meV, minimise, muB, renderPng } from "../mod.ts";
import { Simulation, skyrmion, topologicalCharge, Zeeman } from "../mod.ts";

const mesh = new HexagonalMesh({ nx: 40, ny: 40, a: 0.2715, periodic: [true, true] });
const sim = new Simulation(mesh, { muS: 3 * muB }).add(
  new Exchange({ J: [28.8, -4.96, -5.38, 1.04, 1.48, 0.56, 0.32, -1.14, -0.42].map((J) => J * meV) }),
  new DMI({ D: 2 * meV, kind: "interfacial" }),
  new Anisotropy({ Ku: 0.8 * meV }),
  new Zeeman({ B: [0, 0, 4] }),
);
sim.setSpins(skyrmion({ centre: mesh.centre, radius: 1.5 }));
const { verdict, energy } = await minimise(sim);
console.log(`${verdict} at ${(energy / meV).toFixed(4)} meV`);
console.log(`charge ${topologicalCharge(sim).toFixed(3)}, radius ${locateSkyrmion(sim)?.radius.toFixed(3)} nm`);

await Deno.mkdir("out", { recursive: true });
await Deno.writeFile("out/pd_fe_ir.png", renderPng(sim, { colour: "direction" }));
