// How long a small skyrmion lives before heat collapses it.
//
//   deno run --allow-write=out examples/skyrmion_lifetime.ts

import { Anisotropy, CuboidMesh, DMI, escapeRate, Exchange, GNEB, meV, minimise, muB, plotSvg } from "../mod.ts";
import { Simulation, skyrmion, Zeeman } from "../mod.ts";

const mesh = new CuboidMesh({ nx: 20, ny: 20, dx: 0.3, periodic: [true, true, false] });
const sim = new Simulation(mesh, { muS: 2 * muB }).add(
  new Exchange({ J: 10 * meV }),
  new DMI({ D: 4.5 * meV, kind: "interfacial" }),
  new Anisotropy({ Ku: 0.5 * meV }),
  new Zeeman({ B: [0, 0, 16] }),
);
await minimise(sim.setSpins(skyrmion({ centre: mesh.centre, radius: 0.75 })));
const band = new GNEB(sim, { path: [sim.spins(), [0, 0, 1]] });
const { highest } = await band.relax();

const { barrier, lifetime, warnings } = await escapeRate(sim, { saddle: band.image(highest) });
const temperatures = [2, 2.5, 3, 3.5, 4];
console.log(`barrier ${(barrier / meV).toFixed(4)} meV`);
for (const temperature of temperatures) console.log(`${temperature} K: ${lifetime(temperature).toExponential(3)} s`);
for (const warning of warnings) console.log(warning);

await Deno.mkdir("out", { recursive: true });
const series = [{ x: temperatures, y: temperatures.map(lifetime), dots: true }];
await Deno.writeTextFile(
  "out/lifetime.svg",
  plotSvg({ series, xLabel: "temperature (K)", yLabel: "lifetime (s)", logY: true }),
);
