// A skyrmion in two opposed layers. Their charges cancel, so a spin-orbit torque drives it with no Hall angle.
//
//   deno run --allow-write=out examples/synthetic_antiferromagnet.ts

import { Anisotropy, CuboidMesh, DMI, Exchange, InterlayerExchange, layers, LLG, minimise, renderPng } from "../mod.ts";
import { Simulation, skyrmion, Slonczewski, topologicalCharge, trackSkyrmion, union, within } from "../mod.ts";

const mesh = new CuboidMesh({ nx: 48, ny: 48, nz: 3, dx: 1.5, dz: 1, periodic: [true, true, false] });
const bottom = layers({ mesh, from: 0 });
const top = layers({ mesh, from: 2 });
const sim = new Simulation(mesh, { Ms: within(union(bottom, top), 5.8e5) }).add(
  new Exchange({ A: 15e-12 }),
  new DMI({ D: 3e-3, kind: "interfacial" }),
  new Anisotropy({ Ku: 6e5 }),
  new InterlayerExchange({ J1: -1e-3, layers: [0, 2] }),
);
const texture = skyrmion({ centre: mesh.centre, radius: 8 });
sim.setSpins((position) => texture(position).map((m) => top(position) ? -m : m));
const { verdict } = await minimise(sim);
const charges = [0, 2].map((layer) => topologicalCharge(sim, { layer }).toFixed(3));
console.log(`${verdict}, with the charges ${charges.join(" and ")}`);

const torque = new Slonczewski({ p: [0, 1, 0], j: 1e12, polarisation: 0.2, thickness: 1 });
const llg = new LLG(sim, { alpha: 0.3, torques: [torque] });
const { trace } = await llg.runUntil(1e-10, { every: 1e-11, observe: trackSkyrmion() });
const [vx, vy] = [trace.skyrmionX, trace.skyrmionY].map((nm) => (nm[10] - nm[5]) * 1e-9 / 5e-11);
console.log(`velocity (${vx.toFixed(1)}, ${vy.toFixed(1)}) m/s`);

await Deno.mkdir("out", { recursive: true });
await Deno.writeFile("out/top_layer.png", renderPng(sim, { layer: 2 }));
