// The stray field curls a permalloy disk into a vortex, and draws its core to the middle.
//
//   deno run --allow-write=out examples/vortex.ts

import { CuboidMesh, Demag, disk, Exchange, minimise, renderPng, Simulation, vortex, within } from "../mod.ts";
import { topologicalCharge } from "../mod.ts";

const mesh = new CuboidMesh({ nx: 64, ny: 64, dx: 3.125, dz: 20 });
const sim = new Simulation(mesh, { Ms: within(disk({ centre: mesh.centre, radius: 100 }), 8e5) });
sim.add(new Exchange({ A: 13e-12 }), new Demag()).setSpins(vortex({ centre: [70, 110], radius: 25 }));

const { verdict, evaluations } = await minimise(sim);
console.log(`a ${verdict} in ${evaluations} field evaluations, with charge ${topologicalCharge(sim).toFixed(3)}`);
for (const term of sim.interactions) console.log(`${term.type}: ${sim.energy(term).toExponential(4)} J`);

await Deno.mkdir("out", { recursive: true });
await Deno.writeFile("out/vortex.png", renderPng(sim, { colour: "direction", title: "Vortex in a disk" }));
