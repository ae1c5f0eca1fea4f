// What the steps of conjugate gradients show of the lowest modes of P A, through the Lanczos matrix behind them.

import { eigenvalueAbove, lowestPair } from "./tridiagonal.ts";

/** Eigenvalues nearer than this ratio count as one. */
const DISTINCT = 1.02;

export class SeenModes {
  readonly #diagonal: number[] = [];
  readonly #below: number[] = [];
  #carried = 0;

  /** `norm` is r·P r at the start. */
  constructor(readonly norm: number) {}

  /** `kept` is the ratio of r·P r after the step to that before it. */
  add(step: number, kept: number): void {
    this.#diagonal.push(1 / step + this.#carried);
    this.#below.push(Math.sqrt(kept) / step);
    this.#carried = kept / step;
  }

  /** The distance between the two lowest distinct eigenvalues, and 1 at most. */
  get spacing(): number {
    const lowest = eigenvalueAbove(this.#diagonal, this.#below, 1e-20, 1);
    return eigenvalueAbove(this.#diagonal, this.#below, DISTINCT * lowest, lowest + 1) - lowest;
  }

  /** What the lowest mode adds to x·A x. */
  get lowestEnergy(): number {
    if (this.#diagonal.length === 0) return 0;
    const { value, vector } = lowestPair(this.#diagonal, this.#below);
    return this.norm * vector[0] ** 2 / value;
  }
}
