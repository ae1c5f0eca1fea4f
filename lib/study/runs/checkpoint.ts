// Where a run stands is kept in the header of spins.ovf, so that one rename replaces the spins and their place together.

import { join } from "node:path";
import { InputError } from "../../checks.ts";
import { readOvf } from "../../formats/ovf_reader.ts";
import { inFile, readInput } from "../files.ts";
import { SPINS_FILE } from "./folder.ts";

export const START = {
  /** The stage under way, and within a hysteresis stage the value of the field. */
  stage: 0,
  point: 0,
  /** Counted over the whole run. */
  step: 0,
  evaluations: 0,
  seconds: 0,
  /** The same, when the stage began. */
  stageStep: 0,
  stageEvaluations: 0,
  stageSeconds: 0,
  /** On the stage's clock. */
  time: 0,
  /** The length of trace.csv. */
  traceBytes: 0,
  /** What the control of adaptive steps knows, or 0. A checkpoint may lack both. */
  nextStep: 0,
  lastError: 0,
};

export type Position = typeof START;

const MAY_LACK: Record<string, number> = { nextStep: 0, lastError: 0 };

const MARK = "Spinfall checkpoint";

export function describePosition(position: Position): string {
  return [MARK, ...Object.entries(position).map(([name, value]) => `${name}=${value}`)].join(" ");
}

export function readCheckpoint(folder: string): { position: Position; spins: Float64Array } {
  const path = join(folder, SPINS_FILE);
  return inFile(path, () => {
    const [{ description, values }] = readOvf(readInput(path)),
      line = description.find((text) => text.startsWith(MARK)) ?? "";
    const entries = Object.keys(START).map((name) =>
      [name, Number(line.match(` ${name}=(\\S+)`)?.[1] ?? MAY_LACK[name])] as const
    );
    if (!entries.every(([, value]) => value >= 0)) {
      throw new InputError("it is not this run's checkpoint; start a new run from it");
    }
    return { position: Object.fromEntries(entries) as Position, spins: values };
  });
}
