import { assert, assertEquals, assertMatch } from "@std/assert";
import * as S from "../mod.ts";
import { near, refuses } from "./support/assertions.ts";
import { crystalFrom, CrystalOracle } from "./support/crystal_oracle.ts";
import { simulationFrom } from "./support/descriptions.ts";
import { Oracle } from "./support/oracle.ts";
import { randomCrystal } from "./support/random_crystals.ts";

const { kB, meV, muB } = S;
const KELVIN = meV / kB;

const meanOf = (values) => values.reduce((a, b) => a + b) / values.length;

/** Fejér's rule in cos θ and even steps in φ, as pairs of a direction and a weight. */
function sphere(rings) {
  return Array.from({ length: rings }, (_, ring) => Math.PI * (ring + 0.5) / rings).flatMap((theta) => {
    let weight = 1;
    for (let k = 1; k <= rings / 2; k++) weight -= 2 * Math.cos(2 * k * theta) / (4 * k * k - 1);
    return Array.from({ length: 2 * rings }, (_, step) => Math.PI * step / rings)
      .map((phi) => [[Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)], weight]);
  });
}

/** The thermal averages of an oracle with one or two sites, at kB T = 1 meV. */
function integrate(oracle, rings) {
  const points = sphere(rings);
  const states = oracle.mu.length === 1
    ? points.map(([m, weight]) => [[m], weight])
    : points.flatMap(([a, first]) => points.map(([b, second]) => [[a, b], first * second]));
  const sums = Array(6).fill(0);
  for (const [spins, weight] of states) {
    const energy = oracle.energy(spins) / meV;
    const m = Math.hypot(...[0, 1, 2].map((axis) => spins.reduce((sum, spin) => sum + spin[axis], 0))) / spins.length;
    [1, energy, energy ** 2, m, m * m, m ** 4].forEach((value, at) => sums[at] += weight * Math.exp(-energy) * value);
  }
  const [, e, e2, m, m2, m4] = sums.map((sum) => sum / sums[0]);
  return { energy: e * meV, heatCapacity: kB * (e2 - e * e), magnetisation: m, binder: 1 - m4 / (3 * m2 * m2) };
}

async function agreesWithIntegral(sim, oracle, rings, what) {
  const found = await new S.MonteCarlo(sim, { temperature: KELVIN, seed: 3 }).sample({ sweeps: 60_000 });
  const exact = integrate(oracle, rings);
  assert(found.energy.error < 0.03 * meV, `${what}: the error is ${found.energy.error / meV} meV`);
  for (const name of ["energy", "heatCapacity", ...sim.mesh.size > 1 ? ["binder"] : []]) {
    near(found[name].value, exact[name], 4 * found[name].error, `${name} of ${what}`);
  }
}

const plain = (nx, interactions, more = {}) => ({
  mesh: { type: "cuboid", nx, ny: 1, dx: 1, dy: 1, dz: 1, periodic: [false, false, false] },
  model: "atomistic",
  moment: nx === 1 ? 2 * muB : [2 * muB, muB],
  interactions: [...interactions, { type: "zeeman", B: [3, 0, 5] }],
  spins: Array(nx).fill([0, 0, 1]).flat(),
  ...more,
});

Deno.test("one spin has the exact averages under each anisotropy", async () => {
  const axes = [[1, 1, 0], [-1, 1, 1]];
  for (
    const term of [
      { type: "zeeman", B: [-3, 0, -4.95] },
      { type: "anisotropy", Ku: 3 * meV, axis: [0, 0, 1] },
      { type: "anisotropy", Ku: -40 * meV, axis: [0, 0, -1] },
      { type: "anisotropy", Ku: meV, Ku2: -4 * meV, axis: [1, 2, 2] },
      { type: "cubicAnisotropy", Kc: 4 * meV },
      { type: "cubicAnisotropy", K1: 3 * meV, K2: -50 * meV, K3: 20 * meV, axes },
    ]
  ) {
    const problem = plain(1, [term]);
    await agreesWithIntegral(simulationFrom(problem), new Oracle(problem), 48, JSON.stringify(term));
  }
});

Deno.test("so do two unequal spins under exchange and DMI, and two cells across a spacer", async () => {
  const cells = {
    mesh: { ...plain(1, []).mesh, nz: 2 },
    model: "micromagnetic",
    moment: 2e4,
    spins: [0, 0, 1, 0, 0, 1],
  };
  for (
    const problem of [
      plain(2, [{ type: "exchange", J: -1.5 * meV }, { type: "dmi", D: meV, kind: "bulk" }]),
      plain(
        1,
        [{ type: "exchange", A: 5e-14 }, { type: "interlayerExchange", J1: -2e-4, J2: 3e-4, layers: [0, 1] }],
        cells,
      ),
    ]
  ) await agreesWithIntegral(simulationFrom(problem), new Oracle(problem), 9, problem.model);
});

Deno.test("so do listed terms, also where they wrap onto their own site or name one twice", async () => {
  const member = (atom, i) => ({ atom, cell: [i, 0, 0] });
  const matrix = [[1, 0.5, 0], [-0.2, -1, 0.3], [0, 0.7, 0.4]].map((row) => row.map((entry) => entry * meV));
  const ends = [{ from: 0, to: 1, cell: [0, 0, 0] }, { from: 1, to: 1, cell: [1, 0, 0] }];
  for (
    const term of [
      { type: "pairs", pairs: ends.map((pair) => ({ ...pair, J: meV, matrix })) },
      { type: "biquadratic", pairs: ends.map((pair) => ({ ...pair, B: 2 * meV })) },
      {
        type: "fourSpin",
        quadruplets: [{ sites: [member(0, 0), member(1, 0), member(1, 1), member(0, 2)], K: -2 * meV }],
      },
    ]
  ) {
    const crystal = {
      mesh: { ...S.honeycomb({ a: 1 }), nx: 1, ny: 1, nz: 1, periodic: [true, false, false] },
      muS: [muB, 3 * muB],
      terms: [term, { type: "zeeman", B: [0, 2, 3] }],
      spins: [0, 0, 1, 0, 0, 1],
    };
    await agreesWithIntegral(crystalFrom(crystal), new CrystalOracle(crystal), 9, term.type);
  }
});

Deno.test("in random crystals, the mean square of a slope is kB T times the mean curvature", async () => {
  const sharpness = [];
  for (let seed = 1; seed <= 6; seed++) {
    const crystal = randomCrystal(seed);
    const sim = crystalFrom({ ...crystal, terms: crystal.terms.filter(({ type }) => type !== "demag") });
    const moments = sim.moments();
    const free = new CrystalOracle(crystal).free.filter((_, at) => at % 3 === 0);
    // For any turn about a fixed axis, ⟨(dE/dφ)²⟩ = kB T ⟨d²E/dφ²⟩. Every third free spin is turned about z.
    const slope = (spins) => {
      const B = probe.setSpins(spins).field();
      return free.reduce(
        (sum, at) => sum - moments[at] * (spins[3 * at] * B[3 * at + 1] - spins[3 * at + 1] * B[3 * at]),
        0,
      ) / meV;
    };
    const probe = crystalFrom({ ...crystal, terms: crystal.terms.filter(({ type }) => type !== "demag") });
    const squares = [];
    const gaps = [];
    const onProgress = ({ step }) => {
      if (step < 300 || step % 6) return;
      const spins = sim.spins();
      const before = slope(spins);
      for (const at of free) {
        spins.set([spins[3 * at] - 1e-6 * spins[3 * at + 1], spins[3 * at + 1] + 1e-6 * spins[3 * at]], 3 * at);
      }
      squares.push(before ** 2);
      gaps.push(before ** 2 - 1.5 * (slope(spins) - before) / 1e-6);
    };
    await new S.MonteCarlo(sim, { temperature: 1.5 * KELVIN }).sample({ warmup: 300, sweeps: 24_000, onProgress });
    const error = Math.sqrt(meanOf(gaps.map((gap) => gap * gap)) / gaps.length);
    near(meanOf(gaps), 0, 4 * error, `crystal ${seed}`);
    sharpness.push(meanOf(squares) / error);
  }
  assert(meanOf(sharpness) > 20, `${sharpness}`);
});

const chiralFilm = (mesh, options = {}) =>
  new S.Simulation(mesh, { muS: 2 * muB, ...options }).add(
    new S.Exchange({ J: [meV, 0.2 * meV, -0.1 * meV] }),
    new S.DMI({ D: 0.4 * meV, kind: "interfacial" }),
    new S.Anisotropy({ Ku: 0.3 * meV, axis: [0, 1, 3] }),
    new S.Zeeman({ B: [0, 0, 2] }),
  ).setSpins([0, 0, 1]);

Deno.test("it agrees with thermal LLG on a periodic lattice of odd size", async () => {
  const sim = chiralFilm(new S.HexagonalMesh({ nx: 7, ny: 6, alignment: "square", periodic: [true, true] }));
  const { energy } = await new S.MonteCarlo(sim, { temperature: KELVIN }).sample({ sweeps: 20_000 });
  const llg = new S.LLG(sim, { alpha: 1, temperature: KELVIN, timeStep: 4e-15 });
  const energies = (await llg.runUntil(8e-10)).trace.energy.slice(20);
  near(meanOf(energies) / energy.value, 1, 5e-3);
});

Deno.test("the bits do not depend on the threads, and pinned spins stay", async () => {
  const meshes = [
    new S.CuboidMesh({ nx: 301, ny: 75, periodic: [true, true, false] }),
    new S.LatticeMesh({ ...S.bcc({ a: 1 }), nx: 20, ny: 12, nz: 40, periodic: [true, true, true] }),
  ];
  for (const mesh of meshes) {
    const states = [];
    for (const threads of [1, 3]) {
      const sim = chiralFilm(mesh, { threads, pinned: ([x, y]) => x + y < 1.5 });
      await new S.MonteCarlo(sim, { temperature: KELVIN }).sample({ warmup: 30, sweeps: 30 });
      states.push(sim.spins());
    }
    near(states[0], states[1], 0);
    near(states[0].subarray(0, 3), [0, 0, 1], 0);
  }
});

Deno.test("two thirds of the error bars cover the truth", async () => {
  // The bonds of an open chain are independent, each with Langevin's mean.
  const [bonds, x] = [15, 2];
  const exact = {
    energy: -bonds * x * (1 / Math.tanh(x) - 1 / x) * meV,
    heatCapacity: bonds * kB * (1 - (x / Math.sinh(x)) ** 2),
  };
  const covered = { energy: 0, heatCapacity: 0 };
  for (let seed = 0; seed < 100; seed++) {
    const sim = new S.Simulation(new S.CuboidMesh({ nx: bonds + 1 }), { muS: muB }).add(new S.Exchange({ J: x * meV }));
    const driver = new S.MonteCarlo(sim.setSpins([0, 0, 1]), { temperature: KELVIN, seed, overRelaxation: 3 });
    const found = await driver.sample({ warmup: 100, sweeps: 5000 });
    assertEquals(found.warnings, []);
    for (const name in exact) covered[name] += Number(Math.abs(found[name].value - exact[name]) < found[name].error);
  }
  near(Object.values(covered), [68, 68], 12);
});

for (const [name, crystal, curie] of [["simple cubic", undefined, 1.443], ["bcc", S.bcc({ a: 1 }), 2.054]]) {
  Deno.test(`Binder's cumulants of ${name} cross within 2% of the Curie point`, async () => {
    const binder = async (n, share) => {
      const cells = { nx: n, ny: n, nz: n, periodic: [true, true, true] };
      const mesh = crystal ? new S.LatticeMesh({ ...crystal, ...cells }) : new S.CuboidMesh(cells);
      const sim = new S.Simulation(mesh, { muS: muB }).add(new S.Exchange({ J: meV })).setSpins([0, 0, 1]);
      return (await new S.MonteCarlo(sim, { temperature: share * curie * KELVIN }).sample({ sweeps: 25_000 })).binder
        .value;
    };
    assert(await binder(8, 0.98) > await binder(4, 0.98));
    assert(await binder(8, 1.02) < await binder(4, 1.02));
  });
}

Deno.test("a short or unsettled run warns, and the stray field is refused by name", async () => {
  const sim = () => chiralFilm(new S.CuboidMesh({ nx: 40, ny: 40 }));
  assertMatch(
    (await new S.MonteCarlo(sim(), { temperature: KELVIN }).sample({ sweeps: 40 })).warnings.join(),
    /too few/,
  );
  const quenched = new S.MonteCarlo(sim().setSpins(S.random()), { temperature: 0.1 * KELVIN });
  assertMatch((await quenched.sample({ warmup: 0, sweeps: 1000 })).warnings.join(), /longer warmup/);
  refuses(() => new S.MonteCarlo(sim().add(new S.Demag()), { temperature: 1 }), /demag/);
  refuses(() => new S.MonteCarlo(sim(), { temperature: 0 }), /temperature is 0/);
});

Deno.test("annealing finds the ground state that a quench misses, and new drivers draw new numbers", async () => {
  const mesh = new S.CuboidMesh({ nx: 32, ny: 32, periodic: [true, true, false] });
  const sim = new S.Simulation(mesh, { muS: muB }).add(new S.Exchange({ J: meV }), new S.Anisotropy({ Ku: 3 * meV }));
  const ground = sim.setSpins([0, 0, 1]).energy();
  assert((await S.minimise(sim.setSpins(S.random()))).energy / ground < 0.99);
  await new S.MonteCarlo(sim, { temperature: 3 * KELVIN }).anneal({ to: 0.3 * KELVIN, sweeps: 6000 });
  near((await S.minimise(sim)).energy / ground, 1, 1e-12);
  const once = async () =>
    (await new S.MonteCarlo(sim.setSpins([0, 0, 1]), { temperature: KELVIN }).sample({ warmup: 0, sweeps: 4 })).energy
      .value;
  assert(await once() !== await once());
});
