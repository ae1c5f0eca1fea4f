// What the stages share that look at the spins and leave them as they are.

import type { AnalysisOptions } from "../../../mod.ts";
import { brief } from "../../checks.ts";
import { quantity, rare } from "../problem/keys.ts";
import type { Outcome, StageRun } from "./stage.ts";

export const gamma = rare(quantity("gyromagnetic", "positive"), "The gyromagnetic ratio.", "the electron's");

export const inGHz = (frequency: number): string => brief(frequency / 1e9, 6);

/** A list of figures, cut short if it is long. */
export function listed(figures: string[]): string {
  return figures.slice(0, 12).join(", ") + (figures.length > 12 ? ", …" : "");
}

/** Runs an analysis with the stage's progress and signal. One that is stopped starts again on a resume. */
export async function analysed(
  { sim, watch }: StageRun,
  work: (options: AnalysisOptions) => Partial<Outcome> | Promise<Partial<Outcome>>,
): Promise<Outcome> {
  const [mx, my, mz] = sim.meanSpin();
  const still = { maxTorque: sim.maxTorque(), maxDm: 0 };
  const state = {
    ...still,
    step: 0,
    evaluations: 0,
    time: 0,
    energy: sim.energy(),
    stepSize: 0,
    mx,
    my,
    mz,
    row: false,
  };
  const start = performance.now();
  const tell = (done: number, last = false) =>
    watch.onProgress?.({ ...state, seconds: (performance.now() - start) / 1000, done, last });
  try {
    tell(0);
    const found = await work({ signal: watch.signal, onProgress: tell });
    tell(1, true);
    return { converged: true, reason: "analysed", ...still, ...found };
  } catch (error) {
    if (!watch.signal?.aborted || error !== watch.signal.reason) throw error;
    return { converged: false, reason: "aborted", ...still };
  }
}
