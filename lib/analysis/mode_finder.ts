import type { Vector } from "../engine/contract.ts";
import type { Pausable } from "../pacing.ts";

export interface Eigenvalue {
  /** In T. It is never below the true lowest one. */
  value: number;
  /** A true eigenvalue lies within this of `value`. */
  residual: number;
  converged: boolean;
}

/** How exactly a mode is wanted. */
export interface Accuracy {
  /** The residual asked for, as a part of the eigenvalue. */
  tolerance: number;
  /** Differences under this, in T, do not matter. */
  blur: number;
  /** Only the side of `blur` on which the eigenvalue lies is needed, and its size within `tolerance` if it is above. */
  forVerdict?: boolean;
}

/**
 * The Hessian's lowest modes, one after another, each in the space that the earlier ones leave: so a repeated eigenvalue
 * is found as often as it occurs.
 */
export interface ModeFinder {
  /** Unit vectors, in the order found. */
  readonly modes: Vector[];
  /** Finds the next eigenvalue, and keeps its mode too if `wantsMode` says so. */
  next(wantsMode: (eigenvalue: Eigenvalue) => boolean): Pausable<Eigenvalue>;
}
