import { InputError } from "../../checks.ts";
import { type Issue, ProblemError } from "../../study/problem/problem.ts";
import { moduleUrl } from "../../study/runtime.ts";
import type { ERRANDS } from "./errand_worker.ts";
import { HttpError } from "./http_error.ts";

type Known = typeof ERRANDS;

export type ErrandReply = { value: unknown } | { error: string; isInput: boolean; issues?: Issue[] };

const MAX_WAITING = 16;

/** Does in a worker, one at a time, what would hold up the server. */
export class Errands {
  #worker: Worker | undefined;
  #last: Promise<unknown> = Promise.resolve();
  #waiting = 0;

  run<Name extends keyof Known>(
    name: Name,
    seconds: number,
    ...args: Parameters<Known[Name]>
  ): Promise<Awaited<ReturnType<Known[Name]>>> {
    if (this.#waiting >= MAX_WAITING) return Promise.reject(new HttpError(429, "The dashboard is busy; try again"));
    this.#waiting++;
    const turn = this.#last.then(() => this.#ask({ name, args }, seconds)).finally(() => this.#waiting--);
    this.#last = turn.catch(() => {});
    return turn as Promise<Awaited<ReturnType<Known[Name]>>>;
  }

  close(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }

  async #ask(errand: unknown, seconds: number): Promise<unknown> {
    const worker = this.#worker ??= new Worker(moduleUrl("lib/dashboard/server/errand_worker"), { type: "module" });
    const { promise, resolve, reject } = Promise.withResolvers<ErrandReply>();
    const giveUp = (error: Error) => {
      this.close();
      reject(error);
    };
    const late = new HttpError(503, `It takes over ${seconds} s, which is too long for the dashboard; use the command`);
    const timer = setTimeout(() => giveUp(late), 1000 * seconds);
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      giveUp(new Error(`Its worker crashed: ${event.message}`));
    };
    worker.postMessage(errand);
    const reply = await promise.finally(() => clearTimeout(timer));
    if ("value" in reply) return reply.value;
    throw reply.issues
      ? new ProblemError(reply.issues)
      : reply.isInput
      ? new InputError(reply.error)
      : new Error(reply.error);
  }
}
