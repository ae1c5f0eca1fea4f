// Charge, profiles, skyrmion tracking, shapes and initial states.

import { assert, assertEquals, assertNotEquals } from "@std/assert";
import * as S from "../mod.ts";
import { near } from "./support/assertions.ts";

const periodic = [true, true, false], sample = (mesh) => new S.Simulation(mesh, { muS: S.muB });
const MESHES = [
  new S.CuboidMesh({ nx: 40, ny: 36, periodic }),
  new S.HexagonalMesh({ nx: 40, ny: 40, periodic }),
  new S.HexagonalMesh({ nx: 40, ny: 40, periodic, alignment: "square" }),
];

/** A skyrmion at any point of a periodic mesh, continued across its seams. */
function wrapped(mesh, [cx, cy]) {
  const state = S.skyrmion({ centre: [0, 0], radius: 5, width: 2 }), height = mesh.ny * mesh.dy;
  return ([x, y]) => {
    const rows = Math.round((y - cy) / height),
      across = x - cx - (mesh.alignment === "diagonal" ? rows * mesh.ny / 2 : 0);
    return state([across - mesh.nx * Math.round(across / mesh.nx), y - cy - rows * height, 0]);
  };
}

Deno.test("charge counts polarity times vorticity on every lattice, and is whole for any periodic state", () => {
  for (const mesh of MESHES) {
    for (const [polarity, vorticity] of [[-1, 1], [1, 1], [-1, -1], [-1, 2]]) {
      const sim = sample(mesh).setSpins(S.skyrmion({ centre: mesh.centre, radius: 5, polarity, vorticity }));
      near(S.topologicalCharge(sim), polarity * vorticity, 1e-9);
    }
    const charge = S.topologicalCharge(sample(mesh).setSpins(S.random({ seed: 4 })));
    near(charge, Math.round(charge), 1e-9);
  }
});

Deno.test("charge and position are those of the layer asked for", () => {
  const mesh = new S.CuboidMesh({ nx: 30, ny: 30, nz: 2, periodic }),
    state = S.skyrmion({ centre: [14, 16], radius: 4 });
  const sim = sample(mesh).setSpins((position) => position[2] > 1 ? state(position) : [0, 0, 1]);
  near([0, 1].map((layer) => S.topologicalCharge(sim, { layer })), [0, -1], 1e-9);
  assertEquals(S.locateSkyrmion(sim), undefined);
  near(Object.values(S.locateSkyrmion(sim, { layer: 1 })), [14, 16, 4], 0.03);
});

Deno.test("a tracked skyrmion keeps its radius, and its position runs on across the seams", () => {
  for (const mesh of MESHES) {
    const sim = sample(mesh), track = S.trackSkyrmion();
    for (let step = 0; step < 30; step++) {
      const centre = [mesh.centre[0] + 3.7 * step, mesh.centre[1] - 2.9 * step];
      near(Object.values(track(sim.setSpins(wrapped(mesh, centre)))), [...centre, 5], 0.03);
      const { y } = S.locateSkyrmion(sim);
      assert(Math.abs(y - mesh.centre[1]) <= mesh.ny * mesh.dy / 2);
    }
    assertEquals(track(sim.setSpins([0, 0, 1])).skyrmionRadius, 0);
  }
});

Deno.test("a profile runs along the line asked for, and skips empty sites", () => {
  const mesh = new S.CuboidMesh({ nx: 3, ny: 4, dy: 2 }),
    sim = new S.Simulation(mesh, { muS: ([, y]) => y === 3 ? 0 : S.muB });
  const { position, mx, mz } = S.lineProfile(sim.setSpins(([x, y]) => [x, 0, y]), { axis: "y", through: [2, 0] });
  assertEquals(position, [1, 5, 7]);
  near(mz.map((z, at) => z / mx[at]), [0.4, 2, 2.8], 1e-14);
});

Deno.test("states point where their definitions say", () => {
  near(S.wall({ position: 5, width: 2 })([7, 0, 0]), [1 / Math.cosh(1), 0, -Math.tanh(1)], 1e-15);
  near(S.wall({ position: 5, width: 2, kind: "bloch", chirality: -1 })([5, 0, 0]), [0, -1, 0], 1e-15);
  near(S.wall({ position: 0, width: 1, from: [1, 0, 0] })([1e4, 0, 0]), [-1, 0, 0], 1e-15);
  near(S.spiral({ period: 8, normal: [0, 1, 0] })([3, 2, 0]), [0, 1, 0], 1e-15);
  near([[0, 0, 0], [2, 0, 0], [1e6, 0, 0]].map(S.skyrmion({ centre: [0, 0], radius: 2 })), [[0, 0, -1], [-1, 0, 0], [
    0,
    0,
    1,
  ]], 1e-15);
  near([[1, 1, 0], [99, 1, 0]].map(S.vortex({ centre: [1, 1], radius: 2 })), [[0, 0, 1], [0, 1, 0]], 1e-15);
  near(S.uniform({ direction: [3, 0, 4] })([0, 0, 0]), [0.6, 0, 0.8], 1e-15);
});

Deno.test("random spins are seeded and cover the sphere evenly", () => {
  const spins = (seed) => sample(new S.CuboidMesh({ nx: 100, ny: 100 })).setSpins(S.random({ seed })).spins(),
    first = spins(1);
  assertEquals(spins(1), first);
  assertNotEquals(spins(2)[0], first[0]);
  const mean = (f) =>
    [0, 1, 2].map((axis) => first.reduce((sum, x, at) => at % 3 === axis ? sum + f(x, at) : sum, 0) / 1e4);
  near([mean((x) => x), mean((x) => x * x - 1 / 3), mean((x, at) => x * first.at(at - 3))], Array(9).fill(0), 0.023);
});

Deno.test("shapes have their volumes", () => {
  const mesh = new S.CuboidMesh({ nx: 60, ny: 60, nz: 60 }), { centre } = mesh;
  for (
    const [shape, volume] of [
      [S.sphere({ centre, radius: 25 }), 4 / 3 * Math.PI * 25 ** 3],
      [S.ellipse({ centre, radii: [28, 20] }), Math.PI * 28 * 20 * 60],
      [S.box({ centre, size: [10, 20] }), 10 * 20 * 60],
    ]
  ) near(new S.Simulation(mesh, { muS: S.within(shape, S.muB) }).moments().filter(Boolean).length / volume, 1, 0.01);
});

Deno.test("a term that reaches further than the first ones keeps the spins", () => {
  const sim = sample(new S.CuboidMesh({ nx: 9, periodic: [true, false, false] })).setSpins(S.spiral({ period: 9 })),
    before = sim.spins();
  sim.add(new S.Exchange({ J: [0, 0, 0, S.meV] }));
  assertEquals(sim.spins(), before);
  near(sim.energy() / S.meV, -9 * Math.cos(8 * Math.PI / 9), 1e-12);
});
