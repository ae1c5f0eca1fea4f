import type { Blend, Engine, Vector, Workspace } from "../engine/contract.ts";

/** One vector for each of the states that are moved together. */
export type Bundle = Vector[];

/** A point that the search has visited. Its y is the next point's gradient minus its own. */
interface Point {
  gradient: Bundle;
  /** The step that left it is `step` times this. */
  direction: Bundle;
  step: number;
  /** The products of its gradient and of its direction with the gradients of itself and of each later point. */
  gradientDots: number[];
  directionDots: number[];
}

/**
 * The memory of L-BFGS on the product of spheres (Nocedal, Math. Comp. 35, 773, 1980). Old vectors are carried along by
 * projecting the direction that is made from them. The two-loop recursion runs on their inner products, so that a step
 * reads each vector twice: once for the products with the new gradient, and once for the direction.
 */
export class QuasiNewton {
  /** Oldest first. The last is the present point. */
  readonly #points: Point[] = [];
  readonly #spare: Point[];
  readonly #engine: Engine;
  readonly #blend: Blend = { vectors: [], weights: [] };
  readonly #products: number[] = [];
  readonly #alphas: number[] = [];
  /** The first guess of the inverse curvature, in 1/T. */
  scale: number;

  constructor(workspace: Workspace, readonly states: Bundle, readonly memory: number, scale: number) {
    const bundle = () => workspace.vectors(states.length);
    this.#engine = workspace.engine;
    this.scale = scale;
    this.#spare = Array.from({ length: memory + 1 }, () => (
      { gradient: bundle(), direction: bundle(), step: 0, gradientDots: [], directionDots: [] }
    ));
  }

  /** Where the next gradient is to be written, before `arrive`. */
  get nextGradient(): Bundle {
    return this.#spare[this.#spare.length - 1].gradient;
  }

  /** The direction from `aim`. */
  get direction(): Bundle {
    return this.#points[this.#points.length - 1].direction;
  }

  /** Takes in the next gradient, whose squared norm is given, after a move of `step` times the direction. */
  arrive(norm: number, step: number): void {
    const points = this.#points, point = this.#spare.pop()!, { vectors } = this.#blend, count = points.length;
    if (count > 0) points[count - 1].step = step;
    for (const { gradientDots, directionDots } of points) gradientDots.push(0), directionDots.push(0);
    for (let state = 0; count > 0 && state < this.states.length; state++) {
      vectors.length = 0;
      for (const { gradient, direction } of points) vectors.push(gradient[state], direction[state]);
      this.#engine.dots(point.gradient[state], vectors, this.#products);
      for (let index = 0; index < count; index++) {
        points[index].gradientDots[count - index] += this.#products[2 * index];
        points[index].directionDots[count - index] += this.#products[2 * index + 1];
      }
    }
    point.gradientDots.length = point.directionDots.length = 0;
    point.gradientDots.push(norm);
    points.push(point);
    if (count === 0) return;
    const sy = this.#sy(count - 1, count - 1), yy = this.#yg(count - 1, count) - this.#yg(count - 1, count - 1);
    if (sy > 0 && yy > 0) this.scale = sy / yy;
    else this.restart(Math.min(4 * this.scale, 1e30)); // The energy curves downwards here.
  }

  /** Drops all points but the present one, and starts from a new scale. */
  restart(scale = this.scale): void {
    while (this.#points.length > 1) this.#spare.push(this.#points.shift()!);
    this.scale = scale;
  }

  /** Sets the direction to -H⁻¹ g. Returns its greatest length at a site. */
  aim(): number {
    let slope = this.#recurse();
    if (!(slope < 0)) {
      this.restart();
      slope = this.#recurse();
    }
    const points = this.#points, present = points[points.length - 1], { vectors } = this.#blend;
    let longest = 0;
    for (let state = 0; state < this.states.length; state++) {
      vectors.length = 0;
      for (const { gradient, direction } of points) vectors.push(gradient[state], direction[state]);
      this.#engine.combineTangent(present.direction[state], this.#blend, this.states[state]);
      longest = Math.max(longest, this.#engine.maxLength);
    }
    present.directionDots[0] = slope;
    if (points.length > this.memory) this.#spare.push(points.shift()!);
    return longest;
  }

  /** The two loops. Sets the weights of each point's gradient and direction, and returns direction · g. */
  #recurse(): number {
    const points = this.#points, last = points.length - 1, alphas = this.#alphas, { weights } = this.#blend;
    weights.length = 0;
    for (let index = 0; index <= last; index++) weights.push(index === last ? -this.scale : 0, 0);
    for (let i = last - 1; i >= 0; i--) {
      let sq = points[i].step * points[i].directionDots[last - i];
      for (let j = i + 1; j < last; j++) sq -= alphas[j] * this.#sy(i, j);
      alphas[i] = sq / this.#sy(i, i);
      weights[2 * i + 2] += this.scale * alphas[i], weights[2 * i] -= this.scale * alphas[i];
    }
    let slope = 0;
    for (let i = 0; i <= last; i++) slope += weights[2 * i] * this.#gg(i, last);
    for (let i = 0; i < last; i++) {
      let yd = 0;
      for (let j = 0; j <= last; j++) yd += weights[2 * j] * this.#yg(i, j);
      for (let j = 0; j < i; j++) {
        yd += weights[2 * j + 1] * (points[j].directionDots[i - j + 1] - points[j].directionDots[i - j]);
      }
      weights[2 * i + 1] = -(alphas[i] + yd / this.#sy(i, i)) * points[i].step;
      slope += weights[2 * i + 1] * points[i].directionDots[last - i];
    }
    return slope;
  }

  #gg(i: number, j: number): number {
    return this.#points[Math.min(i, j)].gradientDots[Math.abs(i - j)];
  }

  #yg(i: number, j: number): number {
    return this.#gg(i + 1, j) - this.#gg(i, j);
  }

  /** s_i · y_j, for i ≤ j. */
  #sy(i: number, j: number): number {
    const { step, directionDots } = this.#points[i];
    return step * (directionDots[j - i + 1] - directionDots[j - i]);
  }
}
