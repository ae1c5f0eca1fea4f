// The magnons of a honeycomb ferromagnet. DMI between second neighbours opens a gap of 6 √3 D γ / 2π μ at K.
//
//   deno run --allow-write=out examples/magnon_bands.ts

import {
  Anisotropy,
  dispersion,
  Exchange,
  honeycomb,
  LatticeMesh,
  meV,
  muB,
  Pairs,
  plotSvg,
  Simulation,
} from "../mod.ts";

const mesh = new LatticeMesh({ ...honeycomb({ a: 0.687 }), nx: 1, periodic: [true, true, false] });
const pairs = [0, 1].flatMap((atom) =>
  [[1, 0, 0], [-1, 1, 0], [0, -1, 0]].map((cell) => ({
    from: atom,
    to: atom,
    cell,
    D: [0, 0, (atom ? -0.22 : 0.22) * meV],
  }))
);
const sim = new Simulation(mesh, { muS: 3 * muB });
sim.add(new Exchange({ J: 3 * meV }), new Pairs({ pairs }), new Anisotropy({ Ku: 0.2 * meV })).setSpins([0, 0, 1]);

const [centre, K, M] = [[0, 0, 0], [2 / 3, 1 / 3, 0], [0.5, 0, 0]];
const { frequencies, distances } = await dispersion(sim, { path: [centre, K, M, centre], reduced: true });
console.log(`gap at K: ${(Math.min(...frequencies.map(([lower, upper]) => upper - lower)) / 1e9).toFixed(3)} GHz`);

await Deno.mkdir("out", { recursive: true });
const series = [0, 1].map((branch) => ({ x: distances, y: frequencies.map((both) => both[branch] / 1e12) }));
await Deno.writeTextFile(
  "out/bands.svg",
  plotSvg({ series, xLabel: "Γ to K to M to Γ (rad/nm)", yLabel: "frequency (THz)" }),
);
