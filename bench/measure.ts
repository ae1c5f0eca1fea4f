// Timing, other programs, and tables.

import { fileURLToPath } from "node:url";
import { brief } from "../lib/checks.ts";

export const CORES = navigator.hardwareConcurrency;

export const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

export function printTable(title: string, head: string[], rows: (string | number)[][]): void {
  const lines = [head, head.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.map((cell) => typeof cell === "number" ? brief(cell) : cell).join(" | ")} |`);
  console.log(`\n${title}\n\n${lines.join("\n")}`);
}

export async function seconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** The least value of each measurement. They take turns, so that all meet the same load. */
export async function leastOf(rounds: number, ...measurements: (() => number | Promise<number>)[]): Promise<number[]> {
  const least = measurements.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [at, measure] of measurements.entries()) least[at] = Math.min(least[at], await measure());
  }
  return least;
}

/** The last line that a program prints, as JSON. */
export async function answerOf<T>(command: string, args: (string | number)[], env = {}): Promise<T> {
  const { success, stdout, stderr } = await new Deno.Command(command, { args: args.map(String), env }).output();
  const lastLine = (bytes: Uint8Array) => new TextDecoder().decode(bytes).trim().split("\n").at(-1)!;
  if (!success) throw new Error(`${command} ${args.join(" ")} failed: ${lastLine(stderr)}`);
  return JSON.parse(lastLine(stdout) || "null");
}

/** A measurement of `alone.ts`, in a process of its own. */
export function alone<T>(...args: (string | number)[]): Promise<T> {
  return answerOf(Deno.execPath(), ["run", "-A", "--quiet", pathOf("alone.ts"), ...args]);
}

/** A measurement by an installed peer, or undefined if it is not installed. */
export async function peer<T>(name: string, threads: number, ...args: (string | number)[]): Promise<T | undefined> {
  const python = Deno.env.get("PYTHON") ?? "python3";
  try {
    return await answerOf<T>(python, [pathOf(`peers/time_${name}.py`), ...args], { OMP_NUM_THREADS: String(threads) });
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound) && !/ModuleNotFoundError/.test(String(error))) throw error;
    console.error(`${python} cannot import ${name}, so its figures are left out. Set PYTHON or PYTHONPATH.`);
  }
}

/** The least time of a measurement before and after a peer's, which is too long to take turns with. */
export async function around<T>(
  rounds: number,
  ours: () => Promise<number>,
  theirs: () => Promise<T>,
): Promise<[number, T]> {
  const [before] = await leastOf(rounds, ours), answer = await theirs(), [after] = await leastOf(rounds, ours);
  return [Math.min(before, after), answer];
}

/** A peer's figure, and how many times ours it is. */
export function against(theirs: number | undefined, ours: number): (string | number)[] {
  return theirs === undefined ? ["-", "-"] : [theirs, theirs / ours];
}
