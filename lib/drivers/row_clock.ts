// Rows of a trace at exact multiples of an interval.

/** A multiple this near the end of a step, as a part of the step, is taken to lie on it. */
const SNAP = 1e-6;
const ROUNDING = 1e-12;

export class RowClock {
  #next: number;

  /** `emit` reports the present spins and status as the row of a time. */
  constructor(readonly every: number, start: number, readonly emit: (time: number) => void) {
    this.#next = Math.ceil(start / every * (1 - Math.sign(start) * ROUNDING)) + 0;
  }

  get #due(): number {
    return this.#next * this.every;
  }

  /** Whether a row falls inside a step, and not on its end. */
  fallsWithin(from: number, to: number): boolean {
    return this.#due < to - SNAP * Math.min(to - from, this.every);
  }

  /** Emits the rows inside a step. `show` sets the spins and the status to those at a part of it. */
  within(from: number, to: number, show: (part: number, time: number) => void): void {
    for (; this.fallsWithin(from, to); this.#next++) {
      show((this.#due - from) / (to - from), this.#due);
      this.emit(this.#due);
    }
  }

  /** Emits a row if one falls on the present time, which a step of that length has reached. */
  at(time: number, step: number): void {
    if (this.#due > time + SNAP * Math.min(step, this.every) + ROUNDING * Math.abs(time)) return;
    this.emit(this.#due);
    this.#next++;
  }
}
