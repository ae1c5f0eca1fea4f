// The commands of sweeps.

import { join } from "node:path";
import { inFile, slugOf } from "../study/files.ts";
import { INTERRUPTED, untilInterrupted } from "../study/interrupts.ts";
import { refuseIfTaken, runsFolder } from "../study/runs/folder.ts";
import { nameOf } from "../study/runs/runner.ts";
import { countPoints, isSweep, SUMMARY_FILE, type SweepCounts, SweepFolder } from "../study/sweeps/folder.ts";
import { runLocally } from "../study/sweeps/local.ts";
import { queuedPoints, runTask, SlurmError, submitSweep } from "../study/sweeps/slurm.ts";
import type { Given } from "../study/given.ts";
import { type Command, commandWords, EXIT, type Report } from "./command.ts";
import { problemFrom, SET } from "./problems.ts";

const SLURM_OPTIONS = {
  "partition": { value: "NAME", help: "With --slurm: the partition." },
  "account": { value: "NAME", help: "With --slurm: the account." },
  "time": { value: "LIMIT", help: "With --slurm: the time limit of a task, such as 2:00:00." },
  "concurrency": { value: "N", help: "With --slurm: the most tasks at once." },
  "batch": { value: "N", help: "With --slurm: points in a task. Default: as few as MaxArraySize allows." },
  "dry-run": { help: "With --slurm: print the script, and submit and write nothing." },
};

function describeCounts({ path, record }: SweepFolder, counts: SweepCounts, queued?: number): Report {
  const { points, done, unconverged, failed, missing } = counts;
  const notes = { "not converged": unconverged, failed, "in Slurm's queue": queued, missing: missing - (queued ?? 0) };
  const line = [
    `${done} of ${points} points done`,
    ...Object.entries(notes).flatMap(([what, count]) => count ? `${count} ${what}` : []),
  ];
  return { lines: [`${record.name}: ${line.join(", ")}`], data: { folder: path, ...counts, queued } };
}

function finished(sweep: SweepFolder, counts: SweepCounts): Report {
  const { lines, data } = describeCounts(sweep, counts);
  const code = counts.failed ? EXIT.failure : counts.unconverged || counts.missing ? EXIT.unconverged : EXIT.success;
  const advice = counts.failed ? "; its error column says why points failed, and --retry runs them again" : "";
  return { lines: [...lines, `Summary in ${join(sweep.path, SUMMARY_FILE)}${advice}`], data, code };
}

function progressBar(): (counts: SweepCounts) => void {
  const started = performance.now();
  let atFirst: number | undefined;
  return ({ points, missing, failed }) => {
    const ended = points - missing,
      here = ended - (atFirst ??= ended),
      bar = "█".repeat(30 * ended / points).padEnd(30, "░");
    const left = here > 0 ? `  ${Math.ceil(missing * (performance.now() - started) / here / 1000)} s left` : "";
    Deno.stderr.writeSync(
      new TextEncoder().encode(`\r${bar} ${ended}/${points}${failed ? `  ${failed} failed` : ""}${left}\x1b[K`),
    );
  };
}

async function locally(sweep: SweepFolder, given: Given): Promise<Report> {
  given.without(Object.keys(SLURM_OPTIONS), "needs --slurm");
  const onProgress = Deno.stderr.isTerminal() ? progressBar() : undefined,
    options = { jobs: given.count("jobs", 1), retry: given.has("retry") };
  return await untilInterrupted(async (signal) => {
    const report = finished(sweep, await runLocally(sweep, { ...options, onProgress, signal }));
    if (onProgress) console.error();
    return signal.aborted ? { ...report, code: INTERRUPTED } : report;
  });
}

function onSlurm(sweep: SweepFolder, given: Given): Report {
  given.without(["jobs"], "is for a local sweep, and Slurm has --concurrency");
  const submitted = submitSweep(sweep, {
    ...{ partition: given.text("partition"), account: given.text("account"), time: given.text("time") },
    ...{ concurrency: given.count("concurrency", 1), batch: given.count("batch", 1) },
    ...{ retry: given.has("retry"), dryRun: given.has("dry-run"), command: commandWords() },
  });
  const { job, script, points, tasks, queued } = submitted,
    waiting = queued ? ` ${queued} more are in the queue already.` : "";
  if (!script) return { lines: [`No point is left to submit.${waiting}`], data: submitted };
  if (!job) return { lines: script.trimEnd().split("\n"), data: submitted };
  const next = `Follow it with \`spinfall status ${sweep.path}\`, and then \`spinfall collect ${sweep.path}\`.`;
  return { lines: [`Submitted job ${job}: ${points} points in ${tasks} tasks.${waiting}`, next], data: submitted };
}

export const sweep: Command = {
  help: "Run the grid of a problem's [sweep] table. Run again, it does what is missing.",
  operands: ["FILE"],
  options: {
    out: { value: "DIR", help: "The sweep's folder. Default: the problem's name in SPINFALL_RUNS or runs." },
    set: SET,
    jobs: { value: "N", help: "Points to run at once. Default: the number of cores." },
    retry: { help: "Run failed points again too." },
    slurm: { help: "Submit the points as a Slurm job array." },
    ...SLURM_OPTIONS,
  },
  run([file], given) {
    const source = problemFrom(file, given),
      path = given.text("out") ?? join(runsFolder(), slugOf(nameOf(source.data)));
    if (!isSweep(path)) refuseIfTaken(path);
    const folder = inFile(file, () => SweepFolder.for(source, path));
    for (const warning of inFile(file, () => folder.grid.check()).warnings) console.error(`warning: ${warning}`);
    return given.has("slurm") ? onSlurm(folder, given) : locally(folder, given);
  },
};

export function describeSweep(path: string): Report {
  const folder = SweepFolder.open(path);
  let queued = new Set<number>();
  try {
    queued = queuedPoints(folder);
  } catch (error) {
    if (!(error instanceof SlurmError)) throw error;
    console.error(`warning: the queue is not known. ${error.message}`);
  }
  const points = folder.readPoints(),
    waiting = [...queued].filter((point) => !["done", "failed"].includes(points[point]?.status));
  return describeCounts(folder, countPoints(points), waiting.length);
}

export const status: Command = {
  help: "Count a sweep's points: done, failed, in Slurm's queue and missing.",
  operands: ["DIR"],
  options: {},
  run: ([path]) => describeSweep(path),
};

export const collect: Command = {
  help: "Write a sweep's summary.csv from its points, as after Slurm has run them.",
  operands: ["DIR"],
  options: {},
  run([path]) {
    const folder = SweepFolder.open(path);
    return finished(folder, folder.collect());
  },
};

export const sweepTask: Command = {
  help: "Run one task of a Slurm submission. Its script calls this.",
  operands: ["DIR", "SUBMISSION", "TASK"],
  options: {},
  hidden: true,
  run: ([path, submission, task]) =>
    untilInterrupted(async (signal) => {
      await runTask(SweepFolder.open(path), Number(submission), Number(task), signal);
      return { lines: [], data: {}, code: signal.aborted ? INTERRUPTED : EXIT.success };
    }),
};
