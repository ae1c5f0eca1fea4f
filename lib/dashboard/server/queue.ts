import { join } from "node:path";
import { replaceFile, statOf, toJson } from "../../study/files.ts";
import type { ProblemData } from "../../study/problem/problem.ts";
import { readRun, RUN_FILE } from "../../study/runs/folder.ts";
import { type Request, RunWorker } from "../../study/runs/run_worker.ts";
import { nameOf } from "../../study/runs/runner.ts";
import type { Parent } from "../../study/runs/types.ts";
import { bareRun } from "./catalogue.ts";
import { HttpError } from "./http_error.ts";
import type { RunView } from "../messages.ts";

export const MAX_WAITING = 32;
const MAX_REMEMBERED = 100;

/** Runs problems in workers, one for each core, and keeps the rest waiting. */
export class RunQueue {
  /** The runs that have no folder to speak for them: waiting, being set up, or ended before they had one. */
  readonly unfiled = new Map<string, RunView>();
  readonly #waiting = new Map<string, Omit<Request, "threads">>();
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

  add(id: string, problem: ProblemData, parent?: Parent): void {
    const folder = join(this.root, id);
    this.#enter(id, { source: { data: problem, base: folder }, folder, parent }, bareRun(nameOf(problem), "queued"));
  }

  /** Goes on with the run in a folder. */
  resume(id: string, folder: string, run: RunView): void {
    this.#enter(id, { folder }, { ...run, status: "queued", error: undefined });
  }

  has(id: string): boolean {
    return this.#waiting.has(id) || this.#active.has(id);
  }

  stop(id: string): void {
    this.#active.get(id)?.worker.stop();
    const request = this.#waiting.get(id);
    this.#waiting.delete(id);
    if (request?.source) this.#note(id, { status: "stopped" });
    else if (request) this.unfiled.delete(id);
  }

  /** Stops all runs, and waits until they are saved. */
  async close(): Promise<void> {
    for (const id of [...this.#waiting.keys(), ...this.#active.keys()]) this.stop(id);
    await Promise.all([...this.#active.values()].map(({ ended }) => ended));
    for (const worker of this.#idle) worker.close();
  }

  #enter(id: string, request: Request, run: RunView): void {
    this.refuseIfFull();
    this.#waiting.set(id, request);
    this.unfiled.set(id, run);
    this.#startNext();
  }

  #note(id: string, change: Partial<RunView>): void {
    this.unfiled.set(id, { ...this.unfiled.get(id)!, ...change });
    const ended = [...this.unfiled.keys()].filter((other) => !this.has(other));
    if (ended.length > MAX_REMEMBERED) this.unfiled.delete(ended[0]);
  }

  #startNext(): void {
    const [next] = this.#waiting;
    if (!next || this.#idle.length === 0) return;
    const [id, request] = next;
    const worker = this.#idle.pop()!;
    // The server and the page need a core too, so only a lone run on a larger machine gets threads.
    const threads = this.#active.size === 0 && this.cores > 2 ? undefined : 1;
    this.#waiting.delete(id);
    const ended = worker.run({ ...request, threads }, () => this.unfiled.delete(id)).then(
      ({ error }) => {
        this.#active.delete(id);
        if (error) this.#fail(id, request.folder, error);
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
