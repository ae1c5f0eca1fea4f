// A crystal and its listed couplings, in a few lines.

import { type LatticeMesh, meV, muB } from "../../mod.ts";
import { brief } from "../checks.ts";
import type { Problem } from "../study/problem/schema/root.ts";

const MAX_SHOWN = 8;

/** Lengths are in nm, and the rest is SI. */
export function crystalOf(mesh: LatticeMesh, moments: Float64Array, { interactions }: Problem) {
  const { vectors, basis, periodic } = mesh;
  const muS = basis.map(() => 0);
  moments.forEach((moment, site) => muS[site % mesh.atoms] = Math.max(muS[site % mesh.atoms], moment));
  const bonds = interactions.flatMap((term) => term.type === "pairs" ? term.pairs : []).map((pair) => {
    const [i, j, k] = pair.cell;
    const length = Math.hypot(...mesh.bond([i, j, k], pair.from, pair.to).vector);
    return { length, J: pair.J ?? 0, D: Math.hypot(...pair.D ?? []) };
  });
  const groups = Map.groupBy(bonds.sort((a, b) => a.length - b.length), ({ length }) => brief(length));
  const shells = [...groups.values()].map((shell) => ({
    length: shell[0].length,
    pairs: shell.length,
    J: shell.reduce((sum, { J }) => sum + J, 0) / shell.length,
    D: shell.reduce((sum, { D }) => sum + D, 0) / shell.length,
  }));
  return { vectors, basis, periodic, muS, pairs: bonds.length, shells };
}

function firstOf(lines: string[]): string[] {
  return lines.length > MAX_SHOWN ? [...lines.slice(0, MAX_SHOWN), `    and ${lines.length - MAX_SHOWN} more`] : lines;
}

export function describeCrystal(
  { vectors, basis, periodic, muS, pairs, shells }: ReturnType<typeof crystalOf>,
): string[] {
  const triple = (vector: number[]) => `(${vector.map((part) => Number(part.toFixed(4))).join(", ")})`;
  const couplings = shells.map(({ length, pairs, J, D }) =>
    `    ${pairs} at ${brief(length)} nm: mean J ${brief(J / meV, 4)} meV${D ? `, |D| ${brief(D / meV)} meV` : ""}`
  );
  return [
    ...vectors.map((vector, axis) =>
      `    ${"abc"[axis]} = ${triple(vector)} nm, ${periodic[axis] ? "periodic" : "open"}`
    ),
    ...firstOf(basis.map((place, atom) => `    atom ${atom} at ${triple(place)}, ${brief(muS[atom] / muB, 5)} muB`)),
    ...pairs > 0 ? [`  ${pairs} pairs a cell, out to ${brief(shells.at(-1)!.length)} nm`, ...firstOf(couplings)] : [],
  ];
}
