// Every kind of stage, by the name of its driver.

import { type ValueOf, variant } from "../problem/keys.ts";
import { annealStage } from "./anneal.ts";
import { dispersionStage } from "./dispersion.ts";
import { escapeRateStage } from "./escape_rate.ts";
import { gnebStage } from "./gneb.ts";
import { hysteresisStage } from "./hysteresis.ts";
import { lbfgsStage } from "./lbfgs.ts";
import { llgStage } from "./llg.ts";
import { minimiseStage } from "./minimise.ts";
import { monteCarloStage } from "./monte_carlo.ts";
import { spectrumStage } from "./spectrum.ts";
import { spinWavesStage } from "./spin_waves.ts";
import type { StageKind } from "./stage.ts";
import { steepestDescentStage } from "./steepest_descent.ts";

const KINDS = {
  minimise: minimiseStage,
  steepestDescent: steepestDescentStage,
  lbfgs: lbfgsStage,
  llg: llgStage,
  gneb: gnebStage,
  hysteresis: hysteresisStage,
  spinWaves: spinWavesStage,
  dispersion: dispersionStage,
  spectrum: spectrumStage,
  escapeRate: escapeRateStage,
  monteCarlo: monteCarloStage,
  anneal: annealStage,
};

export const STAGE = variant("Stages", "driver", KINDS);

export type StageTable = ValueOf<typeof STAGE>;

export const STAGE_KINDS: StageKind[] = Object.values(KINDS);

export const STAGE_NAMES: string[] = Object.keys(KINDS);

export function kindOf({ driver }: StageTable): StageKind {
  return KINDS[driver];
}

/** Of a stage's result. A script's has none. */
export function kindNamed(driver: string): StageKind | undefined {
  return Object.hasOwn(KINDS, driver) ? KINDS[driver as keyof typeof KINDS] : undefined;
}

/** The seed of a stage's noise, if it draws any. */
export function seedOf(stage: StageTable): number | undefined {
  return kindOf(stage).seedOf?.(stage);
}
