import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { LBFGS, LLG, meV, SteepestDescent, topologicalCharge, Zeeman } from "../mod.ts";
import { converged, near } from "./support/assertions.ts";
import { dot, minus, Oracle } from "./support/oracle.ts";
import { forAll, problems } from "./support/random_problems.ts";
import { simulationFrom } from "./support/descriptions.ts";
import { chain, CHAIN_ENERGY, DISK_ENERGY, film, oneSpin, skyrmionDisk } from "./support/samples.ts";

Deno.test("the fixed rule gives the notebook's log on the chain", async () => {
  const result = await new SteepestDescent(chain(), { stepRule: "fixed", initialStep: 1e-2 }).minimise({
    stoppingDm: 1e-10,
  });
  assertEquals([result.reason, result.steps, result.trace.maxDm[1].toPrecision(3), result.maxDm.toPrecision(3)], [
    "dm",
    712,
    "0.191",
    "9.75e-11",
  ]);
});

Deno.test("the fixed rule gives the notebook's log on the disk", async () => {
  const driver = new SteepestDescent(skyrmionDisk(), { stepRule: "fixed", initialStep: 1e-4 });
  const { converged, reason, steps, trace, maxDm, maxTorque } = await driver.minimise({
    stoppingDm: 1e-5,
    maxSteps: 6000,
  });
  assertEquals([converged, reason, steps], [false, "maxSteps", 6000]);
  assertEquals([trace.maxDm[1].toPrecision(3), maxDm.toExponential(3), maxTorque.toFixed(2)], [
    "0.00254",
    "3.653e-5",
    "0.37",
  ]);
});

Deno.test("LLG gives the notebook's energy on the chain at its last time", async () => {
  const { energy } = await new LLG(chain(), { gamma: 1, precession: false }).runUntil(19.1);
  near((energy - CHAIN_ENERGY) / meV, 2.4e-3, 1e-4);
});

for (const [name, make, energy] of [["chain", chain, CHAIN_ENERGY], ["disk", skyrmionDisk, DISK_ENERGY]]) {
  Deno.test(`all drivers reach the ${name}'s energy`, async () => {
    const results = [
      await new SteepestDescent(make()).minimise(),
      await new LBFGS(make()).minimise(),
      await new SteepestDescent(make(), { stepRule: "alternating" }).minimise(),
      await new LLG(make(), { precession: false }).relax(),
      await new LLG(make(), { alpha: 1 }).relax(),
    ];
    for (const result of results) near(converged(result).energy, energy, 3e-9 * -energy);
    assert(results.every(({ maxTorque }) => maxTorque <= 1e-6));
    assert(results[0].evaluations <= 250 && results[1].evaluations < results[0].evaluations);
    assert(results[0].trace.stepSize.slice(1).every((step) => step > 0));
  });
}

Deno.test("LLG relaxes past the floor that its tolerance would set", async () => {
  converged(await new LLG(chain(), { tolerance: 1e-3 }).relax({ maxSteps: 50_000 }));
  converged(
    await new LLG(film(16), { alpha: 0.02, tolerance: 1e-4 }).relax({ stoppingTorque: 1e-9, maxSteps: 200_000 }),
  );
});

Deno.test("the default rule and L-BFGS end where small fixed steps do", () => {
  const starts = fc.record({
    n: fc.constantFrom(28, 29),
    tenths: fc.integer({ min: 3, max: 25 }),
    B: fc.constantFrom(1, 2),
    periodic: fc.boolean(),
  });
  const charges = new Set();
  return forAll(starts, 30, async ({ n, tenths, ...rest }) => {
    const make = () => film(n, { radius: tenths / 10, ...rest }), slow = make();
    converged(
      await new SteepestDescent(slow, { stepRule: "fixed", initialStep: 1e-3 }).minimise({ stoppingTorque: 1e-3 }),
    );
    charges.add(Math.abs(Math.round(topologicalCharge(slow))));
    for (const Driver of [SteepestDescent, LBFGS]) {
      near(converged(await new Driver(make()).minimise()).energy, slow.energy(), 0.01 * meV);
    }
  }).then(() => assertEquals(charges.size, 2, "the starts must lie on both sides of the collapse"));
});

Deno.test("the alternating rule takes the two Barzilai-Borwein steps in turn, within its bounds", () =>
  forAll(problems([4, 3, 2]), 25, async (problem) => {
    const oracle = new Oracle(problem), bounds = problem.spins[0] > 0 ? { minStep: 2e-3, maxStep: 1e-2 } : {};
    const product = (a, b) => a.reduce((sum, v, site) => sum + oracle.mu[site] * dot(v, b[site]), 0), expected = [1e-4];
    for (let m = oracle.spins, turn = 0; turn < 3; turn++) {
      const next = oracle.descend(m, expected[turn]), before = oracle.gradient(m);
      const s = next.map((v, site) => minus(v, m[site])),
        y = oracle.gradient(next).map((g, site) => minus(g, before[site]));
      const step = turn % 2 ? product(s, y) / product(y, y) : product(s, s) / product(s, y);
      expected.push(
        Math.sign(step) * Math.min(bounds.maxStep ?? Infinity, Math.max(bounds.minStep ?? 0, Math.abs(step))),
      );
      m = next;
    }
    const driver = new SteepestDescent(simulationFrom(problem), {
      stepRule: "alternating",
      initialStep: 1e-4,
      ...bounds,
    });
    const { trace } = await driver.minimise({ maxSteps: 4, stoppingDm: 1e-300 });
    expected.forEach((step, turn) => near(trace.stepSize[turn + 1] / step, 1, 1e-5));
  }));

Deno.test("no safeguarded step turns a spin by more than 0.3 rad", async () => {
  for (const driver of [new SteepestDescent(film(30), { initialStep: 10, minStep: 1 }), new LBFGS(film(30))]) {
    const { trace } = await driver.minimise({ maxSteps: 50 });
    near(Math.max(...trace.maxDm), 0.3, 0.004);
  }
});

Deno.test("a state with no torque gives no NaN under any rule", async () => {
  for (const terms of [[], [new Zeeman({ B: [0, 0, 1] })]]) {
    const sim = oneSpin([0, 0, 1], ...terms), run = { stoppingDm: 1e-9, stoppingSamples: 600 };
    const descents = ["safeguarded", "alternating", "fixed"].map((stepRule) => new SteepestDescent(sim, { stepRule }));
    for (const driver of [...descents, new LBFGS(sim), new LLG(sim)]) {
      const { trace } = converged(await (driver.minimise?.(run) ?? driver.relax(run)));
      assert(Object.values(trace).flat().every(Number.isFinite));
      assertEquals([...sim.spins()], [0, 0, 1]);
    }
  }
});
