// The lowest modes of a skyrmion in a disk. Gyration moves the mean spin in the plane, and breathing moves it along z.
//
//   deno run --allow-write=out examples/skyrmion_modes.ts

import { Anisotropy, CuboidMesh, disk, DMI, Exchange, LLG, minimise, plotSvg, pulse, Simulation } from "../mod.ts";
import { skyrmion, spectrum, spinWaves, within, Zeeman } from "../mod.ts";

const mesh = new CuboidMesh({ nx: 30, ny: 30, dx: 2, dz: 1 });
const sim = new Simulation(mesh, { Ms: within(disk({ centre: mesh.centre, radius: 30 }), 5.8e5) }).add(
  new Exchange({ A: 15e-12 }),
  new DMI({ D: 3.4e-3, kind: "interfacial" }),
  new Anisotropy({ Ku: 6e5 }),
);
await minimise(sim.setSpins(skyrmion({ centre: mesh.centre, radius: 12 })));

const { frequencies, modes } = await spinWaves(sim, { modes: 4 });
const sumOf = (values: Float64Array, axis: number) =>
  values.reduce((sum, part, at) => at % 3 === axis ? sum + part : sum, 0);
modes.forEach(({ real, imaginary }, index) => {
  const moves = (axis: number) => Math.hypot(sumOf(real, axis), sumOf(imaginary, axis)) > 0.5;
  const kind = moves(2) ? "breathing" : moves(0) ? "gyration" : "unseen by a uniform field";
  console.log(`${(frequencies[index] / 1e9).toFixed(2)} GHz: ${kind}`);
});

sim.add(new Zeeman({ B: [0, 0, 2e-3], envelope: pulse({ start: 0, duration: 4e-12 }) }));
const { trace } = await new LLG(sim, { alpha: 0.002 }).runUntil(1e-9, { every: 2e-12 });
const ringing = spectrum(trace, { columns: ["mz"], peaks: 1 });
console.log(`mz rings at ${(ringing.peaks[0].frequency / 1e9).toFixed(2)} GHz`);

await Deno.mkdir("out", { recursive: true });
const series = [{ x: ringing.frequencies.map((frequency) => frequency / 1e9), y: ringing.power }];
await Deno.writeTextFile(
  "out/spectrum.svg",
  plotSvg({ series, xLabel: "frequency (GHz)", yLabel: "power (1/Hz)", logY: true }),
);
