// How far the stage under way has come, for those who watch its folder.

import { join } from "node:path";
import { toJson } from "../files.ts";
import type { RunStore } from "./store.ts";
import type { RunProgress } from "./types.ts";

const PROGRESS_FILE = "progress.json";
const EVERY_MS = 500;

export class ProgressFile {
  /** Where this process took up the stage. */
  #first: { stage: number; done: number; at: number } | undefined;
  #writtenAt = 0;

  constructor(readonly store: RunStore) {}

  note(stage: number, done: number, now: number): void {
    if (this.#first?.stage !== stage) {
      this.#first = { stage, done, at: now };
      this.#writtenAt = now;
    }
    if (now - this.#writtenAt < EVERY_MS) return;
    this.#writtenAt = now;
    const gained = done - this.#first.done;
    const secondsLeft = gained > 0 ? (now - this.#first.at) / 1000 * (1 - done) / gained : undefined;
    this.store.save(PROGRESS_FILE, toJson({ stage, done, secondsLeft }), false);
  }

  clear(): void {
    this.store.remove(PROGRESS_FILE);
  }
}

export function readProgress(folder: string): RunProgress | undefined {
  try {
    const { stage, done, secondsLeft } = JSON.parse(Deno.readTextFileSync(join(folder, PROGRESS_FILE)));
    return { stage: Number(stage), done: Number(done), secondsLeft: Number(secondsLeft) || undefined };
  } catch {
    return undefined;
  }
}
