// The keys and steps that several kinds of stage share.

import { checkStability, type RunOptions, type RunResult, type Simulation } from "../../../mod.ts";
import { requireRoomToCheck, STATIONARY_TORQUE } from "../../analysis/stability.ts";
import { envelopeWarnings } from "../../drivers/run.ts";
import { sampleOf } from "../../simulation.ts";
import { flag, integer, number, optional, quantity, rare, type TableOf } from "../problem/keys.ts";
import { field } from "../problem/schema/common.ts";
import type { Outcome, StageRun } from "./stage.ts";

export const STOPPING = {
  stoppingTorque: optional(quantity("field", "positive"), "Stop at this largest torque.", "1e-6 T"),
  stoppingDm: rare(number("positive"), "Stop when no spin changes by more in a step."),
  stoppingSamples: rare(integer(1), "States in a row that must meet a criterion.", "1"),
  maxSteps: rare(integer(0), "Give up after this many steps.", "1000000"),
};

export const B = rare(field, "From this stage on, the applied field in place of the constant, uniform Zeeman terms.");

/** The last keys of a stage whose driver gives no verdict by itself. */
export const UNCHECKED = { B, checkStability: rare(flag, "Give the final state a verdict.", "false") };

type Stopping = TableOf<typeof STOPPING>;
type Unchecked = Stopping & TableOf<typeof UNCHECKED>;

export function criteriaOf({ stoppingTorque, stoppingDm, stoppingSamples, maxSteps }: Stopping): RunOptions {
  return { stoppingTorque, stoppingDm, stoppingSamples, maxSteps };
}

/** The options of a stage's one run, less the steps that it took before a resume. */
export function runOptionsOf(stage: Stopping, { watch, stepsDone }: StageRun): RunOptions {
  const maxSteps = stage.maxSteps === undefined ? undefined : Math.max(0, stage.maxSteps - stepsDone);
  return { ...criteriaOf(stage), ...watch, maxSteps };
}

function requireRoom(sim: Simulation): void {
  requireRoomToCheck("check stability", sampleOf(sim, "rehearse").hamiltonian(), 1);
}

export function rehearseMinimise(sim: Simulation): string[] {
  requireRoom(sim);
  return [...sim.warnings, ...envelopeWarnings(sampleOf(sim, "rehearse"))];
}

/** Starts a driver, with no steps. */
export async function rehearseDriver(
  stage: Unchecked,
  sim: Simulation,
  drive: (options: RunOptions) => Promise<RunResult>,
): Promise<string[]> {
  if (stage.checkStability) requireRoom(sim);
  return (await drive({ ...criteriaOf(stage), maxSteps: 0 })).warnings;
}

/** Adds a verdict, if the stage asks for one. */
export async function withVerdict(stage: Unchecked, { sim, watch }: StageRun, outcome: Outcome): Promise<Outcome> {
  if (!stage.checkStability || outcome.reason === "aborted") return outcome;
  const maxTorque = Math.max(STATIONARY_TORQUE, stage.stoppingTorque ?? 0);
  const { verdict, eigenvalues } = await checkStability(sim, { signal: watch.signal, maxTorque });
  if (watch.signal?.aborted) return { ...outcome, converged: false, reason: "aborted" };
  return { ...outcome, verdict, lowestEigenvalue: eigenvalues[0] };
}
