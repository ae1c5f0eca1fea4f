// The energy barrier that keeps a small skyrmion from vanishing, and the saddle on top of it.
//
//   deno run --allow-write=out examples/skyrmion_collapse.ts

import { Anisotropy, CuboidMesh, DMI, Exchange, GNEB, meV, minimise, muB, Simulation, Zeeman } from "../mod.ts";
import { checkStability, plotPng, renderPng, skyrmion } from "../mod.ts";

const mesh = new CuboidMesh({ nx: 20, ny: 20, dx: 0.3, periodic: [true, true, false] });
const sim = new Simulation(mesh, { muS: 2 * muB });
sim.add(
  new Exchange({ J: 10 * meV }),
  new DMI({ D: 4.5 * meV, kind: "interfacial" }),
  new Anisotropy({ Ku: 0.5 * meV }),
  new Zeeman({ B: [0, 0, 16] }),
);
await minimise(sim.setSpins(skyrmion({ centre: mesh.centre, radius: 0.75 })));

const band = new GNEB(sim, { path: [sim.spins(), [0, 0, 1]], images: 16 });
const { barrier, energies, distances, highest } = await band.relax();
const { eigenvalues } = await checkStability(sim.setSpins(band.image(highest)), { modes: 3 });
console.log(`barrier ${(barrier / meV).toFixed(4)} meV`);
console.log(`the saddle's lowest eigenvalues are ${eigenvalues.map((value) => value.toFixed(2)).join(", ")} T`);

const series = [{ x: distances, y: energies.map((energy) => (energy - energies[0]) / meV) }];
await Deno.mkdir("out", { recursive: true });
await Deno.writeFile("out/collapse_path.png", plotPng({ series, xLabel: "distance (rad)", yLabel: "energy (meV)" }));
await Deno.writeFile("out/collapse_saddle.png", renderPng(sim, { title: "The saddle" }));
