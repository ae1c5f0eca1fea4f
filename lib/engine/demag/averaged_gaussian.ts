// exp(-s² u²) along one axis, averaged over two cells that are u edges apart, and summed over a period's copies.

import { erfc } from "./erfc.ts";

const ROOT_PI = Math.sqrt(Math.PI);
/** exp(-REACH²) is below rounding. */
export const REACH = 6.2;
/** Below this s the closed form loses digits, and the series is short. */
const SERIES_BELOW = 0.5;
/** Below this s × period, the sum over waves is shorter than that over copies. */
export const WAVES_BELOW = 2;

/** The average is Σ 2 G⁽²ᵐ⁾(u) / (2m + 2)!, and the derivatives of G follow Hermite's recurrence. */
function bySeries(s: number, u: number, into: Float64Array): void {
  const twice = 2 * s * s;
  let even = Math.exp(-s * s * u * u);
  let odd = -twice * u * even;
  let value = 0, slope = 0, curvature = 0;
  for (let m = 0, weight = 1, size = 1; size > 1e-17; m++) {
    const next = -twice * (u * odd + (2 * m + 1) * even);
    value += weight * even;
    slope += weight * odd;
    curvature += weight * next;
    even = next;
    odd = -twice * (u * even + (2 * m + 2) * odd);
    weight /= (2 * m + 3) * (2 * m + 4);
    size *= twice / (m + 1);
  }
  into[0] = value, into[1] = slope, into[2] = curvature;
}

/** The second difference of the double integral, whose part that grows as |u| is differenced exactly. */
function byDifferences(s: number, u: number, into: Float64Array): void {
  const half = ROOT_PI / (2 * s);
  into[0] = u === 0 ? 2 * half : 0;
  into[1] = u === 1 ? -half : 0;
  into[2] = 0;
  for (let step = -1; step <= 1; step++) {
    const weight = step === 0 ? -2 : 1;
    const distance = Math.abs(u + step);
    const gaussian = Math.exp(-((s * distance) ** 2));
    const tail = half * erfc(s * distance);
    into[0] += weight * (gaussian / (2 * s * s) - distance * tail);
    into[1] -= weight * Math.sign(u + step) * tail;
    into[2] += weight * gaussian;
  }
}

/** The value, slope and curvature at a whole u ≥ 0. */
export function averagedAt(s: number, u: number, into: Float64Array): void {
  (s < SERIES_BELOW ? bySeries : byDifferences)(s, u, into);
}

/** Poisson's formula: the copies add up to a few waves. */
function addWaves(s: number, period: number, table: Float64Array): void {
  for (let wave = 0; Math.PI * wave <= REACH * s * period; wave++) {
    const k = 2 * Math.PI * wave / period;
    const cells = wave === 0 ? 1 : 2 * (Math.sin(k / 2) / (k / 2)) ** 2;
    const size = cells * ROOT_PI / (s * period) * Math.exp(-((k / (2 * s)) ** 2));
    for (let u = 0; 3 * u < table.length; u++) {
      const cos = size * Math.cos(k * u);
      table[3 * u] += cos;
      table[3 * u + 1] -= k * size * Math.sin(k * u);
      table[3 * u + 2] -= k * k * cos;
    }
  }
}

/**
 * Fills `table` with the value, slope and curvature at u = 0, 1, 2 and so on. `period` is in cells, or Infinity.
 * Returns how many of those u have any.
 */
export function averagedGaussian(s: number, period: number, table: Float64Array): number {
  const count = table.length / 3;
  table.fill(0);
  if (s * period < WAVES_BELOW) {
    addWaves(s, period, table);
    return count;
  }
  const reach = Math.ceil(REACH / s) + 1;
  const one = new Float64Array(3);
  const add = (u: number, sign: number) => {
    if (u >= count) return;
    table[3 * u] += one[0];
    table[3 * u + 1] += sign * one[1];
    table[3 * u + 2] += one[2];
  };
  const closed = period < Infinity;
  for (let u = 0; u < (closed ? reach : Math.min(reach, count)); u++) {
    averagedAt(s, u, one);
    add(closed ? u % period : u, 1);
    if (closed && u > 0) add((period - u % period) % period, -1);
  }
  return Math.min(reach, count);
}
