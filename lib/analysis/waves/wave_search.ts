// The lowest solutions of H x = ω i m × x, by Davidson's method. As H is positive, they are the largest eigenvalues
// 1 / ω of a Hermitian matrix. The real and imaginary parts share one real basis, which restarts as in LOBPCG.

import type { Hessian, Preconditioner, Turn, Vector, Workspace } from "../../engine/contract.ts";
import type { Pausable } from "../../pacing.ts";
import { complexMatrix, type ComplexVector, hermitianPairs } from "../hermitian.ts";
import { WaveBasis } from "./wave_basis.ts";

const MAX_ROUNDS = 3000;
/** The error allowed in a mode, in the norm of the energy. That of its frequency is about the square. */
const TOLERANCE = 2e-5;
/** A slow mode need be no more exact than one with this part of the fastest one's frequency. */
const SLOW = 1e-3;
/** For each mode: the basis at its largest, and what a restart keeps. */
const BASIS = 8;
const KEPT = 4;

/** More modes are followed than are wanted, so that a close one beyond the last slows nothing. */
const followed = (wanted: number) => wanted + 2 + Math.floor(wanted / 6);

export const vectorsFor = (wanted: number): number => (BASIS + KEPT) * followed(wanted) + 16;

export class WaveSearch {
  /** The parts of the mode that was last formed. */
  readonly real: Vector;
  readonly imaginary: Vector;
  readonly #basis: WaveBasis;
  readonly #product: Vector;
  readonly #crossed: Vector;
  readonly #turn: Turn | undefined;
  #modes: ComplexVector[] = [];
  /** In T. */
  #fields: number[] = [];

  constructor(
    workspace: Workspace,
    readonly hessian: Hessian,
    readonly preconditioner: Preconditioner | undefined,
    shift: number,
  ) {
    this.#basis = new WaveBasis(workspace, hessian, shift);
    [this.real, this.imaginary, this.#product, this.#crossed] = workspace.vectors(4);
    this.#turn = preconditioner?.turn(workspace);
  }

  /** Tells whether the `wanted` lowest modes converged. */
  *run(wanted: number, report: (done: number) => void): Pausable<boolean> {
    const basis = this.#basis;
    const count = Math.min(followed(wanted), this.hessian.hamiltonian.engine.freeSites);
    yield* this.#start(count);
    const errors = Array<number>(count).fill(1);
    let before: Float64Array[] = [];
    for (let round = 0, isFinal = false; round < MAX_ROUNDS; round++) {
      yield* this.#solve(count);
      if (basis.vectors.length > (BASIS - 2) * count) {
        basis.shrink([...this.#parts(), ...before]);
        yield* this.#solve(count);
      }
      before = this.#parts();
      for (let index = 0; index < count; index++) {
        if (errors[index] > TOLERANCE || isFinal) errors[index] = this.#improve(index);
        yield;
      }
      // A mode that was set aside may have changed places since, so the last round looks at all.
      const worst = Math.max(...errors.slice(0, wanted));
      if (worst <= TOLERANCE && isFinal) return true;
      isFinal = worst <= TOLERANCE;
      report(Math.log(worst) / Math.log(TOLERANCE));
    }
    return false;
  }

  form(index: number): void {
    this.#basis.expand(this.real, this.#modes[index].re);
    this.#basis.expand(this.imaginary, this.#modes[index].im);
  }

  #parts(): Float64Array[] {
    return this.#modes.flatMap(({ re, im }) => [re, im]);
  }

  /** Smoothed noise, and its quarter turn. */
  *#start(count: number): Pausable<void> {
    const { spins, hamiltonian: { engine } } = this.hessian;
    const basis = this.#basis;
    for (let seed = 1; basis.vectors.length < 2 * count && seed <= 4 * count; seed++) {
      const [first, second] = [basis.take(), basis.take()];
      engine.noise(first, seed);
      for (let round = 0; round < 2; round++) {
        engine.combineTangent(this.#product, { vectors: [first], weights: [1] }, spins);
        this.#correct(first, 0, this.#product);
      }
      engine.combineCrossed(second, { vectors: [first], weights: [1] }, spins);
      basis.add(first);
      basis.add(second);
      yield;
    }
  }

  *#solve(count: number): Pausable<void> {
    const { turning } = this.#basis;
    const matrix = complexMatrix(turning.length);
    turning.forEach((entries, row) => matrix.im.set(entries, row * matrix.size));
    const { values, vectors } = yield* hermitianPairs(matrix, count);
    this.#modes = vectors;
    this.#fields = values.slice(0, count).map((value) => 1 / Math.abs(value));
  }

  /** Adds a mode's corrections to the basis, unless it has converged. Returns its error. */
  #improve(index: number): number {
    const { spins, hamiltonian: { engine } } = this.hessian;
    const basis = this.#basis;
    const field = this.#fields[index];
    this.form(index);
    let gain = 0;
    const corrections = [[this.real, this.imaginary], [this.imaginary, this.real]].map(([own, other], part) => {
      const correction = basis.take();
      basis.multiply(own, this.#product);
      engine.combineCrossed(this.#crossed, { vectors: [other], weights: [1] }, spins);
      gain += this.#correct(correction, part === 0 ? -field : field, this.#crossed);
      return correction;
    });
    const error = Math.sqrt(gain * Math.min(1, field / (SLOW * this.#fields.at(-1)!)));
    for (const correction of corrections) error > TOLERANCE ? basis.add(correction) : basis.drop(correction);
    return error;
  }

  /** target ← P r, for r = the last product - `factor` × `vector`. Returns r·P r. */
  #correct(target: Vector, factor: number, vector: Vector): number {
    const { preconditioner, hessian: { spins, hamiltonian: { engine, softness, stiffness } } } = this;
    if (preconditioner) {
      const { gain } = preconditioner.correct(this.#product, factor, vector, spins, this.#turn!);
      preconditioner.expand(target, this.#turn!, spins);
      return Math.max(0, gain);
    }
    const scale = 1 / (softness.gap || stiffness || 1);
    engine.combine(target, { vectors: [this.#product, vector], weights: [scale, -factor * scale] });
    return engine.length ** 2 / scale;
  }
}
