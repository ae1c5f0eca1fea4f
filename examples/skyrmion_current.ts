// A current pushes a skyrmion across a periodic film. Since β differs from α, it also drifts sideways.
//
//   deno run --allow-write=out examples/skyrmion_current.ts

import { Anisotropy, CuboidMesh, DMI, Exchange, LLG, minimise, Simulation, ZhangLi } from "../mod.ts";
import { plotPng, skyrmion, trackSkyrmion } from "../mod.ts";

const mesh = new CuboidMesh({ nx: 64, ny: 64, dx: 1.5, dz: 1, periodic: [true, true, false] });
const sim = new Simulation(mesh, { Ms: 580e3 });
sim.add(new Exchange({ A: 15e-12 }), new DMI({ D: 3e-3, kind: "interfacial" }), new Anisotropy({ Ku: 600e3 }));
await minimise(sim.setSpins(skyrmion({ centre: mesh.centre, radius: 10 })));

const current = new ZhangLi({ j: [-2e12, 0, 0], polarisation: 0.7, beta: 0.6 }), duration = 0.5e-9;
const llg = new LLG(sim, { alpha: 0.3, torques: [current] });
const { time, skyrmionX, skyrmionY, skyrmionRadius } =
  (await llg.runUntil(duration, { observe: trackSkyrmion() })).trace;

const speed = (path: number[]) => ((path.at(-1)! - path[0]) * mesh.unitLength / duration).toFixed(1);
console.log(`velocity (${speed(skyrmionX)}, ${speed(skyrmionY)}) m/s, radius ${skyrmionRadius.at(-1)!.toFixed(2)} nm`);

const x = time.map((seconds) => seconds * 1e12);
const series = Object.entries({ x: skyrmionX, y: skyrmionY, radius: skyrmionRadius }).map(([label, y]) => ({
  x,
  y,
  label,
}));
await Deno.mkdir("out", { recursive: true });
await Deno.writeFile("out/current.png", plotPng({ series, xLabel: "time (ps)", yLabel: "nm" }));
