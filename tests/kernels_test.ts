// The kernels against the oracle, on random problems.

import { assertEquals } from "@std/assert";
import { gammaElectron, LBFGS, LLG, SteepestDescent } from "../mod.ts";
import { largest, near } from "./support/assertions.ts";
import { dot, minus, Oracle, triples } from "./support/oracle.ts";
import { asDevice, forAll, problems } from "./support/random_problems.ts";
import { simulationFrom } from "./support/descriptions.ts";
import { film } from "./support/samples.ts";

const lengths = (vectors) => vectors.map((vector) => Math.hypot(...vector));

function compare(problem, tolerance) {
  const sim = simulationFrom(problem), oracle = new Oracle(problem), total = oracle.field();
  const energyScale = largest(total) * largest(oracle.mu) * oracle.occupied.length;
  problem.interactions.forEach((term, index) => {
    const field = oracle.field(oracle.spins, [term]);
    near(sim.field(sim.interactions[index]), field, tolerance * largest(field) + 1e-13, `${term.type} field`);
    near(
      sim.energy(sim.interactions[index]),
      oracle.energy(oracle.spins, [term]),
      tolerance * energyScale,
      `${term.type} energy`,
    );
  });
  near(sim.siteEnergies(), oracle.siteEnergies(), tolerance * energyScale / oracle.occupied.length, "site energies");
  near(sim.siteEnergies().reduce((a, b) => a + b), sim.energy(), 1e-12 * energyScale, "their sum");
  near(sim.field(), total, tolerance * largest(total), "field");
  near(sim.energy(), oracle.energy(), tolerance * energyScale, "energy");
  near(sim.maxTorque(), largest(lengths(oracle.gradient())), tolerance * largest(total), "torque");
}

async function compareDescent(problem) {
  const sim = simulationFrom(problem), oracle = new Oracle(problem), before = oracle.descend(oracle.spins, 2e-3);
  const after = oracle.descend(before, 2e-3), scale = largest(oracle.field()) + 100;
  const result = await new SteepestDescent(sim, { stepRule: "fixed", initialStep: 2e-3 }).minimise({
    maxSteps: 2,
    stoppingDm: 1e-300,
  });
  near(sim.spins(), after, 1e-12, "spins");
  near(result.maxDm, largest(lengths(after.map((m, site) => minus(m, before[site])))), 1e-12, "maxDm");
  near(result.maxTorque, largest(lengths(oracle.gradient(after))), 1e-12 * scale, "torque");
  near(result.energy, oracle.energy(after), 1e-12 * scale * largest(oracle.mu) * after.length, "energy");
  const mean = [0, 1, 2].map((axis) => after.reduce((sum, m) => sum + m[axis], 0) / oracle.occupied.length);
  near([sim.meanSpin(), ["mx", "my", "mz"].map((name) => result.trace[name].at(-1))], [mean, mean], 1e-12, "mean spin");
}

Deno.test("fields and energies equal the oracle's", () =>
  forAll(problems([7, 5, 4]), 150, (problem) => compare(problem, 1e-12)));

Deno.test("a device's fields, energies and steps equal the oracle's", () =>
  forAll(problems([6, 4, 5]).map(asDevice), 120, (problem) => (compare(problem, 1e-12), compareDescent(problem))));

Deno.test("rows longer than a chunk equal the oracle's", () =>
  forAll(problems([600, 2, 1]).filter(({ mesh }) => mesh.nx > 256), 6, (problem) => compare(problem, 1e-12)));

Deno.test("descent steps equal the oracle's", () => forAll(problems([7, 7, 5]), 120, compareDescent));

Deno.test("the stray field of atoms equals the direct sum", () =>
  forAll(
    problems([7, 5, 3], { demag: true, kinds: ["atomistic", "diagonal", "square"] }),
    60,
    (problem) => compare(problem, 1e-11),
  ));

Deno.test("the stray field of cells equals the direct sum", () =>
  forAll(problems([5, 3, 2], { demag: true, kinds: ["micromagnetic"] }), 14, (problem) => compare(problem, 1e-8)));

Deno.test("the stray field is right on chains of every length, primes too", () =>
  forAll(problems([64, 1, 1], { demag: true, kinds: ["atomistic"] }), 30, (problem) => compare(problem, 1e-11)));

Deno.test("each field is the derivative of its energy", () =>
  forAll(problems([4, 4, 3], { demag: true }), 40, (problem) => {
    const sim = simulationFrom(problem), spins = sim.spins(), [mu] = sim.moments(), [x, y] = spins;
    const direction = [-y, x, 0];
    for (const term of sim.interactions) {
      const field = sim.setSpins(spins).field(term);
      const [up, down] = [1e-5, -1e-5].map((by) =>
        sim.setSpins(spins.with(0, x - by * y).with(1, y + by * x)).energy(term)
      );
      near(-(up - down) / 2e-5 / mu, dot(field, direction), 1e-7 * largest(field) + 1e-8, term.type);
    }
  }));

Deno.test("LLG follows the oracle's Runge-Kutta", () =>
  forAll(problems([4, 3, 2]), 20, async (problem) => {
    const sim = simulationFrom(problem), precession = problem.spins[0] > -0.5;
    const options = { alpha: sim.moments().map((_, site) => 0.05 + site % 3 / 4), gamma: gammaElectron, precession };
    await new LLG(sim, { ...options, tolerance: 1e-11 }).runUntil(1e-14);
    near(sim.spins(), new Oracle(problem).integrate(1e-14, 40, options), 1e-7);
  }));

Deno.test("every driver keeps unit length, and leaves pinned spins and empty sites alone", () =>
  forAll(problems([6, 5, 3]), 30, async (problem) => {
    const sim = simulationFrom(problem), start = triples(sim.spins()), run = { maxSteps: 300 };
    for (
      const drive of [
        () => new SteepestDescent(sim).minimise(run),
        () => new SteepestDescent(sim, { stepRule: "alternating" }).minimise(run),
        () => new LBFGS(sim).minimise(run),
        () => new LLG(sim).relax(run),
        () => new LLG(sim, { temperature: 5, timeStep: 1e-16 }).runUntil(1e-14),
      ]
    ) {
      sim.setSpins(problem.spins);
      await drive();
      triples(sim.spins()).forEach((m, site) => {
        if (problem.moment[site] === 0 || problem.pinned?.[site]) assertEquals(m, start[site]);
        else near(Math.hypot(...m), 1, 1e-13, "length");
      });
    }
  }));

Deno.test("undamped LLG conserves energy", () =>
  forAll(problems([5, 4, 2], { demag: true }), 15, async (problem) => {
    const sim = simulationFrom(problem), scale = largest(sim.field()) * sim.moments().reduce((a, b) => a + b);
    const { trace } = await new LLG(sim, { alpha: 0, tolerance: 1e-10 }).runUntil(1e-12);
    near(trace.energy, trace.energy.map(() => trace.energy[0]), 1e-8 * scale);
  }));

Deno.test("a sample of many tasks steps as one whose field is taken whole", async () => {
  await forAll(problems([60, 60, 9]).filter(({ moment }) => moment.length > 4000), 12, async (problem) => {
    const sim = simulationFrom(problem);
    const result = await new SteepestDescent(sim).minimise({ maxSteps: 3 });
    near(result.energy, sim.energy(), 1e-12 * Math.abs(result.energy));
    near(result.maxTorque, sim.maxTorque(), 1e-12 * result.maxTorque);
  });
  const sim = film(101), { energy } = await new SteepestDescent(sim).minimise({ maxSteps: 5 });
  near(energy, sim.energy(), 1e-13 * Math.abs(energy));
});
