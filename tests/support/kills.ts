import { assert, assertEquals } from "@std/assert";
import { readCheckpoint } from "../../lib/study/runs/checkpoint.ts";
import { readRun, resumeRun } from "../../study.ts";
import { near } from "./assertions.ts";
import { exists } from "./installed.ts";
import { preset, save } from "./problems.ts";
import { sleep, startSpinfall } from "./programs.ts";

const up = { type: "uniform", direction: [0, 0, 1] };

/** The stages whose bits depend on every step come first. */
export const everyStage = () =>
  preset("skyrmion-collapse", {
    stages: [
      { driver: "llg", until: "1 ps", temperature: "1 K", timeStep: "1 fs", every: "10 fs" },
      { driver: "spectrum" },
      { driver: "anneal", from: "1 K", to: "0.5 K", sweeps: 1500 },
      { driver: "monteCarlo", temperature: ["0.5 K", "0.3 K"], warmup: 100, sweeps: 1500 },
      { driver: "llg", until: "3 ps" },
      { driver: "steepestDescent", stepRule: "fixed", stoppingTorque: "1e-2 T" },
      { driver: "lbfgs", stoppingTorque: "1e-4 T" },
      { driver: "minimise" },
      { driver: "spinWaves", modes: 2 },
      { driver: "gneb", end: up },
      { driver: "escapeRate" },
      { driver: "hysteresis", from: ["0 T", "0 T", "60 T"], to: ["0 T", "0 T", "40 T"], count: 12 },
      { driver: "dispersion", reducedPath: [[0, 0, 0], [0.5, 0, 0]], points: 3000 },
    ],
  });

function stageUnderWay(folder) {
  return exists(`${folder}/run.json`) ? readCheckpoint(folder).position.stage : -1;
}

/** Kills a run up to `most` times, and checks that it ends as the whole one did. Gives the stages that were struck. */
export async function killAndResume(folder, whole, most, random) {
  const problem = save(`${folder}.json`, everyStage());
  const struck = [];
  for (let target = Math.floor(3 * random()); struck.length < most && target < whole.results.length;) {
    const child = startSpinfall(exists(folder) ? ["resume", folder] : ["run", problem, "--out", folder]);
    const ended = child.output();
    let hasEnded = false;
    ended.then(() => hasEnded = true);
    while (!hasEnded && stageUnderWay(folder) < target) await sleep(1);
    await sleep(1200 * whole.results[target].seconds * random());
    if (!hasEnded) child.kill("SIGKILL");
    await ended;
    if (readRun(folder).status === "done") break;
    assertEquals(readRun(folder).status, "interrupted");
    struck.push(stageUnderWay(folder));
    target = stageUnderWay(folder) + 1 + Math.floor(2 * random());
  }
  const { results } = await resumeRun(folder);
  assertEquals(results.map(({ converged }) => converged), whole.results.map(() => true));
  for (const stage of [0, 2, 3, 4]) assertEquals(results[stage].energy, whole.results[stage].energy);
  assertEquals([results[1].peaks, results[3].thermal], [whole.results[1].peaks, whole.results[3].thermal]);
  near(results.map(({ energy }, stage) => energy / whole.results[stage].energy), results.map(() => 1), 1e-6);
  near(results[10].escape.prefactor / whole.results[10].escape.prefactor, 1, 1e-2);
  const rows = Deno.readTextFileSync(`${folder}/trace.csv`).trim().split("\n").slice(1).map((row) => row.split(","));
  assert(
    rows.every((cells, row) => cells.length === rows[0].length && !(Number(cells[0]) < Number(rows[row - 1]?.[0]))),
  );
  return struck;
}
