import type { Blend, Engine, Vector, Workspace } from "../engine/contract.ts";
import { Curvature } from "./curvature.ts";

/** One vector for each of the states that are moved together. */
export type Bundle = Vector[];

/** L-BFGS on the product of spheres. Old vectors are carried along by projecting the direction that is made from them. */
export class QuasiNewton {
  readonly curvature: Curvature<Bundle>;
  readonly #engine: Engine;
  readonly #blend: Blend = { vectors: [], weights: [] };
  readonly #products: number[] = [];
  readonly #sums: number[] = [];

  constructor(workspace: Workspace, readonly states: Bundle, memory: number, scale: number) {
    this.#engine = workspace.engine;
    this.curvature = new Curvature(() => workspace.vectors(states.length), memory, scale);
  }

  /** Takes in the next gradient, whose squared norm is given, after a move of `step` times the direction. */
  arrive(norm: number, step: number, gradient = this.curvature.nextGradient): void {
    const { remembered } = this.curvature;
    const sums = this.#sums;
    sums.length = remembered.length;
    sums.fill(0);
    for (let state = 0; remembered.length > 0 && state < this.states.length; state++) {
      this.#engine.dots(gradient[state], this.#ofState(remembered, state), this.#products);
      for (let index = 0; index < sums.length; index++) sums[index] += this.#products[index];
    }
    this.curvature.arrive(norm, step, sums);
  }

  /** Sets the direction to -H⁻¹ g. Returns its greatest length at a site. */
  aim(): number {
    this.curvature.aim();
    const { blend, direction } = this.curvature;
    let longest = 0;
    this.#blend.weights = blend.weights;
    for (let state = 0; state < this.states.length; state++) {
      this.#ofState(blend.vectors, state);
      this.#engine.combineTangent(direction[state], this.#blend, this.states[state]);
      longest = Math.max(longest, this.#engine.maxLength);
    }
    return longest;
  }

  #ofState(bundles: Bundle[], state: number): Vector[] {
    const { vectors } = this.#blend;
    vectors.length = 0;
    for (const bundle of bundles) vectors.push(bundle[state]);
    return vectors;
  }
}
