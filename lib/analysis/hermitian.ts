// Dense Hermitian eigenproblems: Householder's reduction to a real tridiagonal matrix, and implicit QR steps on that.

import type { Pausable } from "../pacing.ts";

export interface ComplexVector {
  re: Float64Array;
  im: Float64Array;
}

/** Square, row by row. */
export interface ComplexMatrix extends ComplexVector {
  size: number;
}

export function complexVector(length: number): ComplexVector {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}

export function complexMatrix(size: number): ComplexMatrix {
  return { size, ...complexVector(size * size) };
}

/** The unit u of a reflection 1 - 2 u u† that takes the part of a column under the diagonal to its first axis. */
function reflectorOf({ size, re, im }: ComplexMatrix, column: number): ComplexVector {
  const u = complexVector(size);
  let squared = 0;
  for (let row = column + 1; row < size; row++) {
    u.re[row] = re[row * size + column], u.im[row] = im[row * size + column];
    squared += u.re[row] ** 2 + u.im[row] ** 2;
  }
  if (squared < 1e-280) return complexVector(size);
  const length = Math.sqrt(squared);
  const first = Math.hypot(u.re[column + 1], u.im[column + 1]);
  const angle = Math.atan2(u.im[column + 1], u.re[column + 1]);
  u.re[column + 1] += length * Math.cos(angle), u.im[column + 1] += length * Math.sin(angle);
  const scale = 1 / Math.sqrt(2 * length * (length + first));
  for (let row = column + 1; row < size; row++) u.re[row] *= scale, u.im[row] *= scale;
  return u;
}

/** A ← A - u q† - q u† in the lower triangle from `first` on, with q = 2 (A u - (u†A u) u). */
function reflect({ size, re, im }: ComplexMatrix, { re: ur, im: ui }: ComplexVector, first: number): void {
  const { re: qr, im: qi } = complexVector(size);
  for (let row = first; row < size; row++) {
    let sumRe = re[row * size + row] * ur[row], sumIm = re[row * size + row] * ui[row];
    for (let column = first, at = row * size + first; column < row; column++, at++) {
      const a = re[at], b = im[at];
      sumRe += a * ur[column] - b * ui[column], sumIm += a * ui[column] + b * ur[column];
      qr[column] += a * ur[row] + b * ui[row], qi[column] += a * ui[row] - b * ur[row];
    }
    qr[row] += sumRe, qi[row] += sumIm;
  }
  let mean = 0;
  for (let row = first; row < size; row++) mean += ur[row] * qr[row] + ui[row] * qi[row];
  for (let row = first; row < size; row++) {
    qr[row] = 2 * (qr[row] - mean * ur[row]), qi[row] = 2 * (qi[row] - mean * ui[row]);
  }
  for (let row = first; row < size; row++) {
    const a = ur[row], b = ui[row], c = qr[row], d = qi[row];
    for (let column = first, at = row * size + first; column <= row; column++, at++) {
      re[at] -= a * qr[column] + b * qi[column] + c * ur[column] + d * ui[column];
      im[at] -= b * qr[column] - a * qi[column] + d * ur[column] - c * ui[column];
    }
  }
}

/** One QR step with Wilkinson's shift on the rows from `first` to `last`. The rotations also turn `vectors`. */
function chase(
  diagonal: Float64Array,
  below: Float64Array,
  first: number,
  last: number,
  vectors: Float64Array[],
): void {
  const half = (diagonal[last - 1] - diagonal[last]) / 2;
  const shift = diagonal[last] -
    below[last - 1] ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, below[last - 1]));
  let kept = diagonal[first] - shift;
  let bulge = below[first];
  for (let row = first; row < last; row++) {
    const length = Math.sqrt(kept * kept + bulge * bulge);
    const cos = length > 0 ? kept / length : 1;
    const sin = length > 0 ? bulge / length : 0;
    if (row > first) below[row - 1] = length;
    const gap = diagonal[row + 1] - diagonal[row];
    const moved = sin * (sin * gap + 2 * cos * below[row]);
    diagonal[row] += moved;
    diagonal[row + 1] -= moved;
    kept = below[row] = cos * sin * gap + (cos * cos - sin * sin) * below[row];
    if (row + 1 < last) {
      bulge = sin * below[row + 1];
      below[row + 1] *= cos;
    }
    const upper = vectors[row], lower = vectors[row + 1];
    for (let at = 0; at < upper.length; at++) {
      const value = upper[at];
      upper[at] = cos * value + sin * lower[at];
      lower[at] = cos * lower[at] - sin * value;
    }
  }
}

function diagonalise(diagonal: Float64Array, below: Float64Array, vectors: Float64Array[]): void {
  const scale = diagonal.reduce((most, value, row) => Math.max(most, Math.abs(value) + below[row]), 0);
  const isCoupled = (row: number) => Math.abs(below[row]) > Number.EPSILON * scale;
  for (let last = diagonal.length - 1; last > 0;) {
    let first = last;
    while (first > 0 && isCoupled(first - 1)) first--;
    if (first === last) last--;
    else chase(diagonal, below, first, last, vectors);
  }
}

function reflectedBack(real: Float64Array, phases: number[], reflectors: ComplexVector[]): ComplexVector {
  const re = real.map((value, row) => value * Math.cos(phases[row]));
  const im = real.map((value, row) => value * Math.sin(phases[row]));
  for (let column = reflectors.length - 1; column >= 0; column--) {
    const u = reflectors[column];
    let a = 0, b = 0;
    for (let row = column + 1; row < re.length; row++) {
      a += u.re[row] * re[row] + u.im[row] * im[row], b += u.re[row] * im[row] - u.im[row] * re[row];
    }
    for (let row = column + 1; row < re.length; row++) {
      re[row] -= 2 * (a * u.re[row] - b * u.im[row]), im[row] -= 2 * (a * u.im[row] + b * u.re[row]);
    }
  }
  return { re, im };
}

/** All eigenvalues, descending, and the vectors of the first `count`. It reads the lower triangle, and uses it up. */
export function* hermitianPairs(
  matrix: ComplexMatrix,
  count: number,
): Pausable<{ values: number[]; vectors: ComplexVector[] }> {
  const { size, re, im } = matrix;
  const reflectors: ComplexVector[] = [];
  const below = new Float64Array(size);
  const phases = [0];
  for (let column = 0; column + 1 < size; column++) {
    const u = reflectorOf(matrix, column);
    reflect(matrix, u, column);
    if (count > 0) reflectors.push(u);
    const at = (column + 1) * size + column;
    below[column] = Math.hypot(re[at], im[at]);
    phases.push(phases[column] + Math.atan2(im[at], re[at]));
    if (size > 200) yield;
  }
  const diagonal = below.map((_, row) => re[row * size + row]);
  const rows = Array.from(below, (_, row) => new Float64Array(count > 0 ? size : 0).fill(1, row, row + 1));
  diagonalise(diagonal, below, rows);
  const order = [...diagonal.keys()].sort((a, b) => diagonal[b] - diagonal[a]);
  return {
    values: order.map((index) => diagonal[index]),
    vectors: order.slice(0, count).map((index) => reflectedBack(rows[index], phases, reflectors)),
  };
}
