import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import * as S from "../mod.ts";
import { Lobpcg } from "../lib/analysis/lobpcg.ts";
import { complete } from "../lib/pacing.ts";
import { sampleOf } from "../lib/simulation.ts";
import { converged, largest, near } from "./support/assertions.ts";
import { simulationFrom } from "./support/descriptions.ts";
import { LADDER, wideSkyrmion } from "./support/ladder.ts";
import { Oracle, triples } from "./support/oracle.ts";
import { asDevice, forAll, generator, problems } from "./support/random_problems.ts";
import { bindingField } from "./support/samples.ts";

const { meV, muB } = S;

Deno.test("the multigrid is symmetric and positive, and moves free spins alone, on every shape", async () => {
  await forAll(problems([37, 21, 5]), 150, (problem) => {
    const sim = simulationFrom(problem);
    const hamiltonian = sampleOf(sim, "test").hamiltonian();
    const { engine } = hamiltonian;
    const workspace = engine.workspace();
    const multigrid = hamiltonian.preconditioner(workspace, engine.spins);
    const [a, b, ofA, ofB] = workspace.vectors(4);
    const turn = multigrid.turn(workspace);
    const gains = [[a, ofA], [b, ofB]].map(([vector, image], seed) => {
      engine.noise(vector, seed);
      engine.combineTangent(vector, { vectors: [vector], weights: [1] }, engine.spins);
      const { gain } = multigrid.correct(vector, 0, vector, engine.spins, turn);
      multigrid.expand(image, turn, engine.spins);
      return gain;
    });
    const [aa, ab] = engine.dots(a, [ofA, ofB], []);
    const [ba, bb] = engine.dots(b, [ofA, ofB], []);
    assert(aa > 0 && bb > 0);
    near([aa, bb, ab], [...gains, ba], 1e-5 * (aa + bb));
    triples(engine.read(ofA)).forEach((v, site) => assert(!problem.pinned?.[site] || largest(v) === 0));
  });
});

/** Spreads the moments over five powers of ten. */
function withLightSites(problem) {
  const next = generator(problem.spins.length);
  return {
    ...problem,
    moment: problem.moment.map((moment, site) => site > 0 ? moment * 1e-5 ** (next() < 0.3) : moment),
  };
}

Deno.test("verdicts and eigenvalues equal a dense solver's, with moments that differ by 1e5", async () => {
  await forAll(problems([4, 3, 2]).map(withLightSites), 60, async (problem) => {
    const sim = simulationFrom(problem);
    const { verdict, lowestEigenvalue } = converged(await S.minimise(sim));
    const expected = new Oracle(problem).eigenvalues(triples(sim.spins()));
    // The oracle takes differences, whose error grows with the stiffest mode.
    const error = 1e-5 + 1e-10 * largest(expected);
    near(lowestEigenvalue, expected[0], error + 0.01 * Math.abs(expected[0]));
    assert(expected[0] > 10 * error ? verdict === "minimum" : expected[0] > -10 * error);
    const { eigenvalues } = await S.checkStability(sim, { modes: 3 });
    eigenvalues.forEach((value, at) => near(value, expected[at], error + 1e-5 * Math.abs(expected[at])));
  });
});

Deno.test("LOBPCG finds the lowest modes of states that are far from any minimum", async () => {
  await forAll(fc.oneof(problems([5, 4, 2]), problems([3, 2, 4]).map(asDevice)), 70, async (problem) => {
    const oracle = new Oracle(problem);
    const expected = oracle.eigenvalues(oracle.spins).slice(0, 4);
    const hamiltonian = sampleOf(simulationFrom(problem), "test").hamiltonian();
    const { engine } = hamiltonian;
    const workspace = engine.workspace();
    const multigrid = hamiltonian.preconditioner(workspace, engine.spins);
    const hessian = hamiltonian.hessian(workspace, engine.spins);
    const finder = new Lobpcg(workspace, hessian, multigrid, { tolerance: 1e-6, blur: 1e-6 });
    const found = [];
    while (found.length < expected.length) found.push((await complete(finder.next(() => true))).value);
    near(found, expected, 1e-6 * largest(expected));
  });
});

Deno.test("a barely unstable mode on one site of a soft film is found", async () => {
  const n = 90;
  const mesh = new S.CuboidMesh({ nx: n, ny: n, periodic: [true, true, false] });
  const [J, gap] = [10 * meV / muB, 0.2];
  for (let site = 5; site < n * n; site += 811) {
    for (const [share, expected] of [[1.001, "saddle"], [0.999, "minimum"]]) {
      const B = new Float64Array(3 * n * n).map((_, at) => at % 3 === 2 ? gap : 0);
      B[3 * site + 2] -= share * bindingField(n, J, gap);
      const sim = new S.Simulation(mesh, { muS: muB }).add(new S.Exchange({ J: 10 * meV }), new S.Zeeman({ B }));
      assertEquals((await S.minimise(sim.setSpins([0, 0, 1]), { maxSteps: 0 })).verdict, expected);
    }
  }
});

Deno.test("evaluations hardly grow as the cells get finer", async () => {
  const counts = [];
  for (const fineness of [0.5, 1, 2]) {
    counts.push(converged(await S.minimise(wideSkyrmion(S, 1, fineness))).evaluations);
  }
  assert(counts[0] < 45 && Math.max(...counts) < 1.5 * counts[0], String(counts));
});

Deno.test("minimise reaches each minimum of the ladder, and its eigenvalue, in few evaluations", async () => {
  // Energies in meV, as plain L-BFGS finds them.
  const expected = {
    antiferromagnet: -326105.377,
    frustrated: -1102233.311,
    spring: 10917.228,
    notch: 693.967,
    dot: 9898.975,
  };
  for (const [name, energy] of Object.entries(expected)) {
    const sim = LADDER[name](S, 1);
    const result = converged(await S.minimise(sim));
    near(result.energy / meV, energy, 1e-3);
    assert(result.evaluations < 60, `${name}: ${result.evaluations}`);
    const { verdict, eigenvalues: [value], threshold } = await S.checkStability(sim);
    assertEquals(result.verdict, verdict);
    near(result.lowestEigenvalue, value, threshold + 0.02 * value);
  }
});

Deno.test("from 100 seeded skyrmions and walls, minimise ends where small steps of descent end", async () => {
  const next = generator(12);
  const between = (low, high) => low + (high - low) * next();
  for (let start = 0, compared = 0; compared < 100; start++) {
    assert(start < 103, "too many starts lie on a border");
    const isWall = start % 3 === 2;
    const mesh = new S.CuboidMesh(isWall ? { nx: 70, ny: 9 } : { nx: 40, ny: 38 });
    const D = isWall ? between(0, 0.8) : between(1.3, 1.9);
    const Ku = isWall ? ([x]) => (0.2 - 0.08 * Math.cos(x / 3.5) ** 2) * meV : between(0.1, 0.25) * meV;
    const centre = [between(18, 22), between(17, 21)];
    const texture = isWall
      ? S.wall({ position: between(15, 55), width: between(1, 6) })
      : start % 3
      ? S.skyrmion({ centre, radius: between(1, 9) })
      : S.domain({ shape: S.disk({ centre, radius: between(1.5, 9) }) });
    const sim = new S.Simulation(mesh, { muS: 2 * muB }).add(
      new S.Exchange({ J: 10 * meV }),
      new S.DMI({ D: D * meV, kind: "interfacial" }),
      new S.Anisotropy({ Ku }),
      new S.Zeeman({ B: [0, 0, isWall ? 0 : between(0.3, 1.5)] }),
    );
    const { energy } = converged(await S.minimise(sim.setSpins(texture)));
    const found = sim.meanSpin();
    const creep = new S.SteepestDescent(sim.setSpins(texture), { stepRule: "fixed" });
    await creep.minimise({ maxSteps: 4000 });
    const slow = converged(await new S.SteepestDescent(sim).minimise());
    const expected = [slow.energy / meV, sim.meanSpin()[2]];
    // Where even plain descent parts from small steps, the start lies on the border of two basins.
    const plain = await new S.SteepestDescent(sim.setSpins(texture)).minimise();
    if (Math.abs(plain.energy - slow.energy) > 1e-3 * meV) continue;
    near([energy / meV, found[2]], expected, 1e-3, `start ${start}`);
    compared++;
  }
});

Deno.test("minimise gives the same bits on any number of threads", async () => {
  for (const name of ["antiferromagnet", "spring"]) {
    const outcomes = new Set();
    for (const threads of [1, 2, 3]) {
      const sim = LADDER[name](S, threads);
      const { trace, lowestEigenvalue } = await S.minimise(sim);
      outcomes.add(JSON.stringify([trace.energy, lowestEigenvalue, [...sim.spins()]]));
    }
    assertEquals(outcomes.size, 1);
  }
});

Deno.test("minimise gives the lowest eigenvalue within 2%, where others lie close above it", async () => {
  const next = generator(3);
  const between = (low, high) => low + (high - low) * next();
  for (let sample = 0; sample < 30; sample++) {
    // The DMI binds modes to the open edges, just under the band.
    const mesh = new S.CuboidMesh({ nx: 50 + sample, ny: 60, periodic: [false, true, false] });
    const [J, Ku] = [between(4, 25), between(0.05, 0.6)];
    const sim = new S.Simulation(mesh, { muS: 2 * muB }).add(
      new S.Exchange({ J: J * meV }),
      new S.DMI({ D: Math.sqrt(J * Ku) * between(0.3, 1) * meV, kind: "interfacial" }),
      new S.Anisotropy({ Ku: Ku * meV }),
      new S.Zeeman({ B: [0, 0, between(0, 3)] }),
    );
    const { lowestEigenvalue } = converged(await S.minimise(sim.setSpins([0, 0, 1])));
    const { eigenvalues } = await S.checkStability(sim, { tolerance: 1e-4 });
    near(lowestEigenvalue / eigenvalues[0], 1, 0.02, `sample ${sample}`);
  }
});
