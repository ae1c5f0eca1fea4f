import type { Engine, Hessian, Preconditioner, Vector, Workspace } from "../engine/contract.ts";
import type { Pausable } from "../pacing.ts";
import type { Accuracy, Eigenvalue, ModeFinder } from "./mode_finder.ts";
import { type Lift, screen, type Screened } from "./screening.ts";
import { form, type Matrix, ritzPairs } from "./small_eigen.ts";

const MAX_ITERATIONS = 20_000;
/** Products that are carried along gather rounding, so they are taken afresh this often. */
const REFRESH = 200;
/** The smallest residual asked for, as parts of the exchange field and of the stiffest mode. */
const EXCHANGE_FLOOR = 1e-9;
const STIFFNESS_FLOOR = 1e-14;
/** An eigenvalue's error is taken to be at most this many times its last fall, and the gain that is still predicted. */
const FALLS_IN_ERROR = 4;
/** Stepping off a saddle needs no better eigenvalue than this. */
const ROUGH = 0.5;
/** With fewer sites it costs next to nothing to go on until close eigenvalues have parted. */
const FEW_SITES = 1000;
/** A product is cleared of the modes found once they could make up this part of its residual. */
const LEAK_SHARE = 0.1;
/** After this many steps the value tells whether the mode lies in the band. There, P keeps this part of its gap. */
const SETTLING = 4;
const GAP_IN_BAND = 0.04;
/** Room for a second set of levels, beside the vectors of the iteration and all modes to come. */
const LEVEL_VECTORS = 50;

/** A vector with its product by the Hessian. */
interface Pair {
  vector: Vector;
  product: Vector;
}

/**
 * Preconditioned LOBPCG (Knyazev, SIAM J. Sci. Comput. 23, 517, 2001), one mode at a time: each step takes the lowest
 * Ritz vector of the mode, its last change and its preconditioned residual. It starts from what `screen` leaves.
 */
export class Lobpcg implements ModeFinder {
  readonly modes: Vector[] = [];
  readonly #values: number[] = [];
  readonly #engine: Engine;
  /** The most that the product of a new unit vector can hold of the modes found: their residuals, in T. */
  #leak = 0;
  #forBand: Preconditioner | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly hessian: Hessian,
    readonly preconditioner: Preconditioner,
    readonly accuracy: Accuracy,
  ) {
    this.#engine = workspace.engine;
  }

  *next(wantsMode: (eigenvalue: Eigenvalue) => boolean): Pausable<Eigenvalue> {
    const mode = this.workspace.vector();
    const screened = yield* screen(this.hessian, this.preconditioner, this.accuracy.blur, this.#lifts(), mode);
    const scratch = this.#engine.workspace();
    try {
      const found = yield* this.#refine(scratch, mode, screened);
      found.converged &&= screened.finished;
      if (wantsMode(found)) {
        this.modes.push(mode);
        this.#values.push(found.value);
        this.#leak = Math.hypot(this.#leak, found.residual || Infinity);
      }
      return found;
    } finally {
      scratch.release();
    }
  }

  #lifts(): Lift[] {
    const height = 4 * Math.max(0, ...this.#values.map(Math.abs)) + this.hessian.hamiltonian.softness.gap;
    return this.modes.map((mode) => ({ mode, height }));
  }

  *#refine(scratch: Workspace, vector: Vector, screened: Screened): Pausable<Eigenvalue> {
    const { spins } = this.hessian;
    const engine = this.#engine;
    const turn = this.preconditioner.turn(scratch);
    const mode = { vector, product: scratch.vector() };
    let correction: Pair | undefined;
    let change: Pair | undefined;
    let value = this.#start(mode);
    // The Gram matrices of the mode and its last change, for H - value and for the identity.
    let bends: Matrix = [[0]];
    let overlaps: Matrix = [[1]];
    let fall = Infinity;
    let residual = 0;
    for (let count = 0;; count++) {
      if (count % REFRESH === REFRESH - 1) {
        value = this.#start(mode);
        bends = [[0]];
        overlaps = [[1]];
      }
      if (residual * LEAK_SHARE < this.#leak) this.#deflate(mode.product);
      const preconditioner = count < SETTLING ? this.preconditioner : this.#preconditionerAt(value);
      const { length, gain } = preconditioner.correct(mode.product, value, vector, spins, turn);
      residual = length;
      const found = this.#judge(value, length, this.#errorOf(value, gain, fall, screened));
      if (found.converged || count === MAX_ITERATIONS) return found;

      correction ??= { vector: scratch.vector(), product: scratch.vector() };
      preconditioner.expand(correction.vector, turn, spins);
      const bend = this.#multiply(correction);
      const basis = bends.length === 1 ? [mode] : [mode, change!];
      const vectors = basis.map((pair) => pair.vector);
      const dots = engine.dots(correction.vector, [
        ...vectors,
        correction.vector,
        ...basis.map(({ product }) => product),
      ], []);
      const overlap = dots.slice(0, basis.length + 1);
      overlaps = bordered(overlaps, overlap);
      bends = bordered(bends, [...dots.slice(basis.length + 1), bend].map((dot, at) => dot - value * overlap[at]));
      const [lowest] = ritzPairs(bends, overlaps);

      const shares = lowest.vector.slice(1);
      const moves = [...basis.slice(1), correction];
      const spare = change;
      change = moves[0];
      correction = moves[1] ?? spare;
      for (const part of ["vector", "product"] as const) {
        engine.combine(change[part], { vectors: moves.map((pair) => pair[part]), weights: shares });
        engine.combine(mode[part], { vectors: [mode[part], change[part]], weights: [lowest.vector[0], 1] });
      }
      const kept = [lowest.vector, [0, ...shares]];
      const next = kept.map((left) => kept.map((right) => form(left, overlaps, right)));
      bends = kept.map((left, i) => kept.map((right, j) => form(left, bends, right) - lowest.value * next[i][j]));
      overlaps = next;
      value += lowest.value;
      fall = -lowest.value;
      yield;
    }
  }

  /** Above the gap lies a band of close waves. H - value has next to no gap for them, and so should P. */
  #preconditionerAt(value: number): Preconditioner {
    const { hamiltonian, spins } = this.hessian;
    if (value < hamiltonian.softness.gap) return this.preconditioner;
    if (this.#engine.room > LEVEL_VECTORS) {
      this.#forBand ??= hamiltonian.preconditioner(this.workspace, spins, GAP_IN_BAND);
    }
    return this.#forBand ?? this.preconditioner;
  }

  /** Makes the vector a unit one, clear of the modes found, and gives its Rayleigh quotient. */
  #start(mode: Pair): number {
    const engine = this.#engine;
    const blend = { vectors: [mode.vector], weights: [1] };
    this.#deflate(mode.vector);
    blend.weights[0] = 1 / Math.sqrt(engine.dots(mode.vector, [mode.vector], [])[0]);
    engine.combineTangent(mode.vector, blend, this.hessian.spins);
    return this.#multiply(mode);
  }

  #multiply({ vector, product }: Pair): number {
    this.#deflate(vector);
    return this.hessian.apply(vector, product);
  }

  #deflate(vector: Vector): void {
    const { modes } = this;
    if (modes.length === 0) return;
    const weights = this.#engine.dots(vector, modes, []).map((share) => -share);
    this.#engine.combineTangent(vector, { vectors: [vector, ...modes], weights: [1, ...weights] }, this.hessian.spins);
  }

  /** Temple's bound, in the preconditioner's metric. It fails in a band of modes, where the falls tell more. */
  #errorOf(value: number, gain: number, fall: number, { spacing, prominence }: Screened): number {
    spacing ??= Math.min(1, Math.abs(value) / this.hessian.hamiltonian.softness.gap);
    const error = Math.max(gain / spacing / 2, FALLS_IN_ERROR * Math.min(fall, 4 * gain / spacing));
    return value > this.accuracy.blur ? error / prominence : error;
  }

  #judge(value: number, residual: number, error: number): Eigenvalue {
    const { tolerance, blur, forVerdict } = this.accuracy;
    const { softness, stiffness } = this.hessian.hamiltonian;
    const floor = EXCHANGE_FLOOR * softness.exchange + STIFFNESS_FLOOR * stiffness;
    const isExact = residual <= tolerance * Math.abs(value) + floor;
    if (!forVerdict) return { value, residual, converged: isExact };
    // Screening has shown that nothing lies under -blur, unless this value does.
    const isSettled = value < -blur ? error <= -ROUGH * value : value <= blur || error <= tolerance * value;
    if (this.#engine.freeSites < FEW_SITES && value > blur) {
      return { value, residual: 0, converged: error <= tolerance ** 4 * value || residual <= floor };
    }
    return { value, residual: 0, converged: isSettled || residual <= tolerance * Math.abs(value) };
  }
}

/** A symmetric matrix with one more row and column. */
function bordered(matrix: Matrix, row: number[]): Matrix {
  return [...matrix.map((entries, index) => [...entries, row[index]]), row];
}
