// A proof, up to a small chance, that H + shift has no negative mode: conjugate gradients on (H + shift) x = noise.
// While every direction has a positive curvature, the residual keeps its whole share of any negative mode. So once the
// residual is far smaller than the share that noise has in every mode, there is none. This holds however localised the
// mode is and however light its sites are.

import type { Hessian, Preconditioner, Turn, Vector } from "../engine/contract.ts";
import type { Pausable } from "../pacing.ts";
import { SeenModes } from "./seen_modes.ts";
import { Slides } from "./slides.ts";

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
  /** The distance between the two lowest distinct eigenvalues of P (H + shift), unless slides hide it. */
  spacing: number | undefined;
  /** About what part of x the lowest mode makes up. Where that is small, x passes for a higher mode. */
  prominence: number;
}

const LEAST_PROMINENCE = 0.01;
const DOWNHILL: Screened = { finished: true, spacing: 1, prominence: 1 };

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
    const slides = new Slides(workspace, preconditioner);
    if (lifts.length === 0 && !slides.find(hessian, shift, start, change)) return DOWNHILL;
    const products: number[] = [];
    const relieve = (step: number) =>
      Math.max(0, preconditioner.relieve(residual, step, change, spins, slides.turns, products)) +
      slides.addTo(change, products);
    const faint = FAINT ** 2 * preconditioner.noise(change, start, lifts.length + 1);
    let norm = relieve(1);
    const seen = new SeenModes(norm);
    let kept = 0;
    // x·(H + shift) x, and its last gain.
    let energy = 0;
    let gain = Infinity;
    let mayRestart = slides.turns.length === 0;
    // The least that any polynomial of this degree leaves of the residual is 1 / Σ (1 / norm).
    for (let inverses = 1 / norm, count = 0; inverses * faint < 1; inverses += 1 / norm) {
      if (++count > MAX_ITERATIONS) return { ...DOWNHILL, finished: false };
      preconditioner.combine(direction, { vectors: [change, direction], weights: [1, kept] });
      let curvature = preconditioner.bend(hessian, shift, direction, start, change);
      if (modes.length > 0) {
        const shares = engine.dots(start, modes, []);
        const weights = shares.map((share, index) => share * lifts[index].height);
        curvature += weights.reduce((sum, weight, index) => sum + weight * shares[index], 0);
        preconditioner.combine(change, { vectors: [change, ...lifted], weights: [1, ...weights] });
      }
      if (!(curvature > 0)) return DOWNHILL;
      const step = norm / curvature;
      // Where the gains first rise again, the stiff modes are solved. From there on x gathers the soft ones alone.
      const restarts: boolean = mayRestart && step * norm > gain;
      mayRestart &&= !restarts;
      gain = step * norm;
      energy = gain + (restarts ? 0 : energy);
      preconditioner.combine(solution, { vectors: [solution, direction], weights: [Number(!restarts), step] });
      const next = relieve(-step);
      kept = next / norm;
      norm = next;
      seen.add(step, kept);
      yield;
    }
    preconditioner.combine(solution, { vectors: [solution, change], weights: [1, 1] });
    preconditioner.expand(start, solution, spins);
    if (slides.turns.length > 0) return { finished: true, spacing: undefined, prominence: LEAST_PROMINENCE };
    const prominence = Math.min(1, Math.max(LEAST_PROMINENCE, seen.lowestEnergy / energy || 0));
    return { finished: true, spacing: seen.spacing, prominence };
  } finally {
    workspace.release();
  }
}
