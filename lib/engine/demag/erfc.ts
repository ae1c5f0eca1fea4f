// The complementary error function, by the midpoint rule on its integral with the pole's part added back
// (Matta and Reichel, Math. Comp. 25, 339, 1971). The error is exp(-π² / STEP²), below rounding.

const STEP = 0.5;
const SQUARED_NODES = Float64Array.from({ length: 13 }, (_, index) => ((index + 0.5) * STEP) ** 2);
const WEIGHTS = SQUARED_NODES.map((squared) => 2 * STEP / Math.PI * Math.exp(-squared));

/** exp(x²) erfc(x), for x ≥ 0. */
export function scaledErfc(x: number): number {
  const squared = x * x;
  let sum = 0;
  for (let index = 0; index < WEIGHTS.length; index++) sum += WEIGHTS[index] / (squared + SQUARED_NODES[index]);
  if (x >= Math.PI / STEP) return x * sum;
  return x * sum + 2 * Math.exp(squared) / (1 + Math.exp(2 * Math.PI * x / STEP));
}

export function erfc(x: number): number {
  return x < 0 ? 2 - erfc(-x) : Math.exp(-x * x) * scaledErfc(x);
}
