// Quantities with one value a bond, kept at the site from which the bond starts.

import { type Sites, valueAt } from "../mesh/fields.ts";
import type { Bond } from "../mesh/mesh.ts";
import type { BondsPart, Pair } from "./parts.ts";

/** Visits each such bond between two occupied sites. */
export function forEachBond(
  { mesh, moments }: Sites,
  { steps, from: fromAtom, to: toAtom }: Bond,
  visit: (site: number, other: number) => void,
): void {
  const { nx, ny, nz, atoms, periodic } = mesh;
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const own = mesh.index(0, j, k, fromAtom);
      const row = mesh.index(0, j + steps[2], k + steps[3], toAtom);
      const di = periodic[0] ? (steps[j & 1] % nx + nx) % nx : steps[j & 1];
      for (let i = 0; row >= 0 && i < nx; i++) {
        const to = periodic[0] && i + di >= nx ? i + di - nx : i + di;
        if (to >= 0 && to < nx && valueAt(moments, own + atoms * i) > 0 && valueAt(moments, row + atoms * to) > 0) {
          visit(own + atoms * i, row + atoms * to);
        }
      }
    }
  }
}

/** The factor s of one bond of a part. */
export function strengthOf({ strength, continuum }: BondsPart, { scales }: Pair, site: number, other: number): number {
  const a = valueAt(strength, site);
  const b = valueAt(strength, other);
  const mean = a === b ? a : continuum ? 2 * a * b / (a + b) : (a + b) / 2;
  return scales ? mean * scales[site] : mean;
}

/** 0 where a site has no such bond. */
export function bondValues(sites: Sites, bond: Bond, value: (site: number, other: number) => number): Float64Array {
  const values = new Float64Array(sites.mesh.size);
  forEachBond(sites, bond, (site, other) => values[site] = value(site, other));
  return values;
}

/** The factor s of each bond of a pair, rounded as the kernels round a mean that they take themselves. */
export function bondStrengths(sites: Sites, { strength, continuum }: BondsPart, pair: Pair): Float64Array {
  const values = new Float64Array(sites.mesh.size);
  const { scales } = pair;
  forEachBond(sites, pair.bond, (site, other) => {
    const a = valueAt(strength, site);
    const b = valueAt(strength, other);
    const mean = continuum ? 2 * a * b / (a + b + 1e-300) : (a + b) / 2;
    values[site] = scales ? mean * scales[site] : mean;
  });
  return values;
}
