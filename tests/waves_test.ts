import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import * as S from "../mod.ts";
import { converged, largest, near, refuses, rejects } from "./support/assertions.ts";
import { crystalFrom } from "./support/crystal_oracle.ts";
import { randomCrystal } from "./support/random_crystals.ts";

const { meV, mu0, muB } = S;
const HZ_A_TESLA = S.gammaElectron / (2 * Math.PI);
const FILM = [true, true, false];
const relaxed = async (sim) => (converged(await S.minimise(sim, { stoppingTorque: 1e-10 })), sim);

const permalloy = (mesh, B, Ms = 8e5) =>
  new S.Simulation(mesh, { Ms }).add(new S.Exchange({ A: 13e-12 }), new S.Demag(), new S.Zeeman({ B }));

Deno.test("a film in its plane resonates at Kittel's frequency", async () => {
  const sim = permalloy(new S.CuboidMesh({ nx: 16, ny: 16, dx: 2, dz: 3, periodic: FILM }), [0.1, 0, 0]);
  const kittel = HZ_A_TESLA * Math.sqrt(0.1 * (0.1 + mu0 * 8e5));
  sim.setSpins([1, 0, 0]);
  near((await S.spinWaves(sim, { modes: 1 })).frequencies[0] / kittel, 1, 1e-8);
  near((await S.dispersion(sim, { wavevectors: [[0, 0, 0]] })).frequencies[0][0] / kittel, 1, 1e-8);
});

Deno.test("finer cells bring a surface wave nearer to Damon and Eshbach's", async () => {
  const [thickness, k, B, Bs] = [40, 0.0173, 0.05, mu0 * 8e5];
  const formula = HZ_A_TESLA * Math.sqrt(B * (B + Bs) + Bs * Bs / 4 * (1 - Math.exp(-2 * k * thickness)));
  const errors = [];
  for (const nz of [1, 2, 4, 8]) {
    const mesh = new S.CuboidMesh({ nx: 1, nz, dx: thickness / nz, periodic: FILM });
    const sim = new S.Simulation(mesh, { Ms: 8e5 }).add(new S.Demag(), new S.Zeeman({ B: [0, B, 0] })).setSpins([
      0,
      1,
      0,
    ]);
    const { frequencies: [forth, back] } = await S.dispersion(sim, { wavevectors: [[k, 0, 0], [-k, 0, 0]] });
    near(forth, back, 1e-9 * formula);
    errors.push(Math.abs(forth.at(-1) / formula - 1));
  }
  assert(errors.slice(1).every((error, at) => error < errors[at] / 3) && errors[3] < 1e-3, `${errors}`);
});

/** The branches at the wavevectors that fit the box are all the modes of the box. */
async function compareWithBox(sim, cells, what) {
  const wavevectors = Array.from({ length: cells }, (_, at) => [at / cells, 0, 0]);
  const branches = (await S.dispersion(sim, { wavevectors, reduced: true })).frequencies.flat().sort((a, b) => a - b);
  const { frequencies } = await S.spinWaves(sim, { modes: Math.min(12, branches.length) });
  near(frequencies, branches.slice(0, 12), 1e-7 * largest(frequencies), what);
}

Deno.test("the dispersion of random crystals, with the stray field, gives the modes of their box", async () => {
  for (let seed = 1; seed <= 12; seed++) {
    const { mesh, terms, ...crystal } = randomCrystal(seed, { isOpen: true });
    const periodic = [true, seed % 2 === 0, seed % 4 === 0];
    const [ny, nz] = [periodic[1] ? 1 : 2, 1];
    const strong = [...terms, { type: "zeeman", B: [300, 200, 600] }];
    const sim = crystalFrom({
      ...crystal,
      terms: strong,
      mesh: { ...mesh, nx: 5, ny, nz, periodic },
      empty: [],
      pinned: [],
      spins: [0, 0, 1],
    });
    sim.add(
      new S.CubicAnisotropy({ K1: meV, K2: 2 * meV, K3: -meV }),
      new S.Anisotropy({ Ku: 0, Ku2: meV, axis: [1, 1, 0] }),
    );
    await compareWithBox(await relaxed(sim), 5, `crystal ${seed}`);
  }
});

Deno.test("so does that of cells: a wire, a padded film with DMI, and a solid", async () => {
  for (const [ny, nz, periodic] of [[3, 2, [true, false, false]], [1, 4, FILM], [1, 1, [true, true, true]]]) {
    const mesh = new S.CuboidMesh({ nx: 7, ny, nz, dx: 4, dy: 3, dz: 2, periodic });
    const sim = permalloy(mesh, [0.1, 0.9, 0.2], ([, , z]) => z > 6 ? 0 : 8e5 - 2e4 * z);
    sim.add(new S.DMI({ D: 5e-4, kind: "interfacial" })).setSpins([0, 1, 0]);
    await compareWithBox(await relaxed(sim), 7, `${periodic}`);
  }
});

Deno.test("a Néel state of one atom a cell has two branches, and a Goldstone mode for each broken turn", async () => {
  const mesh = new S.CuboidMesh({ nx: 16, ny: 16, periodic: FILM });
  const sim = new S.Simulation(mesh, { muS: muB }).add(new S.Exchange({ J: -meV }));
  sim.setSpins(([x, y]) => [0, 0, Math.round(x + y) % 2 ? 1 : -1]);
  const formula = (k) => HZ_A_TESLA * 4 * meV / muB * Math.sqrt(1 - ((Math.cos(k) + 1) / 2) ** 2);
  const { frequencies } = await S.dispersion(sim, { wavevectors: [[0.7, 0, 0], [0, 0, 0]] });
  near(frequencies, [formula(0.7), formula(0.7), 0, 0], 1e-7 * formula(0.7));
  const waves = await S.spinWaves(sim, { modes: 10 });
  near(waves.frequencies, [0, 0, ...Array(8).fill(formula(Math.PI / 8))], 1e-7 * formula(0.7));
  assertMatch(waves.warnings.join(), /2 zero modes/);
});

Deno.test("a chain between pinned ends has standing waves, which move as LLG moves them", async () => {
  const mesh = new S.CuboidMesh({ nx: 301 });
  const sim = new S.Simulation(mesh, { muS: muB, pinned: ([x]) => x < 1 || x > 300 }).add(new S.Exchange({ J: meV }));
  const { frequencies, modes } = await S.spinWaves(sim.setSpins([0, 0, 1]), { modes: 4 });
  const expected = [1, 2, 3, 4].map((n) => HZ_A_TESLA * 2 * meV / muB * (1 - Math.cos(Math.PI * n / 300)));
  near(frequencies.map((frequency, at) => frequency / expected[at]), [1, 1, 1, 1], 1e-7);
  const displaced = (by) => sim.spins().map((_, at) => Number(at % 3 === 2) + 1e-3 * by[at]);
  sim.setSpins(displaced(modes[3].real));
  await new S.LLG(sim, { alpha: 0, tolerance: 1e-12 }).runUntil(0.25 / frequencies[3]);
  near(sim.spins(), displaced(modes[3].imaginary), 1e-7);
});

Deno.test("a vortex rings at the frequencies of its modes", async () => {
  const mesh = new S.CuboidMesh({ nx: 16, ny: 16, dx: 5, dz: 20 });
  const sim = permalloy(mesh, [0, 0, 0], S.within(S.disk({ centre: mesh.centre, radius: 40 }), 8e5));
  await relaxed(sim.setSpins(S.vortex({ centre: mesh.centre, radius: 10 })));
  const { frequencies } = await S.spinWaves(sim, { modes: 20 });
  sim.setSpins(sim.spins().map((part, at) => part + [2e-3, 0, 1e-3][at % 3]));
  const { trace } = await new S.LLG(sim, { alpha: 1e-4 }).runUntil(4e-9, { every: 4e-12 });
  const peaks = S.spectrum(trace, { peaks: 5 }).peaks.filter(({ frequency }) => frequency < frequencies.at(-1));
  assert(peaks.length >= 4);
  near(peaks[0].frequency / frequencies[0], 1, 2e-3, "gyration");
  for (const { frequency } of peaks) {
    near(Math.min(...frequencies.map((own) => Math.abs(own / frequency - 1))), 0, 2e-3);
  }
});

Deno.test("a spectrum has its tones and their variance, and no side lobes", () => {
  const time = Array.from({ length: 1000 }, (_, row) => row * 1e-12);
  const tone = (size, frequency) => time.map((t) => 5 + size * Math.sin(2 * Math.PI * frequency * t));
  const { peaks, power, frequencies, warnings } = S.spectrum({ time, a: tone(1, 17.3e9), b: tone(1e-3, 61.7e9) });
  near(peaks.map(({ frequency }) => frequency / 1e9), [17.3, 61.7], 0.02);
  near(power.reduce((a, b) => a + b) * frequencies[1], 0.5, 1e-4);
  assertEquals(warnings, []);
  assertMatch(S.spectrum({ time, a: tone(1, 530e9) }).warnings[0], /folded/);
  refuses(() => S.spectrum({ time: time.with(5, 5.3e-12), a: time }), /uneven from row 5/);
  refuses(() => S.spectrum({ time, a: time }, { columns: ["b"] }), /no column "b"/);
});

Deno.test("states and wavevectors that have no waves are refused", async () => {
  const mesh = new S.CuboidMesh({ nx: 3, periodic: [true, false, false] });
  const sim = new S.Simulation(mesh, { muS: muB }).add(
    new S.Exchange({ J: [meV, -meV] }),
    new S.Zeeman({ B: [0, 0, 1] }),
  );
  const at = (k) => () => S.dispersion(sim, { wavevectors: [k] });
  await rejects(() => S.spinWaves(sim.setSpins([0, 0, -1])), /saddle.*minimise/);
  await rejects(() => S.spinWaves(sim.setSpins([1, 0, 1])), /not relaxed.*minimise/);
  await rejects(at([0, 0, 0]), /not relaxed/);
  sim.setSpins([0, 0, 1]);
  await rejects(at([1.3, 0, 0]), /saddle.*k = \(1.3, 0, 0\)/);
  await rejects(at([0, 1, 0]), /across an open edge/);
  await assertRejects(() => S.spinWaves(sim, { signal: AbortSignal.abort() }), DOMException);
  sim.add(new S.Demag({ images: 2 }));
  await rejects(at([0.1, 0, 0]), /demag has images/);
});
