// The frequencies of one Bloch matrix M, after Colpa, Physica A 93, 327 (1978): with M = L L†, they are the positive
// eigenvalues of L† σ L, where σ is i m ×.

import type { Pausable } from "../../pacing.ts";
import { type ComplexMatrix, complexMatrix, type ComplexVector, complexVector, hermitianPairs } from "../hermitian.ts";

/** The columns of L, the largest pivot first, until what is left is under `blur`. Undefined if M has a negative mode. */
function* factorise({ size, re, im }: ComplexMatrix, blur: number): Pausable<ComplexVector[] | undefined> {
  const columns: ComplexVector[] = [];
  const left = [...Array(size).keys()];
  while (left.length > 0) {
    const pivot = left.reduce((best, row) => re[row * (size + 1)] > re[best * (size + 1)] ? row : best);
    if (!(re[pivot * (size + 1)] > blur)) break;
    const scale = 1 / Math.sqrt(re[pivot * (size + 1)]);
    const column = complexVector(size);
    for (const row of left) {
      column.re[row] = scale * re[row * size + pivot], column.im[row] = scale * im[row * size + pivot];
    }
    columns.push(column);
    left.splice(left.indexOf(pivot), 1);
    for (const row of left) {
      const a = column.re[row], b = column.im[row];
      for (let other = 0, at = row * size; other < size; other++, at++) {
        re[at] -= a * column.re[other] + b * column.im[other];
        im[at] -= b * column.re[other] - a * column.im[other];
      }
    }
    if (size > 200) yield;
  }
  const isLarge = (at: number) => Math.hypot(re[at], im[at]) > 2 * size * blur;
  return left.some((row) => left.some((other) => isLarge(row * size + other))) ? undefined : columns;
}

/** ω / γ of each branch, ascending, in T. Undefined if the state is unstable. It uses the matrix up. */
export function* branchesOf(matrix: ComplexMatrix, blur: number): Pausable<number[] | undefined> {
  const columns = yield* factorise(matrix, blur);
  if (!columns) return undefined;
  const turned = complexMatrix(matrix.size);
  for (const [row, a] of columns.entries()) {
    for (let column = 0; column <= row; column++) {
      const b = columns[column];
      let re = 0, im = 0;
      for (let x = 0, y = 1; x < matrix.size; x += 2, y += 2) {
        re += a.re[x] * b.im[y] - a.im[x] * b.re[y] - a.re[y] * b.im[x] + a.im[y] * b.re[x];
        im += a.re[y] * b.re[x] + a.im[y] * b.im[x] - a.re[x] * b.re[y] - a.im[x] * b.im[y];
      }
      turned.re[row * matrix.size + column] = re, turned.im[row * matrix.size + column] = im;
    }
    if (matrix.size > 200) yield;
  }
  const { values } = yield* hermitianPairs(turned, 0);
  return values.slice(0, matrix.size / 2).map((value) => Math.max(0, value)).reverse();
}
