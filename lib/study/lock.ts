// A folder's writer holds a lock, which the system lets go however the writer ends. That tells a run in progress from
// one that was killed. On some shared file systems a lock binds one node only, so the lock file also names the writer's
// host and has its heartbeat, which is all that other hosts go by.

import { InputError } from "../checks.ts";
import { nap, statOf, storing, writeAll } from "./files.ts";
import { tooOld } from "./runtime.ts";

export const LOCK_FILE = ".lock";

const BEAT_MS = 5000;
/** A writer counts as alive for this long after its last beat. That allows for a slow step, and for clocks that differ. */
const SILENCE_MS = 120_000;

interface Writer {
  /** Empty if it had no permission to ask. */
  host: string;
  token: string;
  beat: number;
}

function hostName(): string {
  return Deno.permissions.querySync({ name: "sys", kind: "hostname" }).state === "granted" ? Deno.hostname() : "";
}

/** Undefined where the file system has no locks. */
function tryLock(file: Deno.FsFile, exclusive: boolean): boolean | undefined {
  try {
    return file.tryLockSync(exclusive);
  } catch {
    return undefined;
  }
}

/** Opening the file afresh is what makes a network file system show another node's last write. */
function writerIn(path: string): Writer | undefined {
  try {
    return JSON.parse(Deno.readTextFileSync(path)) ?? undefined;
  } catch {
    return undefined;
  }
}

/** A writer that a free lock does not rule out, and whose heart still beats. */
function unseenWriter(path: string, hasLocks: boolean): Writer | undefined {
  const writer = writerIn(path);
  if (!writer || (hasLocks && [hostName(), ""].includes(writer.host))) return undefined;
  return Date.now() - writer.beat < SILENCE_MS ? writer : undefined;
}

export function isLocked(folder: string): boolean {
  const path = `${folder}/${LOCK_FILE}`;
  if (!statOf(path)) return false;
  const file = Deno.openSync(path);
  const isFree = tryLock(file, false);
  file.close();
  return isFree === false || unseenWriter(path, isFree === true) !== undefined;
}

export class Lock {
  readonly #file: Deno.FsFile;
  readonly #writer: Writer = { host: hostName(), token: crypto.randomUUID(), beat: 0 };
  readonly #timer: ReturnType<typeof setInterval>;
  #isLost = false;
  #isReleased = false;

  /** `folder` changes if the folder is renamed. */
  constructor(public folder: string) {
    const complaint = tooOld(Deno.version.deno);
    if (complaint) throw new Error(complaint);
    this.#file = storing(this.#path, () => Deno.openSync(this.#path, { write: true, create: true }));
    let isHeld = tryLock(this.#file, true);
    // A reader holds the lock for an instant to test it.
    for (let attempt = 0; isHeld === false && attempt < 20; attempt++) {
      nap(10);
      isHeld = tryLock(this.#file, true);
    }
    const other = isHeld === false ? undefined : unseenWriter(this.#path, isHeld === true);
    if (isHeld === false || other) {
      this.#file.close();
      const fix = other ? `, or if it is gone wait ${SILENCE_MS / 60_000} minutes` : " first";
      const where = other?.host ? ` on ${other.host}` : "";
      throw new InputError(`${folder}: another process${where} is working in it; wait for it, or stop it${fix}`);
    }
    storing(this.#path, () => this.#write(false));
    this.#timer = setInterval(() => this.#beat(), BEAT_MS);
    Deno.unrefTimer(this.#timer);
  }

  /** Throws if another host has taken the folder over, as after this process was suspended. */
  confirm(): void {
    if (Date.now() - this.#writer.beat > BEAT_MS / 5) this.#beat();
    if (this.#isLost) throw new Error(`${this.folder}: another process has taken it over, so this one stops`);
  }

  release(): void {
    if (this.#isReleased) return;
    this.#isReleased = true;
    clearInterval(this.#timer);
    try {
      if (!this.#isLost) this.#file.truncateSync(0);
    } catch { /* Other hosts then wait for the silence. */ }
    this.#file.close();
  }

  get #path(): string {
    return `${this.folder}/${LOCK_FILE}`;
  }

  #beat(): void {
    const { token = this.#writer.token } = writerIn(this.#path) ?? {};
    this.#isLost ||= token !== this.#writer.token;
    try {
      if (!this.#isLost) this.#write(true);
    } catch { /* A disk that is full shows at the next checkpoint. */ }
  }

  /** In one write of one length, so that no reader sees half of it. */
  #write(isLasting: boolean): void {
    this.#writer.beat = Date.now();
    this.#file.seekSync(0, Deno.SeekMode.Start);
    writeAll(this.#file, JSON.stringify(this.#writer).padEnd(400));
    // A first beat is sent by closing a handle, which on a local disk costs no wait.
    if (isLasting) this.#file.syncDataSync();
    else Deno.openSync(this.#path, { write: true }).close();
  }
}
