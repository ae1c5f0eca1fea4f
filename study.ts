/**
 * Problem files, run folders and sweeps, for scripts. It needs Deno and permission to read and write. Import it
 * from a checkout, under its `deno.json`, or from the npm package as `@spinfall/spinfall/study`.
 *
 * @module
 */

export type { Geometry } from "./lib/mesh/geometry.ts";
export type { ProblemData } from "./lib/study/problem/problem.ts";
export { readRun } from "./lib/study/runs/folder.ts";
export { type ResumeOptions, resumeRun } from "./lib/study/runs/runner.ts";
export type { LoopPoint, Parent, RunRecord, RunStatus, StageResult, ThermalPoint } from "./lib/study/runs/types.ts";
export { runProblem, sweep } from "./lib/study/scripting.ts";
export type { SweepCounts } from "./lib/study/sweeps/folder.ts";
export type { LocalSweepOptions } from "./lib/study/sweeps/local.ts";
