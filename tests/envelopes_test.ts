// No pulse is stepped over. A free spin across a field along z turns by γ B ∫ envelope dt.

import { assertEquals, assertMatch } from "@std/assert";
import { gammaElectron, gaussian, LLG, minimise, pulse, sinc, sine, SteepestDescent, Zeeman } from "../mod.ts";
import { runProblem } from "../study.ts";
import { loadProblem } from "../lib/study/runs/runner.ts";
import { near, refuses } from "./support/assertions.ts";
import { fault } from "./support/problems.ts";
import { testInFolder } from "./support/programs.ts";
import { oneSpin } from "./support/samples.ts";

const B = 0.1;
const ps = 1e-12;

async function turnOf(envelope, options) {
  const sim = oneSpin([1, 0, 0], new Zeeman({ B: [0, 0, B], envelope }));
  const { warnings } = await new LLG(sim, { alpha: 0, ...options }).runUntil(1000 * ps);
  const [x, y] = sim.spins();
  return { area: Math.atan2(y, x) / (gammaElectron * B), warnings };
}

const AREAS = {
  "a pulse": [pulse({ start: 200.3 * ps, duration: 0.04 * ps }), 0.04 * ps],
  "a pulse from the start": [pulse({ start: 0, duration: 7.1 * ps }), 7.1 * ps],
  "a pulse to the end": [pulse({ start: 990 * ps, duration: 10 * ps }), 10 * ps],
  "a Gaussian": [gaussian({ centre: 700.1 * ps, width: 0.02 * ps }), 0.02 * ps * Math.sqrt(2 * Math.PI)],
  // Si(x) = π/2 - 1/x at whole turns, to 2/x³.
  "a sinc": [sinc({ frequency: 2e12, centre: 500 * ps }), (1 - 1e-3 / Math.PI ** 2) / 4e12],
};

for (const [name, [envelope, area]] of Object.entries(AREAS)) {
  Deno.test(`${name} is felt whole: known or as a script's function, with adaptive or fixed steps`, async () => {
    for (const each of [envelope, (time) => envelope(time)]) {
      near((await turnOf(each, { tolerance: 1e-10 })).area / area, 1, 1e-5, "adaptive");
      near((await turnOf(each, {})).area / area, 1, 2e-3, "by default");
      near((await turnOf(each, { timeStep: 0.25 * ps })).area / area, 1, 2e-3, "fixed");
    }
  });
}

Deno.test("a script's train of pulses, with open or closed edges, is felt whole", async () => {
  for (const on of [(phase) => phase > 0 && phase <= 0.3, (phase) => phase < 0.3]) {
    near((await turnOf((time) => Number(on(time / ps % 100)), {})).area / ps, 3, 1e-6);
  }
});

Deno.test("a sine is followed by steps that would match its period, or else there is a warning", async () => {
  const wave = (frequency) => sine({ frequency, phase: Math.PI / 2 });
  near((await turnOf(wave(1e12), { timeStep: ps })).area / ps, 0, 1e-6);
  assertMatch((await turnOf(wave(1e14), { timeStep: ps })).warnings[0], /faster than timeStep/);
});

testInFolder("a particle at rest feels a problem's pulse as it does with short steps", async (folder) => {
  const { data } = loadProblem(fault("pulse-stepped-over"));
  const fine = { ...data, stages: [{ ...data.stages[0], maxTimeStep: "0.1 ps" }] };
  const [found, expected] = await Promise.all(
    [data, fine].map((each, at) => runProblem(each, { out: `${folder}/${at}` })),
  );
  near(found.results[0].meanSpin, expected.results[0].meanSpin, 1e-5);
  near(found.results[0].meanSpin[2], 0.77, 0.01);
});

testInFolder("a relaxation warns of an envelope that is on, or still to come", async (out) => {
  assertMatch((await runProblem(fault("pulse-on-while-relaxing"), { out })).warnings.join(), /envelope is on/);
  const sim = oneSpin([0, 0, 1], new Zeeman({ B: [B, 0, 0], envelope: pulse({ start: ps, duration: ps }) }));
  assertEquals((await minimise(sim)).warnings, []);
  assertMatch((await new LLG(sim).relax()).warnings[0], /does later is left out/);
  sim.time = ps;
  assertMatch((await new SteepestDescent(sim).minimise()).warnings[0], /factor 1 that it has at 1e-12 s/);
});

Deno.test("envelopes refuse what they cannot use", () => {
  refuses(() => pulse({ start: 0, duration: 0 }), /duration is 0/);
  refuses(() => pulse({ start: 5, duration: 1e-20 }), /give both in s/);
  refuses(() => gaussian({ center: 0, width: 1 }), /did you mean "centre"/);
  refuses(() => sinc({}), /frequency is undefined/);
});
