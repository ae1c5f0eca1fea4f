// What a kind of stage is, and what it may use. Nothing here touches the disk, so the form can import the stages.

import type { Plot, RunOptions, Simulation } from "../../../mod.ts";
import { type Keys, list, name, type Option, rare, type TableOf } from "../problem/keys.ts";
import type { RegionMeans } from "../problem/means.ts";
import type { Place } from "../problem/schema/common.ts";
import type { Columns } from "../runs/trace_table.ts";
import type { StageResult } from "../runs/types.ts";

/** The part of a driver's result that a stage's result repeats. */
export type Outcome = Pick<StageResult, "converged" | "reason" | "maxTorque" | "maxDm"> & Partial<StageResult> & {
  warnings?: string[];
};

/** The sample on which the stages work. */
export interface Bench {
  sim: Simulation;
  place: Place;
  means: RegionMeans;
  /** Puts a field, in T, in place of the constant, uniform Zeeman terms. */
  applyField(B: number[]): void;
  /** The stages before this one, as they are checked. */
  earlier: { driver: string; every?: number; statesEvery?: number }[];
  /** The names of the trace's columns. */
  traceColumns(): string[];
  /** What the stages show in columns of the trace, by heading. */
  gauges: Record<string, () => number>;
}

/** One stage's part of a run folder. After a resume, it holds what was there at the last checkpoint. */
export interface StageRun extends Bench {
  /** The stage's number, for the names of its files. */
  index: number;
  title: string;
  /** To pass to each driver. */
  watch: Pick<RunOptions, "onProgress" | "signal">;
  /** `point` is the stage's own count, as of the values of a loop, and is saved with each checkpoint. */
  position: { readonly time: number; point: number; nextStep: number; lastError: number };
  stepsDone: number;
  resultSoFar: StageResult | undefined;
  /** The steps for which earlier stages have used this stage's noise. */
  noiseBefore: number;
  /** `save` is called before each checkpoint, and at the end of the stage. */
  onCheckpoint(save: () => void): void;
  setResult(outcome: Outcome): void;
  save(name: string, data: Uint8Array | string): void;
  /** Reads a file that `save` wrote, if it is there. */
  load<Content>(name: string, read: (bytes: Uint8Array) => Content): Content | undefined;
}

/** A figure's name, and its text if the result has it. */
export type Figure = [string, string | undefined | false];

export interface StageKind<Own extends Keys = Keys> extends Option<Own> {
  /** Refuses whatever a run would, and gives its warnings. It leaves the spins alone. */
  rehearse(stage: TableOf<Own>, bench: Bench): string[] | Promise<string[]>;
  run(stage: TableOf<Own>, run: StageRun): Promise<Outcome>;
  /** The applied field that it leaves behind, if it sets one other than by `B`. */
  lastField?(stage: TableOf<Own>): number[];
  /** The seed of its noise, if it draws any. */
  seedOf?(stage: TableOf<Own>): number | undefined;
  /** Whether it goes on from a checkpoint to the very numbers of a run that was never cut. */
  resumesExactly?: boolean;
  /** The headings of the gauges that it sets. */
  gauges?: string[];
  /** The names of the files that it saves. */
  files?(stage: number): string[];
  /** Its charts, by name. `table` reads its first file. */
  plots?(result: StageResult, table: () => Columns): Record<string, Plot>;
  /** The keys of a result that it adds. */
  findings?: (keyof StageResult)[];
  /** Those that a sweep's summary shows, by column. The last stage that has one gives it. */
  columns?: Record<string, (result: StageResult) => number | undefined>;
  /** Those in words. */
  figures?(result: StageResult): Figure[];
}

const SWITCHES = {
  enable: rare(list(name, 0, 64), "Terms to switch on for this stage, by name or type."),
  disable: rare(list(name, 0, 64), "Terms to switch off for this stage, by name or type."),
};

/** Ties a kind's code to its keys, and adds those that all stages have. */
export function stageKind<Own extends Keys>(kind: StageKind<Own>) {
  const keys: Own & typeof SWITCHES = { ...kind.keys, ...SWITCHES };
  return { ...kind, keys };
}
