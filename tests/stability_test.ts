import { assert, assertEquals } from "@std/assert";
import {
  Anisotropy,
  checkStability,
  CuboidMesh,
  Exchange,
  meV,
  minimise,
  muB,
  Simulation,
  SteepestDescent,
  Zeeman,
} from "../mod.ts";
import { converged, largest, near } from "./support/assertions.ts";
import { dot, Oracle, triples } from "./support/oracle.ts";
import { forAll, problems } from "./support/random_problems.ts";
import { simulationFrom } from "./support/descriptions.ts";
import { chain, film, oneSpin } from "./support/samples.ts";

Deno.test("eigenvalues equal a dense solver's, and modes are tangent and still where they must be", async () => {
  const check = async (problem) => {
    const sim = simulationFrom(problem), oracle = new Oracle(problem);
    converged(await new SteepestDescent(sim).minimise({ stoppingTorque: 1e-8 }));
    const spins = triples(sim.spins()), expected = oracle.eigenvalues(spins);
    const { eigenvalues, modes } = await checkStability(sim, { modes: 4 });
    near(eigenvalues, expected.slice(0, 4), 1e-7 * largest(expected));
    triples(modes[0]).forEach((v, site) =>
      near(oracle.free.includes(site) ? dot(v, spins[site]) : largest(v), 0, 1e-12)
    );
  };
  await forAll(problems([4, 3, 2]), 40, check);
  await forAll(problems([3, 2, 1], { demag: true, kinds: ["atomistic", "square"] }), 8, check);
});

Deno.test("the symmetric film is a saddle, and minimise leaves it", async () => {
  const sim = film(64),
    { energy } = converged(await new SteepestDescent(sim).minimise()),
    saddle = await checkStability(sim);
  assertEquals(saddle.verdict, "saddle");
  near(saddle.eigenvalues, [-1.113e-3], 1e-6);
  const result = converged(await minimise(sim));
  assertEquals([result.verdict, result.saddlesLeft > 0], ["minimum", true]);
  near((energy - result.energy) / meV, 2.811e-4, 1e-7);
  near((await checkStability(sim)).eigenvalues, [1.132e-3], 1e-6);
});

Deno.test("spins exactly against the field turn round, coupled or not", async () => {
  for (const coupling of [[], [new Exchange({ J: meV })]]) {
    const sim = new Simulation(new CuboidMesh({ nx: 12, ny: 9 }), { muS: muB }).add(
      new Zeeman({ B: [0, 0, 1] }),
      ...coupling,
    );
    assertEquals(converged(await minimise(sim.setSpins([0, 0, -1]), { stoppingTorque: 1e-10 })).verdict, "minimum");
    near(sim.meanSpin(), [0, 0, 1], 1e-9);
  }
});

Deno.test("a symmetry's zero mode is marginal, however loosely the state is relaxed", async () => {
  for (const stoppingTorque of [1e-3, 1e-6, 1e-10]) {
    const sim = new Simulation(new CuboidMesh({ nx: 9, ny: 8 }), { muS: muB })
      .add(new Exchange({ J: meV }), new Anisotropy({ Ku: -0.2 * meV }), new Zeeman({ B: [0, 0, 2] }));
    for (const z of [-0.5, 3]) {
      const { verdict, saddlesLeft } = converged(
        await minimise(sim.setSpins(([x]) => [1, x / 9, z]), { stoppingTorque }),
      );
      assertEquals([verdict, saddlesLeft], ["marginal", 0]);
    }
  }
});

Deno.test("a state that is not at rest has no verdict", async () => {
  assertEquals((await checkStability(chain())).verdict, "unconverged");
  const { converged, verdict } = await minimise(chain(), { maxSteps: 3 });
  assertEquals([converged, verdict], [false, "unconverged"]);
});

Deno.test("a saddle that there are no steps left to leave is not called converged", async () => {
  const { converged, reason, verdict } = await minimise(oneSpin([0, 0, -1], new Zeeman({ B: [0, 0, 1] })), {
    maxSteps: 0,
  });
  assertEquals([converged, reason, verdict], [false, "saddle", "saddle"]);
});

Deno.test("one spin has two modes at B + 2 Ku / μ, and a pinned sample has none", async () => {
  const sim = oneSpin([0, 0, 1], new Zeeman({ B: [0, 0, 1] }), new Anisotropy({ Ku: 0.41 * meV }));
  near((await checkStability(sim, { modes: 5 })).eigenvalues, [5.722, 5.722], 1e-3);
  const pinned = new Simulation(sim.mesh, { muS: muB, pinned: true }).add(...sim.interactions).setSpins([1, 0, 0]);
  const { verdict, eigenvalues } = await checkStability(pinned);
  assert(verdict === "minimum" && eigenvalues.length === 0);
});

Deno.test("an unstable mode on one very light site is found, wherever the site is", async () => {
  const n = 160 * 160;
  for (const [site, lightness] of [[77, 1e-4], [n - 1, 1e-8], [9001, 1]]) {
    const muS = new Float64Array(n).fill(muB);
    const B = new Float64Array(3 * n);
    for (let i = 0; i < n; i++) B[3 * i + 2] = (i * 0.6180339) % 1 < 0.01 ? 1 + 30 * ((i * 0.754877) % 1) : 1;
    muS[site] *= lightness;
    B[3 * site + 2] = -0.01;
    const sim = new Simulation(new CuboidMesh({ nx: 160, ny: 160 }), { muS }).add(new Zeeman({ B }));
    near((await checkStability(sim.setSpins([0, 0, 1]))).eigenvalues, [-0.01], 1e-7);
    const { verdict, lowestEigenvalue, saddlesLeft } = converged(await minimise(sim));
    assertEquals([verdict, saddlesLeft, (await checkStability(sim)).verdict], ["minimum", 1, "minimum"]);
    near([lowestEigenvalue, sim.spins()[3 * site + 2]], [0.01, -1], 2e-4);
  }
});
