// Problem files, run from a script as the command runs them.

import { checkOptions, refuse, show } from "../checks.ts";
import { inFile } from "./files.ts";
import { isTable } from "./problem/keys.ts";
import type { ProblemData } from "./problem/problem.ts";
import { loadProblem, type ProblemSource, type ResumeOptions, startRun } from "./runs/runner.ts";
import type { RunRecord } from "./runs/types.ts";
import { type SweepCounts, SweepFolder } from "./sweeps/folder.ts";
import { type LocalSweepOptions, runLocally } from "./sweeps/local.ts";

async function withSource<T>(
  action: string,
  problem: string | ProblemData,
  out: string,
  work: (source: ProblemSource) => Promise<T>,
): Promise<T> {
  if (typeof out !== "string" || !out) refuse(action, `out is ${show(out)}; give the folder to write`);
  if (typeof problem === "string") return await inFile(problem, () => work(loadProblem(problem)));
  if (!isTable(problem)) refuse(action, `the problem is ${show(problem)}; give its file's path, or its data`);
  return await work({ data: problem, base: "." });
}

/** Runs a problem, given as its file's path or as its data, into the new run folder `out`. */
export function runProblem(
  problem: string | ProblemData,
  options: ResumeOptions & { out: string },
): Promise<RunRecord> {
  checkOptions("run a problem", options, ["out", "threads", "onProgress", "signal"]);
  return withSource("run a problem", problem, options.out, (source) => startRun(source, options.out, options));
}

/** Runs the grid of a problem's `[sweep]` table into the folder `out`, on all cores. Run again, it does what is missing. */
export function sweep(
  problem: string | ProblemData,
  options: LocalSweepOptions & { out: string },
): Promise<SweepCounts> {
  checkOptions("run a sweep", options, ["out", "jobs", "retry", "onProgress", "signal"]);
  return withSource("run a sweep", problem, options.out, (source) => {
    const folder = SweepFolder.for(source, options.out);
    folder.grid.check();
    return runLocally(folder, options);
  });
}
