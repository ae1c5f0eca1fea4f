// Helper threads. Workers are slow to start, so the process keeps them for all its samples. They hold no state between
// visits, never keep the process alive, and are never waited for: a task that no helper has claimed is done by the caller.

import type { Heap } from "./heap.ts";
import { EPOCH, FAILED, PRESENT, SLEEPERS } from "./kernels/abi.ts";
import { kernelModule } from "./module.ts";

interface NodeWorker {
  postMessage(message: unknown): void;
  on(event: string, listener: (error: unknown) => void): void;
  unref(): void;
}

interface Builtins {
  "node:worker_threads": { Worker: new (source: string, options: { eval: true }) => NodeWorker };
  "node:os": { availableParallelism(): number };
}

/** Work, in ms on one thread, after which starting the workers is worth their cost. */
const WORK_BEFORE_STARTING = 150;

/** A helper naps until its sample's next job. It leaves after this many, or as soon as another sample wants it. */
const NAPS = 50;
const NAP_MS = 0.2;

// Inline, because a worker from a URL needs a permission. The ballast is explained in heap.ts.
const WORKER_SOURCE = `
let ballast;
require("node:worker_threads").parentPort.on("message", ({ module, memory, index, sample, wantedBy }) => {
  const words = new Int32Array(memory.buffer);
  const awaitJob = (epoch) => {
    Atomics.add(words, ${SLEEPERS / 4}, 1);
    for (let naps = 0; naps < ${NAPS} && Atomics.load(wantedBy, 0) === sample; naps++) {
      if (Atomics.wait(words, ${EPOCH / 4}, epoch, ${NAP_MS}) !== "timed-out") break;
    }
    Atomics.sub(words, ${SLEEPERS / 4}, 1);
    return Atomics.load(words, ${EPOCH / 4}) !== epoch;
  };
  try {
    const { serve } = new WebAssembly.Instance(module, { env: { memory } }).exports;
    while (Atomics.load(wantedBy, 0) === sample && awaitJob(serve(index)));
  } catch {
    Atomics.store(words, ${FAILED / 4}, 1);
  }
  Atomics.store(words, ${PRESENT / 4} + index, 0);
  try { ballast = new ArrayBuffer(memory.buffer.byteLength); } catch {}
});`;

const pool = {
  workers: [] as (NodeWorker | undefined)[],
  unsharedWork: 0,
  samples: 0,
  /** Shared with the workers: the number of the sample that last had a job. */
  wantedBy: undefined as Int32Array | undefined,
};

function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  const host = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return host.process?.getBuiltinModule?.(name) as Builtins[Name] | undefined;
}

/** Browsers have no workers that a blocked caller can use. */
export function hasThreads(): boolean {
  return builtin("node:worker_threads") !== undefined;
}

export function coreCount(): number {
  return globalThis.navigator?.hardwareConcurrency ?? builtin("node:os")?.availableParallelism() ?? 1;
}

function workerAt(index: number): NodeWorker {
  if (pool.workers[index]) return pool.workers[index];
  const worker = new (builtin("node:worker_threads")!.Worker)(WORKER_SOURCE, { eval: true });
  // A worker that dies is replaced. If it held a task, the sample that waits for it reports the failure.
  const forget = () => pool.workers[index] === worker && (pool.workers[index] = undefined);
  worker.on("error", forget);
  worker.on("exit", forget);
  worker.unref();
  return pool.workers[index] = worker;
}

/** The helpers of one sample. */
export class Helpers {
  readonly #heap: Heap;
  readonly #number = pool.samples++ | 0;
  readonly #threads: number;
  readonly #eager: boolean;

  /** Unless `eager`, no worker is started until the process has done enough work to repay it. */
  constructor(heap: Heap, threads: number, eager: boolean) {
    this.#heap = heap, this.#threads = threads, this.#eager = eager;
  }

  /** Calls back those that have left. Tells whether a job of about `cost` ms should be shared. */
  invite(cost: number): boolean {
    if (!this.#eager && pool.workers.length === 0 && (pool.unsharedWork += cost) < WORK_BEFORE_STARTING) return false;
    const { i32, memory } = this.#heap, wantedBy = pool.wantedBy ??= new Int32Array(new SharedArrayBuffer(4));
    Atomics.store(wantedBy, 0, this.#number);
    for (let index = 1; index < this.#threads; index++) {
      if (Atomics.load(i32, PRESENT / 4 + index)) continue;
      const worker = workerAt(index);
      Atomics.store(i32, PRESENT / 4 + index, 1);
      worker.postMessage({ module: kernelModule(true), memory, index, sample: this.#number, wantedBy });
    }
    return true;
  }
}
