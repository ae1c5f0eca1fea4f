// The lowest modes of a minimum or a saddle, sorted into unstable ones, zero modes and the rest.

import type { Hamiltonian } from "../../engine/contract.ts";
import type { Pausable } from "../../pacing.ts";
import { dotOf, ritzPairs } from "../small_eigen.ts";
import { modeFinder } from "../softness.ts";
import { blurOf } from "../stability.ts";
import { blendOf, orthonormal, slideVolume } from "./orbits.ts";
import type { SparseHessian } from "./sparse_hessian.ts";

export interface SoftModes {
  /** At most two. */
  unstable: Float64Array[];
  /** Orthonormal. */
  zero: Float64Array[];
  /** The next mode's eigenvalue in T, and the thermal energy in J above which it is no longer harmonic. */
  softest?: { value: number; harmonicBelow: number };
  /** An eigenvalue within this of 0, in T, cannot be told from 0. */
  threshold: number;
}

export const MAX_MODES = 10;
const TOLERANCE = 3e-3;
/** A texture slides freely if the lattice holds it with less than this part of the barrier. */
const UNHELD = 2e-4;
/** The thermal swing of a spin, in radians, up to which a mode counts as harmonic. */
const WIDEST_SWING = 0.7;

/** Modes with an eigenvalue under `freeBelow`, in T, count as zero modes whatever they are. */
export function* softModes(
  hamiltonian: Hamiltonian,
  sparse: SparseHessian,
  slides: Float64Array[],
  barrier: number,
  freeBelow: number,
): Pausable<SoftModes> {
  const { engine } = hamiltonian;
  const workspace = engine.workspace();
  try {
    const spins = workspace.vector();
    engine.write(spins, sparse.spins);
    const hessian = hamiltonian.hessian(workspace, spins);
    const threshold = Math.max(freeBelow, blurOf(hamiltonian, hessian.maxTorque));
    const finder = modeFinder(workspace, hessian, { tolerance: TOLERANCE, blur: threshold }, MAX_MODES);
    const found: SoftModes = { unstable: [], zero: [], threshold };
    while (
      !found.softest && found.unstable.length < 2 && finder.modes.length < Math.min(MAX_MODES, 2 * engine.freeSites)
    ) {
      const { value, residual } = yield* finder.next(() => true);
      const [mode] = orthonormal([sparse.flatten(engine.read(finder.modes.at(-1)!))], 0);
      const curvature = Math.abs(dotOf(mode, sparse.multiply(mode))) * engine.momentScale;
      // The amplitude of a cosine with this curvature, and a period of one cell.
      const hold = curvature * ((slideVolume([mode], slides) ?? Infinity) / (2 * Math.PI)) ** 2;
      if (Math.abs(value) <= threshold + Math.min(residual, threshold) || hold < UNHELD * barrier) {
        found.zero.push(mode);
      } else if (value < 0) found.unstable.push(mode);
      else {
        const largest = mode.reduce((most, part) => Math.max(most, Math.abs(part)), 0);
        const slidesAbove = engine.mesh.periodic.includes(true) ? 2 * Math.PI * hold : Infinity;
        found.softest = { value, harmonicBelow: Math.min(slidesAbove, curvature * (WIDEST_SWING / largest) ** 2) };
      }
    }
    return { ...found, zero: orthonormal(found.zero) };
  } finally {
    workspace.release();
  }
}

const RESIDUAL = 5e-7;
const MAX_STEPS = 5000;

/** The lowest eigenvector of the Hessian with no weights, from one near it, by LOBPCG. */
export function* steepestMode(sparse: SparseHessian, start: Float64Array): Pausable<Float64Array> {
  let mode = [start, sparse.multiply(start)];
  let change: Float64Array[][] = [];
  for (let step = 0; step < MAX_STEPS; step++) {
    const value = dotOf(mode[0], mode[1]);
    const residual = blendOf(mode, [-value, 1]);
    if (dotOf(residual, residual) <= (RESIDUAL * value) ** 2) break;
    const basis = [mode, [residual, sparse.multiply(residual)], ...change];
    const [overlaps, bends] = [0, 1].map((part) => basis.map(([a]) => basis.map((b) => dotOf(a, b[part]))));
    const [{ vector }] = ritzPairs(bends, overlaps);
    change = [[0, 1].map((part) => blendOf(basis.slice(1).map((pair) => pair[part]), vector.slice(1)))];
    mode = mode.map((values, part) => blendOf([values, change[0][part]], [vector[0], 1]));
    yield;
  }
  return mode[0];
}
