// The layout of a run folder, and reading one.

import { dirname, join, resolve } from "node:path";
import { InputError } from "../../checks.ts";
import { inFile, namesIn, readInput, removeIfThere, rename, slugOf, statOf, storing } from "../files.ts";
import { isLocked, Lock, LOCK_FILE } from "../lock.ts";
import { RUN_VERSION, type RunRecord } from "./types.ts";

export { TRACE_FILE } from "./trace_table.ts";

export const RUN_FILE = "run.json";
export const SPINS_FILE = "spins.ovf";
export const PICTURE_FILE = "spins.png";
export const FRAMES_FOLDER = "frames";

/** The folder that the dashboard lists. */
export function runsFolder(): string {
  const mayRead = Deno.permissions.querySync({ name: "env", variable: "SPINFALL_RUNS" }).state === "granted";
  return mayRead && Deno.env.get("SPINFALL_RUNS") || "runs";
}

/** A folder's name that no other run has: the run's name, the time, and a few random letters. */
export function freshName(name: string): string {
  const time = new Date().toISOString().replace(/[-:]|\..*/g, "").replace("T", "-");
  return `${slugOf(name)}-${time}-${crypto.randomUUID().slice(0, 6)}`;
}

export function refuseIfTaken(folder: string): void {
  const info = statOf(folder);
  if (!info || (info.isDirectory && namesIn(folder).length === 0)) return;
  const isRun = statOf(join(folder, RUN_FILE));
  throw new InputError(
    `${folder}: it ${isRun ? "holds a run" : "is in use"}, which is never overwritten; choose another${
      isRun ? ", or resume it" : ""
    }`,
  );
}

/** Makes a locked folder. A new one appears only when `fill` is done, so that no kill can leave it half made. */
export function createFolder(folder: string, fill: (place: string) => void): Lock {
  refuseIfTaken(folder);
  const inPlace = statOf(folder) !== undefined, target = resolve(folder);
  const place = inPlace ? folder : join(dirname(target), `.partial-${crypto.randomUUID()}`);
  return storing(folder, () => {
    Deno.mkdirSync(place, { recursive: true });
    // Windows cannot rename a folder that holds an open file.
    const early = inPlace || Deno.build.os !== "windows" ? new Lock(place) : undefined;
    try {
      if (namesIn(place).some((name) => name !== LOCK_FILE)) refuseIfTaken(folder);
      fill(place);
      if (!inPlace) rename(place, target);
      if (early) early.folder = folder;
      return early ?? new Lock(folder);
    } catch (error) {
      early?.release();
      if (!inPlace) removeIfThere(place), refuseIfTaken(folder);
      throw error;
    }
  });
}

/** One of our JSON files, of a version that this release can read. */
export function readVersioned<T>(path: string, newest: number, isWhole: (content: T) => boolean): T {
  return inFile(path, () => {
    const text = new TextDecoder().decode(readInput(path, 2 ** 27));
    let content;
    try {
      content = JSON.parse(text);
    } catch {
      throw new InputError("it is damaged: it is not JSON");
    }
    if (content?.version > newest) {
      throw new InputError(`it has version ${content.version}, and this Spinfall reads up to ${newest}; upgrade it`);
    }
    if (!Number.isInteger(content?.version) || !isWhole(content)) {
      throw new InputError("it is damaged: some of its keys are missing");
    }
    return content;
  });
}

function isWholeRun({ name, created, status, mesh, results, warnings }: RunRecord): boolean {
  const isResult = (result: RunRecord["results"][0]) =>
    typeof result?.energy === "number" && Array.isArray(result.meanSpin) && !!result.terms;
  return [name, created, status].every((text) => typeof text === "string") && mesh?.nx > 0 && Array.isArray(warnings) &&
    Array.isArray(results) && results.every(isResult);
}

/** The record of a run. One that says it is running, but whose process is gone, is `interrupted`. */
export function readRun(folder: string): RunRecord {
  if (!statOf(join(folder, RUN_FILE))) {
    throw new InputError(`${folder}: it is not a run folder, as it has no ${RUN_FILE}`);
  }
  const read = () => readVersioned(join(folder, RUN_FILE), RUN_VERSION, isWholeRun), record = read();
  if (record.status !== "running" || isLocked(folder)) return record;
  // It may have ended between the two looks.
  const again = read();
  return again.status === "running" ? { ...again, status: "interrupted" } : again;
}
