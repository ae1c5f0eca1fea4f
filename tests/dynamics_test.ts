// Precession, applied pulses, temperature and currents.

import { assert, assertEquals, assertNotEquals } from "@std/assert";
import * as S from "../mod.ts";
import {
  Anisotropy,
  CuboidMesh,
  gammaElectron,
  kB,
  LLG,
  muB,
  Simulation,
  Slonczewski,
  Zeeman,
  ZhangLi,
} from "../mod.ts";
import { converged, near } from "./support/assertions.ts";
import { dot, minus, Oracle, plus, times, triples, unit } from "./support/oracle.ts";
import { forAll, problems } from "./support/random_problems.ts";
import { simulationFrom } from "./support/descriptions.ts";
import { film, oneSpin } from "./support/samples.ts";

const SPEED = 2.00231930436 * muB / (2 * S.eV);

Deno.test("one spin in 1 T precesses at 28.025 GHz, with adaptive or fixed steps", async () => {
  for (const options of [{ tolerance: 1e-9 }, { timeStep: 1e-14 }]) {
    const sim = oneSpin([1, 0, 0], new Zeeman({ B: [0, 0, 1] })), llg = new LLG(sim, { alpha: 0, ...options });
    assertEquals(converged(await llg.runUntil(0.25 / 28.025e9)).reason, "time");
    assertEquals(llg.time, 0.25 / 28.025e9);
    near(sim.spins(), [0, 1, 0], 1e-5);
  }
});

Deno.test("a late pulse on a spin at rest is not stepped over", async () => {
  const width = 2e-11, envelope = (time) => Math.exp(-(((time - 1e-9) / width) ** 2));
  for (const B of [[0, 0, 0.2], () => [0, 0, 0.2]]) {
    const sim = oneSpin([1, 0, 0], new Zeeman({ B, envelope })),
      angle = gammaElectron * 0.2 * width * Math.sqrt(Math.PI);
    await new LLG(sim, { alpha: 0, tolerance: 1e-9 }).runUntil(2e-9);
    near(sim.spins(), [Math.cos(angle), Math.sin(angle), 0], 1e-6);
    near(sim.field(), [0, 0, 0], 1e-12);
  }
});

const freeSpins = (term) =>
  new Simulation(new CuboidMesh({ nx: 101, ny: 80 }), { muS: muB }).add(term).setSpins([1, 0, 1]);

/** A mean over independent spins lies within four standard errors of the Boltzmann mean for the energy `energy(mz)` / kT. */
function assertBoltzmann(mz, quantity, energy) {
  const grid = Array.from({ length: 4000 }, (_, index) => (index + 0.5) / 2000 - 1);
  const mean = (f) =>
    grid.reduce((sum, z) => sum + f(z) * Math.exp(-energy(z)), 0) /
    grid.reduce((sum, z) => sum + Math.exp(-energy(z)), 0);
  const error = Math.sqrt((mean((z) => quantity(z) ** 2) - mean(quantity) ** 2) / mz.length);
  near(mz.reduce((sum, z) => sum + quantity(z), 0) / mz.length, mean(quantity), 4 * error);
}

for (const options of [{ alpha: 0.1 }, { alpha: 1 }, { alpha: 4 }, { alpha: 0.5, precession: false }]) {
  const { alpha } = options, slowing = (1 + alpha * alpha) / gammaElectron;
  const settle = (sim, temperature) =>
    new LLG(sim, { ...options, temperature, timeStep: 0.02 * slowing / Math.hypot(1, alpha), seed: 7 }).runUntil(
      8 * slowing / alpha,
    );

  Deno.test(`free spins follow the Langevin function at each site's temperature, with ${JSON.stringify(options)}`, async () => {
    const sim = freeSpins(new Zeeman({ B: [0, 0, 1] })), xs = [1, 3];
    await settle(sim, ([, y]) => muB / kB / xs[Number(y > 40)]);
    const mz = triples(sim.spins()).map((m) => m[2]);
    xs.forEach((x, half) => {
      const part = mz.slice(4040 * half, 4040 * (half + 1)), langevin = 1 / Math.tanh(x) - 1 / x;
      near(part.reduce((a, b) => a + b) / 4040, langevin, 4 * Math.sqrt((1 - 2 * langevin / x - langevin ** 2) / 4040));
    });
  });

  Deno.test(`anisotropic spins follow Boltzmann's distribution, with ${JSON.stringify(options)}`, async () => {
    const sim = freeSpins(new Anisotropy({ Ku: muB / 2 }));
    await settle(sim, muB / 4 / kB);
    const mz = triples(sim.spins()).map((m) => m[2]);
    for (const edge of [0.25, 0.5, 0.75, 0.9]) {
      assertBoltzmann(mz, (z) => Number(Math.abs(z) < edge), (z) => -2 * z * z);
    }
  });
}

Deno.test("the thermal field is Gaussian with the stated variance, and uncorrelated", async () => {
  const mesh = new CuboidMesh({ nx: 301, ny: 200 }), timeStep = 1e-19, temperature = 1;
  const size = Math.sqrt(2 * kB * temperature * gammaElectron * timeStep / (2 * muB)), limit = 4 / Math.sqrt(mesh.size);
  for (const axis of [0, 2]) {
    const sim = new Simulation(mesh, { muS: muB }).setSpins([0, 0, 0].with(axis, 1));
    const llg = new LLG(sim, { alpha: 1, temperature, timeStep });
    await llg.runUntil(timeStep);
    const first = triples(sim.spins()).map((m) => times(1 / size, m.toSpliced(axis, 1)));
    await llg.runUntil(2 * timeStep);
    const second = triples(sim.spins()).map((m) => m[1] / size);
    const mean = (f) => first.reduce((sum, kick, site) => sum + f(kick, site), 0) / mesh.size;
    near([mean(([a]) => a), mean(([, b]) => b), mean(([a, b]) => a * b)], [0, 0, 0], limit);
    near([mean(([a]) => a * a), mean(([, b]) => b * b)], [1, 1], Math.SQRT2 * limit);
    near(mean(([a]) => a ** 4), 3, Math.sqrt(96) * limit);
    for (const apart of [1, 2, 301]) near(mean(([a], site) => a * first.at(site - apart)[0]), 0, limit);
    const y = axis === 0 ? 0 : 1;
    near(mean((kick, site) => kick[y] * (second[site] - kick[y])), 0, limit);
  }
});

Deno.test("a seed gives one thermal run, also from a saved state", async () => {
  const start = (seed, sim = film(20)) => ({ sim, llg: new LLG(sim, { temperature: 30, timeStep: 1e-15, seed }) });
  const whole = start(3), other = start(3 + 2 ** 32), part = start(3);
  await whole.llg.runUntil(2e-13), await other.llg.runUntil(2e-13), await part.llg.runUntil(2e-13, { maxSteps: 77 });
  const rest = start(3, film(20).setSpins(part.sim.spins()));
  await rest.llg.restore({ time: part.llg.time, noiseStep: part.llg.noiseStep }).runUntil(2e-13);
  assertEquals(rest.sim.spins(), whole.sim.spins());
  assertNotEquals(other.sim.spins(), whole.sim.spins());
});

Deno.test("both torques follow the oracle, edges and holes included, and leave pinned spins still", () =>
  forAll(problems([4, 4, 2]), 25, async (problem) => {
    const sim = simulationFrom(problem), oracle = new Oracle(problem), start = triples(sim.spins());
    const j = [3e14, -2e14, 1e14],
      p = unit([1, 2, -1]),
      aJ = 4e12,
      beta = 0.3,
      options = { alpha: 0.2, gamma: gammaElectron };
    const slope = (m, site) => {
      const bonds = oracle.bonds[site].filter(({ shell }) => shell === 0), share = problem.mesh.a ? 2 / 3 : 1;
      return plus(
        [0, 0, 0],
        ...bonds.map(({ r, site: other }) => {
          const central = bonds.some((bond) => dot(unit(bond.r), unit(r)) < -0.99);
          return times(share * dot(j, r) / dot(r, r) / (central ? 2 : 1), minus(m[other], m[site]));
        }),
      );
    };
    const torque = (m, site) =>
      plus(times(aJ, p), times(0.7 * SPEED * oracle.volume / oracle.mu[site], slope(m, site)));
    const torques = [new ZhangLi({ j, polarisation: 0.7, beta }), new Slonczewski({ p, aJ, beta })];
    await new LLG(sim, { ...options, torques, tolerance: 1e-11 }).runUntil(5e-15);
    near(sim.spins(), oracle.integrate(5e-15, 25, { ...options, beta, torque }), 1e-6);
    triples(sim.spins()).forEach((m, site) => problem.pinned?.[site] && assertEquals(m, start[site]));
  }));

Deno.test("positive aJ turns a spin to p", async () => {
  const sim = oneSpin([1, 0, 0]);
  await new LLG(sim, { alpha: 0, torques: [new Slonczewski({ p: [0, 0, 2], aJ: 1e9 })], tolerance: 1e-10 }).runUntil(
    1e-9,
  );
  near(sim.spins()[2], Math.tanh(1), 1e-8);
});

Deno.test("below Walker breakdown a wall moves against the current at β u / α", async () => {
  const Ms = 8e5, j = 2e11, alpha = 0.2, beta = 0.4, sim = new Simulation(new CuboidMesh({ nx: 400, dx: 1 }), { Ms });
  sim.add(new S.Exchange({ A: 1e-11 }), new Anisotropy({ Ku: 1e5 }), new Anisotropy({ Ku: -3e5, axis: [0, 1, 0] }));
  converged(await S.minimise(sim.setSpins(S.wall({ position: 250, width: 10 }))));
  const llg = new LLG(sim, { alpha, torques: [new ZhangLi({ j: [j, 0, 0], beta })] }),
    position = () => 200e-9 * (1 + sim.meanSpin()[2]);
  await llg.runUntil(1e-9);
  const before = position();
  await llg.runUntil(1.5e-9);
  near((position() - before) / 0.5e-9 / (-beta / alpha * SPEED * j / Ms), 1, 3e-3);
});

Deno.test("standard problem 5 ends at mumax3's mean spin", async () => {
  const mesh = new CuboidMesh({ nx: 32, ny: 32, nz: 4, dx: 100 / 32, dz: 2.5 });
  const sim = new Simulation(mesh, { Ms: 8e5 }).add(new S.Exchange({ A: 13e-12 }), new S.Demag());
  converged(await S.minimise(sim.setSpins(S.vortex({ centre: mesh.centre, radius: 10 }))));
  await new LLG(sim, { alpha: 0.1, torques: [new ZhangLi({ j: [1e12, 0, 0], beta: 0.05 })] }).runUntil(1e-9);
  near(sim.meanSpin(), [-0.2348, -0.0945, 0.0230], 2e-3);
  assert(sim.time === 1e-9);
});
