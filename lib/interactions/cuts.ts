// Cells with no exchange between them are not in contact, so no DMI acts across that bond either.

import { bondValues, strengthOf } from "../engine/bond_values.ts";
import { type BondsPart, ofKind, type Pair, type Part } from "../engine/parts.ts";
import { valueAt } from "../mesh/fields.ts";
import { keyOf } from "../mesh/mesh.ts";
import type { Medium } from "./interaction.ts";

/** Whether a bond has a D, while a scale of 0 takes away its exchange. */
function leavesTwist(medium: Medium, bonds: BondsPart[], twisting: BondsPart[]): boolean {
  const exchange = bonds.flatMap(({ pairs }) => pairs).filter(({ J }) => J !== 0);
  if (!exchange.some(({ scales }) => scales)) return false;
  return twisting.some((part) =>
    part.pairs.some((pair) => {
      const along = exchange.filter(({ bond }) => keyOf(bond) === keyOf(pair.bond));
      if (!pair.D.some(Boolean) || along.length === 0 || !along.every(({ scales }) => scales)) return false;
      const left = (site: number, other: number) =>
        along.every(({ scales }) => scales![site] === 0) ? strengthOf(part, pair, site, other) : 0;
      return bondValues(medium, pair.bond, left).some(Boolean);
    })
  );
}

/** The DMI parts that a cell with A = 0 changes, each with the part that replaces it. */
export function cutParts(medium: Medium, parts: Part[]): Map<Part, Part> {
  const cut = new Map<Part, Part>();
  const bonds = ofKind(parts, "bonds");
  const exchange = bonds.filter(({ continuum }) => continuum);
  const twisting = bonds.filter(({ pairs }) => pairs.some(({ D }) => D.some(Boolean)));
  if (leavesTwist(medium, bonds, twisting)) {
    medium.warn?.("DMI still acts on bonds where the scale of Exchange is 0; to cut them, give DMI that scale too");
  }
  if (twisting.length === 0 || exchange.every(({ strength }) => typeof strength === "number")) return cut;
  const isLoose = (site: number) => exchange.every(({ strength }) => valueAt(strength, site) === 0);
  const loose = Array.from(
    { length: medium.mesh.size },
    (_, site) => valueAt(medium.moments, site) > 0 && isLoose(site),
  );
  if (!loose.includes(true)) return cut;
  for (const part of twisting) {
    const pairs = part.pairs.map((pair): Pair => ({
      ...pair,
      scales: bondValues(
        medium,
        pair.bond,
        (site, other) => loose[site] || loose[other] ? 0 : pair.scales?.[site] ?? 1,
      ),
    }));
    cut.set(part, { ...part, pairs });
    if (loose.some((alone, site) => alone && valueAt(part.strength, site) !== 0)) {
      medium.warn?.("D has no effect in the cells where A is 0, since no bond reaches them");
    }
  }
  return cut;
}
