// What the analyses of a relaxed state share: their common options, and the refusal of a state that is not at rest.

import { brief, checkFunction, checkPositive, checkSignal, refuse } from "../checks.ts";
import { gammaElectron } from "../constants.ts";
import type { Workspace } from "../engine/contract.ts";
import { complete, type Pausable } from "../pacing.ts";
import type { Sample } from "../sample.ts";
import { STATIONARY_TORQUE } from "./stability.ts";

/** What the analyses of small motions all take. */
export interface AnalysisOptions {
  /** The gyromagnetic ratio, in rad/(s T). Default the electron's. */
  gamma?: number;
  /** Told now and then roughly what part of the work is done, from 0 to 1. */
  onProgress?: (done: number) => void;
  /** Ends the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export const ANALYSIS_OPTIONS = ["gamma", "onProgress", "signal"];

export interface Analysis {
  workspace: Workspace;
  gamma: number;
  report(done: number): void;
}

export function requireRest(action: string, what: string, maxTorque: number, fix = "run minimise first"): void {
  if (maxTorque <= STATIONARY_TORQUE) return;
  refuse(action, `${what} is not relaxed, as it has ${brief(maxTorque)} T of torque; ${fix}`);
}

export async function analyse<Result>(
  action: string,
  sample: Sample,
  { gamma = gammaElectron, onProgress, signal }: AnalysisOptions,
  work: (analysis: Analysis) => Pausable<Result>,
): Promise<Result> {
  if (checkPositive(action, "gamma", gamma) < 1e7) {
    refuse(action, `gamma is ${gamma}; give it in rad/(s T), as the electron's 1.76e11, and not in m/(A s)`);
  }
  checkFunction(action, "onProgress", onProgress);
  checkSignal(action, signal);
  sample.requireSpins(action);
  if (sample.engine.freeSites === 0) refuse(action, "every spin is pinned; free at least one");
  return await sample.exclusively(action, async () => {
    const workspace = sample.engine.workspace();
    let reached = 0;
    const report = (done: number) => onProgress?.(reached = Math.min(1, Math.max(reached, done)));
    try {
      const result = await complete(work({ workspace, gamma, report }), signal);
      if (result === undefined) throw signal!.reason;
      return result;
    } finally {
      workspace.release();
    }
  });
}
