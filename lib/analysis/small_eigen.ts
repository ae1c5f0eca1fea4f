// Eigenproblems of a few rows, as Rayleigh-Ritz steps give.

export type Matrix = number[][];

export interface Eigenpair {
  value: number;
  vector: number[];
}

const MAX_SWEEPS = 50;

function rotateColumns(matrix: Matrix, p: number, q: number, cos: number, sin: number): void {
  for (const row of matrix) {
    const first = row[p];
    row[p] = cos * first - sin * row[q];
    row[q] = sin * first + cos * row[q];
  }
}

/** All pairs of a symmetric matrix, ascending, by Jacobi's rotations. */
export function symmetricEigenpairs(matrix: Matrix): Eigenpair[] {
  const a = matrix.map((row) => row.slice());
  const size = a.length;
  const vectors: Matrix = a.map((row, i) => row.map((_, j) => Number(i === j)));
  for (let sweep = 0, rotated = true; rotated && sweep < MAX_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        if (!(Math.abs(a[p][q]) > 1e-17 * Math.sqrt(Math.abs(a[p][p] * a[q][q])))) continue;
        rotated = true;
        const cotangent = (a[q][q] - a[p][p]) / (2 * a[p][q]);
        const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
        const cos = 1 / Math.sqrt(1 + tangent * tangent);
        const sin = tangent * cos;
        const atP = a[p][p] - tangent * a[p][q];
        const atQ = a[q][q] + tangent * a[p][q];
        rotateColumns(a, p, q, cos, sin);
        rotateColumns(vectors, p, q, cos, sin);
        for (let k = 0; k < size; k++) {
          a[p][k] = a[k][p];
          a[q][k] = a[k][q];
        }
        a[p][p] = atP;
        a[q][q] = atQ;
        a[p][q] = a[q][p] = 0;
      }
    }
  }
  return a.map((row, i) => ({ value: row[i], vector: vectors.map((entries) => entries[i]) }))
    .sort((first, second) => first.value - second.value);
}

/** a·M b */
export function form(a: number[], matrix: Matrix, b: number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) for (let j = 0; j < b.length; j++) sum += a[i] * matrix[i][j] * b[j];
  return sum;
}

/** A basis vector with less than this part of its squared length outside the earlier ones is left out. */
const INDEPENDENT = 1e-10;

/** The pairs of A x = λ B x, ascending, with x·B x = 1. B is the Gram matrix of a basis that need not be independent. */
export function ritzPairs(a: Matrix, b: Matrix): Eigenpair[] {
  const basis: Matrix = [];
  for (let index = 0; index < b.length; index++) {
    let vector = b.map((_, at) => Number(at === index));
    for (const earlier of basis) {
      const share = form(earlier, b, vector);
      vector = vector.map((entry, at) => entry - share * earlier[at]);
    }
    const squared = form(vector, b, vector);
    if (squared > INDEPENDENT * b[index][index] && squared > 0) {
      basis.push(vector.map((entry) => entry / Math.sqrt(squared)));
    }
  }
  return symmetricEigenpairs(basis.map((left) => basis.map((right) => form(left, a, right)))).map((pair) => ({
    value: pair.value,
    vector: b.map((_, at) => pair.vector.reduce((sum, share, index) => sum + share * basis[index][at], 0)),
  }));
}

export function dotOf(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}
