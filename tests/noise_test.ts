// Thermal noise goes on from one driver, stage or resume to the next.

import { assertEquals, assertMatch, assertNotEquals } from "@std/assert";
import { CuboidMesh, gammaElectron, kB, LLG, muB, Simulation } from "../mod.ts";
import { readRun, resumeRun, runProblem, sweep } from "../study.ts";
import { SweepGrid } from "../lib/study/sweeps/grid.ts";
import { near, rejects } from "./support/assertions.ts";
import { oneSpin, stoppingAfter } from "./support/problems.ts";
import { testInFolder } from "./support/programs.ts";

const WARM = { temperature: 1, timeStep: 1e-14 };
const warmStage = (until, more = {}) => ({ driver: "llg", until, temperature: "1 K", timeStep: "10 fs", ...more });
const freeSpins = () => new Simulation(new CuboidMesh({ nx: 50 }), { muS: 3 * muB }).setSpins([0, 0, 1]);

testInFolder(
  "five thermal stages are one, also across resumes, and free spins diffuse as they should",
  async (folder) => {
    const problemOf = (stages) => oneSpin({ mesh: { type: "cuboid", nx: 2000, dx: "1 nm" }, interactions: [], stages });
    const meanOf = ({ results }) => results.at(-1).meanSpin;
    const whole = meanOf(await runProblem(problemOf([warmStage("5 ps")]), { out: `${folder}/whole` }));
    near(whole[2], Math.exp(-2 * 0.1 * gammaElectron * kB * 5e-12 / (3 * muB * 1.01)), 0.008);
    const out = `${folder}/parts`;
    let run = await runProblem(problemOf(Array(5).fill(warmStage("1 ps"))), { out, ...stoppingAfter(130) });
    while (run.status === "stopped") run = await resumeRun(out, stoppingAfter(130));
    assertEquals(meanOf(run), whole);
  },
);

Deno.test("drivers of one sample share its noise, whenever they were made", async () => {
  const [whole, parts] = [freeSpins(), freeSpins()];
  await new LLG(whole, WARM).runUntil(3e-13);
  const [first, second] = [new LLG(parts, WARM), new LLG(parts, WARM)];
  await first.runUntil(1e-13);
  await second.runUntil(1e-13);
  await first.restore({ time: 0 }).runUntil(1e-13);
  assertEquals([parts.spins(), second.noiseStep], [whole.spins(), 30]);
});

Deno.test("cold steps and other seeds leave a seed's noise alone", async () => {
  const [fresh, used] = [freeSpins(), freeSpins()];
  await new LLG(used, { timeStep: 1e-14 }).runUntil(1e-13);
  await new LLG(used, { ...WARM, seed: 1 }).runUntil(1e-13);
  for (const sim of [fresh, used]) await new LLG(sim.setSpins([0, 0, 1]), WARM).runUntil(1e-13);
  assertEquals(used.spins(), fresh.spins());
});

testInFolder("a sweep's points share their noise with a warning, or have their own", async (folder) => {
  const shared = oneSpin({ stages: [warmStage("0.1 ps")], sweep: { name: ["a", "b"] } });
  assertMatch(new SweepGrid(shared).check().warnings[0], /same thermal noise/);
  const means = async (independentNoise) => {
    const out = `${folder}/${independentNoise}`;
    await sweep({ ...shared, independentNoise }, { out, jobs: 1 });
    return [0, 1].map((point) => readRun(`${out}/points/0000${point}`).results[0].meanSpin);
  };
  assertEquals(...await means(false));
  assertNotEquals(...await means(true));
  await rejects(() => runProblem(oneSpin({ independentNoise: true }), { out: `${folder}/x` }), /without a \[sweep\]/);
});
