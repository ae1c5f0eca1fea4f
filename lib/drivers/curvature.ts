// The memory of L-BFGS (Nocedal, Math. Comp. 35, 773, 1980). The two-loop recursion runs on inner products alone, so
// that a step reads each stored vector twice: once for its product with the new gradient, and once for the direction.

import type { Blend } from "../engine/contract.ts";

/** A point that the search has visited. Its y is the next point's gradient minus its own. */
interface Point<Handle> {
  /** Under a preconditioner, P times the gradient. */
  gradient: Handle;
  /** The step that left it is `step` times this. */
  direction: Handle;
  step: number;
  /** The products of its gradient and of its direction with the gradients of itself and of each later point. */
  gradientDots: number[];
  directionDots: number[];
}

export class Curvature<Handle> {
  /** The gradient and the direction of each point, oldest first. After `aim`, the blend that gives the new direction. */
  readonly blend: Blend<Handle> = { vectors: [], weights: [] };
  /** Oldest first. The last is the present point. */
  readonly #points: Point<Handle>[] = [];
  readonly #spare: Point<Handle>[];
  readonly #alphas: number[] = [];

  /** `scale` is the first guess of the inverse curvature. With `inertia` above 0, it follows each new estimate only in part. */
  constructor(create: () => Handle, readonly memory: number, public scale: number, readonly inertia = 0) {
    this.#spare = Array.from({ length: memory + 1 }, () => (
      { gradient: create(), direction: create(), step: 0, gradientDots: [], directionDots: [] }
    ));
  }

  /** Where the next gradient is to be written, before `arrive`. */
  get nextGradient(): Handle {
    return this.#spare[this.#spare.length - 1].gradient;
  }

  /** Where the blend from `aim` is to be written. */
  get direction(): Handle {
    return this.#points[this.#points.length - 1].direction;
  }

  /** The vectors whose products with the next gradient `arrive` needs. */
  get remembered(): Handle[] {
    const { vectors } = this.blend;
    vectors.length = 0;
    for (const { gradient, direction } of this.#points) vectors.push(gradient, direction);
    return vectors;
  }

  /** Takes in the next gradient, by its squared norm and its products, after a move of `step` times the direction. */
  arrive(norm: number, step: number, products: number[]): void {
    const points = this.#points;
    const point = this.#spare.pop()!;
    const count = points.length;
    points.forEach(({ gradientDots, directionDots }, index) => {
      gradientDots.push(products[2 * index]);
      directionDots.push(products[2 * index + 1]);
    });
    point.gradientDots.length = point.directionDots.length = 0;
    point.gradientDots.push(norm);
    points.push(point);
    if (count === 0) return;
    points[count - 1].step = step;
    const sy = this.#sy(count - 1, count - 1);
    const yy = this.#yg(count - 1, count) - this.#yg(count - 1, count - 1);
    const inertia = count > 1 ? this.inertia : 0;
    if (sy > 0 && yy > 0) this.scale = inertia ? this.scale ** inertia * (sy / yy) ** (1 - inertia) : sy / yy;
    else this.restart(Math.min(4 * this.scale, 1e30)); // The energy curves downwards here.
  }

  /** Drops all points but the present one, and starts from a new scale. */
  restart(scale = this.scale): void {
    while (this.#points.length > 1) this.#spare.push(this.#points.shift()!);
    this.scale = scale;
  }

  /** Sets `blend` to -H⁻¹ g. */
  aim(): void {
    let slope = this.#recurse();
    if (!(slope < 0)) {
      this.restart();
      slope = this.#recurse();
    }
    const points = this.#points;
    this.blend.vectors = this.remembered;
    points[points.length - 1].directionDots[0] = slope;
    if (points.length > this.memory) this.#spare.push(points.shift()!);
  }

  /** The two loops. Sets the weights of each point's gradient and direction, and returns direction · g. */
  #recurse(): number {
    const points = this.#points, last = points.length - 1, alphas = this.#alphas, { weights } = this.blend;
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
