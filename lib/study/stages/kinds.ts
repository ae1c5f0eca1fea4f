// Every kind of stage, by the name of its driver.

import { type ValueOf, variant } from "../problem/keys.ts";
import { gnebStage } from "./gneb.ts";
import { hysteresisStage } from "./hysteresis.ts";
import { lbfgsStage } from "./lbfgs.ts";
import { llgStage } from "./llg.ts";
import { minimiseStage } from "./minimise.ts";
import type { StageKind } from "./stage.ts";
import { steepestDescentStage } from "./steepest_descent.ts";

const KINDS = {
  minimise: minimiseStage,
  steepestDescent: steepestDescentStage,
  lbfgs: lbfgsStage,
  llg: llgStage,
  gneb: gnebStage,
  hysteresis: hysteresisStage,
};

export const STAGE = variant("Stages", "driver", KINDS);

export type StageTable = ValueOf<typeof STAGE>;

export const STAGE_KINDS: StageKind[] = Object.values(KINDS);

export function kindOf({ driver }: StageTable): StageKind {
  return KINDS[driver];
}

/** The seed of a stage's noise, if it draws any. */
export function seedOf(stage: StageTable): number | undefined {
  return kindOf(stage).seedOf?.(stage);
}
