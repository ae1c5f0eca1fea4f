// Cuts time steps so that they miss nothing of an envelope: no step crosses a jump, and none is too long for its shape.

import { type Envelope, factorAt, outlineOf } from "../envelopes.ts";

/** An envelope, and how fast its term turns a spin at the factor 1, in rad/s. */
export interface Drive {
  envelope: Envelope;
  rate: number;
}

/** The parts of a step at which the Runge-Kutta stages take the field. */
const NODES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1];
/** A script's function is sampled so finely that a pulse between two samples turns a spin by less than this, in rad. */
const UNSEEN_TURN = 5e-4;
const LEAST_SAMPLES = 32;
const MOST_SAMPLES = 2 ** 16;
const BISECTIONS = 44;

export class Timeline {
  /** Where the step that was last cut ends. */
  end = 0;
  /** The time at which its last stage takes the envelopes: just before `end`, if they jump there. */
  lastInside = 0;
  readonly #differences = new Float64Array(NODES.length);

  /** `tolerance` is the turn, in rad, that may be lost in a step. */
  constructor(readonly drives: Drive[], readonly tolerance: number) {}

  get endsOnJump(): boolean {
    return this.lastInside < this.end;
  }

  /** Sets `end` to `to`, or to an earlier time. */
  cut(from: number, to: number): void {
    this.end = this.lastInside = to;
    for (const drive of this.drives) {
      const outline = outlineOf(drive.envelope);
      if (!outline) {
        this.#shorten(from, MOST_SAMPLES * UNSEEN_TURN / drive.rate);
        while (this.#cutWhereUnresolved(drive, from));
        continue;
      }
      this.#shorten(from, outline.longestStep(from));
      for (const edge of outline.edges) {
        if (edge <= from || edge > this.end) continue;
        this.end = edge;
        this.lastInside = edge - (Math.abs(edge) * Number.EPSILON || Number.MIN_VALUE);
      }
    }
  }

  #shorten(from: number, longest: number): boolean {
    const end = from + longest;
    if (!(end > from && end < this.end)) return false;
    this.end = this.lastInside = end;
    return true;
  }

  /** Compares many samples with the polynomial through the stages' own. Tells whether it had to shorten the step. */
  #cutWhereUnresolved({ envelope, rate }: Drive, from: number): boolean {
    const length = this.lastInside - from;
    if (!(length > 0)) return false;
    const differences = this.#interpolate(envelope, from);
    const samples = Math.max(LEAST_SAMPLES, Math.ceil(rate * length / UNSEEN_TURN));
    let before = differences[0];
    let missed = 0;
    let steepest = 0;
    let steepestAt = 1;
    for (let sample = 1; sample <= samples; sample++) {
      const part = sample / samples;
      const value = factorAt(envelope, this.#timeAt(from, part));
      let expected = 0;
      for (let node = NODES.length - 1; node >= 0; node--) {
        expected = differences[node] + (part - NODES[node]) * expected;
      }
      missed += Math.abs(value - expected);
      if (Math.abs(value - before) > steepest) {
        steepest = Math.abs(value - before);
        steepestAt = sample;
      }
      before = value;
    }
    const jump = this.#jumpBetween(
      envelope,
      this.#timeAt(from, (steepestAt - 1) / samples),
      this.#timeAt(from, steepestAt / samples),
    );
    if (missed / samples * rate * length <= this.tolerance && !jump) return false;
    if (!jump) return this.#shorten(from, length / 2);
    [this.lastInside, this.end] = jump;
    return true;
  }

  #timeAt(from: number, part: number): number {
    return part === 1 ? this.lastInside : from + part * (this.lastInside - from);
  }

  /** Newton's divided differences at the nodes. */
  #interpolate(envelope: Envelope, from: number): Float64Array {
    const differences = this.#differences;
    for (let node = 0; node < NODES.length; node++) {
      differences[node] = factorAt(envelope, this.#timeAt(from, NODES[node]));
    }
    for (let order = 1; order < NODES.length; order++) {
      for (let node = NODES.length - 1; node >= order; node--) {
        differences[node] = (differences[node] - differences[node - 1]) / (NODES[node] - NODES[node - order]);
      }
    }
    return differences;
  }

  /** The two sides of a jump. Bisection keeps a jump's size, and halves that of a smooth change. */
  #jumpBetween(envelope: Envelope, low: number, high: number): [number, number] | undefined {
    let lowValue = factorAt(envelope, low);
    let highValue = factorAt(envelope, high);
    const least = Math.max(Math.abs(highValue - lowValue) / 3, 1e-6 * Math.abs(highValue));
    for (let round = 0; round < BISECTIONS && Math.abs(highValue - lowValue) > least; round++) {
      const middle = (low + high) / 2;
      const value = factorAt(envelope, middle);
      if (Math.abs(value - lowValue) > Math.abs(highValue - value)) {
        high = middle;
        highValue = value;
      } else {
        low = middle;
        lowValue = value;
      }
    }
    return Math.abs(highValue - lowValue) > least ? [low, high] : undefined;
  }
}
