import { type Scalars, valueAt } from "../mesh/fields.ts";
import type { Vector3 } from "../mesh/vector.ts";

/** The mean of interleaved spins, with a weight for each site: over all sites, or over those listed. */
export function weightedMean(spins: Float64Array, weights: Scalars, sites?: Int32Array): Vector3 {
  let x = 0, y = 0, z = 0;
  let total = 0;
  for (let at = 0, count = sites?.length ?? spins.length / 3; at < count; at++) {
    const site = sites ? sites[at] : at;
    const weight = valueAt(weights, site);
    x += weight * spins[3 * site], y += weight * spins[3 * site + 1], z += weight * spins[3 * site + 2];
    total += weight;
  }
  return [x / total, y / total, z / total];
}
