import { type Scalars, valueAt } from "../mesh/fields.ts";
import type { Vector3 } from "../mesh/vector.ts";

/** The mean of interleaved spins, with a weight for each site. It is NaN if all weights are 0. */
export function weightedMean(spins: Float64Array, weights: Scalars): Vector3 {
  let x = 0, y = 0, z = 0;
  let total = 0;
  for (let site = 0; 3 * site < spins.length; site++) {
    const weight = valueAt(weights, site);
    x += weight * spins[3 * site], y += weight * spins[3 * site + 1], z += weight * spins[3 * site + 2];
    total += weight;
  }
  return [x / total, y / total, z / total];
}
