import { assert, assertEquals } from "@std/assert";
import * as S from "../mod.ts";
import { near, refuses } from "./support/assertions.ts";
import { triples } from "./support/oracle.ts";

const mesh = new S.CuboidMesh({ nx: 200, ny: 200, dx: 0.5 });
const positions = triples(mesh.coordinates());
const area = (shape) => positions.filter((position) => shape(position)).length / 4;
const { centre } = mesh;

Deno.test("shapes have their areas, however they are made", () => {
  const disk = S.disk({ centre, radius: 20 });
  const bar = S.box({ centre, size: [60, 10] });
  const dot = S.disk({ centre: [10, 10], radius: 4 });
  const arrow = S.polygon({ corners: [[10, 10], [50, 30], [90, 10], [50, 90]] });
  for (
    const [shape, expected] of [
      [S.ring({ centre, inner: 10, outer: 30 }), 800 * Math.PI],
      [arrow, 2400],
      [S.union(disk, dot), 416 * Math.PI],
      [S.intersection(disk, S.box({ centre: [0], size: [100] })), 200 * Math.PI],
      [S.difference(bar, S.disk({ centre, radius: 4 }), dot), 600 - 16 * Math.PI],
      [S.complement(disk), 1e4 - 400 * Math.PI],
      [S.turned(bar, { centre, angle: 0.5 }), 600],
      [S.moved(disk, { by: [50] }), 200 * Math.PI],
      [S.repeated(dot, { pitch: [20, 30], counts: [4, 3] }), 12 * 16 * Math.PI],
    ]
  ) near(area(shape) / expected, 1, 0.035);
  assert(S.turned(bar, { centre, angle: Math.PI / 4 })([68, 68, 0]));
  assertEquals([[50, 30], [30, 20], [50, 29], [50, 31]].map(([x, y]) => arrow([x, y, 0])), [false, false, false, true]);
  refuses(() => S.layers({ mesh, from: 0, to: 1 }), /to is 1, .* from 0 to 0/);
});

Deno.test("grains have the mean size and the spread of Poisson's, and are convex", () => {
  const grainAt = S.grains({ size: 4, seed: 3 });
  const areas = [...Map.groupBy(positions, (position) => grainAt(position)).values()]
    .filter((sites) => sites.every(([x, y]) => Math.min(x, y) > 0.5 && Math.max(x, y) < 99.5));
  const mean = areas.reduce((sum, sites) => sum + sites.length / 4, 0) / areas.length;
  near(mean / 16, 1, 0.1);
  // Gilbert's variance of the areas, 0.280 of the squared mean.
  near(areas.reduce((sum, sites) => sum + (sites.length / 4 / mean - 1) ** 2, 0) / areas.length, 0.28, 0.06);
  for (const sites of areas) {
    assertEquals(grainAt(sites[0].map((x, axis) => (x + sites.at(-1)[axis]) / 2)), grainAt(sites[0]));
  }
  assertEquals(
    positions.slice(0, 900).map(S.grains({ size: 4, seed: 3 })),
    positions.slice(0, 900).map(([x, y]) => grainAt([x, y, 77])),
  );
  assert(positions.slice(0, 900).some((position) => S.grains({ size: 4, seed: 4 })(position) !== grainAt(position)));
});

Deno.test("grains close on themselves where the mesh does, skewed or small", () => {
  const closed = [true, true, true];
  for (
    const [mesh, periods, kind] of [
      [new S.CuboidMesh({ nx: 23, ny: 9, nz: 14, periodic: closed }), [[23, 0, 0], [0, 9, 0], [0, 0, -14]], "bulk"],
      [new S.CuboidMesh({ nx: 2, ny: 1, periodic: closed }), [[2, 0, 0], [0, 1, 0]], "columns"],
      [
        new S.HexagonalMesh({ nx: 20, ny: 16, periodic: [true, true] }),
        [[20, 0, 0], [8, 8 * Math.sqrt(3), 0]],
        "columns",
      ],
    ]
  ) {
    const grainAt = S.grains({ size: 4, mesh, kind });
    const own = triples(mesh.coordinates());
    for (const period of periods) {
      assertEquals(own.map((at) => grainAt(at.map((x, axis) => x + period[axis]))), own.map(grainAt));
    }
    if (kind === "bulk") near(new Set(own.map(grainAt)).size, 23 * 9 * 14 / 64, 20);
  }
});

Deno.test("a state keeps its texture and its outline on another mesh", () => {
  const shape = S.disk({ centre: [20, 20], radius: 18 });
  const texture = S.skyrmion({ centre: [20, 20], radius: 9 });
  const coarse = new S.Simulation(new S.CuboidMesh({ nx: 40, ny: 40 }), { Ms: S.within(shape, 8e5) }).setSpins(texture);
  const mesh = new S.CuboidMesh({ nx: 93, ny: 93, nz: 2, dx: 40 / 93 });
  const fine = new S.Simulation(mesh, { Ms: S.within(S.outline(coarse, mesh), 8e5) });
  near(fine.moments().filter(Boolean).length / mesh.size, coarse.moments().filter(Boolean).length / 1600, 0.01);
  near(fine.setSpins(S.resample(coarse, mesh)).spins(), fine.setSpins(texture).spins(), 0.06);
  near(
    S.resample(coarse, coarse.mesh).slice(2400, 2520).map((m, at) => coarse.moments()[800 + Math.floor(at / 3)] && m),
    coarse.spins().slice(2400, 2520),
    1e-15,
  );
  refuses(() => S.resample(coarse.setSpins(([x]) => [0, 0, Math.sin(Math.PI * x)]), mesh), /neighbours are opposed/);
});
