// A factor for each bond, from a function of the positions at its ends.

import { checkFinite, refuse } from "../checks.ts";
import { bondValues } from "../engine/bond_values.ts";
import type { BondsPart, Pair } from "../engine/parts.ts";
import { describeSite } from "../mesh/fields.ts";
import type { Vector3 } from "../mesh/vector.ts";
import type { Medium } from "./interaction.ts";

/** A factor of any sign for the bond between two sites. Across a periodic seam, both positions lie within the mesh. */
export type BondScale = (a: Vector3, b: Vector3) => number;

const GREATEST = 1e6;

function scaledPair(action: string, pair: Pair, scale: BondScale, medium: Medium): Pair {
  const { mesh } = medium;
  let first: number | undefined;
  let isUniform = true;
  let isLopsided = false;
  const scales = bondValues(medium, pair.bond, (site, other) => {
    const a = mesh.position(site);
    const b = mesh.position(other);
    const factor = scale(a, b);
    if (!(typeof factor === "number" && Math.abs(factor) <= GREATEST)) {
      const name = `scale between ${describeSite(mesh, site)} and ${describeSite(mesh, other)}`;
      refuse(action, `${name} is ${checkFinite(action, name, factor)}; give a factor of order 1`);
    }
    isUniform &&= factor === (first ??= factor);
    isLopsided ||= Math.abs(scale(b, a) - factor) > 1e-9 * Math.abs(factor);
    return factor;
  });
  if (isLopsided) {
    medium.warn?.("scale(a, b) differs from scale(b, a); each bond takes the value with b further along z, y or x");
  }
  if (!isUniform) return { ...pair, scales };
  const factor = first ?? 1;
  return { bond: pair.bond, J: factor * pair.J, D: [factor * pair.D[0], factor * pair.D[1], factor * pair.D[2]] };
}

export function withScale(action: string, part: BondsPart, scale: BondScale | undefined, medium: Medium): BondsPart {
  return scale ? { ...part, pairs: part.pairs.map((pair) => scaledPair(action, pair, scale, medium)) } : part;
}
