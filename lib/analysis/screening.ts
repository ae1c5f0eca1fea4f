// A proof, up to a small chance, that H + shift has no negative mode: conjugate gradients on (H + shift) x = noise.
// While every direction has a positive curvature, the residual keeps its whole share of any negative mode. So once the
// residual is far smaller than the share that noise has in every mode, there is none. This holds however localised the
// mode is and however light its sites are.

import type { Hessian, Preconditioner, Turn, Vector } from "../engine/contract.ts";
import type { Pausable } from "../pacing.ts";
import { eigenvalueAbove } from "./tridiagonal.ts";

/** A mode goes unseen only if the noise holds under this part of its usual share, which is about as rare. */
const FAINT = 0.01;
const MAX_ITERATIONS = 100_000;

/** A known mode, which is raised by `height`, in T, so that it is not found again. */
export interface Lift {
  mode: Vector;
  height: number;
}

export interface Screened {
  finished: boolean;
  /** The distance between the two lowest distinct eigenvalues of P (H + shift) that were seen, and 1 at most. */
  spacing: number;
}

/** Eigenvalues nearer than this ratio count as one. */
const DISTINCT = 1.02;

function spacingOf(diagonal: number[], below: number[]): number {
  const lowest = eigenvalueAbove(diagonal, below, 1e-20, 1);
  return eigenvalueAbove(diagonal, below, DISTINCT * lowest, lowest + 1) - lowest;
}

/** `start` gets a direction of negative curvature if there is one, or else x, in which the lowest modes stand out. */
export function* screen(
  hessian: Hessian,
  preconditioner: Preconditioner,
  shift: number,
  lifts: Lift[],
  start: Vector,
): Pausable<Screened> {
  const { spins, hamiltonian: { engine } } = hessian;
  const workspace = engine.workspace();
  try {
    const [residual, change, direction, solution] = [0, 1, 2, 3].map(() => preconditioner.turn(workspace));
    const modes = lifts.map(({ mode }) => mode);
    const lifted: Turn[] = modes.map(() => preconditioner.turn(workspace));
    modes.forEach((mode, index) => preconditioner.asResidual(lifted[index], mode, spins));
    const faint = FAINT ** 2 * preconditioner.noise(change, start, lifts.length + 1);
    let norm = preconditioner.relieve(residual, 1, change, spins, [], []);
    // The Lanczos matrix that lies behind the iteration.
    const diagonal: number[] = [];
    const below: number[] = [];
    let kept = 0;
    let carried = 0;
    // The least that any polynomial of this degree leaves of the residual is 1 / Σ (1 / norm).
    for (let inverses = 1 / norm, count = 0; inverses * faint < 1; inverses += 1 / norm) {
      if (++count > MAX_ITERATIONS) return { finished: false, spacing: 1 };
      preconditioner.combine(direction, { vectors: [change, direction], weights: [1, kept] });
      let curvature = preconditioner.bend(hessian, shift, direction, start, change);
      if (modes.length > 0) {
        const shares = engine.dots(start, modes, []);
        const weights = shares.map((share, index) => share * lifts[index].height);
        curvature += weights.reduce((sum, weight, index) => sum + weight * shares[index], 0);
        preconditioner.combine(change, { vectors: [change, ...lifted], weights: [1, ...weights] });
      }
      if (!(curvature > 0)) return { finished: true, spacing: 1 };
      const step = norm / curvature;
      preconditioner.combine(solution, { vectors: [solution, direction], weights: [1, step] });
      const next = Math.max(0, preconditioner.relieve(residual, -step, change, spins, [], []));
      kept = next / norm;
      norm = next;
      diagonal.push(1 / step + carried);
      below.push(Math.sqrt(kept) / step);
      carried = kept / step;
      yield;
    }
    preconditioner.combine(solution, { vectors: [solution, change], weights: [1, 1] });
    preconditioner.expand(start, solution, spins);
    return { finished: true, spacing: spacingOf(diagonal, below) };
  } finally {
    workspace.release();
  }
}
