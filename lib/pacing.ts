// Long computations give way to the event loop now and then, so that timers, signals and aborts arrive.

/** Work that can pause wherever it yields, and ends with a value. */
export type Pausable<T> = Generator<void, T>;

const SLICE_MS = 20;

/** `setImmediate` takes microseconds where a timer takes milliseconds. */
function nextTurn(): Promise<void> {
  const host = globalThis as { setImmediate?(callback: () => void): unknown };
  return new Promise((resolve) => host.setImmediate ? host.setImmediate(resolve) : setTimeout(resolve));
}

// Shared by all runs, so that a loop of many short ones gives way too.
let sliceStart = 0;

export function isPauseDue(now: number): boolean {
  return now - sliceStart > SLICE_MS;
}

export async function pause(): Promise<void> {
  await nextTurn();
  sliceStart = performance.now();
}

/** Does the work to its end, or gives undefined once the signal has aborted it. */
export async function complete<T>(work: Pausable<T>, signal: AbortSignal | undefined): Promise<T | undefined> {
  try {
    while (!signal?.aborted) {
      const next = work.next();
      if (next.done) return next.value;
      if (isPauseDue(performance.now())) await pause();
    }
  } finally {
    work.return(undefined as T);
  }
}
