// The Curie point of a simple cubic ferromagnet, where Binder's cumulants of two sizes cross. Chen, Ferrenberg and
// Landau, Phys. Rev. B 48, 3249 (1993), are quoted for kB T / J = 1.443.
//
//   deno run --allow-write=out examples/curie_point.ts

import { CuboidMesh, Exchange, kB, meV, MonteCarlo, muB, plotSvg, Simulation } from "../mod.ts";

const J = 10 * meV;
const reduced = [1.36, 1.41, 1.46, 1.51];
const series = [];
for (const n of [4, 8]) {
  const mesh = new CuboidMesh({ nx: n, ny: n, nz: n, periodic: [true, true, true] });
  const sim = new Simulation(mesh, { muS: 2 * muB }).add(new Exchange({ J })).setSpins([0, 0, 1]);
  const cumulants = [];
  for (const share of reduced) {
    cumulants.push((await new MonteCarlo(sim, { temperature: share * J / kB }).sample({ sweeps: 20_000 })).binder);
  }
  series.push({
    x: reduced,
    y: cumulants.map(({ value }) => value),
    errors: cumulants.map(({ error }) => error),
    label: `${n}³`,
    dots: true,
  });
}

const [small, large] = series;
const gaps = reduced.map((_, at) => large.y[at] - small.y[at]);
const past = gaps.findIndex((gap) => gap < 0);
const crossing = reduced[past] - (reduced[past] - reduced[past - 1]) * gaps[past] / (gaps[past] - gaps[past - 1]);
console.log(`The cumulants cross at kB T / J = ${crossing.toFixed(3)}, or ${(crossing * J / kB).toFixed(1)} K`);

await Deno.mkdir("out", { recursive: true });
await Deno.writeTextFile("out/binder.svg", plotSvg({ series, xLabel: "kB T / J", yLabel: "Binder cumulant" }));
