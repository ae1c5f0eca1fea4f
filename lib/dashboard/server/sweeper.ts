import type { SweepFolder } from "../../study/sweeps/folder.ts";
import { runLocally } from "../../study/sweeps/local.ts";
import { HttpError } from "./http_error.ts";

/** Runs one sweep at a time. */
export class Sweeper {
  #active: { id: string; controller: AbortController; ended: Promise<unknown> } | undefined;
  #failure: { id: string; error: string } | undefined;

  constructor(readonly jobs: number) {}

  /** Its folder is there when this returns. */
  start(id: string, sweep: SweepFolder): void {
    if (this.#active) throw new HttpError(409, "Another sweep is running here; stop it, or let it finish");
    sweep.lock().release();
    const controller = new AbortController();
    const ended = runLocally(sweep, { jobs: this.jobs, signal: controller.signal })
      .catch(({ message }) => this.#failure = { id, error: message })
      .finally(() => this.#active = undefined);
    this.#failure = undefined;
    this.#active = { id, controller, ended };
  }

  newsOf(id: string): { stoppable: boolean; error?: string } {
    return { stoppable: this.#active?.id === id, error: this.#failure?.id === id ? this.#failure.error : undefined };
  }

  /** Waits until its points are saved. */
  async stop(): Promise<void> {
    this.#active?.controller.abort();
    await this.#active?.ended;
  }
}
