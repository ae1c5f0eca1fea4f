// The determinant of the Hessian across some directions, by a multifrontal L S Lᵀ with signs S. The directions border
// the matrix, which takes their eigenvalues out. L is never kept, so the memory is that of the largest fronts.

import type { Pausable } from "../../pacing.ts";
import type { Front } from "./dissection.ts";
import type { SparseHessian } from "./sparse_hessian.ts";

export interface Determinant {
  /** Of its size. */
  logarithm: number;
  /** The negative eigenvalues that are left across the directions. */
  negatives: number;
}

/** The lower triangle of a dense matrix. Rows are packed, and padded so that blocks of four never leave them. */
class Triangle {
  readonly values: Float64Array;

  constructor(readonly size: number) {
    this.values = new Float64Array(startOf(4 * Math.ceil(size / 4)));
  }

  add(row: number, column: number, value: number): void {
    this.values[row > column ? startOf(row) + column : startOf(column) + row] += value;
  }
}

function startOf(row: number): number {
  const block = row >> 2;
  return 4 * (block + 1) * (2 * block + (row & 3));
}

/** The block of 4 × 4 at (i, j) loses the products of those rows' first `count` entries. */
function subtractProducts(f: Float64Array, i: number, j: number, count: number): void {
  const a = startOf(i), b = startOf(j), aPitch = i + 4, bPitch = j + 4;
  for (let row = a; row < a + 4 * aPitch; row += 2 * aPitch) {
    let p0 = 0, p1 = 0, p2 = 0, p3 = 0, q0 = 0, q1 = 0, q2 = 0, q3 = 0;
    for (let k = 0; k < count; k++) {
      const p = f[row + k], q = f[row + aPitch + k];
      const b0 = f[b + k], b1 = f[b + bPitch + k], b2 = f[b + 2 * bPitch + k], b3 = f[b + 3 * bPitch + k];
      p0 += p * b0, p1 += p * b1, p2 += p * b2, p3 += p * b3;
      q0 += q * b0, q1 += q * b1, q2 += q * b2, q3 += q * b3;
    }
    const upper = row + j, lower = upper + aPitch;
    f[upper] -= p0, f[upper + 1] -= p1, f[upper + 2] -= p2, f[upper + 3] -= p3;
    f[lower] -= q0, f[lower + 1] -= q1, f[lower + 2] -= q2, f[lower + 3] -= q3;
  }
}

/** An exact zero mode can leave a pivot of exactly 0. The border makes up for whatever is put in its place. */
const LEAST_PIVOT = 1e-20;

/** Finishes a block after `subtractProducts`: the columns of negative pivots, and those within the block. */
function finishBlock(
  f: Float64Array,
  i: number,
  j: number,
  size: number,
  pivots: number,
  negative: number[],
  sums: Determinant,
): void {
  for (let row = i; row < Math.min(size, i + 4); row++) {
    const own = startOf(row);
    for (let column = j; column <= Math.min(row, j + 3); column++) {
      const other = startOf(column);
      let value = f[own + column];
      for (let k = j; k < Math.min(column, pivots); k++) value -= f[own + k] * f[other + k];
      let sign = 1;
      for (const k of negative) {
        if (k < column) value += 2 * f[own + k] * f[other + k];
        if (k === column) sign = -1;
      }
      if (column >= pivots) f[own + column] = value;
      else if (column < row) f[own + column] = sign * value / f[other + column];
      else {
        const pivot = Math.max(Math.abs(value), LEAST_PIVOT);
        if (value < 0) negative.push(column);
        sums.logarithm += Math.log(pivot);
        f[own + column] = Math.sqrt(pivot);
      }
    }
  }
}

/** Rows are taken this many at a time, so that each earlier row is fetched once for all of them. */
const PANEL = 32;

/** Eliminates the first `pivots` rows, and leaves what that does to the others in their place. */
function* eliminate(
  { values, size }: Triangle,
  pivots: number,
  sums: Determinant,
  advance: (work: number) => void,
): Pausable<void> {
  const negative: number[] = [];
  for (let first = 0; first < size; first += PANEL) {
    const end = Math.min(size, first + PANEL);
    for (let j = 0; j < end; j += 4) {
      for (let i = Math.max(first, j); i < end; i += 4) {
        subtractProducts(values, i, j, Math.min(j, pivots));
        if (j < pivots || negative.length > 0) finishBlock(values, i, j, size, pivots, negative, sums);
      }
    }
    advance(workOf(end, pivots) - workOf(first, pivots));
    if (size > 4 * PANEL) yield;
  }
  sums.negatives += negative.length;
}

const workOf = (size: number, pivots: number) => size ** 3 - Math.max(0, size - pivots) ** 3;

export const rowsOf = ({ pivots, boundary }: Front): number => 2 * (pivots.length + boundary.length);

/** `directions` are orthonormal eigenvectors. */
export function* determinantAcross(
  hessian: SparseHessian,
  fronts: Front[],
  directions: Float64Array[],
  report: (done: number) => void,
): Pausable<Determinant> {
  const sums = { logarithm: 0, negatives: -directions.length };
  const total = fronts.reduce(
    (sum, front) => sum + workOf(rowsOf(front) + directions.length, 2 * front.pivots.length),
    0,
  );
  const places = new Int32Array(hessian.sites.length);
  const waiting: { front: Front; matrix: Triangle }[] = [];
  let done = 0;
  for (const front of fronts) {
    const border = rowsOf(front);
    const matrix = new Triangle(border + directions.length);
    [...front.pivots, ...front.boundary].forEach((node, at) => places[node] = 2 * at);
    for (const node of front.pivots) {
      const { nodes, blocks } = hessian.rows[node];
      for (let at = 0; at < blocks.length; at++) {
        const row = places[node] + (at >> 1 & 1);
        const column = places[nodes[at >> 2]] + (at & 1);
        if (column >= row) matrix.add(row, column, blocks[at]);
      }
      directions.forEach((direction, index) => {
        for (const part of [0, 1]) matrix.add(border + index, places[node] + part, direction[2 * node + part]);
      });
    }
    for (const child of waiting.splice(waiting.length - front.children)) {
      const skipped = 2 * child.front.pivots.length;
      const to = child.front.boundary.flatMap((node) => [places[node], places[node] + 1]).concat(
        directions.map((_, at) => border + at),
      );
      for (let row = 0; row < to.length; row++) {
        const from = startOf(skipped + row) + skipped;
        for (let column = 0; column <= row; column++) {
          matrix.add(to[row], to[column], child.matrix.values[from + column]);
        }
      }
    }
    const pivots = front === fronts.at(-1) ? matrix.size : 2 * front.pivots.length;
    yield* eliminate(matrix, pivots, sums, (work) => report((done += work) / total));
    for (const node of front.pivots) places[node] = -2;
    waiting.push({ front, matrix });
    yield;
  }
  return sums;
}
