import { checkFunction, checkOptions, checkPositive } from "../checks.ts";
import { meV } from "../constants.ts";
import type { Progress } from "./options.ts";

/** Options of {@link progressLine}. */
export interface ProgressLineOptions {
  /** Text before the figures. */
  label?: string;
  /** Seconds between lines. Default 0.1 on a terminal, and otherwise 5. */
  interval?: number;
  /** Takes the text in place of standard error. */
  write?: (text: string) => void;
}

interface Stream {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

function describeProgress({ step, time, energy, maxTorque, maxDm, seconds, done }: Progress): string {
  return [
    ...done === undefined ? [] : [`${Math.floor(100 * done)}%`],
    `step ${step}`,
    ...time === 0 ? [] : [`t ${time.toExponential(3)} s`],
    `torque ${maxTorque.toExponential(2)} T`,
    `maxDm ${maxDm.toExponential(2)}`,
    `E ${(energy / meV).toPrecision(10)} meV`,
    `${seconds.toFixed(1)} s`,
  ].join("  ");
}

/**
 * An `onProgress` that shows a run on standard error. On a terminal it is one line that is rewritten. In a log it is
 * a line every few seconds, and one at the end.
 */
export function progressLine(options: ProgressLineOptions = {}): (progress: Progress) => void {
  const action = "create a progress line";
  checkOptions(action, options, ["label", "interval", "write"]);
  checkFunction(action, "write", options.write);
  const stream = (globalThis as { process?: { stderr?: Stream } }).process?.stderr;
  const terminal = !options.write && stream?.isTTY === true, label = options.label ? `${options.label}  ` : "";
  const write = options.write ?? ((text) => stream ? stream.write(text) : console.error(text.trimEnd()));
  const interval = 1000 * checkPositive(action, "interval", options.interval ?? (terminal ? 0.1 : 5));
  let shownAt = -Infinity;
  return (progress) => {
    const now = performance.now();
    if (!progress.last && now - shownAt < interval) return;
    shownAt = now;
    const line = label + describeProgress(progress);
    if (!terminal) return void write(`${line}\n`);
    write(`\r${line.slice(0, (stream!.columns || 80) - 1)}\x1b[K${progress.last ? "\n" : ""}`);
  };
}
