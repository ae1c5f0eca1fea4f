import type { Blend, Engine, Hessian, Vector, Workspace } from "../engine/contract.ts";
import type { Pausable } from "../pacing.ts";
import type { Accuracy, Eigenvalue, ModeFinder } from "./mode_finder.ts";
import { lowestPair, shareBelow } from "./tridiagonal.ts";

const MAX_ITERATIONS = 50_000;
const MAX_RESTARTS = 4;
/** Stepping off a saddle needs no smaller residual than this many times the eigenvalue. */
const ROUGH_RESIDUAL = 3;
/** The smallest residual asked for, as a part of the stiffest mode. */
const RESIDUAL_FLOOR = 1e-9;
/** A lower mode goes unseen only if the start holds under this part of its usual share, which is about as rare. */
const FAINT = 1e-3;

/** The mode finder that needs no preconditioner. Its basis is not stored, but made a second time to sum up the mode. */
export class Lanczos implements ModeFinder {
  readonly modes: Vector[] = [];
  readonly #engine: Engine;
  readonly #basis: Vector[];
  #diagonal: number[] = [];
  #below: number[] = [];

  constructor(readonly workspace: Workspace, readonly hessian: Hessian, readonly accuracy: Accuracy) {
    this.#engine = workspace.engine;
    this.#basis = workspace.vectors(3);
  }

  *next(wantsMode: (eigenvalue: Eigenvalue) => boolean): Pausable<Eigenvalue> {
    const engine = this.#engine;
    const mode = this.workspace.vector();
    engine.noise(mode, this.modes.length + 1);
    for (let restart = 0;; restart++) {
      const { vector, ...estimate } = yield* this.#search(mode);
      if (!wantsMode(estimate)) return estimate;
      const sum = { vectors: [mode, mode], weights: [0, 0] };
      let index = 0;
      for (const [basis, length] of this.#iterate(mode)) {
        sum.vectors[1] = basis, sum.weights[0] = Number(index > 0), sum.weights[1] = vector[index] / length;
        engine.combine(mode, sum);
        if (++index === vector.length) break;
        yield;
      }
      // One more step from the mode itself gives its true residual, whatever rounding has done to the basis.
      const check = this.#iterate(mode), [unit, length] = check.next().value;
      engine.combine(mode, { vectors: [unit], weights: [1 / length] });
      check.next();
      const found = this.#judge(this.#diagonal[0], this.#below[0], 2);
      if (!found.converged && estimate.converged && restart < MAX_RESTARTS) continue;
      this.modes.push(mode);
      return found;
    }
  }

  #judge(value: number, residual: number, slack: number): Eigenvalue {
    const { tolerance, blur, forVerdict } = this.accuracy;
    // A value is never below the lowest eigenvalue, so a negative one proves a saddle, whatever its residual.
    if (forVerdict && value < -blur) {
      return { value, residual: 0, converged: residual <= -slack * ROUGH_RESIDUAL * value };
    }
    const allowed = tolerance * Math.abs(value) + RESIDUAL_FLOOR * this.hessian.hamiltonian.stiffness;
    return { value, residual, converged: residual <= slack * allowed };
  }

  *#search(start: Vector): Pausable<Eigenvalue & { vector: Float64Array }> {
    const iteration = this.#iterate(start), floor = RESIDUAL_FLOOR * this.hessian.hamiltonian.stiffness;
    const faintShare = FAINT ** 2 / (2 * this.#engine.freeSites);
    iteration.next();
    for (let size = 1, nextLook = 2;; size++) {
      iteration.next();
      const coupling = this.#below[size - 1];
      if (size >= nextLook || coupling <= floor) {
        const { value, vector } = lowestPair(this.#diagonal, this.#below);
        const estimate = this.#judge(value, coupling * Math.abs(vector[size - 1]), 1);
        // A small residual does not show that the value is the lowest: a mode may hide below a cluster.
        const level = value - Math.max(Math.abs(value) / 2, this.accuracy.blur, floor);
        estimate.converged &&= estimate.residual === 0 || coupling <= floor ||
          shareBelow(this.#diagonal, this.#below, level) < faintShare;
        if (estimate.converged || size >= MAX_ITERATIONS) return { ...estimate, vector };
        nextLook = size + 2 + (size >> 4);
      }
      yield;
    }
  }

  /** Yields each basis vector with its length, and fills in the tridiagonal matrix up to the one before it. */
  *#iterate(start: Vector): Generator<[Vector, number], never> {
    const diagonal: number[] = this.#diagonal = [], below: number[] = this.#below = [];
    let [before, present, next] = this.#basis, lengthBefore = Infinity;
    let length = this.#confine(present, { vectors: [start], weights: [1] });
    const recurrence: Blend = { vectors: [], weights: [] };
    while (true) {
      yield [present, length];
      const alpha = this.hessian.apply(present, next) / (length * length);
      recurrence.vectors[0] = next, recurrence.vectors[1] = present, recurrence.vectors[2] = before;
      recurrence.weights[0] = 1 / length,
        recurrence.weights[1] = -alpha / length,
        recurrence.weights[2] = -length / lengthBefore;
      lengthBefore = length;
      length = this.#confine(next, recurrence);
      diagonal.push(alpha), below.push(length);
      [before, present, next] = [present, next, before];
    }
  }

  /** target ← the blend, tangent to the spins and clear of the modes found. Returns its length. */
  #confine(target: Vector, blend: Blend): number {
    const engine = this.#engine, { modes, hessian: { spins } } = this;
    engine.combineTangent(target, blend, spins);
    if (modes.length > 0) {
      const weights = engine.dots(target, modes, []).map((share) => -share);
      engine.combine(target, { vectors: [target, ...modes], weights: [1, ...weights] });
    }
    return engine.length;
  }
}
