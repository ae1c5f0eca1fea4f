// Reading and writing files, with errors that name the file and the cause.

import { InputError } from "../checks.ts";
import { rewording } from "./errors.ts";

/** The system refused to store something. What was stored before is whole. */
class StorageError extends Error {
  override name = "StorageError";
}

function causeOf(error: unknown): string {
  if (error instanceof Deno.errors.NotFound) return "no such file or folder";
  return String((error as Error)?.message ?? error).replace(/ \(os error.*/s, "");
}

export function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) return undefined;
    throw new InputError(`${path}: ${causeOf(error)}`);
  }
}

/** The names in a folder, or none if there is no such folder. */
export function namesIn(folder: string): string[] {
  return statOf(folder)?.isDirectory ? Array.from(Deno.readDirSync(folder), ({ name }) => name) : [];
}

/** The numbers of the files that are named as 12.json is, for the `ending` ".json", ascending. */
export function numbersIn(folder: string, ending: string): number[] {
  return namesIn(folder).filter((name) => name.match(/^\d+(\..*)$/)?.[1] === ending).map((name) => parseInt(name))
    .sort((a, b) => a - b);
}

/** A user's file, refused before it is read if it has more than `limit` bytes. */
export function readInput(path: string, limit = 2 ** 31 - 1): Uint8Array<ArrayBuffer> {
  const info = statOf(path);
  if (!info) throw new InputError(`${path}: no such file`);
  if (!info.isFile) {
    throw new InputError(`${path}: it is ${info.isDirectory ? "a folder" : "not a plain file"}; give a file`);
  }
  if (info.size > limit) {
    throw new InputError(`${path}: it has ${info.size} bytes; the limit is ${Math.round(limit / 2 ** 20)} MiB`);
  }
  try {
    return Deno.readFileSync(path);
  } catch (error) {
    throw new InputError(`${path}: ${causeOf(error)}`);
  }
}

/** Does some work, and names a file in any refusal of its content. */
export function inFile<T>(path: string, work: () => T): T {
  return rewording(work, (error) => {
    if (error instanceof InputError && !error.message.startsWith(`${path}:`)) {
      error.message = `${path}: ${error.message}`;
    }
    return error;
  });
}

export function storing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || error instanceof StorageError) throw error;
    throw new StorageError(`Cannot write ${path}: ${causeOf(error)}`);
  }
}

export function writeAll(file: Deno.FsFile, data: Uint8Array | string): void {
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
  for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
}

export function nap(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

/** The waits between tries, in ms. */
const PATIENCE = [5, 10, 20, 40, 80, 160, 320, 640, 1280];

/** On Windows a rename fails for as long as another program, such as a virus scanner, has the file open. */
export function rename(from: string, to: string): void {
  for (const wait of PATIENCE) {
    try {
      return Deno.renameSync(from, to);
    } catch (error) {
      const isPassing = error instanceof Deno.errors.PermissionDenied || error instanceof Deno.errors.Busy ||
        /os error (5|16|32|33)\)/.test(String(error));
      if (!isPassing) throw error;
      nap(wait);
    }
  }
  Deno.renameSync(from, to);
}

/** Replaces a file all at once or not at all. `durable` also waits for the disk. One writer at a time may do so. */
export function replaceFile(path: string, data: Uint8Array | string | Generator<string>, durable = false): void {
  const partial = `${path}.partial`;
  storing(path, () => {
    const file = Deno.openSync(partial, { write: true, create: true, truncate: true });
    try {
      try {
        for (const piece of typeof data === "string" || data instanceof Uint8Array ? [data] : data) {
          writeAll(file, piece);
        }
        if (durable) file.syncDataSync();
      } finally {
        file.close();
      }
      rename(partial, path);
    } catch (error) {
      Deno.removeSync(partial);
      throw error;
    }
  });
}

export function removeIfThere(path: string): void {
  if (statOf(path)) storing(path, () => Deno.removeSync(path, { recursive: true }));
}

export function toJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

/** A name reduced to what is safe in any path. */
export function slugOf(name: string): string {
  return name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/[^a-z0-9]+/g, "-").slice(0, 40).replace(
    /^-|-$/g,
    "",
  ) || "run";
}
