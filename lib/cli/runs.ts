// The commands that run a problem.

import { join } from "node:path";
import { progressLine } from "../../mod.ts";
import { oneLine } from "../formats/bytes.ts";
import { inFile } from "../study/files.ts";
import { INTERRUPTED, untilInterrupted } from "../study/interrupts.ts";
import { freshName, refuseIfTaken, runsFolder } from "../study/runs/folder.ts";
import { nameOf, type ResumeOptions, resumeRun, startRun } from "../study/runs/runner.ts";
import { hasConverged, type RunRecord } from "../study/runs/types.ts";
import { describeEnding, describeFigures } from "../study/runs/wording.ts";
import type { Given, Option } from "../study/given.ts";
import { type Command, EXIT, type Report } from "./command.ts";
import { problemFrom, SET } from "./problems.ts";

const THREADS: Option = { value: "N", help: "The most threads to use. Default: all cores, where that helps." };

export function describeRun(folder: string, record: RunRecord): Report {
  const { name, status, error, results, warnings, problem } = record;
  const lines = [
    `${oneLine(name)}: ${status}${error ? `: ${error}` : ""}`,
    ...results.flatMap((result, stage) => [
      `stage ${stage}, ${result.driver}: ${describeEnding(result)}`,
      ...describeFigures(result).map(([figure, text]) => `  ${figure.padEnd(19)} ${text}`),
    ]),
    ...warnings.map((warning) => `warning: ${warning}`),
    status === "done" || status === "running" || !problem
      ? `Saved in ${folder}`
      : `To go on: spinfall resume ${folder}`,
  ];
  return { lines, data: { folder, ...record } };
}

async function watched(
  folder: string,
  given: Given,
  work: (options: ResumeOptions) => Promise<RunRecord>,
): Promise<Report> {
  const threads = given.count("threads", 1), show = Deno.stderr.isTerminal() ? progressLine() : undefined;
  // The summary takes the place of the line, which a stage of many short runs would otherwise leave many times.
  const onProgress: typeof show = show && ((progress) => show({ ...progress, last: false }));
  try {
    const record = await untilInterrupted((signal) => work({ threads, onProgress, signal }));
    const code = record.status === "stopped" ? INTERRUPTED : hasConverged(record) ? EXIT.success : EXIT.unconverged;
    return { ...describeRun(folder, record), code };
  } finally {
    if (show) Deno.stderr.writeSync(new TextEncoder().encode("\r\x1b[K"));
  }
}

export const run: Command = {
  help: "Run a problem into a run folder, or minimise a file of TB2J or Spirit.",
  operands: ["FILE"],
  options: {
    out: { value: "DIR", help: "A new or empty folder. Default: a new one in SPINFALL_RUNS or runs." },
    set: SET,
    threads: THREADS,
  },
  run([file], given) {
    const source = problemFrom(file, given),
      folder = given.text("out") ?? join(runsFolder(), freshName(nameOf(source.data)));
    refuseIfTaken(folder);
    return watched(folder, given, (options) => inFile(file, () => startRun(source, folder, options)));
  },
};

export const resume: Command = {
  help: "Go on with a stopped or interrupted run from its checkpoint.",
  operands: ["DIR"],
  options: { threads: THREADS },
  run: ([folder], given) => watched(folder, given, (options) => resumeRun(folder, options)),
};
