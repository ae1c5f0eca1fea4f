import { assert, assertEquals } from "@std/assert";
import * as S from "../mod.ts";
import { boundsOf, planOf } from "../lib/formats/pictures/plan.ts";
import { PlanView } from "../lib/formats/pictures/plan_view.ts";
import { converged, largest, near, refuses } from "./support/assertions.ts";
import { crystalFrom, CrystalOracle } from "./support/crystal_oracle.ts";
import { cross, times, triples, unit } from "./support/mechanics.ts";
import { randomCrystal } from "./support/random_crystals.ts";

const { meV, muB } = S;
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed + 1);

Deno.test("random crystals have the oracle's energy, field and motion", async () => {
  for (const seed of seeds(60)) {
    const crystal = randomCrystal(seed, { isOpen: seed % 4 === 0 });
    const sim = crystalFrom(crystal);
    const oracle = new CrystalOracle(crystal);
    near(sim.energy(), oracle.energy(), 1e-9 * meV, `energy of ${seed}`);
    near(sim.siteEnergies().reduce((a, b) => a + b), oracle.energy(), 1e-9 * meV, `site energies of ${seed}`);
    near(sim.field(), oracle.field(), 1e-8, `field of ${seed}`);
    if (seed > 6) continue;
    await new S.LLG(sim, { alpha: 0.2, tolerance: 1e-10 }).runUntil(5e-14);
    near(sim.spins(), oracle.integrate(5e-14, 60, { alpha: 0.2, gamma: S.gammaElectron }), 1e-6, `motion of ${seed}`);
  }
});

Deno.test("minima of random crystals have the oracle's Hessian", async () => {
  for (const seed of seeds(14)) {
    const crystal = randomCrystal(100 + seed, { mostCells: 2 });
    const sim = crystalFrom(crystal);
    converged(await S.minimise(sim, { stoppingTorque: 1e-8 }));
    const expected = new CrystalOracle(crystal).eigenvalues(triples(sim.spins())).slice(0, 2);
    assert(expected[0] > -1e-5, `${seed} is a saddle`);
    near((await S.checkStability(sim, { modes: 2 })).eigenvalues, expected, 1e-5 + 1e-3 * largest(expected), `${seed}`);
  }
});

Deno.test("a crystal's bits do not depend on the threads", async () => {
  const crystal = randomCrystal(7);
  const large = { ...crystal, mesh: { ...crystal.mesh, nx: 48, ny: 48, nz: 8 }, spins: S.random({ seed: 1 }) };
  const results = [];
  for (const threads of [1, 3]) {
    const sim = crystalFrom({ ...large, threads });
    await S.minimise(sim, { maxSteps: 12 });
    results.push(sim.spins());
  }
  near(results[0], results[1], 0);
});

const skyrmionOn = (mesh, ...terms) =>
  new S.Simulation(mesh, { muS: 2 * muB }).add(
    ...terms,
    new S.Anisotropy({ Ku: 0.5 * meV }),
    new S.Zeeman({ B: [0, 0, 16] }),
  );

for (
  const [mesh, second, cells] of [
    [new S.CuboidMesh({ nx: 14, ny: 12, dx: 0.3, periodic: [true, false, false] }), [0, 0.3, 0], [[1, 0, 0], [
      0,
      1,
      0,
    ]]],
    [
      new S.HexagonalMesh({ nx: 14, ny: 12, a: 0.3, periodic: [true, true] }),
      [0.15, 0.15 * Math.sqrt(3), 0],
      [[1, 0, 0], [0, 1, 0], [-1, 1, 0]],
    ],
  ]
) {
  Deno.test(`a ${mesh.constructor.name} written as a lattice with pairs is the same sample`, async () => {
    const vectors = [[0.3, 0, 0], second, [0, 0, 0.3]];
    const lattice = new S.LatticeMesh({ vectors, basis: [[0, 0, 0]], nx: 14, ny: 12, periodic: mesh.periodic });
    const pairs = cells.map((cell) => {
      const r = unit(vectors[0].map((part, axis) => cell[0] * part + cell[1] * second[axis]));
      return { from: 0, to: 0, cell, J: 10 * meV, D: times(4.5 * meV, cross([0, 0, 1], r)) };
    });
    const plain = skyrmionOn(mesh, new S.Exchange({ J: 10 * meV }), new S.DMI({ D: 4.5 * meV, kind: "interfacial" }));
    plain.setSpins(S.skyrmion({ centre: mesh.centre, radius: 0.75 }));
    const listed = skyrmionOn(lattice, new S.Pairs({ pairs })).setSpins(plain.spins());
    near(listed.field(), plain.field(), 1e-10);
    const [first, other] = await Promise.all([plain, listed].map((sim) => S.minimise(sim, { stoppingTorque: 1e-9 })));
    near(other.energy / first.energy, 1, 1e-12);
    assertEquals(other.verdict, first.verdict);
    near(S.topologicalCharge(listed), S.topologicalCharge(plain), 1e-5);
  });
}

for (const periodic of [[true, true, false], [true, false, false], [false, false, false]]) {
  Deno.test(`a doubled cell describes the same crystal, with the periods ${periodic}`, async () => {
    const { vectors, basis } = S.honeycomb({ a: 0.6 });
    const doubled = {
      vectors: [times(2, vectors[0]), vectors[1], vectors[2]],
      basis: [0, 1].flatMap((copy) => basis.map(([u, v, w]) => [(u + copy) / 2, v, w])),
    };
    const sims = [{ vectors, basis, nx: 8 }, { ...doubled, nx: 4 }].map((crystal) => {
      const mesh = new S.LatticeMesh({ ...crystal, ny: 5, periodic });
      return new S.Simulation(mesh, { muS: S.byAtom(crystal.basis.map((_, atom) => (3 - atom % 2) * muB)) }).add(
        new S.Exchange({ J: [4, 0.5, -0.3, 0.1].map((J) => J * meV) }),
        new S.DMI({ D: [meV, 0.2 * meV], kind: "interfacial" }),
        new S.Anisotropy({ Ku: 0.5 * meV }),
        new S.Demag(),
      ).setSpins(([x, y]) => [0.3 * Math.cos(3 * x), 0.3 * Math.sin(2 * y), 1]);
    });
    near(sims[0].field(), sims[1].field(), 1e-8);
    const [single, double] = [await S.minimise(sims[0]), await S.minimise(sims[1])];
    near(double.energy / single.energy, 1, 1e-10);
    assertEquals(double.verdict, single.verdict);
  });
}

Deno.test("shells have the known numbers of neighbours", () => {
  const known = {
    honeycomb: [3, 6, 3, 6],
    kagome: [4, 4, 6],
    bcc: [8, 6, 12, 24],
    fcc: [12, 6, 24, 12],
    hcp: [12, 6, 2],
  };
  for (const [name, counts] of Object.entries(known)) {
    const isFlat = name === "honeycomb" || name === "kagome";
    const mesh = new S.LatticeMesh({ ...S[name]({ a: 0.4 }), nx: 2, ny: 2, periodic: [true, true, !isFlat] });
    const found = counts.map((_, shell) => {
      const exchange = new S.Exchange({ J: [...Array(shell).fill(0), meV] });
      return -2 * new S.Simulation(mesh, { muS: muB }).add(exchange).setSpins([0, 0, 1]).energy() / meV / mesh.size;
    });
    near(found, counts, 1e-9, name);
  }
});

Deno.test("dozens of shells at once give the sum of their fields", () => {
  const meshes = [
    new S.CuboidMesh({ nx: 7, ny: 5, nz: 6, periodic: [true, false, true] }),
    new S.CuboidMesh({ nx: 301, ny: 9 }),
    new S.HexagonalMesh({ nx: 9, ny: 8, alignment: "square", periodic: [true, true] }),
    new S.HexagonalMesh({ nx: 1, ny: 11, periodic: [true, false] }),
    new S.LatticeMesh({ ...S.hcp({ a: 1 }), nx: 5, ny: 4, nz: 3, periodic: [false, true, true] }),
  ];
  for (const mesh of meshes) {
    const J = seeds(32).map((shell) => Math.cos(shell) * meV);
    const sample = (J) =>
      new S.Simulation(mesh, { muS: seeds(mesh.size).map((site) => site % 7 ? muB : 0) }).add(new S.Exchange({ J }))
        .setSpins(S.random({ seed: 2 }));
    const fields = J.map((value, shell) => sample(Array(32).fill(0).with(shell, value)).field());
    near(
      sample(J).field(),
      fields.reduce((sum, field) => sum.map((part, at) => part + field[at])),
      1e-10,
      `${mesh.nx} × ${mesh.ny}`,
    );
  }
});

Deno.test("a band finds the barrier of a two-atom cell that turns as one", async () => {
  const mesh = new S.LatticeMesh({ ...S.honeycomb({ a: 0.6 }), nx: 1, periodic: [true, true, false] });
  const sim = new S.Simulation(mesh, { muS: S.byAtom([3 * muB, muB]) }).add(
    new S.Exchange({ J: 20 * meV }),
    new S.Anisotropy({ Ku: S.byAtom([0.3 * meV, 0.1 * meV]) }),
    new S.Anisotropy({ Ku: -0.2 * meV, axis: [0, 1, 0] }),
  ).setSpins([0, 0, 1]);
  const result = converged(await new S.GNEB(sim, { path: [[0, 0, 1], [1, 0.3, 0], [0, 0, -1]], images: 9 }).relax());
  near(result.barrier / meV, 0.4, 1e-6);
  assertEquals(result.unstableModes, 1);
});

Deno.test("a picture shows each atom at its place", () => {
  const mesh = new S.LatticeMesh({ ...S.kagome({ a: 1 }), nx: 4, ny: 3 });
  const plan = planOf(mesh, { cut: "z", layer: 0 });
  const [left, bottom, right, top] = boundsOf(plan);
  for (const scale of [100, 6]) {
    const size = [right - left, top - bottom].map((length) => Math.round(scale * length));
    const view = new PlanView(plan, Array(3 * mesh.size).fill(1), () => [0, 0, 0], boundsOf(plan), ...size);
    for (let site = 0; site < mesh.size; site++) {
      const [x, y] = mesh.position(site);
      assertEquals(view.siteAt(size[0] * (x - left) / (right - left), size[1] * (top - y) / (top - bottom)), site);
    }
  }
});

Deno.test("a bad crystal is refused by its entry", () => {
  const cube = { vectors: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], basis: [[0, 0, 0]], nx: 3 };
  const withTerm = (term) => new S.Simulation(new S.LatticeMesh(cube), { muS: muB }).add(term());
  refuses(() => new S.LatticeMesh({ ...cube, vectors: [[1, 0, 0], [0, 1, 0], [1, 1, 0]] }), /flat/);
  refuses(() => new S.LatticeMesh({ ...cube, basis: [[0, 0, 0], [1, 0, 0]] }), /basis\[0\] and basis\[1\]/);
  refuses(() => withTerm(() => new S.Pairs({ pairs: [{ from: 0, to: 1, cell: [1, 0, 0], J: meV }] })), /pairs\[0\]/);
  refuses(() => new S.Simulation(new S.LatticeMesh(cube), { muS: S.byAtom([muB, muB]) }), /2 values/);
});
