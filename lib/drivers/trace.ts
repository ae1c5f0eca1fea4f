import { refuse, show } from "../checks.ts";
import type { Trace, TraceRow } from "./options.ts";

export const COLUMNS: readonly (keyof TraceRow)[] = [
  "step",
  "time",
  "energy",
  "maxTorque",
  "maxDm",
  "stepSize",
  "mx",
  "my",
  "mz",
  "evaluations",
  "seconds",
];

export const MAX_ROWS = 8192;

/** Keeps every `stride`th step, and doubles the stride when it is full. */
export class TraceRecorder {
  readonly #trace = Object.fromEntries(COLUMNS.map((name) => [name, [] as number[]])) as Trace;
  readonly #observe: (() => Record<string, number>) | undefined;
  #observed: string[] | undefined;
  #stride = 1;

  constructor(observe: (() => Record<string, number>) | undefined) {
    this.#observe = observe;
  }

  offer(progress: TraceRow): void {
    if (progress.step % this.#stride !== 0) return;
    this.push(progress);
    if (this.#trace.step.length < MAX_ROWS) return;
    this.#stride *= 2;
    for (const name in this.#trace) this.#trace[name] = this.#trace[name].filter((_, row) => row % 2 === 0);
  }

  finish(last: TraceRow | undefined): Trace {
    if (last && this.#trace.step.at(-1) !== last.step) this.push(last);
    return this.#trace;
  }

  /** Adds a row, whatever the stride. */
  push(progress: TraceRow): void {
    const trace = this.#trace;
    trace.step.push(progress.step), trace.time.push(progress.time), trace.energy.push(progress.energy);
    trace.maxTorque.push(progress.maxTorque), trace.maxDm.push(progress.maxDm), trace.stepSize.push(progress.stepSize);
    trace.mx.push(progress.mx), trace.my.push(progress.my), trace.mz.push(progress.mz);
    trace.evaluations.push(progress.evaluations), trace.seconds.push(progress.seconds);
    if (!this.#observe) return;
    const values = this.#observe();
    for (const name of this.#observed ??= observedNames(values)) (trace[name] ??= []).push(values[name]);
  }
}

export function observedNames(values: Record<string, number>): string[] {
  const action = "observe the run";
  if (typeof values !== "object" || values === null) {
    refuse(action, `observe returned ${show(values)}; return { name: number }`);
  }
  for (const [name, value] of Object.entries(values)) {
    if ((COLUMNS as string[]).includes(name)) {
      refuse(action, `the trace already has a column "${name}"; use another name`);
    }
    if (typeof value !== "number") refuse(action, `"${name}" is ${show(value)}; give a number`);
  }
  return Object.keys(values);
}
