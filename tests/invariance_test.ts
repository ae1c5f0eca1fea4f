// What must not matter, over all terms and drivers.

import { assertEquals, assertMatch } from "@std/assert";
import * as S from "../mod.ts";
import { startRun } from "../lib/study/runs/runner.ts";
import { largest, near } from "./support/assertions.ts";
import { simulationFrom } from "./support/descriptions.ts";
import { triples } from "./support/oracle.ts";
import { preset } from "./support/problems.ts";
import { forAll, problems } from "./support/random_problems.ts";
import { inTemporaryFolder } from "./support/temporary.ts";
import { TRANSFORMS } from "./support/transforms.ts";

const FEW = { maxSteps: 4 };

const DRIVERS = {
  descent: (sim) => new S.SteepestDescent(sim, { initialStep: 1e-3 }).minimise(FEW),
  alternating: (sim) => new S.SteepestDescent(sim, { stepRule: "alternating" }).minimise({ maxSteps: 2 }),
  llg: (sim, turn) => {
    const torques = [
      new S.ZhangLi({ j: turn([1e13, -2e13, sim.mesh.a ? 0 : 5e12]), beta: 0.2 }),
      new S.Slonczewski({ p: turn([0.6, 0, 0.8]), aJ: 1e11, beta: 0.1 }),
    ];
    return new S.LLG(sim, { torques, tolerance: 1e-11 }).runUntil(2e-14);
  },
};

/** The stray field is the endless one, which alone does not depend on the cell. */
function endless(problem) {
  return { ...problem, interactions: problem.interactions.map(({ images: _, ...term }) => term) };
}

async function compare(given, transform) {
  const original = endless(given);
  const { problem, sites, turn, copies } = transform(original);
  const a = simulationFrom(original);
  const b = simulationFrom(problem);
  const carried = (values) => sites.flatMap((site) => site < 0 ? [0, 0, 0] : turn(triples(values)[site]));
  const field = largest(a.field()) + 1;
  const energy = field * largest(a.moments()) * a.mesh.size;
  a.interactions.forEach((term, index) => {
    near(b.field(b.interactions[index]), carried(a.field(term)), 1e-9 * field, `${term.type} field`);
    near(b.energy(b.interactions[index]) / copies, a.energy(term), 1e-9 * energy, `${term.type} energy`);
  });
  for (const [name, drive] of Object.entries(DRIVERS)) {
    await drive(a.setSpins(original.spins), (vector) => vector);
    await drive(b.setSpins(problem.spins), turn);
    near(b.spins(), carried(a.spins()), 1e-6, name);
  }
  near(b.meanSpin(), turn(a.meanSpin()), 1e-6, "mean spin");

  const { verdict, energy: least } = await S.minimise(a, { stoppingTorque: 1e-8 });
  const rest = a.spins();
  const start = rest.map((part, at) => part + (original.pinned?.[Math.floor(at / 3)] ? 0 : 0.02 * original.spins[at]));
  for (const drive of [() => new S.LBFGS(b).minimise(), ...copies === 1 ? [() => S.minimise(b)] : []]) {
    b.setSpins(carried(start));
    near((await drive()).energy / copies, least, 1e-8 * energy, "relaxed energy");
  }
  // A larger cell has more modes, and a band's length grows with it.
  if (copies > 1) return;
  const [before, after] = [await S.checkStability(a), await S.checkStability(b.setSpins(carried(rest)))];
  near(after.eigenvalues, before.eigenvalues, 1e-5 * field, "eigenvalue");
  assertEquals([before.verdict, after.verdict === "saddle"], [verdict, false]);
  // The first steps go by an estimate of the stiffness, which counts the bonds along a padded axis.
  const maxSteps = a.mesh.size === b.mesh.size ? 2 : 0;
  const band = (sim, path) => new S.GNEB(sim, { path, images: 5, checkTop: false }).relax({ maxSteps });
  const { energies } = await band(a, [rest, original.spins]);
  near((await band(b, [carried(rest), problem.spins])).energies, energies, 1e-6 * energy, "band");
}

for (const [name, transform] of Object.entries(TRANSFORMS)) {
  Deno.test(`${name} changes nothing`, async () => {
    await forAll(problems([5, 4, 3]), 25, (problem) => compare(problem, transform));
    await forAll(problems([4, 3, 3], { demag: true }), 20, (problem) => compare(problem, transform));
  });
}

Deno.test("a run in two parts is the run in one, with noise and envelopes", () =>
  forAll(problems([5, 4, 3], { demag: true }), 20, async (problem) => {
    const ends = [];
    for (const times of [[4e-15], [1e-15, 4e-15]]) {
      const sim = simulationFrom(problem).add(new S.Zeeman({ B: [1, 0, 0], envelope: S.sine({ frequency: 1e13 }) }));
      for (const time of times) {
        await new S.LLG(sim, { temperature: 3, timeStep: 1e-16, seed: 5 }).restore({ time: sim.time }).runUntil(time);
      }
      for (const maxSteps of times.length > 1 ? [2, 4] : [6]) {
        await new S.SteepestDescent(sim, { stepRule: "fixed" }).minimise({ maxSteps });
      }
      ends.push(sim.spins());
    }
    near(ends[1], ends[0], 1e-12);
  }));

Deno.test("splitting a problem's stage in two changes nothing", () =>
  inTemporaryFolder(async (folder) => {
    const kinds = [{ temperature: "5 K", timeStep: "1 fs", seed: 2 }, { tolerance: 1e-10 }];
    for (const [index, options] of kinds.entries()) {
      const ends = [];
      for (const times of [["300 fs"], ["100 fs", "200 fs"]]) {
        const data = preset("domain-wall", { stages: times.map((until) => ({ driver: "llg", until, ...options })) });
        const { results } = await startRun({ data, base: folder }, `${folder}/${index}-${times.length}`, {});
        ends.push(results.at(-1).meanSpin);
      }
      near(ends[1], ends[0], 1e-9);
    }
  }));

Deno.test("padding that changes which neighbours a shell holds gets a warning", () => {
  const warnings = (shape, muS) =>
    new S.Simulation(new S.CuboidMesh(shape), { muS }).add(new S.Exchange({ J: [S.meV, S.meV, S.meV] })).warnings
      .join();
  const oneLayer = ([, , z]) => z < 1 ? S.muB : 0;
  assertMatch(warnings({ nx: 5, ny: 5, nz: 3 }, oneLayer), /one site thick along z.*shell/);
  assertEquals([warnings({ nx: 5, ny: 5 }, oneLayer), warnings({ nx: 5, ny: 5, nz: 3 }, S.muB)], ["", ""]);
});
