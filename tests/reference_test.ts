// Numbers from Fidimag and Spirit.

import { assertEquals } from "@std/assert";
import { checkStability, GNEB, lineProfile, LLG, locateSkyrmion, SteepestDescent, topologicalCharge } from "../mod.ts";
import { converged, largest, near } from "./support/assertions.ts";
import { simulationFrom, termFrom } from "./support/descriptions.ts";
import { skyrmionDisk } from "./support/samples.ts";

const relax = async (sim) => converged(await new SteepestDescent(sim).minimise({ stoppingTorque: 1e-7 }));

async function nearEigenvalues(sim, expected) {
  const { eigenvalues } = await checkStability(sim, { modes: expected.length });
  // The references have four digits.
  expected.forEach((value, index) =>
    near(eigenvalues[index], value, 5e-4 * Math.abs(value) + 1e-7, `eigenvalue ${index}`)
  );
}

function field(reference) {
  const sim = simulationFrom(reference), { fields, energies } = reference.expect;
  if (reference.mesh.positions) near(sim.mesh.coordinates(), reference.mesh.positions, 1e-9, "positions");
  for (const term of sim.interactions) {
    const tolerance = term.type === "demag" ? 1e-8 : 1e-11;
    near(sim.field(term), fields[term.type], tolerance * largest(fields[term.type]) + 1e-13, `${term.type} field`);
    near(sim.energy(term), energies[term.type], tolerance * largest(Object.values(energies)), `${term.type} energy`);
  }
  near(
    sim.energy(),
    Object.values(energies).reduce((a, b) => a + b),
    1e-8 * largest(Object.values(energies)),
    "energy",
  );
}

function inDisk(reference) {
  const spins = skyrmionDisk().spins();
  return {
    ...reference,
    spins,
    moment: spins.filter((_, at) => at % 3 === 2).map((z) => Math.abs(z) * reference.moment),
  };
}

async function relaxation(reference) {
  const sim = simulationFrom(reference.recipe ? inDisk(reference) : reference), { expect } = reference;
  near((await relax(sim)).energy, expect.energy, 1e-8 * Math.abs(expect.energy), "energy");
  near(sim.meanSpin(), expect.meanSpin, 1e-4, "mean spin");
  await nearEigenvalues(sim, expect.lowestHessianEigenvalues);
  if (!reference.recipe) return near(sim.spins(), expect.spins, 1e-3, "spins");
  assertEquals(sim.moments().filter(Boolean).length, expect.occupiedSites);
  near(topologicalCharge(sim), expect.topologicalCharge, 1e-4, "charge");
  near(lineProfile(sim).mz, expect.profile.mz.filter(Boolean), 1e-3, "profile");
  // The reference interpolates along one row, and ours over the whole outline.
  near(locateSkyrmion(sim).radius, expect.skyrmionRadius * 1e9, 0.02, "radius");
}

async function follow(sim, llg, { times, meanSpin }, tolerance) {
  for (const [index, time] of times.entries()) {
    await llg.runUntil(time);
    near(sim.meanSpin(), meanSpin[index], tolerance, `mean spin at ${time} s`);
  }
}

async function dynamics(reference) {
  const sim = simulationFrom(reference), { alpha, gamma, expect } = reference;
  await follow(sim, new LLG(sim, { alpha, gamma, tolerance: 1e-10 }), expect, 1e-6);
  near(sim.spins(), expect.finalSpins, 1e-5, "final spins");
}

async function standardProblem4({ interactions: [exchange, demag, zeeman], alpha, gamma, recipe, expect, ...rest }) {
  const sim = simulationFrom({ ...rest, interactions: [exchange, demag], spins: recipe.startSpin });
  await relax(sim);
  near(sim.meanSpin(), expect.sState.meanSpin, 1e-4, "S state");
  await follow(sim.add(termFrom(zeeman)), new LLG(sim, { alpha, gamma }), expect, 1e-3);
}

async function barrier(reference) {
  const sim = simulationFrom(reference), { expect, recipe: { centre, radius, images } } = reference;
  sim.setSpins((position) => {
    const [x, y] = centre.map((middle, axis) => position[axis] / sim.mesh.dx - 0.5 - middle);
    const theta = Math.PI * Math.exp(-(x * x + y * y) / radius ** 2), inward = -Math.sin(theta) / Math.hypot(x, y);
    return [inward * x, inward * y, Math.cos(theta)];
  });
  await relax(sim);
  const band = new GNEB(sim, { path: [sim.spins(), [0, 0, 1]], images }), result = converged(await band.relax());
  near(result.barrier, expect.barrier, 1e-4 * expect.barrier, "barrier");
  await nearEigenvalues(sim.setSpins(band.image(result.highest)), expect.saddleLowestHessianEigenvalues);
  assertEquals((await checkStability(sim)).verdict, "saddle");
}

const folder = new URL("fixtures/reference/", import.meta.url);
for (const { name } of Deno.readDirSync(folder)) {
  if (!name.endsWith(".json")) continue;
  const check = name.includes("standard")
    ? standardProblem4
    : { field, relax: relaxation, llg: dynamics, barrier }[name.split("-")[0]];
  Deno.test(name, () => check(JSON.parse(Deno.readTextFileSync(new URL(name, folder)))));
}
