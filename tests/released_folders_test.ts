// Folders that release 0.1.0 wrote and left half done. The expected numbers are those of its own whole runs.

import { assertEquals } from "@std/assert";
import { parse as parseCsv } from "@std/csv";
import { meV } from "../mod.ts";
import { readRun, resumeRun, sweep } from "../study.ts";
import { near } from "./support/assertions.ts";
import { readJson } from "./support/problems.ts";
import { ROOT, succeed, testInFolder } from "./support/programs.ts";

async function copyOf(fixture, folder) {
  await succeed("cp", ["-r", `${ROOT}tests/fixtures/${fixture}`, folder]);
  return `${folder}/${fixture}`;
}

testInFolder("a run of format 1 that was stopped in a minimiser opens and goes on", async (folder) => {
  const run = await copyOf("run-v1", folder);
  assertEquals(readRun(run).status, "stopped");
  const { status, results } = await resumeRun(run);
  assertEquals([status, results.map(({ converged }) => converged)], ["done", [true, true]]);
  near(results[1].energy / meV, -653.271967, 1e-6);
});

testInFolder("a run of format 1 that was stopped at a temperature goes on to the bit", async (folder) => {
  const { status, results } = await resumeRun(await copyOf("run-v1-thermal", folder));
  assertEquals([status, results.map(({ converged }) => converged)], ["done", [true, true, true, true]]);
  assertEquals(results[1].meanSpin, [-0.015373015818967217, 0.005129290741201764, 0.9972761932336418]);
});

testInFolder("a sweep of format 1 with points done, stopped and missing is finished", async (folder) => {
  const out = await copyOf("sweep-v1", folder);
  const first = Deno.readTextFileSync(`${out}/points/00000/run.json`);
  const counts = await sweep(readJson(`${out}/sweep.json`).problem, { out });
  assertEquals(counts, { points: 4, done: 4, unconverged: 0, failed: 0, missing: 0 });
  assertEquals(Deno.readTextFileSync(`${out}/points/00000/run.json`), first);
  const rows = parseCsv(Deno.readTextFileSync(`${out}/summary.csv`), { skipFirstRow: true });
  const energies = [-8.874330065176796e-21, -9.096906306753601e-21, -9.319482548330383e-21, -9.54205878990719e-21];
  near(rows.map((row) => Number(row["energy (J)"])), energies, 1e-33);
});
