// The files that a sweep's problem names. Its points read copies, so that all start alike however long the sweep takes.

import { Buffer } from "node:buffer";
import { basename, join, resolve } from "node:path";
import { InputError } from "../../checks.ts";
import { isSpiritInput } from "../../formats/couplings/spirit_file.ts";
import { readInput, replaceFile, statOf, storing } from "../files.ts";
import { isTable } from "../problem/keys.ts";
import type { ProblemData } from "../problem/problem.ts";
import { spiritBytes } from "../runs/inputs.ts";
import { readStateBytes } from "../state_files.ts";
import type { SweepGrid } from "./grid.ts";

const FOLDER = "inputs";

/** A path as the problem gives it, and its copy's from the sweep's folder. */
export type Copy = [string, string];

function withPaths(part: unknown, change: (path: string) => string): unknown {
  if (Array.isArray(part)) return part.map((item) => withPaths(item, change));
  if (!isTable(part)) return part;
  const changed = (key: string, value: unknown) =>
    key === "path" && typeof value === "string" ? change(value.trim()) : withPaths(value, change);
  return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, changed(key, value)]));
}

function pathsOf(grid: SweepGrid): Set<string> {
  const paths = new Set<string>();
  const swept = grid.parameters.map(({ path, values }) => values.map((value) => ({ [path.at(-1)!]: value })));
  withPaths([grid.problemAt(0), swept], (path) => paths.add(path) && path);
  return paths;
}

function contentOf(path: string): Uint8Array {
  const bytes = readStateBytes(path);
  return isSpiritInput(bytes) ? spiritBytes(path) : bytes;
}

export function refuseChanged(original: string, copy: string): void {
  if (!statOf(original) || Buffer.compare(contentOf(original), readInput(copy)) === 0) return;
  throw new InputError(
    `${original}: it has changed since the sweep began, and one table must not mix two starts; ` +
      `put it back from ${copy}, or choose another folder`,
  );
}

/** Copies the files that have no copy yet, and refuses one that differs from its copy. A missing one fails its points. */
export function keepCopies(folder: string, base: string, grid: SweepGrid, known: Copy[]): Copy[] {
  const copies = new Map(known);
  for (const [path, copy] of copies) refuseChanged(resolve(base, path), join(folder, copy));
  for (const path of pathsOf(grid)) {
    if (copies.has(path) || !statOf(resolve(base, path))) continue;
    const copy = `${FOLDER}/${copies.size}-${basename(path).replace(/[^\w.-]/g, "_").slice(-80)}`;
    let content;
    try {
      content = contentOf(resolve(base, path));
    } catch (error) {
      if (error instanceof InputError) continue;
      throw error;
    }
    storing(folder, () => Deno.mkdirSync(join(folder, FOLDER), { recursive: true }));
    replaceFile(join(folder, copy), content, true);
    copies.set(path, copy);
  }
  return [...copies];
}

export function readingCopies(data: ProblemData, folder: string, known: Copy[]): ProblemData {
  const copies = new Map(known);
  return withPaths(data, (path) => copies.has(path) ? resolve(folder, copies.get(path)!) : path) as ProblemData;
}
