// What the minimisers share about turning spins.

import type { Engine, Vector } from "../engine/contract.ts";

/** The most that a spin turns in one safeguarded step, in radians. Longer steps can jump over a ridge. */
export const MAX_TURN = 0.3;

const STEPS_BETWEEN_RENORMALISING = 256;

/** How far a unit spin moves in `Engine.rotate`, when its step times its direction has the given length. */
export function chord(length: number): number {
  return 2 / Math.sqrt(1 + 4 / (length * length));
}

/** Rotations keep the length of a spin only to rounding, which adds up. */
export function renormaliseNowAndThen(engine: Engine, spins: Vector, step: number): void {
  if ((step + 1) % STEPS_BETWEEN_RENORMALISING === 0) engine.combineUnit(spins, { vectors: [spins], weights: [1] });
}
