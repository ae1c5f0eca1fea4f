import { checkBoolean, checkFunction, checkInteger, checkSignal } from "../../checks.ts";
import { coreCount } from "../../engine/threads.ts";
import { RunWorker } from "../runs/run_worker.ts";
import { countPoints, type SweepCounts, type SweepFolder } from "./folder.ts";

/** How a sweep is run on this machine. */
export interface LocalSweepOptions {
  /** Points to run at once. Default: the number of cores. */
  jobs?: number;
  /** Whether to run again the points that failed. Default false. */
  retry?: boolean;
  /** Called at the start and after each point. */
  onProgress?: (counts: SweepCounts) => void;
  /** Stops the sweep. Running it again does what is missing. */
  signal?: AbortSignal;
}

const SUMMARY_MS = 500;

export async function runLocally(sweep: SweepFolder, options: LocalSweepOptions): Promise<SweepCounts> {
  const action = "run a sweep", { onProgress, signal } = options;
  const jobs = checkInteger(action, "jobs", options.jobs ?? coreCount(), 1, 1024),
    retry = checkBoolean(action, "retry", options.retry ?? false);
  checkFunction(action, "onProgress", onProgress);
  checkSignal(action, signal);
  const lock = sweep.lock(), workers: RunWorker[] = [], stop = () => workers.forEach((worker) => worker.stop());
  signal?.addEventListener("abort", stop);
  try {
    sweep.keepInputs();
    const points = sweep.readPoints();
    const queue = sweep.toRun(points, retry).reverse();
    let summaryDue = 0;
    const report = () => {
      const start = performance.now();
      onProgress?.(countPoints(points));
      if (start < summaryDue) return;
      lock.confirm();
      sweep.writeSummary(points);
      summaryDue = start + Math.max(SUMMARY_MS, 50 * (performance.now() - start));
    };
    const work = async (worker: RunWorker) => {
      try {
        for (let point; !signal?.aborted && (point = queue.pop()) !== undefined;) {
          const request = sweep.begin(point);
          const { error } = request ? await worker.run(request) : {};
          if (error) sweep.noteFailure(point, error);
          points[point] = sweep.readPoint(point);
          report();
        }
      } finally {
        // If this ends by an error, the other workers take no more points.
        queue.length = 0;
      }
    };
    report();
    workers.push(...Array.from({ length: Math.min(jobs, queue.length) }, () => new RunWorker()));
    const failure = (await Promise.allSettled(workers.map(work))).find((ending) => ending.status === "rejected");
    if (failure) throw failure.reason;
    sweep.writeSummary(points);
    return countPoints(points);
  } finally {
    signal?.removeEventListener("abort", stop);
    for (const worker of workers) worker.close();
    lock.release();
  }
}
