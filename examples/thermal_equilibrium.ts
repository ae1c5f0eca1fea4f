// Free spins in a field settle at the Langevin function of their temperature.
//
//   deno run --allow-write=out examples/thermal_equilibrium.ts

import { CuboidMesh, kB, LLG, muB, plotPng, Simulation, Zeeman } from "../mod.ts";

const muS = 3.7 * muB, B = 4;
const sim = new Simulation(new CuboidMesh({ nx: 64, ny: 64 }), { muS }).add(new Zeeman({ B: [0, 0, B] }));
sim.setSpins([0, 0, 1]);

const temperatures = [0.5, 1, 2, 3, 4, 6, 8, 11, 15, 20], measured: number[] = [];
for (const [seed, temperature] of temperatures.entries()) {
  const llg = new LLG(sim, { alpha: 0.5, temperature, timeStep: 20e-15, seed });
  await llg.runUntil(15e-12);
  const { mz } = (await llg.runUntil(45e-12)).trace;
  measured.push(mz.reduce((sum, value) => sum + value) / mz.length);
}

const langevin = temperatures.map((temperature) => muS * B / (kB * temperature)).map((x) => 1 / Math.tanh(x) - 1 / x);
const error = Math.max(...measured.map((mz, at) => Math.abs(mz - langevin[at])));
console.log(`mz differs from the Langevin function by at most ${error.toFixed(4)}`);

const series = [
  { x: temperatures, y: measured, label: "LLG" },
  { x: temperatures, y: langevin, label: "Langevin", dashed: true },
];
await Deno.mkdir("out", { recursive: true });
await Deno.writeFile("out/langevin.png", plotPng({ series, xLabel: "temperature (K)", yLabel: "mean mz" }));
