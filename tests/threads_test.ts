import { assert, assertEquals, assertRejects } from "@std/assert";
import { checkStability, LBFGS, LLG, SteepestDescent } from "../mod.ts";
import * as abi from "../lib/engine/kernels/abi.ts";
import { sampleOf } from "../lib/simulation.ts";
import { deno, ROOT, testInFolder } from "./support/programs.ts";
import { asDevice, forAll, problems } from "./support/random_problems.ts";
import { simulationFrom } from "./support/descriptions.ts";
import { film } from "./support/samples.ts";

const engineOf = (sim) => sampleOf(sim, "test").engine;

/** Starts the workers, and waits until each has come to a sample and left it again. */
async function warmUp() {
  const sim = film(128, { threads: 3 });
  sim.energy();
  const { i32 } = engineOf(sim).heap;
  while ([1, 2].some((index) => Atomics.load(i32, abi.PRESENT / 4 + index))) {
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}

Deno.test("results are the same to the bit on any number of threads", async () => {
  await warmUp();
  for (const demag of [false, true]) {
    await forAll(
      problems([70, 70, 6], { demag }).map((problem) => problem.spins[1] > 0 ? asDevice(problem) : problem).filter((
        { moment },
      ) => moment.length > 4000),
      5,
      async (problem) => {
        const outcomes = [];
        for (const threads of [1, 2, 3]) {
          const sim = simulationFrom({ ...problem, threads }), run = { maxSteps: 8 };
          const results = [
            await new SteepestDescent(sim).minimise(run),
            await new LBFGS(sim).minimise(run),
            await new LLG(sim).relax(run),
            await new LLG(sim, { temperature: 20, timeStep: 1e-16, seed: 5 }).runUntil(1, run),
          ];
          const { eigenvalues } = demag ? {} : await checkStability(sim, { tolerance: 0.1 });
          outcomes.push(
            JSON.stringify([results.map(({ trace }) => [trace.energy, trace.stepSize, trace.mx]), eigenvalues, [
              ...sim.spins(),
            ]]),
          );
        }
        assert(outcomes[0] === outcomes[1] && outcomes[0] === outcomes[2]);
      },
    );
  }
});

Deno.test("a helper that traps makes the run fail, and the simulation goes on alone", async () => {
  await warmUp();
  const sim = film(256, { threads: 2 }), { heap } = engineOf(sim), scratch = heap.i32[abi.SCRATCH / 4];
  // Only the helper's scratch space now lies past the end of memory.
  const sabotage = () => heap.setWord(abi.SCRATCH, heap.bytes - abi.SCRATCH_BYTES);
  await assertRejects(
    () => new LLG(sim).runUntil(1, { onProgress: sabotage, maxSteps: 2000 }),
    Error,
    "helper thread failed",
  );
  heap.setWord(abi.SCRATCH, scratch);
  assertEquals((await new SteepestDescent(sim.setSpins([0, 0.1, 1])).minimise()).converged, true);
});

testInFolder("a script with threads needs no permission, and exits by itself", async (folder) => {
  Deno.writeTextFileSync(
    `${folder}/script.ts`,
    `import { film } from "${ROOT}tests/support/samples.ts";
    import { SteepestDescent } from "${ROOT}mod.ts";
    console.log((await new SteepestDescent(film(200, { threads: 2 })).minimise()).reason);`,
  );
  assertEquals(
    await deno(["run", "--no-config", "script.ts"], { cwd: folder, signal: AbortSignal.timeout(60_000) }),
    "torque\n",
  );
});
