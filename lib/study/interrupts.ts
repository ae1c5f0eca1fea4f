/**
 * Gives some work a signal that Ctrl-C or a polite kill aborts, so that it can save first. A second one ends the
 * process at once.
 */
export async function untilInterrupted<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController(),
    signals: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT"] : ["SIGINT", "SIGTERM"];
  let firstAt = 0;
  const interrupt = () => {
    // A launcher such as npx may pass on the signal that the terminal has sent here too.
    if (controller.signal.aborted && performance.now() - firstAt > 500) Deno.exit(INTERRUPTED);
    firstAt ||= performance.now();
    controller.abort();
  };
  for (const signal of signals) Deno.addSignalListener(signal, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of signals) Deno.removeSignalListener(signal, interrupt);
  }
}

/** The shell's exit code for Ctrl-C. */
export const INTERRUPTED = 130;
