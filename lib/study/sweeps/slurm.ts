// A sweep as a Slurm job array. Each submission leaves a script and the list of its tasks' points in slurm/.

import { join, resolve } from "node:path";
import { checkInteger, InputError, refuse, show } from "../../checks.ts";
import { numbersIn, replaceFile, slugOf, storing, toJson } from "../files.ts";
import { readVersioned } from "../runs/folder.ts";
import { carryOut } from "../runs/runner.ts";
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
  /** Where there are several. */
  cluster?: string;
  /** The points of each task. */
  tasks: number[][];
}

/** Slurm could not be asked, or refused. */
export class SlurmError extends Error {
  override name = "SlurmError";
}

const SLURM_FOLDER = "slurm";
const DEFAULT_MAX_ARRAY_SIZE = 1001;

/** Variables that would filter the queue's answer, or make `sbatch` wait for the job's end. */
const MISLEADING = /^(SQUEUE_|SBATCH_WAIT$)/;

function slurm(program: string, args: string[], cwd?: string): string {
  let output: Deno.CommandOutput;
  try {
    const env = Object.fromEntries(Object.entries(Deno.env.toObject()).filter(([name]) => !MISLEADING.test(name)));
    output = new Deno.Command(program, { args, cwd, env, clearEnv: true }).outputSync();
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

/** A line for each task of some jobs that is waiting or running: the job's number, and its own. */
function queueOf(jobs: string[], cluster: string | undefined): string[] {
  const where = cluster ? [`--clusters=${cluster}`] : [];
  try {
    return slurm("squeue", ["--noheader", "--array", "--all", ...where, `--jobs=${jobs.join(",")}`, "--format=%F %K"])
      .split("\n");
  } catch (error) {
    // That is its answer for a lone job that Slurm has forgotten.
    if (/Invalid job id/i.test((error as Error).message)) return [];
    throw error;
  }
}

/** The points of the tasks that Slurm still has waiting or running. */
export function queuedPoints(sweep: SweepFolder): Set<number> {
  const submitted = submissionNumbers(sweep).map((number) => readSubmission(sweep, number)).filter(({ job }) => job);
  const points = [...Map.groupBy(submitted, ({ cluster }) => cluster)].flatMap(([cluster, submissions]) =>
    queueOf(submissions.map(({ job }) => job!), cluster).flatMap((line) => {
      const [job, task] = line.trim().split(" ");
      return submissions.find((submission) => submission.job === job)?.tasks[Number(task)] ?? [];
    })
  );
  return new Set(points);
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

function directivesOf(
  sweep: SweepFolder,
  tasks: number,
  { partition, account, time, concurrency }: SlurmOptions,
): string[] {
  const name = /^\w[\w.,@-]*$/;
  return [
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
}

function scriptOf(sweep: SweepFolder, number: number, directives: string[], command: string[]): string {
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
  directivesOf(sweep, 1, options);
  const limit = maxArraySize(dryRun), lock = dryRun ? undefined : sweep.lock();
  try {
    if (lock) sweep.keepInputs();
    // The queue is asked first: a task that leaves it after that has finished its points by the time that they are read.
    const queued = queuedPoints(sweep), states = sweep.readPoints(), open = sweep.toRun(states, retry);
    const points = open.filter((point) => !queued.has(point)),
      count = Math.min(limit, Math.ceil(points.length / least));
    const summary = { points: points.length, tasks: count, queued: open.length - points.length };
    if (lock) sweep.writeSummary(states);
    if (count === 0) return summary;
    const number = Math.max(0, ...submissionNumbers(sweep)) + 1;
    const directives = directivesOf(sweep, count, options);
    const script = scriptOf(sweep, number, directives, options.command);
    if (dryRun) return { ...summary, script };
    // Neighbouring points cost alike, so dealing them out evens the tasks.
    const tasks: number[][] = Array.from({ length: count }, () => []), folder = join(sweep.path, SLURM_FOLDER);
    points.forEach((point, at) => tasks[at % count].push(point));
    storing(folder, () => Deno.mkdirSync(folder, { recursive: true }));
    replaceFile(join(folder, `${number}.sh`), script, true);
    replaceFile(submissionFile(sweep, number), toJson({ version: 1, tasks }), true);
    // SBATCH_* variables beat a script's directives, and only the command line beats those.
    const [job, cluster] = slurm("sbatch", ["--parsable", ...directives, `${number}.sh`], folder).split("\n").at(-1)!
      .split(";");
    replaceFile(submissionFile(sweep, number), toJson({ version: 1, job, cluster, tasks }), true);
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
    const request = sweep.begin(point);
    if (request) await carryOut(request, signal).catch((error) => sweep.noteFailure(point, error.message));
  }
}
