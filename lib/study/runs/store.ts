// The files of a run while it is being written.

import { dirname, join } from "node:path";
import { readInput, removeIfThere, replaceFile, statOf, storing, writeAll } from "../files.ts";
import type { Lock } from "../lock.ts";
import { createFolder, FRAMES_FOLDER, RUN_FILE, TRACE_FILE } from "./folder.ts";

/** A run waits for the disk only once it has cost more than this, in ms. */
const DURABLE_AFTER = 1000;
const LONGEST_ROW = 1 << 18;

/** A new run's files stay in memory until `settle`, so that a very short one writes each only once. */
export class RunStore {
  /** The length of the trace. */
  traceBytes = 0;
  /** The last row that the trace had when the run was resumed. */
  readonly lastRow: string = "";
  readonly #openedAt = performance.now();
  #draft: Map<string, Uint8Array | string> | undefined;
  #lock: Lock | undefined;
  #trace: Deno.FsFile | undefined;

  /** With `resumed`, it goes on in a folder whose lock is held, and drops the trace beyond `traceBytes`. */
  constructor(readonly folder: string, resumed?: { lock: Lock; traceBytes: number }) {
    if (!resumed) {
      this.#draft = new Map();
      return;
    }
    this.#lock = resumed.lock;
    const trace = this.#openTrace();
    this.traceBytes = Math.min(resumed.traceBytes, trace.statSync().size);
    trace.truncateSync(this.traceBytes);
    const tail = new Uint8Array(Math.min(this.traceBytes, LONGEST_ROW));
    trace.seekSync(this.traceBytes - tail.length, Deno.SeekMode.Start);
    trace.readSync(tail);
    trace.seekSync(this.traceBytes, Deno.SeekMode.Start);
    this.lastRow = new TextDecoder().decode(tail).trimEnd().split("\n").at(-1)!;
  }

  /** Makes the folder, if that is still to do. */
  settle(): void {
    const draft = this.#draft;
    if (!draft) return this.#lock!.confirm();
    this.#lock = createFolder(this.folder, (place) => {
      for (const below of new Set([FRAMES_FOLDER, ...[...draft.keys()].map((name) => dirname(name))])) {
        if (below !== ".") Deno.mkdirSync(join(place, below), { recursive: true });
      }
      // In a folder that was there already, the record must come last, and whole.
      for (const [name, data] of draft) {
        if (name === RUN_FILE) continue;
        Deno.writeFileSync(join(place, name), typeof data === "string" ? new TextEncoder().encode(data) : data);
      }
      replaceFile(join(place, RUN_FILE), draft.get(RUN_FILE)!);
    });
    this.#draft = undefined;
  }

  save(name: string, data: Uint8Array | string, isWorthWaiting = true): void {
    if (this.#draft) return void this.#draft.set(name, data);
    const path = join(this.folder, name);
    this.settle();
    if (name.includes("/")) storing(name, () => Deno.mkdirSync(dirname(path), { recursive: true }));
    replaceFile(path, data, isWorthWaiting && performance.now() - this.#openedAt > DURABLE_AFTER);
  }

  load(name: string): Uint8Array | undefined {
    const path = join(this.folder, name);
    this.settle();
    return statOf(path) && readInput(path);
  }

  remove(name: string): void {
    if (this.#draft) this.#draft.delete(name);
    else removeIfThere(join(this.folder, name));
  }

  appendToTrace(text: string): void {
    const bytes = new TextEncoder().encode(text);
    if (this.#draft) this.#draft.set(TRACE_FILE, `${this.#draft.get(TRACE_FILE) ?? ""}${text}`);
    else {
      this.settle();
      if (!this.#trace) this.#openTrace().seekSync(0, Deno.SeekMode.End);
      storing(join(this.folder, TRACE_FILE), () => writeAll(this.#trace!, bytes));
    }
    this.traceBytes += bytes.length;
  }

  close(): void {
    this.#trace?.close();
    this.#lock?.release();
  }

  #openTrace(): Deno.FsFile {
    const path = join(this.folder, TRACE_FILE);
    return this.#trace = storing(path, () => Deno.openSync(path, { read: true, write: true }));
  }
}
