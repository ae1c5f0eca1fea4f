import { largestSize } from "../mesh/fields.ts";
import type { Bond, Mesh } from "../mesh/mesh.ts";
import type { Engine } from "./engine.ts";
import type { CrystalPart, Part } from "./parts.ts";

/** The largest sum of `sizeOf` over the bonds of one atom, with each pair of opposite bonds counted once. */
export function busiestAtom<Entry extends { bond: Bond }>(
  { atoms }: Mesh,
  entries: Entry[],
  sizeOf: (entry: Entry) => number,
): number {
  const sums = new Float64Array(atoms);
  for (const entry of entries) {
    const { from = 0, to = 0 } = entry.bond;
    const size = sizeOf(entry);
    if (from === to) sums[from] += size;
    else for (const end of [from, to]) sums[end] += size / 2;
  }
  return largestSize(sums);
}

function crystalStiffness({ constants }: CrystalPart): number {
  return [8, 4, 1, 2].reduce((sum, factor, at) => sum + factor * largestSize(constants[at]), 0);
}

/** An upper estimate, in T, of the stiffest mode of the local parts: it limits the steps of every driver. */
export function localStiffness(
  { mesh, body: { moments }, momentScale, equalMoments }: Engine,
  parts: readonly Part[],
): number {
  const lightest = equalMoments
    ? momentScale
    : (moments as Float64Array).reduce((least, moment) => moment > 0 ? Math.min(least, moment) : least, momentScale);
  let sum = 0;
  for (const part of parts) {
    if (part.kind === "bonds") {
      const bonds = busiestAtom(
        mesh,
        part.pairs,
        ({ J, D, matrix = [], scales = 1 }) =>
          (Math.abs(J) + Math.hypot(...D) + Math.hypot(...matrix)) * largestSize(scales),
      );
      sum += 4 * largestSize(part.strength) * bonds / lightest;
    } else if (part.kind === "uniaxial") sum += 2 * largestSize(part.K) / lightest;
    else if (part.kind === "cubic") sum += 8 * largestSize(part.K) / lightest;
    else if (part.kind === "quartic") sum += 4 * largestSize(part.K) / lightest;
    else if (part.kind === "crystal") sum += crystalStiffness(part) / lightest;
    else if (part.kind === "biquadratic") {
      sum += 8 * busiestAtom(mesh, part.pairs, ({ B, scales = 1 }) => Math.abs(B) * largestSize(scales)) / lightest;
    } else if (part.kind === "fourSpin") {
      const corners = part.corners.map(({ bonds: [bond], K }) => ({ bond, K }));
      sum += 4 * busiestAtom(mesh, corners, ({ K }) => Math.abs(K)) / lightest;
    } else if (part.kind === "applied") {
      sum += Array.isArray(part.B) ? Math.hypot(...part.B) : Math.sqrt(3) * largestSize(part.B);
    }
  }
  return sum;
}
