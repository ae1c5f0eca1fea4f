// The loop of a permalloy ellipse. Each field starts from the last state, and `minimise` never rests on a saddle.
//
//   deno run --allow-write=out examples/hysteresis.ts

import { CuboidMesh, Demag, ellipse, Exchange, minimise, plotPng, Simulation, within, Zeeman } from "../mod.ts";

const mesh = new CuboidMesh({ nx: 40, ny: 20, dx: 4, dz: 5 });
const sim = new Simulation(mesh, { Ms: within(ellipse({ centre: mesh.centre, radii: [80, 40] }), 8e5) });
let applied = new Zeeman({ B: [0, 0, 0] });
sim.add(new Exchange({ A: 13e-12 }), new Demag(), applied).setSpins([1, 0, 0]);

/** The mean spin along the field, at each field in mT, 20° from the long axis. */
async function branch(fields: number[]): Promise<number[]> {
  const cos = Math.cos(Math.PI / 9), sin = Math.sin(Math.PI / 9), along: number[] = [];
  for (const field of fields) {
    sim.replace(applied, applied = new Zeeman({ B: [1e-3 * field * cos, 1e-3 * field * sin, 0] }));
    await minimise(sim);
    const [mx, my] = sim.meanSpin();
    along.push(mx * cos + my * sin);
  }
  return along;
}

const falling = Array.from({ length: 61 }, (_, step) => 60 - 2 * step), rising = falling.toReversed();
const down = await branch(falling), up = await branch(rising);
console.log(
  `it switches at ${falling[down.findIndex((m) => m < 0)]} mT and at ${rising[up.findIndex((m) => m > 0)]} mT`,
);

const series = [{ x: falling, y: down, label: "falling" }, { x: rising, y: up, label: "rising" }];
await Deno.mkdir("out", { recursive: true });
await Deno.writeFile("out/loop.png", plotPng({ series, xLabel: "field (mT)", yLabel: "mean spin along the field" }));
