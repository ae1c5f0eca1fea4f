// Random spins on a triangular lattice are cooled into a lattice of skyrmions.
//
//   deno run --allow-write=out examples/skyrmion_lattice.ts

import { Anisotropy, DMI, Exchange, HexagonalMesh, LLG, meV, minimise, muB, Simulation, Zeeman } from "../mod.ts";
import { random, renderPng, topologicalCharge } from "../mod.ts";

const mesh = new HexagonalMesh({ nx: 60, ny: 60, a: 0.2715, alignment: "square", periodic: [true, true] });
const sim = new Simulation(mesh, { muS: 3 * muB });
sim.add(
  new Exchange({ J: 3 * meV }),
  new DMI({ D: 1.8 * meV, kind: "interfacial" }),
  new Anisotropy({ Ku: 0.05 * meV }),
  new Zeeman({ B: [0, 0, 5.5] }),
);
sim.setSpins(random({ seed: 1 }));

await new LLG(sim, { alpha: 0.5, temperature: 22, timeStep: 6e-15, seed: 1 }).runUntil(60e-12);
const { verdict } = await minimise(sim, { stoppingTorque: 1e-5 });
console.log(`charge ${topologicalCharge(sim).toFixed(3)}, verdict ${verdict}`);

await Deno.mkdir("out", { recursive: true });
await Deno.writeFile("out/lattice.png", renderPng(sim, { title: "Skyrmion lattice" }));
