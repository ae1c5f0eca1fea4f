// A folder's writer holds a lock, which the system lets go however the writer ends. That tells a run in progress from
// one that was killed.

import { InputError } from "../checks.ts";
import { statOf, storing } from "./files.ts";

export const LOCK_FILE = ".lock";

/** Where a file system has no locks, a writer counts as alive for this long after it last touched the lock file. */
const SILENCE_MS = 120_000;

/** Undefined where the file system has no locks. */
function tryLock(file: Deno.FsFile, exclusive: boolean): boolean | undefined {
  try {
    return file.tryLockSync(exclusive);
  } catch {
    return undefined;
  }
}

export function isLocked(folder: string): boolean {
  const path = `${folder}/${LOCK_FILE}`, info = statOf(path);
  if (!info) return false;
  const file = Deno.openSync(path);
  try {
    return !(tryLock(file, false) ?? Date.now() - Number(info.mtime) > SILENCE_MS);
  } finally {
    file.close();
  }
}

export class Lock {
  readonly #file: Deno.FsFile;

  constructor(folder: string) {
    const path = `${folder}/${LOCK_FILE}`, nap = new Int32Array(new SharedArrayBuffer(4));
    this.#file = storing(path, () => Deno.openSync(path, { write: true, create: true }));
    // A reader holds the lock for an instant to test it.
    for (let attempt = 0; tryLock(this.#file, true) === false; attempt++) {
      Atomics.wait(nap, 0, 0, 10);
      if (attempt < 20) continue;
      this.#file.close();
      throw new InputError(`${folder}: another process is working in it; wait for it, or stop it first`);
    }
  }

  touch(): void {
    this.#file.utimeSync(new Date(), new Date());
  }

  release(): void {
    this.#file.close();
  }
}
