// A skyrmion on a honeycomb whose two sublattices differ.
//
//   deno run --allow-write=out examples/honeycomb.ts

import { Anisotropy, byAtom, DMI, Exchange, honeycomb, LatticeMesh, meV, minimise, muB, renderPng } from "../mod.ts";
import { Simulation, skyrmion, topologicalCharge, Zeeman } from "../mod.ts";

const mesh = new LatticeMesh({ ...honeycomb({ a: 0.68 }), nx: 20, ny: 20, periodic: [true, true, false] });
const sim = new Simulation(mesh, { muS: byAtom([3 * muB, 2.4 * muB]) }).add(
  new Exchange({ J: [4.5 * meV, 0.2 * meV] }),
  new DMI({ D: 1.5 * meV, kind: "interfacial" }),
  new Anisotropy({ Ku: byAtom([0.25 * meV, 0.15 * meV]) }),
  new Zeeman({ B: [0, 0, 1.8] }),
);
sim.setSpins(skyrmion({ centre: mesh.centre, radius: 1.5 }));
const { verdict, energy } = await minimise(sim);
console.log(`${verdict} at ${(energy / meV).toFixed(4)} meV`);
for (const atom of [0, 1]) {
  const charge = topologicalCharge(sim, { atom }).toFixed(3);
  console.log(`atom ${atom}: charge ${charge}, mean mz ${sim.meanSpin({ atom })[2].toFixed(4)}`);
}

await Deno.mkdir("out", { recursive: true });
await Deno.writeFile("out/honeycomb.png", renderPng(sim));
