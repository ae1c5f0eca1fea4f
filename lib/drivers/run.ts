// The run loop that all drivers share.

import { brief, refuse } from "../checks.ts";
import type { Hamiltonian, Reading, Workspace } from "../engine/contract.ts";
import { factorAt } from "../envelopes.ts";
import { printable } from "../printing/results.ts";
import type { Sample } from "../sample.ts";
import { complete, isPauseDue, type Pausable, pause } from "../pacing.ts";
import { sampleOf, type Simulation } from "../simulation.ts";
import { checkUsual, USUAL, type Warn } from "../slips.ts";
import {
  checkRunOptions,
  hasCriterion,
  type Progress,
  type RunOptions,
  type RunResult,
  type StopReason,
  type TraceRow,
} from "./options.ts";
import { TraceRecorder } from "./trace.ts";

/** Where a run stands. The method keeps it up to date. */
export class Status implements TraceRow {
  step = 0;
  evaluations = 0;
  seconds = 0;
  time = 0;
  energy = 0;
  maxTorque = 0;
  maxDm = 0;
  stepSize = 0;
  mx = 0;
  my = 0;
  mz = 0;
  maxRate = 0;
  /** While set, no criterion counts. */
  provisional = false;
  /** The part of the run that is done, where its end is known. */
  done: number | undefined;
  /** Set with the update that reaches that end. */
  arrived = false;
  /** Set by a method that sees no way on. */
  hasGivenUp = false;

  take(reading: Reading): void {
    this.energy = reading.energy, this.maxTorque = reading.maxTorque, this.maxRate = reading.maxRate;
    this.mx = reading.mx, this.my = reading.my, this.mz = reading.mz;
  }

  snapshot(last: boolean): Progress {
    const { step, evaluations, seconds, time, energy, maxTorque, maxDm, stepSize, mx, my, mz } = this;
    return {
      step,
      evaluations,
      seconds,
      time,
      energy,
      maxTorque,
      maxDm,
      stepSize,
      mx,
      my,
      mz,
      last,
      ...this.done !== undefined && { done: this.done },
    };
  }
}

export interface Context {
  hamiltonian: Hamiltonian;
  /** It is emptied after the steps, and after a review. */
  workspace: Workspace;
  /** It lasts until the run ends. */
  lasting: Workspace;
  status: Status;
  /** Adds to the result's warnings. */
  warn: Warn;
  /** Makes the present status a row of the trace, at a time. Only a method with `ownRows` calls it. */
  addRow(time: number): void;
}

/**
 * A method at work. It yields true once it has measured the start, and after each update. It may yield false within
 * an update, wherever the spins are still those of the last one.
 */
export type Steps = Generator<boolean, never>;

/** Does pausable work as a part of an update. */
export function* withinUpdate<T>(work: Pausable<T>): Generator<false, T> {
  try {
    for (let next = work.next();; next = work.next()) {
      if (next.done) return next.value;
      yield false;
    }
  } finally {
    work.return(undefined as T);
  }
}

/** It ends with a change of the spins if the steps are to start again. */
export type Review = Pausable<"accept" | "saddle" | (() => void)>;

export interface Method {
  /** What it does, for messages. */
  action: string;
  steps(context: Context): Steps;
  /** It follows the spins in time, and may have an end time in place of a criterion. */
  dynamics?: "relax" | "until";
  /** The reason that it gives for reaching its end. Default `time`. */
  arrival?: StopReason;
  /** It brings its own states, and leaves the simulation's spins alone. */
  ownStates?: boolean;
  /** It says which states are rows of the trace. */
  ownRows?: boolean;
  /** Called when the steps have ended, in whatever way, before their vectors are given back. */
  leave?(): void;
  /** Looks at a state that meets a criterion. */
  review?(context: Context): Review;
}

export const DEFAULT_TORQUE = 1e-6;
const DEFAULT_MAX_STEPS = 1_000_000;
const STALLED_STEPS = 2000;
const ROUNDING = 1e-11;

/** Decides when a run has ended. */
class Criteria {
  readonly #limits: number[];
  readonly #streaks = [0, 0, 0];
  readonly #samples: number;
  #lowest = Infinity;
  #lowestAt = 0;

  /** `floor` is the torque, in T, below which rounding can halt progress. */
  constructor(run: RunOptions, byDefault: boolean, readonly floor: number) {
    const torque = run.stoppingTorque ?? (byDefault && !hasCriterion(run) ? DEFAULT_TORQUE : -1);
    this.#limits = [torque, run.stoppingDm ?? -1, run.stoppingDmdt ?? -1];
    this.#samples = run.stoppingSamples ?? 1;
  }

  met(status: Status, updated: boolean): StopReason | undefined {
    if (this.#holds(0, status.maxTorque, !status.provisional)) return "torque";
    if (this.#holds(1, status.maxDm, !status.provisional && updated)) return "dm";
    if (this.#holds(2, status.maxRate, !status.provisional)) return "dmdt";
  }

  stalled({ maxTorque, step, provisional }: Status): boolean {
    if (provisional) return false;
    if (maxTorque < 0.9 * this.#lowest) this.#lowest = maxTorque, this.#lowestAt = step;
    return this.#lowest <= this.floor && step > 2 * this.#lowestAt + STALLED_STEPS + this.#samples;
  }

  #holds(index: number, value: number, counts: boolean): boolean {
    this.#streaks[index] = counts && value <= this.#limits[index] ? this.#streaks[index] + 1 : 0;
    return this.#streaks[index] >= this.#samples;
  }
}

class Run {
  readonly status = new Status();
  readonly warnings = new Set<string>();
  readonly #trace: TraceRecorder;
  readonly #started = performance.now();
  #begun = false;

  constructor(sim: Simulation, readonly method: Method, readonly options: RunOptions) {
    const { observe } = options;
    this.#trace = new TraceRecorder(observe && (() => observe(sim)));
  }

  /** Steps until there is a reason to stop. The state in which it stops is left for the caller to publish. */
  async step(context: Context, steps: Steps): Promise<StopReason> {
    const { method, options, status } = this;
    const open = method.dynamics === "until";
    const maxSteps = options.maxSteps ?? (open ? Infinity : DEFAULT_MAX_STEPS);
    const criteria = new Criteria(options, !open, ROUNDING * context.hamiltonian.stiffness);
    for (let measured = false;;) {
      const settled = steps.next().value, now = this.#tick();
      if (settled) {
        this.#count();
        const reason = status.arrived ? method.arrival ?? "time" : criteria.met(status, measured);
        if (reason) return reason;
        if (status.step >= maxSteps) return "maxSteps";
        if (status.hasGivenUp || (!open && criteria.stalled(status))) return "stalled";
        if (options.signal?.aborted) return "aborted";
        this.publish();
        measured = true;
      }
      if (isPauseDue(now)) await pause();
      if (measured && options.signal?.aborted) return "aborted";
    }
  }

  publish(): void {
    if (!this.method.ownRows) this.#trace.offer(this.status);
    this.#report(false);
  }

  addRow(time: number): void {
    // A row belongs to the step that is under way.
    const row = { ...this.status.snapshot(false), time, step: this.status.step + Number(this.#begun), row: true };
    this.#trace.push(row);
    this.options.onProgress?.(row);
  }

  #report(last: boolean): void {
    const { onProgress } = this.options;
    if (this.method.ownRows) onProgress?.({ ...this.status.snapshot(last), row: false });
    else onProgress?.(this.status.snapshot(last));
  }

  finish(reason: StopReason): RunResult {
    this.#tick();
    const { status } = this, { step: steps, evaluations, energy, maxTorque, maxDm, seconds } = status;
    const trace = this.#trace.finish(this.method.ownRows ? undefined : status);
    this.#report(true);
    return printable("RunResult", {
      converged: isSuccess(reason),
      reason,
      steps,
      evaluations,
      energy,
      maxTorque,
      maxDm,
      seconds,
      trace,
      warnings: [...this.warnings],
    });
  }

  #tick(): number {
    const now = performance.now();
    this.status.seconds = (now - this.#started) / 1000;
    return now;
  }

  /** A fresh start after a review counts as an update. */
  #count(): void {
    const { status } = this;
    if (this.#begun) status.step++;
    this.#begun = true;
    if (Number.isFinite(status.energy + status.maxTorque)) return;
    throw new Error(`Cannot ${this.method.action}: the fields overflow at step ${status.step}; check the units`);
  }
}

export async function runMethod(sim: Simulation, method: Method, options: RunOptions): Promise<RunResult> {
  const { action } = method, sample = sampleOf(sim, action);
  checkRunOptions(action, options);
  if (options.stoppingDmdt !== undefined && !method.dynamics) {
    refuse(action, "stoppingDmdt needs time, which only LLG has; use stoppingTorque or stoppingDm");
  }
  if (!method.ownStates) sample.requireSpins(action);
  return await sample.exclusively(action, async () => {
    const run = new Run(sim, method, options), workspace = sample.engine.workspace();
    const lasting = sample.engine.workspace();
    run.status.time = sample.time;
    const warn: Warn = (warning) => run.warnings.add(warning);
    const context = {
      hamiltonian: sample.hamiltonian(),
      workspace,
      lasting,
      status: run.status,
      warn,
      addRow: (time: number) => run.addRow(time),
    };
    sample.warnings.forEach(warn);
    checkUsual(warn, "stoppingTorque", options.stoppingTorque ?? 0, USUAL.stoppingTorque);
    if (!method.dynamics) envelopeWarnings(sample).forEach(warn);
    try {
      while (true) {
        const steps = method.steps(context);
        const reason = await run.step(context, steps).finally(() => {
          method.leave?.();
          steps.return(undefined as never);
        });
        workspace.release();
        if (!method.review || !isSuccess(reason)) return run.finish(reason);
        const outcome = await complete(method.review(context), options.signal) ?? "aborted";
        if (typeof outcome === "string") return run.finish(outcome === "accept" ? reason : outcome);
        run.publish();
        outcome();
        workspace.release();
      }
    } finally {
      workspace.release();
      lasting.release();
    }
  });
}

/** Below this an envelope counts as switched off. */
const FAINT_FACTOR = 1e-6;

/** A minimiser has no time, so it takes each envelope at the simulation's. */
export function envelopeWarnings({ timedFields, time }: Sample): string[] {
  return timedFields.map(({ envelope }) => factorAt(envelope, time)).filter((factor) => Math.abs(factor) > FAINT_FACTOR)
    .map((factor) =>
      `A field with an envelope is on while the spins relax, with the factor ${brief(factor)} that it has at ` +
      `${brief(time)} s; if that is not meant, start it later or leave it out of the relaxation`
    );
}

function isSuccess(reason: StopReason): boolean {
  return reason === "torque" || reason === "dm" || reason === "dmdt" || reason === "time" || reason === "sweeps";
}
