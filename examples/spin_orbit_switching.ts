// A pulse of current reverses a perpendicular dot. A field along the current picks the direction.
//
//   deno run --allow-write=out examples/spin_orbit_switching.ts

import { Anisotropy, CuboidMesh, Demag, disk, Exchange, LLG, minimise, plotPng, pulse, Simulation } from "../mod.ts";
import { Slonczewski, within, Zeeman } from "../mod.ts";

const mesh = new CuboidMesh({ nx: 24, ny: 24, dx: 2, dz: 1 });
const sim = new Simulation(mesh, { Ms: within(disk({ centre: mesh.centre, radius: 24 }), 1e6) })
  .add(new Exchange({ A: 15e-12 }), new Anisotropy({ Ku: 8e5 }), new Demag(), new Zeeman({ B: [0.08, 0, 0] }));
const envelope = pulse({ start: 5e-11, duration: 2e-10 });

const series = [];
for (const j of [0.5e12, 2.5e12, -2.5e12]) {
  await minimise(sim.setSpins([0, 0, 1]));
  const torque = new Slonczewski({ p: [0, -1, 0], j, polarisation: 0.3, thickness: 1, envelope });
  const { trace } = await new LLG(sim, { alpha: 0.3, torques: [torque] }).runUntil(6e-10, { every: 2e-12 });
  console.log(`${j / 1e10} MA/cm²: mz ends at ${sim.meanSpin()[2].toFixed(2)}`);
  series.push({ x: trace.time.map((time) => time * 1e9), y: trace.mz, label: `${j / 1e10} MA/cm²` });
}

await Deno.mkdir("out", { recursive: true });
await Deno.writeFile("out/switching.png", plotPng({ series, xLabel: "time (ns)", yLabel: "mz" }));
