/**
 * The most that eigenvalues below `level` can hold of the Lanczos start's squared length, for a level under all Ritz
 * values: 1 / Σ pₖ(level)², over the iteration's polynomials (the Chebyshev-Markov-Stieltjes inequality).
 */
export function shareBelow(diagonal: number[], below: number[], level: number): number {
  let before = 0;
  let present = 1;
  let sum = 1;
  for (let row = 0; row < diagonal.length && sum < 1e100; row++) {
    const next = ((level - diagonal[row]) * present - (below[row - 1] ?? 0) * before) / below[row];
    before = present;
    present = next;
    sum += next * next;
  }
  return 1 / sum || 0;
}

/** The lowest eigenvalue of a symmetric tridiagonal matrix, and its unit eigenvector. `below[i]` joins rows i and i + 1. */
export function lowestPair(diagonal: number[], below: number[]): { value: number; vector: Float64Array } {
  const size = diagonal.length, pivots = new Float64Array(size);
  /** Factors the matrix less `shift` as L D Lᵀ, and tells whether it is positive definite. */
  const factor = (shift: number): boolean => {
    for (let row = 0; row < size; row++) {
      pivots[row] = diagonal[row] - shift - (row > 0 ? below[row - 1] * below[row - 1] / pivots[row - 1] : 0);
      if (!(pivots[row] > 0)) return false;
    }
    return true;
  };
  let scale = 1e-100, high = Infinity;
  for (let row = 0; row < size; row++) {
    scale = Math.max(scale, Math.abs(diagonal[row]) + (below[row - 1] ?? 0) + (row + 1 < size ? below[row] : 0));
    high = Math.min(high, diagonal[row]);
  }
  let low = -2 * scale;
  while (high - low > 4 * Number.EPSILON * scale) {
    const middle = (low + high) / 2;
    if (factor(middle)) low = middle;
    else high = middle;
  }

  // Inverse iteration from just below the eigenvalue. With positive couplings the wanted vector alternates in sign.
  factor(low - 8 * Number.EPSILON * scale);
  const vector = new Float64Array(size).map((_, row) => row % 2 ? -1 : 1);
  for (let round = 0; round < 3; round++) {
    for (let row = 1; row < size; row++) vector[row] -= below[row - 1] / pivots[row - 1] * vector[row - 1];
    let squared = 0;
    for (let row = size - 1; row >= 0; row--) {
      vector[row] = (scale * vector[row] - (row + 1 < size ? below[row] * vector[row + 1] : 0)) / pivots[row];
      squared += vector[row] * vector[row];
    }
    for (let row = 0, length = Math.sqrt(squared); row < size; row++) vector[row] /= length;
  }
  return { value: (low + high) / 2, vector };
}

/** How many eigenvalues lie under `level`, by the signs of the pivots. */
function countBelow(diagonal: number[], below: number[], level: number): number {
  let count = 0;
  for (let row = 0, pivot = 1; row < diagonal.length; row++) {
    pivot = diagonal[row] - level - (row > 0 ? below[row - 1] * below[row - 1] / pivot : 0);
    if (pivot < 0) count++;
  }
  return count;
}

/** The least eigenvalue above `level` > 0, within a thousandth, or `ceiling` if none is under that. */
export function eigenvalueAbove(diagonal: number[], below: number[], level: number, ceiling: number): number {
  const passed = countBelow(diagonal, below, level);
  let high = ceiling;
  for (let low = level; high > 1.001 * low;) {
    const middle = Math.sqrt(low * high);
    if (countBelow(diagonal, below, middle) > passed) high = middle;
    else low = middle;
  }
  return high;
}
