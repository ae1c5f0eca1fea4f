import { join } from "node:path";
import { replaceFile, statOf, toJson } from "../../study/files.ts";
import type { ProblemData } from "../../study/problem/problem.ts";
import { readRun, RUN_FILE } from "../../study/runs/folder.ts";
import { RunWorker } from "../../study/runs/run_worker.ts";
import { nameOf } from "../../study/runs/runner.ts";
import { bareRun } from "./catalogue.ts";
import { HttpError } from "./http_error.ts";
import type { RunView } from "../messages.ts";

export const MAX_WAITING = 32;
const MAX_REMEMBERED = 100;

/** Runs problems in workers, one for each core, and keeps the rest waiting. */
export class RunQueue {
  /** The runs that have no folder to speak for them: waiting, being set up, or ended before they had one. */
  readonly unfiled = new Map<string, RunView>();
  readonly #waiting = new Map<string, ProblemData>();
  readonly #active = new Map<string, { worker: RunWorker; ended: Promise<void> }>();
  /** Kept between runs, since their kernels are compiled. */
  readonly #idle: RunWorker[];

  constructor(readonly root: string, readonly cores: number, makeWorker = () => new RunWorker()) {
    this.#idle = Array.from({ length: cores }, makeWorker);
  }

  refuseIfFull(): void {
    if (this.#waiting.size >= MAX_WAITING) {
      throw new HttpError(429, `${MAX_WAITING} runs are waiting, which is the limit; stop some, or let them finish`);
    }
  }

  add(id: string, problem: ProblemData): void {
    this.refuseIfFull();
    this.#waiting.set(id, problem);
    this.unfiled.set(id, bareRun(nameOf(problem), "queued"));
    this.#startNext();
  }

  has(id: string): boolean {
    return this.#waiting.has(id) || this.#active.has(id);
  }

  stop(id: string): void {
    this.#active.get(id)?.worker.stop();
    if (this.#waiting.delete(id)) this.#note(id, { status: "stopped" });
  }

  /** Stops all runs, and waits until they are saved. */
  async close(): Promise<void> {
    for (const id of [...this.#waiting.keys(), ...this.#active.keys()]) this.stop(id);
    await Promise.all([...this.#active.values()].map(({ ended }) => ended));
    for (const worker of this.#idle) worker.close();
  }

  #note(id: string, change: Partial<RunView>): void {
    this.unfiled.set(id, { ...this.unfiled.get(id)!, ...change });
    const ended = [...this.unfiled.keys()].filter((other) => !this.has(other));
    if (ended.length > MAX_REMEMBERED) this.unfiled.delete(ended[0]);
  }

  #startNext(): void {
    const [next] = this.#waiting;
    if (!next || this.#idle.length === 0) return;
    const [id, data] = next, worker = this.#idle.pop()!, folder = join(this.root, id);
    // The server and the page need a core too, so only a lone run on a larger machine gets threads.
    const threads = this.#active.size === 0 && this.cores > 2 ? undefined : 1;
    this.#waiting.delete(id);
    const ended = worker.run({ source: { data, base: folder }, folder, threads }, () => this.unfiled.delete(id)).then(
      ({ error }) => {
        this.#active.delete(id);
        if (error) this.#fail(id, folder, error);
        this.#idle.push(worker);
        this.#startNext();
      },
    );
    this.#active.set(id, { worker, ended });
    this.#note(id, { status: "running" });
  }

  #fail(id: string, folder: string, error: string): void {
    if (this.unfiled.has(id)) return this.#note(id, { status: "failed", error });
    try {
      if (statOf(folder)) replaceFile(join(folder, RUN_FILE), toJson({ ...readRun(folder), status: "failed", error }));
    } catch { /* A folder that cannot be written shows as interrupted. */ }
  }
}
