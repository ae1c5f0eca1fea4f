import type { ProblemSource } from "../problem/problem.ts";
import { moduleUrl } from "../runtime.ts";
import type { Parent } from "./types.ts";

export interface Request {
  /** Without one, the run in the folder goes on. */
  source?: ProblemSource;
  folder: string;
  parent?: Parent;
  threads?: number;
  film?: boolean;
}

export interface Ending {
  error?: string;
}

export type Reply = "started" | Ending;

/** A thread that runs one problem at a time. If it crashes, that run alone ends in an error, and the next gets a new one. */
export class RunWorker {
  #worker: Worker | undefined;

  constructor(readonly script: URL = moduleUrl("lib/study/runs/worker")) {}

  run(request: Request, onStart?: () => void): Promise<Ending> {
    const worker = this.#worker ??= new Worker(this.script, { type: "module" });
    return new Promise((resolve) => {
      worker.onmessage = ({ data }: MessageEvent<Reply>) => data === "started" ? onStart?.() : resolve(data);
      worker.onerror = (event) => {
        event.preventDefault();
        this.close();
        resolve({ error: `Its worker crashed: ${event.message}` });
      };
      worker.postMessage(request);
    });
  }

  stop(): void {
    this.#worker?.postMessage("stop");
  }

  close(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}
