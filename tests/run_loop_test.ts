import { assert, assertEquals, assertRejects } from "@std/assert";
import { LBFGS, LLG, minimise, progressLine, random, SteepestDescent } from "../mod.ts";
import { near, refuses, rejects } from "./support/assertions.ts";
import { chain, film } from "./support/samples.ts";

const crawl = (sim) => new SteepestDescent(sim, { stepRule: "fixed", initialStep: 1e-7 });

Deno.test("only the criteria given count, and the first that is met ends the run", async () => {
  const end = (run) => new SteepestDescent(chain()).minimise(run);
  assertEquals((await end({})).reason, "torque");
  const fine = await end({ stoppingDm: 1e-11 });
  assert(
    fine.reason === "dm" && fine.maxDm <= 1e-11 && fine.trace.maxTorque.slice(0, -1).some((torque) => torque < 1e-6),
  );
  assertEquals((await end({ stoppingDm: 1e-11, stoppingTorque: 1 })).reason, "torque");
  assertEquals((await new LLG(chain(), { alpha: 1 }).relax({ stoppingDmdt: 1e8 })).reason, "dmdt");
});

Deno.test("stoppingSamples asks for that many states in a row", async () => {
  const { trace: { maxDm } } = await new SteepestDescent(chain()).minimise({ stoppingDm: 1e-5, stoppingSamples: 10 });
  assert(maxDm.slice(-10).every((change) => change <= 1e-5) && maxDm.at(-11) > 1e-5);
});

Deno.test("a torque below rounding ends as stalled", async () => {
  const { converged, reason } = await new SteepestDescent(chain()).minimise({ stoppingTorque: 1e-30 });
  assertEquals([converged, reason], [false, "stalled"]);
});

Deno.test("maxSteps of 0 only measures", async () => {
  const sim = chain(), before = sim.spins(), { steps, reason, energy } = await new LBFGS(sim).minimise({ maxSteps: 0 });
  assertEquals([steps, reason, sim.spins()], [0, "maxSteps", before]);
  near(energy, sim.energy(), 1e-33);
});

Deno.test("a long trace is thinned evenly, and keeps its ends", async () => {
  const { trace } = await crawl(chain()).minimise({ maxSteps: 50_001, observe: (sim) => ({ first: sim.spins()[2] }) });
  assertEquals(trace.step, [...Array.from({ length: 6251 }, (_, row) => 8 * row), 50_001]);
  assert(Object.values(trace).every((column) => column.length === 6252) && trace.first[0] > 0.99);
});

Deno.test("onProgress hears of each state once, and may read the simulation", async () => {
  const sim = chain(), heard = [], undisturbed = await new LLG(chain()).relax({ maxSteps: 20 });
  const result = await new LLG(sim).relax({
    maxSteps: 20,
    onProgress({ step, last, energy }) {
      near(energy, sim.energy(), 1e-32);
      sim.field(sim.interactions[0]);
      heard.push([step, last]);
    },
  });
  assertEquals(heard, Array.from({ length: 21 }, (_, step) => [step, step === 20]));
  assertEquals(result.energy, undisturbed.energy);
});

Deno.test("a timer's abort ends every kind of run, and leaves the state that it reports", async () => {
  const sim = film(200),
    runs = [
      (run) => crawl(sim).minimise(run),
      (run) => new LLG(sim).runUntil(1, run),
      (run) => minimise(sim, run),
    ];
  for (const start of runs) {
    sim.setSpins(random());
    const controller = new AbortController();
    setTimeout(() => controller.abort(), 5);
    const { converged, reason, energy } = await start({ signal: controller.signal });
    assertEquals([converged, reason], [false, "aborted"]);
    near(energy, sim.energy(), 1e-12 * Math.abs(energy));
  }
  assertEquals((await crawl(sim).minimise({ signal: AbortSignal.abort() })).steps, 0);
});

Deno.test("a simulation takes one run at a time, and no change during it", async () => {
  const sim = chain(), controller = new AbortController(), first = crawl(sim).minimise({ signal: controller.signal });
  await rejects(() => new LLG(sim).relax(), /a run is in progress/);
  refuses(() => sim.setSpins([0, 0, 1]), /a run is in progress/);
  refuses(() => sim.remove(sim.interactions[0]), /a run is in progress/);
  controller.abort();
  await first;
  assert((await new SteepestDescent(sim).minimise()).converged);
});

Deno.test("an error in onProgress ends the run and frees the simulation", async () => {
  const sim = chain();
  await assertRejects(() => crawl(sim).minimise({ onProgress: () => JSON.parse("{") }), SyntaxError);
  assert((await new SteepestDescent(sim).minimise()).converged);
});

Deno.test("the progress line shows the start and the end", async () => {
  const lines = [];
  await crawl(chain()).minimise({
    maxSteps: 7,
    onProgress: progressLine({ label: "wall", interval: 1e6, write: (text) => lines.push(text) }),
  });
  assertEquals(lines.map((line) => line.match(/^wall {2}step (\d) {2}torque .* meV .* s\n$/)[1]), ["0", "7"]);
});
