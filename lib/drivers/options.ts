import { checkFunction, checkInteger, checkOptions, checkPositive, checkSignal } from "../checks.ts";
import type { Simulation } from "../simulation.ts";

/** The state of a run at its start (step 0) or after an update. */
export interface TraceRow {
  /** Updates so far. */
  step: number;
  /** Evaluations of the field so far. */
  evaluations: number;
  /** Wall-clock time so far, in s. */
  seconds: number;
  /** Simulated time, in s. Only `LLG` advances it. */
  time: number;
  /** In J. */
  energy: number;
  /** The largest |m × B| over free sites, in T. */
  maxTorque: number;
  /** The largest change of a spin in the last update. */
  maxDm: number;
  /** Of the last update: in 1/T for minimisers, in s for `LLG`, and for Monte Carlo the share of moves made. */
  stepSize: number;
  /** Mean spin along x. */
  mx: number;
  /** Mean spin along y. */
  my: number;
  /** Mean spin along z. */
  mz: number;
}

/** What `onProgress` is told. */
export interface Progress extends TraceRow {
  /** Whether the run ends with this state. */
  last: boolean;
  /** The part of the run that is done, from 0 to 1, where its end is known. */
  done?: number;
  /** With `every`: true for a row of the trace, whose spins the simulation then holds, and false for a step. */
  row?: boolean;
}

/** Gives extra columns of a trace, by name, for the simulation's present state. */
export type Observer = (sim: Simulation) => Record<string, number>;

/**
 * When to stop and whom to tell. With no criterion given, a relaxation stops at a torque of 1e-6 T. With some given,
 * only those count, and the first that is met ends the run.
 */
export interface RunOptions {
  /** Stop when the largest torque is at most this, in T. */
  stoppingTorque?: number;
  /** Stop when no spin changes by more than this in an update. */
  stoppingDm?: number;
  /** Stop when the largest |dm/dt| is at most this, in rad/s. For `LLG` only. */
  stoppingDmdt?: number;
  /** How many states in a row must meet a criterion. Default 1. */
  stoppingSamples?: number;
  /** The most updates. Default 1,000,000, and no limit for `runUntil`. */
  maxSteps?: number;
  /** Called at the start and after every update. It may read the simulation, but not change it. */
  onProgress?: (progress: Progress) => void;
  /** Called for each row of the trace. */
  observe?: Observer;
  /** Ends the run, which then resolves with `converged: false`. */
  signal?: AbortSignal;
}

/** One column for each quantity of {@link TraceRow} and each observed one. Row 0 is the start and the last is the end. */
export type Trace = Record<keyof TraceRow, number[]> & Record<string, number[]>;

/**
 * Why a run ended. It converged on `torque`, `dm` or `dmdt`, or reached its `time` or all its `sweeps`; or else it ran out of `maxSteps`,
 * was `aborted`, `stalled` at a torque that it cannot get below, or could not leave a `saddle`.
 */
export type StopReason = "torque" | "dm" | "dmdt" | "time" | "sweeps" | "maxSteps" | "aborted" | "stalled" | "saddle";

/** What a run did. */
export interface RunResult {
  /** Whether it reached what was asked. */
  converged: boolean;
  /** Why it ended. */
  reason: StopReason;
  /** Updates. */
  steps: number;
  /** Evaluations of the field. */
  evaluations: number;
  /** In J. */
  energy: number;
  /** In T. */
  maxTorque: number;
  /** The largest change of a spin in the last update. */
  maxDm: number;
  /** Wall-clock time, in s. */
  seconds: number;
  /** Every step of a short run. Beyond 8,192 rows, evenly spaced steps. With `every`, all of its multiples. */
  trace: Trace;
  /** The simulation's warnings. */
  warnings: string[];
}

const CRITERIA = ["stoppingTorque", "stoppingDm", "stoppingDmdt"] as const;

export const RUN_OPTIONS = [...CRITERIA, "stoppingSamples", "maxSteps", "onProgress", "observe", "signal"];

export function hasCriterion(run: RunOptions): boolean {
  return CRITERIA.some((name) => run[name] !== undefined);
}

export function checkRunOptions(action: string, run: RunOptions): void {
  checkOptions(action, run, RUN_OPTIONS);
  for (const name of CRITERIA) if (run[name] !== undefined) checkPositive(action, name, run[name]);
  if (run.stoppingSamples !== undefined) checkInteger(action, "stoppingSamples", run.stoppingSamples, 1);
  if (run.maxSteps !== undefined && run.maxSteps !== Infinity) checkInteger(action, "maxSteps", run.maxSteps, 0);
  checkFunction(action, "onProgress", run.onProgress);
  checkFunction(action, "observe", run.observe);
  checkSignal(action, run.signal);
}
