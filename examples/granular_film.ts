// The loop of a film of weakly coupled grains, each with its own anisotropy. They switch one by one.
//
//   deno run --allow-write=out examples/granular_film.ts

import { Anisotropy, byGrain, CuboidMesh, Demag, Exchange, grains, minimise, plotPng, renderPng } from "../mod.ts";
import { Simulation, Zeeman } from "../mod.ts";

const mesh = new CuboidMesh({ nx: 48, ny: 48, dx: 2, dz: 8, periodic: [true, true, false] });
const grainAt = grains({ size: 10, seed: 1, mesh });
let applied = new Zeeman({ B: [0, 0, 0] });
const sim = new Simulation(mesh, { Ms: 5e5 }).add(
  new Exchange({ A: 1e-11, scale: (a, b) => grainAt(a) === grainAt(b) ? 1 : 0.02 }),
  new Anisotropy({
    Ku: byGrain(grainAt, (random) => 3e5 + 2e5 * random(), 1),
    axis: byGrain(grainAt, (random) => [random() - 0.5, random() - 0.5, 4], 2),
  }),
  new Demag(),
  applied,
).setSpins([0, 0, 1]);

await Deno.mkdir("out", { recursive: true });
const fields = Array.from({ length: 41 }, (_, step) => -step / 20);
const means = [];
let coercive: number | undefined;
for (const field of fields) {
  sim.replace(applied, applied = new Zeeman({ B: [0, 0, field] }));
  await minimise(sim, { stoppingTorque: 1e-5 });
  const [, , mz] = sim.meanSpin({ weighted: true });
  means.push(mz);
  if (mz >= 0 || coercive) continue;
  coercive = -field;
  await Deno.writeFile("out/grains.png", renderPng(sim, { arrows: false }));
}
console.log(`remanence ${means[0].toFixed(3)}, coercive field ${coercive} T`);
await Deno.writeFile(
  "out/branch.png",
  plotPng({ series: [{ x: fields, y: means }], xLabel: "B (T)", yLabel: "M / Ms" }),
);
