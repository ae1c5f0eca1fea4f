import { assertEquals, assertMatch } from "@std/assert";
import * as S from "../mod.ts";
import { determinantAcross } from "../lib/analysis/rates/determinant.ts";
import { dissect } from "../lib/analysis/rates/dissection.ts";
import { orbitOf, slidesOf } from "../lib/analysis/rates/orbits.ts";
import { SparseHessian } from "../lib/analysis/rates/sparse_hessian.ts";
import { complete } from "../lib/pacing.ts";
import { sampleOf } from "../lib/simulation.ts";
import { converged, near, rejects } from "./support/assertions.ts";
import { crystalFrom, CrystalOracle } from "./support/crystal_oracle.ts";
import { triples } from "./support/mechanics.ts";
import { randomCrystal } from "./support/random_crystals.ts";

const { gammaElectron, kB, meV, muB } = S;

Deno.test("the sparse determinant of random crystals is the product of the oracle's eigenvalues", async () => {
  for (let seed = 1; seed <= 8; seed++) {
    const crystal = randomCrystal(seed, { mostCells: 6, isOpen: seed % 4 === 0 });
    const sim = crystalFrom(crystal);
    converged(await S.minimise(sim, { stoppingTorque: 1e-9 }));
    const oracle = new CrystalOracle(crystal);
    const sparse = new SparseHessian(sampleOf(sim), sim.spins());
    await complete(sparse.fill());
    const { logarithm, negatives } = await complete(determinantAcross(sparse, dissect(sparse), [], () => {}));
    const weights = oracle.free.reduce((sum, site) => sum + 2 * Math.log(oracle.mu[site] / Math.max(...oracle.mu)), 0);
    near(
      logarithm,
      oracle.eigenvalues(triples(sim.spins())).reduce((sum, value) => sum + Math.log(value), weights),
      1e-5,
    );
    assertEquals(negatives, 0);
  }
});

const biaxial = (mesh) =>
  new S.Simulation(mesh, { muS: muB }).add(
    new S.Anisotropy({ Ku: meV }),
    new S.Anisotropy({ Ku: -meV, axis: [0, 1, 0] }),
  )
    .setSpins([0, 0, 1]);

Deno.test("thermal LLG flips a biaxial spin at the rate of the theory, less what damping takes", async () => {
  const [alpha, temperature] = [0.3, meV / (6 * kB)];
  const { rate } = await S.escapeRate(biaxial(new S.CuboidMesh({ nx: 1 })), { saddle: [1, 0, 0] });
  const many = biaxial(new S.CuboidMesh({ nx: 4096 }));
  const { mz } =
    (await new S.LLG(many, { alpha, temperature, timeStep: 5e-15 }).runUntil(44e-12, { every: 4e-12 })).trace;
  // There are two saddles, and flips go both ways. Langer's factor is the ratio of the saddle's growth rates.
  const measured = Math.log(mz[1] / mz[11]) / 40e-12 / 4;
  const langer = 1 / Math.sqrt(1 + alpha * alpha);
  near(measured / (langer * rate(temperature)), 0.93, 0.12);
});

Deno.test("the stray field of one flat cell acts as its shape anisotropy", async () => {
  const mesh = new S.CuboidMesh({ nx: 1, dx: 6, dy: 4, dz: 2 });
  const sim = new S.Simulation(mesh, { Ms: 8e5 }).add(new S.Demag());
  const [x, y, z] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map((m) => sim.setSpins(m).energy());
  const { barrier, prefactor } = await S.escapeRate(sim.setSpins([1, 0, 0]), { saddle: [0, 1, 0] });
  near([barrier / (y - x), prefactor * Math.PI * sim.moments()[0] / gammaElectron / Math.sqrt((y - x) * (z - x))], [
    1,
    1,
  ], 1e-9);
});

async function collapse(n) {
  const mesh = new S.CuboidMesh({ nx: n, ny: n, dx: 0.3, periodic: [true, true, false] });
  const sim = new S.Simulation(mesh, { muS: 2 * muB }).add(
    new S.Exchange({ J: 10 * meV }),
    new S.DMI({ D: 2 * meV, kind: "interfacial" }),
    new S.Anisotropy({ Ku: 0.2 * meV }),
    new S.Zeeman({ B: [0, 0, 2.5] }),
  ).setSpins(S.skyrmion({ centre: mesh.centre, radius: 1.2 }));
  converged(await S.minimise(sim));
  const band = new S.GNEB(sim, { path: [sim.spins(), [0, 0, 1]] });
  const saddle = band.image(converged(await band.relax({ maxSteps: 3000 })).highest);
  return S.escapeRate(sim, { saddle });
}

Deno.test("a sliding skyrmion's lifetime does not depend on the box, and its zero modes are named", async () => {
  const [small, large] = [await collapse(48), await collapse(64)];
  assertEquals([small.zeroModes, small.temperaturePower], [{ minimum: 2, saddle: 0 }, 1]);
  assertMatch(small.warnings.join(), /minimum has 2 zero modes \(2 slides\)/);
  near(large.prefactor / small.prefactor, 1, 0.03);
});

Deno.test("the orbit of a wall that slides and turns has its analytic size", async () => {
  const mesh = new S.CuboidMesh({ nx: 400 });
  const sim = new S.Simulation(mesh, { muS: muB }).add(new S.Exchange({ J: 128 * meV }), new S.Anisotropy({ Ku: meV }));
  converged(await S.minimise(sim.setSpins(([x]) => [1 / Math.cosh((x - 200) / 8), 0, Math.tanh((x - 200) / 8)])));
  const sparse = new SparseHessian(sampleOf(sim), sim.spins());
  const modes = (await S.checkStability(sim, { modes: 2 })).modes.map((mode) => sparse.flatten(mode));
  const { turns, slides, volume } = orbitOf(sparse, modes, slidesOf(sparse));
  assertEquals([turns, slides], [1, 1]);
  // For a wall of width w, Σ sin² θ = 2 w and Σ (dθ/dx)² = 2 / w.
  near(volume / (2 * Math.PI * Math.sqrt(16) * Math.sqrt(2 / 8)), 1, 2e-3);
});

Deno.test("states that the theory does not cover are refused", async () => {
  const one = () => new S.CuboidMesh({ nx: 1 });
  await rejects(() => S.escapeRate(biaxial(one()), { saddle: [0, 1, 0] }), /more than one unstable/);
  await rejects(() => S.escapeRate(biaxial(one()), { saddle: [1, 0, 1] }), /saddle is not relaxed/);
  await rejects(() => S.escapeRate(biaxial(one()), { saddle: [0, 0, -1] }), /no higher/);
  await rejects(() => S.escapeRate(biaxial(one()).setSpins([1, 0, 0]), { saddle: [0, 1, 0] }), /spins are at a saddle/);
  const uniaxial = new S.Simulation(one(), { muS: muB }).add(new S.Anisotropy({ Ku: meV })).setSpins([0, 0, 1]);
  await rejects(() => S.escapeRate(uniaxial, { saddle: [1, 0, 0] }), /damping sets the rate/);
  const large = biaxial(new S.CuboidMesh({ nx: 70, ny: 70 })).add(new S.Demag());
  await rejects(() => S.escapeRate(large, { saddle: [1, 0, 0] }), /demag/);
});
