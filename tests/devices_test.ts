// Stacks, currents and what is measured on them, against closed forms.

import { assert, assertEquals } from "@std/assert";
import * as S from "../mod.ts";
import { converged, largest, near, refuses, rejects } from "./support/assertions.ts";
import { simulationFrom } from "./support/descriptions.ts";
import { dot, Oracle, times, unit } from "./support/oracle.ts";
import { forAll, problems } from "./support/random_problems.ts";

const HBAR = 6.62607015e-34 / (2 * Math.PI);
const cell = (Ms = 8e5) => new S.Simulation(new S.CuboidMesh({ nx: 1, dx: 2 }), { Ms });

function stack(nz, ...terms) {
  const mesh = new S.CuboidMesh({ nx: 3, ny: 2, nz, dx: 4, dz: 1.5 });
  const ends = S.union(S.layers({ mesh, from: 0 }), S.layers({ mesh, from: nz - 1 }));
  return new S.Simulation(mesh, { Ms: S.within(ends, 1e6) }).add(new S.Exchange({ A: 1e-11 }), ...terms)
    .setSpins(([, , z]) => [z < 1.5 ? 1 : -1, 0.2, 0.1]);
}

Deno.test("two opposed layers saturate at 2 |J1| / (Ms t), across any spacer", async () => {
  const saturation = 2 * 6e-4 / (1e6 * 1.5e-9);
  for (const nz of [3, 40]) {
    for (const part of [0.3, 0.9, 1.2]) {
      const coupling = new S.InterlayerExchange({ J1: -6e-4, layers: [0, nz - 1] });
      const sim = stack(nz, coupling, new S.Zeeman({ B: [0, part * saturation, 0] }));
      converged(await S.minimise(sim, { stoppingTorque: 1e-9 }));
      near(sim.meanSpin()[1], Math.min(1, part), 1e-7);
    }
  }
});

Deno.test("a biquadratic coupling holds the layers at cos θ = -J1 / 2 J2", async () => {
  const sim = stack(4, new S.InterlayerExchange({ J1: 2e-4, J2: -4e-4, layers: [3, 0] }));
  converged(await S.minimise(sim, { stoppingTorque: 1e-9 }));
  const [bottom, top] = [0, 3].map((from) => sim.meanSpin({ within: S.layers({ mesh: sim.mesh, from }) }));
  near(dot(bottom, top), 0.25, 1e-7);
});

Deno.test("d2d DMI holds an antiskyrmion with the energy of a Bloch skyrmion", async () => {
  const results = [];
  for (const [kind, vorticity] of [["bulk", 1], ["d2d", -1]]) {
    const mesh = new S.CuboidMesh({ nx: 24, ny: 24, periodic: [true, true, false] });
    const sim = new S.Simulation(mesh, { muS: 2 * S.muB })
      .add(new S.Exchange({ J: 10 * S.meV }), new S.DMI({ D: 4 * S.meV, kind }), new S.Zeeman({ B: [0, 0, 12] }));
    const { energy } = converged(
      await S.minimise(sim.setSpins(S.skyrmion({ centre: mesh.centre, radius: 3, vorticity, helicity: Math.PI / 2 }))),
    );
    results.push([energy / S.meV, vorticity * S.topologicalCharge(sim)]);
  }
  near(results, [[results[0][0], -1], [results[0][0], -1]], 1e-5);
});

Deno.test("torques from a current density follow the oracle's Runge-Kutta", () =>
  forAll(problems([3, 2, 2]), 12, async (problem) => {
    const sim = simulationFrom(problem);
    const oracle = new Oracle(problem);
    const [p, lambda, gamma] = [unit([1, 2, -1]), problem.spins[0] > 0 ? 2.5 : 1, 1.9e11];
    const j = oracle.mu.map((_, site) => 4e13 * Math.cos(site));
    const torque = (m, site) => {
      const efficiency = 0.6 * lambda ** 2 / (lambda ** 2 + 1 + (lambda ** 2 - 1) * dot(m[site], p));
      return times(gamma * HBAR * j[site] * efficiency * oracle.volume / (S.eV * 0.7e-9 * oracle.mu[site]), p);
    };
    const torques = [new S.Slonczewski({ p, j, polarisation: 0.6, thickness: 0.7, lambda, beta: 0.3 })];
    await new S.LLG(sim, { alpha: 0.1, gamma, tolerance: 1e-11, torques }).runUntil(1e-14);
    near(sim.spins(), oracle.integrate(1e-14, 40, { alpha: 0.1, gamma, beta: 0.3, torque }), 1e-7);
  }));

Deno.test("a pulse of current turns a spin at rest by its area, however short it is", async () => {
  const aJ = S.gammaElectron * HBAR * 1e13 * 0.2 / (S.eV * 2e-9 * 8e5);
  const pulse = { start: 3.3e-10, duration: 4e-12 };
  const own = (time) => Number(time > pulse.start && time < pulse.start + pulse.duration);
  for (const envelope of [S.pulse(pulse), own]) {
    for (const timeStep of [undefined, 7e-14]) {
      const torques = [new S.Slonczewski({ p: [0, 0, 1], j: 1e13, polarisation: 0.4, thickness: 2, envelope })];
      const sim = cell().setSpins([1, 0, 0]);
      await new S.LLG(sim, { alpha: 0, torques, timeStep }).runUntil(1e-9);
      near(sim.meanSpin()[2], Math.tanh(aJ * pulse.duration), timeStep ? 1e-4 : 1e-5);
    }
  }
});

Deno.test("an envelope on a current through a wall acts as the current does for that long", async () => {
  const ends = [];
  for (const envelope of [undefined, S.pulse({ start: 2e-11, duration: 3e-11 })]) {
    const sim = new S.Simulation(new S.CuboidMesh({ nx: 60, dx: 2 }), { Ms: 8e5 })
      .add(new S.Exchange({ A: 1e-11 }), new S.Anisotropy({ Ku: 3e5 })).setSpins(S.wall({ position: 60, width: 6 }));
    await S.minimise(sim, { stoppingTorque: 1e-9 });
    if (envelope) await new S.LLG(sim).runUntil(1e-13);
    const llg = new S.LLG(sim, { torques: [new S.ZhangLi({ j: [2e12, 0, 0], beta: 0.1, envelope })], tolerance: 1e-9 });
    await llg.runUntil(envelope ? 5e-11 : 3e-11);
    ends.push(sim.meanSpin());
  }
  assert(Math.abs(ends[0][2]) > 0.05);
  near(ends[1], ends[0], 1e-6);
});

Deno.test("rows lie at exact times on the true path, and the steps do not change", async () => {
  const [B, every, count] = [0.5, 1.3e-13, 9000];
  const spin = () => cell().add(new S.Zeeman({ B: [0, 0, B] })).setSpins([1, 0, 0]);
  for (const [options, error] of [[{ tolerance: 1e-9 }, 3e-7], [{ timeStep: 3e-14 }, 3e-4]]) {
    const [plain, sampled] = [spin(), spin()];
    const { steps } = await new S.LLG(plain, { alpha: 0, ...options }).runUntil(count * every);
    const observe = (sim) => ({ seen: sim.spins()[1], clock: sim.time });
    const { trace, ...result } = await new S.LLG(sampled, { alpha: 0, ...options }).runUntil(count * every, {
      every,
      observe,
    });
    assertEquals([result.steps, sampled.spins()], [steps, plain.spins()]);
    const exact = Array.from({ length: count + 1 }, (_, row) => row * every);
    assertEquals([trace.time, trace.clock], [exact, exact]);
    near(trace.my, exact.map((time) => Math.sin(S.gammaElectron * B * time)), error);
    near(trace.seen, trace.my, 1e-15);
  }
});

Deno.test("a row's energy and torque are those of its spins, stray field and all", () =>
  forAll(problems([5, 4, 2], { demag: true }), 10, async (problem) => {
    const sim = simulationFrom(problem);
    const observe = (sim) => ({ own: sim.energy(), torque: sim.maxTorque() });
    const { trace } = await new S.LLG(sim, { tolerance: 1e-8 }).runUntil(2e-12, { every: 3.1e-14, observe });
    near(trace.energy, trace.own, 1e-7 * largest(trace.own));
    near(trace.maxTorque, trace.torque, 1e-6 * largest(trace.torque));
  }));

Deno.test("rows stay on the clock's multiples when a run goes on", async () => {
  const llg = new S.LLG(cell().add(new S.Zeeman({ B: [0, 0, 1] })).setSpins([1, 0, 0]));
  const timesTo = async (end) => (await llg.runUntil(end, { every: 1e-12 })).trace.time.map((time) => time * 1e12);
  near([await timesTo(2.5e-12), await timesTo(4e-12), await timesTo(5e-12)], [0, 1, 2, 3, 4, 4, 5], 1e-12);
  await rejects(() => llg.runUntil(1, { every: 1e-12 }), /every .* rows/);
  await rejects(() => llg.relax({ every: 1e-12 }), /no option "every"/);
});

Deno.test("the stray field in the air is a dipole's, and in the sample that of Demag", () => {
  const mesh = new S.CuboidMesh({ nx: 21, ny: 21, nz: 21, dx: 2 });
  const sim = new S.Simulation(mesh, { Ms: S.within(S.box({ centre: mesh.centre, size: [6, 6, 6] }), 8e5) });
  const B = S.strayField(sim.setSpins([0, 0, 1]));
  near(B[3 * (10 + 21 * (10 + 21 * 20)) + 2] / (2e-7 * 8e5 * 216 / 20 ** 3), 1, 5e-3);
  return forAll(problems([5, 4, 3], { demag: true }), 15, (problem) => {
    const sim = simulationFrom(problem);
    const own = sim.field(sim.interactions.at(-1));
    near(
      S.strayField(sim).map((B, at) => problem.moment[Math.floor(at / 3)] > 0 ? B : 0),
      own,
      1e-12 * largest(own) + 1e-14,
    );
  });
});

Deno.test("the mean by moment is what a magnetometer sees", () => {
  const sim = new S.Simulation(new S.CuboidMesh({ nx: 3 }), { Ms: [2e5, 0, 1.4e6] }).setSpins((
    [x],
  ) => [0, 0, x < 1 ? 1 : -1]);
  const means = [{}, { weighted: true }, { within: ([x]) => x < 2 }, { within: [0, 1, 1], weighted: true }];
  near(means.map((options) => sim.meanSpin(options)[2]), [0, -0.75, 1, -1], 1e-15);
  refuses(() => sim.meanSpin({ within: [0, 1, 0] }), /within holds no occupied site/);
});

Deno.test("a device that makes no sense is refused, or warned of, by name", () => {
  const twice = { p: [0, 0, 1], aJ: 1e9, j: 1e11 };
  refuses(() => new S.Slonczewski(twice), /aJ and j/);
  refuses(() => new S.Slonczewski({ p: [0, 0, 1], j: 1e11, polarisation: 0.3 }), /thickness/);
  refuses(() => new S.CubicAnisotropy({ K1: 1e4, Kc: 1e4 }), /Kc and K1/);
  refuses(() => cell().add(new S.CubicAnisotropy({ K1: 1e4, axes: [[1, 0, 0], [1, 1, 0]] })), /axes are 45° apart/);
  refuses(() => stack(3, new S.InterlayerExchange({ J1: 1e-3, layers: [0, 3] })), /layers .* from 0 to 2/);
  refuses(() => stack(3, new S.InterlayerExchange({ J1: 1e-3, layers: [0, 1] })), /no column is occupied/);
  refuses(() => stack(3, new S.Exchange({ A: 1e-11, scale: () => NaN })), /scale between site 0/);
  const metres = new S.Slonczewski({ p: [0, 0, 1], j: 1e11, polarisation: 0.3, thickness: 1e-9 });
  refuses(() => new S.LLG(cell(), { torques: [metres] }), /thickness .* unitLength/);
  const cut = (a, b) => Number(a[0] < 4 === b[0] < 4);
  const chain = (scale) =>
    new S.Simulation(new S.CuboidMesh({ nx: 4, dx: 2 }), { Ms: 8e5 })
      .add(new S.Exchange({ A: 1e-11, scale: cut }), new S.DMI({ D: 1e-3, kind: "bulk", scale })).warnings.join();
  assert(/DMI still acts/.test(chain(undefined)) && chain(cut) === "");
  assert(/differs from scale\(b, a\)/.test(chain((a) => cut(a, a) * a[0])));
});
