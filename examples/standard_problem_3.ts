// muMAG standard problem 3: the edge of a cube at which the flower state and the vortex state have the same energy.
//
//   deno run --allow-write=out examples/standard_problem_3.ts

import { Anisotropy, CuboidMesh, Demag, Exchange, LBFGS, mu0, plotPng, Simulation, type State } from "../mod.ts";

const Ms = 1e6, A = 1e-11, Km = mu0 * Ms ** 2 / 2, exchangeLength = Math.sqrt(A / Km), cells = 16;

const flower: State = () => [0, 0, 1];
const vortexAbout = (middle: number): State => ([, y, z]) => [1, middle - z, y - middle];

/** The energy over Km V of a cube whose edge is given in exchange lengths. */
async function relaxedEnergy(edge: number, start: State): Promise<number> {
  const mesh = new CuboidMesh({ nx: cells, ny: cells, nz: cells, dx: edge / cells, unitLength: exchangeLength });
  const sim = new Simulation(mesh, { Ms }).add(new Exchange({ A }), new Anisotropy({ Ku: 0.1 * Km }), new Demag());
  // The problem asks for the symmetric flower. `minimise` would leave it where it becomes a saddle, for a twisted one.
  const { energy } = await new LBFGS(sim.setSpins(start)).minimise({ stoppingTorque: 1e-5 });
  return energy / (Km * (edge * exchangeLength) ** 3);
}

const edges = [8.2, 8.3, 8.4, 8.5, 8.6], flowers: number[] = [], vortices: number[] = [];
for (const edge of edges) {
  flowers.push(await relaxedEnergy(edge, flower));
  vortices.push(await relaxedEnergy(edge, vortexAbout(edge / 2)));
}

const gaps = vortices.map((energy, at) => energy - flowers[at]), after = gaps.findIndex((gap) => gap < 0);
const crossing = edges[after] - gaps[after] * (edges[after] - edges[after - 1]) / (gaps[after] - gaps[after - 1]);
console.log(`the energies cross at ${crossing.toFixed(3)} exchange lengths; muMAG's value is 8.47`);

const series = [{ x: edges, y: flowers, label: "flower" }, { x: edges, y: vortices, label: "vortex" }];
await Deno.mkdir("out", { recursive: true });
await Deno.writeFile("out/cube.png", plotPng({ series, xLabel: "edge (exchange lengths)", yLabel: "E / (Km V)" }));
