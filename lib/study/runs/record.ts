import { join } from "node:path";
import { checkFunction, checkOptions, checkSignal, refuse, show } from "../../checks.ts";
import type { Observer, Progress, RunResult } from "../../drivers/options.ts";
import { sampleOf, type Simulation } from "../../simulation.ts";
import { INTERRUPTED, untilInterrupted } from "../interrupts.ts";
import { freshName, runsFolder } from "./folder.ts";
import { Recorder } from "./recorder.ts";

/** Options of {@link record}. */
export interface RecordOptions {
  /** The run's name. Default "Script". */
  name?: string;
  /** A new or empty folder. Default: a new one in `SPINFALL_RUNS` or `runs`, which the dashboard lists. */
  out?: string;
  /** More columns for trace.csv. */
  observe?: Observer;
  /** Called as well as the recorder's own. */
  onProgress?: (progress: Progress) => void;
  /** Stops the run. With one given, Ctrl-C is left to the script. */
  signal?: AbortSignal;
}

/** What a recorded driver must be given among its run options. */
export interface RecordedRun {
  /** Writes the trace and the checkpoints. */
  onProgress: (progress: Progress) => void;
  /** Aborted by Ctrl-C. */
  signal: AbortSignal;
}

/**
 * Records a script's run in a run folder, which the dashboard shows live. `work` passes `run` to one or more drivers and
 * returns the last result. Ctrl-C saves the run as stopped and then ends the script.
 *
 * @example
 * ```ts ignore
 * const result = await record(sim, { name: "Disk" }, (run) => minimise(sim, { ...run, stoppingTorque: 1e-8 }));
 * ```
 */
export async function record<Result extends RunResult>(
  sim: Simulation,
  options: RecordOptions,
  work: (run: RecordedRun) => Promise<Result>,
): Promise<Result> {
  const action = "record a run";
  sampleOf(sim, action).requireSpins(action);
  checkOptions(action, options, ["name", "out", "observe", "onProgress", "signal"]);
  const { name = "Script", observe, onProgress } = options;
  for (const [key, text] of Object.entries({ name, out: options.out ?? "" })) {
    if (typeof text !== "string") refuse(action, `${key} is ${show(text)}; give text`);
  }
  for (const [key, value] of Object.entries({ observe, onProgress, "the work": work ?? null })) {
    checkFunction(action, key, value);
  }
  checkSignal(action, options.signal);

  let result!: Result, interrupted = false;
  const run = async (signal: AbortSignal) => {
    const folder = options.out ?? join(runsFolder(), freshName(name));
    const recorder = Recorder.create(folder, { name, problem: null, warnings: sim.warnings }, {
      sim,
      observe,
      film: true,
    });
    let heard = false;
    await recorder.complete(async () => {
      result = await work({
        signal,
        onProgress: (progress) => (heard = true, recorder.onProgress(progress), onProgress?.(progress)),
      });
      if (!heard || !result?.reason) {
        refuse(action, "the work must pass `run` to a driver and return its result, as in (run) => minimise(sim, run)");
      }
      recorder.endStage("script", result);
      interrupted = signal.aborted;
      return result.reason === "aborted" ? "stopped" : "done";
    });
  };
  if (options.signal) await run(options.signal);
  else await untilInterrupted(run).then(() => interrupted && Deno.exit(INTERRUPTED));
  return result;
}
