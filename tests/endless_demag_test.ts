// The stray field of periodic meshes.

import * as fc from "fast-check";
import { CuboidMesh, Demag, HexagonalMesh, mu0, muB, random, Simulation } from "../mod.ts";
import { largest, near } from "./support/assertions.ts";
import { forAll, problems } from "./support/random_problems.ts";
import { simulationFrom } from "./support/descriptions.ts";

const Ms = 1e6;
const AXES = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

function factorsOf(shape, states = AXES) {
  const sim = new Simulation(new CuboidMesh(shape), { Ms }).add(new Demag());
  return states.map((state) => sim.setSpins(state).energy() / (mu0 * Ms * sim.moments()[0] * sim.mesh.size / 2));
}

const count = fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 23 }));
const edge = fc.integer({ min: -20, max: 25 }).map((tenths) => 10 ** (tenths / 10));
const shapes = fc.record({ nx: count, ny: count, nz: count, dx: edge, dy: edge, dz: edge });

Deno.test("an endless film has the factor 1, a square rod 1/2 and a crystal 1/3, on any cells", async () => {
  await forAll(fc.tuple(shapes, fc.nat(2)), 60, ([shape, axis]) => {
    near(factorsOf({ ...shape, periodic: AXES[axis].map((part) => !part) }), AXES[axis], 1e-11, "film");
    near(factorsOf({ ...shape, periodic: [true, true, true] }), [1 / 3, 1 / 3, 1 / 3], 1e-11, "crystal");
    const [first, second] = [..."xyz"].toSpliced(axis, 1);
    const square = { [`d${second}`]: shape[`d${first}`] * shape[`n${first}`] / shape[`n${second}`] };
    const rod = factorsOf({ ...shape, ...square, periodic: AXES[axis].map(Boolean) });
    near(rod, AXES[axis].map((part) => (1 - part) / 2), 1e-11, "rod");
  });
  near(factorsOf({ nx: 1, nz: 500, dx: 5, dz: 6, periodic: [true, true, false] }), [0, 0, 1], 1e-11);
});

Deno.test("an endless strip of one cell's length has Brown's factor", () => {
  const p = 10 / 3200;
  const across = (2 * Math.atan(p) + p / 2 * Math.log(1 + 1 / (p * p)) - Math.log(1 + p * p) / (2 * p)) / Math.PI;
  const strip = { nx: 1000, dx: 3.2, dy: 2, dz: 10, periodic: [false, true, false] };
  near(factorsOf(strip), [across, 0, 1 - across], 1e-11);
});

Deno.test("a spiral in a film of one cell's width converges on its formula, as the square of the cell", () => {
  const k = 2 * Math.PI / 1024;
  const exact = (1 - (1 - Math.exp(-10 * k)) / (10 * k)) / 2;
  const [coarse, fine] = [512, 2048].map((nx) => {
    const film = { nx, dx: 1024 / nx, dy: 2, dz: 10, periodic: [true, true, false] };
    return factorsOf(film, [([x]) => [Math.cos(k * x), Math.sin(k * x), 0]])[0] / exact - 1;
  });
  near(coarse, 0, 5e-3);
  near(coarse / fine, 16, 0.5);
});

Deno.test("endless lattices of dipoles have their known sums", () => {
  // Σ 1/r³ is 2 ζ(3) on a chain, 4 ζ(3/2) β(3/2) on the square lattice, and 6 ζ(3/2) L₋₃(3/2) on the triangular one.
  const periodic = [true, true, false];
  const unit = mu0 * muB / (4 * Math.PI * 1e-27);
  for (
    const [mesh, sum] of [
      [new CuboidMesh({ nx: 7, periodic: [true, false, false] }), 2.404113806319188],
      [new CuboidMesh({ nx: 12, ny: 12, periodic }), 9.033621683100950],
      [new CuboidMesh({ nx: 1, ny: 700, periodic }), 9.033621683100950],
      [new HexagonalMesh({ nx: 2, ny: 120, periodic }), 11.034175734914809],
      [new HexagonalMesh({ nx: 12, ny: 14, periodic, alignment: "square" }), 11.034175734914809],
      [new CuboidMesh({ nx: 1, ny: 5, nz: 40, periodic: [true, true, true] }), 0],
    ]
  ) near(new Simulation(mesh, { muS: muB }).add(new Demag()).setSpins([0, 0, 1]).field()[2] / unit, -sum, 1e-11);
});

Deno.test("the endless field of any state is the limit of more and more images", () =>
  forAll(
    problems([3, 3, 3]).filter(({ mesh }) => [1, 2].includes(mesh.periodic.filter(Boolean).length)),
    24,
    (problem) => {
      const fieldWith = (images) =>
        simulationFrom({ ...problem, interactions: [{ type: "demag", images }], spins: random() }).field();
      const power = problem.mesh.periodic.filter(Boolean).length === 1 ? 2 : 1;
      // What lies beyond n images falls as 1/n in a film and 1/n² in a wire, and next by two more powers.
      const [few, more, most] = [22, 67, 202].map(fieldWith);
      const extrapolated = (near, far, power) => far.map((value, at) => value + (value - near[at]) / (3 ** power - 1));
      const limit = extrapolated(extrapolated(few, more, power), extrapolated(more, most, power), power + 2);
      near(fieldWith(undefined), limit, 1e-6 * largest(limit));
    },
  ));
