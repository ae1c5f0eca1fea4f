// muMAG standard problem 4: a permalloy strip reverses under field 1.
//
//   deno run --allow-write=out examples/standard_problem_4.ts

import { CuboidMesh, Demag, Exchange, LLG, minimise, mu0, plotPng, renderPng, Simulation, Zeeman } from "../mod.ts";

const sim = new Simulation(new CuboidMesh({ nx: 100, ny: 25, dx: 5, dz: 3 }), { Ms: 8e5 });
sim.add(new Exchange({ A: 13e-12 }), new Demag()).setSpins([1, 0.25, 0.1]);
await minimise(sim);

sim.add(new Zeeman({ B: [-0.0246, 0.0043, 0] }));
const { trace, seconds } = await new LLG(sim, { alpha: 0.02, gamma: 2.211e5 / mu0 }).runUntil(1e-9);

const { mx, my, mz } = trace, x = trace.time.map((time) => time * 1e12), after = mx.findIndex((value) => value < 0);
const crossing = x[after] - mx[after] * (x[after] - x[after - 1]) / (mx[after] - mx[after - 1]);
console.log(`mx first crosses zero at ${crossing.toFixed(1)} ps; 1 ns took ${seconds.toFixed(2)} s`);

const series = Object.entries({ mx, my, mz }).map(([label, y]) => ({ x, y, label }));
await Deno.mkdir("out", { recursive: true });
await Deno.writeFile("out/strip_trace.png", plotPng({ series, xLabel: "time (ps)", yLabel: "mean spin" }));
await Deno.writeFile("out/strip.png", renderPng(sim, { colour: "direction", title: "After 1 ns" }));
