// A sweep as a Slurm job array. Each submission leaves a script and the list of its tasks' points in slurm/.

import { join, resolve } from "node:path";
import { checkInteger, InputError, refuse, show } from "../../checks.ts";
import { numbersIn, replaceFile, slugOf, storing, toJson } from "../files.ts";
import { readVersioned } from "../runs/folder.ts";
import { startRun } from "../runs/runner.ts";
import type { SweepFolder } from "./folder.ts";

export interface SlurmOptions {
  partition?: string;
  account?: string;
  /** The limit for each task, as `sbatch` takes it. */
  time?: string;
  /** The most tasks to run at once. */
  concurrency?: number;
  /** The least number of points in a task. */
  batch?: number;
  retry?: boolean;
  /** Only make the script. */
  dryRun?: boolean;
  /** The words that start the `spinfall` command on a node. */
  command: string[];
}

interface Submission {
  version: number;
  /** Unset until `sbatch` has taken it. */
  job?: string;
  /** The points of each task. */
  tasks: number[][];
}

/** Slurm could not be asked, or refused. */
export class SlurmError extends Error {
  override name = "SlurmError";
}

const SLURM_FOLDER = "slurm";
const DEFAULT_MAX_ARRAY_SIZE = 1001;

function slurm(program: string, args: string[], cwd?: string): string {
  let output: Deno.CommandOutput;
  try {
    output = new Deno.Command(program, { args, cwd }).outputSync();
  } catch {
    throw new SlurmError(`Cannot run ${program}; use a node that has Slurm's commands, or --dry-run to see the script`);
  }
  const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes).trim();
  if (!output.success) throw new SlurmError(`${program} failed: ${text(output.stderr).replaceAll("\n", "; ")}`);
  return text(output.stdout);
}

/** The most tasks in one array. */
function maxArraySize(dryRun: boolean): number {
  let config = "";
  try {
    config = slurm("scontrol", ["show", "config"]);
  } catch (error) {
    if (!dryRun && !/^Cannot run/.test((error as Error).message)) throw error;
  }
  const size = Number(config.match(/^MaxArraySize\s*=\s*(\d+)/m)?.[1] ?? DEFAULT_MAX_ARRAY_SIZE);
  if (size === 0) {
    throw new SlurmError("This cluster allows no job arrays (MaxArraySize is 0); run the sweep within one job");
  }
  return Math.min(size, Number(config.match(/max_array_tasks=(\d+)/)?.[1] ?? Infinity));
}

const submissionFile = (sweep: SweepFolder, number: number) => join(sweep.path, SLURM_FOLDER, `${number}.json`);

const submissionNumbers = (sweep: SweepFolder) => numbersIn(join(sweep.path, SLURM_FOLDER), ".json");

function readSubmission(sweep: SweepFolder, number: number): Submission {
  return readVersioned<Submission>(submissionFile(sweep, number), 1, ({ tasks }) => Array.isArray(tasks));
}

/** The points of the tasks that Slurm still has waiting or running. */
export function queuedPoints(sweep: SweepFolder): Set<number> {
  const submissions = submissionNumbers(sweep).map((number) => readSubmission(sweep, number)).filter(({ job }) => job);
  if (submissions.length === 0) return new Set();
  const lines = slurm("squeue", ["--noheader", "--array", "--all", `--name=${jobName(sweep)}`, "--format=%F %K"]).split(
    "\n",
  );
  return new Set(lines.flatMap((line) => {
    const [job, task] = line.trim().split(" ");
    return submissions.find((submission) => submission.job === job)?.tasks[Number(task)] ?? [];
  }));
}

const jobName = (sweep: SweepFolder) => `spinfall-${slugOf(sweep.record.name)}`;

/** Within single quotes the shell gives no character a meaning. */
export const shellQuote = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/** Slurm has no safe quoting in a directive, so a value must be plain. */
function directive(name: string, value: string | undefined, pattern: RegExp, example: string): string[] {
  if (value === undefined) return [];
  if (!pattern.test(value)) refuse("submit the sweep", `${name} is ${show(value)}; give one such as ${example}`);
  return [`--${name}=${value}`];
}

function scriptOf(sweep: SweepFolder, number: number, tasks: number, options: SlurmOptions): string {
  const { partition, account, time, concurrency, command } = options, name = /^\w[\w.,@-]*$/;
  const directives = [
    `--job-name=${jobName(sweep)}`,
    `--array=0-${tasks - 1}${
      concurrency === undefined ? "" : `%${checkInteger("submit the sweep", "concurrency", concurrency, 1)}`
    }`,
    "--cpus-per-task=1",
    "--output=%A_%a.log",
    ...directive("partition", partition, name, "short"),
    ...directive("account", account, name, "physics"),
    ...directive("time", time, /^((\d+-)?\d+(:\d+){0,2}|UNLIMITED|INFINITE)$/i, "30, 2:00:00 or 1-12"),
  ];
  const words = [...command, "sweep-task", resolve(sweep.path), String(number)].map(shellQuote);
  return [
    "#!/bin/sh",
    ...directives.map((line) => `#SBATCH ${line}`),
    "",
    `exec ${words.join(" ")} "$SLURM_ARRAY_TASK_ID"`,
    "",
  ].join("\n");
}

export interface Submitted {
  /** Undefined for a dry run, and where there is nothing to submit. */
  job?: string;
  script?: string;
  points: number;
  tasks: number;
  /** Points left out because an earlier submission still has them. */
  queued: number;
}

/** Submits the points that are neither finished nor in the queue. */
export function submitSweep(sweep: SweepFolder, options: SlurmOptions): Submitted {
  const { dryRun = false, retry = false } = options,
    least = checkInteger("submit the sweep", "batch", options.batch ?? 1, 1);
  scriptOf(sweep, 0, 1, options);
  const limit = maxArraySize(dryRun), lock = dryRun ? undefined : sweep.lock();
  try {
    // The queue is asked first: a task that leaves it after that has finished its points by the time that they are read.
    const queued = queuedPoints(sweep), states = sweep.readPoints(), open = sweep.toRun(states, retry);
    const points = open.filter((point) => !queued.has(point)),
      count = Math.min(limit, Math.ceil(points.length / least));
    const summary = { points: points.length, tasks: count, queued: open.length - points.length };
    if (lock) sweep.writeSummary(states);
    if (count === 0) return summary;
    const number = Math.max(0, ...submissionNumbers(sweep)) + 1, script = scriptOf(sweep, number, count, options);
    if (dryRun) return { ...summary, script };
    // Neighbouring points cost alike, so dealing them out evens the tasks.
    const tasks: number[][] = Array.from({ length: count }, () => []), folder = join(sweep.path, SLURM_FOLDER);
    points.forEach((point, at) => tasks[at % count].push(point));
    storing(folder, () => Deno.mkdirSync(folder, { recursive: true }));
    replaceFile(join(folder, `${number}.sh`), script, true);
    replaceFile(submissionFile(sweep, number), toJson({ version: 1, tasks }), true);
    const [job] = slurm("sbatch", ["--parsable", `${number}.sh`], folder).split("\n").at(-1)!.split(";");
    replaceFile(submissionFile(sweep, number), toJson({ version: 1, job, tasks }), true);
    return { ...summary, job, script };
  } finally {
    lock?.release();
  }
}

/** Runs the points of one task, on a node. */
export async function runTask(sweep: SweepFolder, number: number, task: number, signal: AbortSignal): Promise<void> {
  const points = readSubmission(sweep, number).tasks[task];
  if (!points) throw new InputError(`submission ${number} has no task ${task}`);
  for (const point of points) {
    if (signal.aborted) return;
    if (["done", "running"].includes(sweep.readPoint(point).status)) continue;
    const { source, folder, threads, film } = sweep.begin(point);
    await startRun(source, folder, { threads, film, signal }).catch((error) => sweep.noteFailure(point, error.message));
  }
}
