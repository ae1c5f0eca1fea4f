// Real vectors that are orthonormal under H + shift, with the matrix of m × among them.

import type { Engine, Hessian, Vector, Workspace } from "../../engine/contract.ts";
import { dotOf } from "../small_eigen.ts";

/** The engine takes this many vectors at once. */
const AT_ONCE = 44;
/** Parts of a vector's squared length: with less left it is orthogonalised again, or dropped. */
const AGAIN = 1e-3;
const DEPENDENT = 1e-14;

export class WaveBasis {
  vectors: Vector[] = [];
  /** Row i holds vᵢ·(m × vⱼ) for j < i. */
  turning: number[][] = [];
  readonly #engine: Engine;
  readonly #spare: Vector[] = [];
  readonly #product: Vector;

  constructor(readonly workspace: Workspace, readonly hessian: Hessian, readonly shift: number) {
    this.#engine = workspace.engine;
    this.#product = workspace.vector();
  }

  /** A vector to fill, for `add` or `drop`. */
  take(): Vector {
    return this.#spare.pop() ?? this.workspace.vector();
  }

  /** into ← (H + shift) vector. Returns their product. */
  multiply(vector: Vector, into: Vector): number {
    const bend = this.hessian.apply(vector, into);
    if (this.shift === 0) return bend;
    this.#engine.combine(into, { vectors: [into, vector], weights: [1, this.shift] });
    return this.#engine.dots(vector, [into], [])[0];
  }

  /** target ← `kept` × target + a blend of the basis, tangent to the spins. */
  expand(target: Vector, weights: ArrayLike<number>, kept = 0): void {
    for (let first = 0; first === 0 || first < weights.length; first += AT_ONCE) {
      const vectors = this.vectors.slice(first, Math.min(weights.length, first + AT_ONCE));
      const blend = {
        vectors: [target, ...vectors],
        weights: [first === 0 ? kept : 1, ...vectors.map((_, at) => weights[first + at])],
      };
      this.#engine.combineTangent(target, blend, this.hessian.spins);
    }
  }

  /** Takes in what is new in a vector from `take`. */
  add(vector: Vector): void {
    const product = this.#product;
    let least = 0;
    for (let round = 0; round < 3; round++) {
      const before = this.multiply(vector, product);
      least ||= DEPENDENT * before;
      if (!(before > least)) break;
      const shares = this.#dots(product);
      const left = shares.reduce((rest, share) => rest - share * share, before);
      const scale = left > AGAIN * before ? 1 / Math.sqrt(left) : 1;
      this.expand(vector, shares.map((share) => -share * scale), scale);
      if (left <= AGAIN * before) continue;
      this.#engine.combineCrossed(product, { vectors: [vector], weights: [-1] }, this.hessian.spins);
      this.turning.push(this.#dots(product));
      this.vectors.push(vector);
      return;
    }
    this.drop(vector);
  }

  drop(vector: Vector): void {
    this.#spare.push(vector);
  }

  /** Keeps only the span of some blends. Short lists of weights end in zeros. */
  shrink(blends: ArrayLike<number>[]): void {
    const size = this.vectors.length;
    const kept: Float64Array[] = [];
    for (const blend of blends) {
      const rest = Float64Array.from({ length: size }, (_, at) => blend[at] ?? 0);
      for (const earlier of [...kept, ...kept]) {
        const share = dotOf(earlier, rest);
        earlier.forEach((value, at) => rest[at] -= share * value);
      }
      const length = Math.sqrt(dotOf(rest, rest));
      if (length > 1e-10) kept.push(rest.map((value) => value / length));
    }
    const vectors = kept.map(() => this.take());
    vectors.forEach((vector, at) => this.expand(vector, kept[at]));
    const turned = kept.map((weights) => this.#turned(weights));
    this.turning = kept.map((weights, row) => turned.slice(0, row).map((other) => dotOf(weights, other)));
    this.#spare.push(...this.vectors);
    this.vectors = vectors;
  }

  #turned(weights: Float64Array): Float64Array {
    const turned = new Float64Array(weights.length);
    this.turning.forEach((entries, row) => {
      for (let column = 0; column < row; column++) {
        turned[row] += entries[column] * weights[column];
        turned[column] -= entries[column] * weights[row];
      }
    });
    return turned;
  }

  #dots(vector: Vector): number[] {
    const dots: number[] = [];
    while (dots.length < this.vectors.length) {
      dots.push(...this.#engine.dots(vector, this.vectors.slice(dots.length, dots.length + AT_ONCE), []));
    }
    return dots;
  }
}
