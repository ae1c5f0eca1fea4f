// The neighbours of a crystal's atoms, by distance.

import { brief } from "../checks.ts";
import type { LatticeMesh } from "./lattice.ts";
import type { Bond } from "./mesh.ts";
import { cross, dot, type Vector3 } from "./vector.ts";

/** As parts of the shortest bond: distances nearer than the first are one shell, and than the second may be meant so. */
const SAME = 5e-4;
const DOUBTFUL = 5e-3;

const lengthOf = ({ vector }: Bond) => Math.sqrt(dot(vector, vector));

/** Of a bond and its reverse, the one that leads to a later cell, or within a cell to a later atom. */
export function leadsOn([i, j, k]: Vector3, from: number, to: number): boolean {
  return (k || j || i || to - from) > 0;
}

/** The bonds up to a length, shortest first. They cross cells only along the given axes. */
function bondsWithin(mesh: LatticeMesh, radius: number, axes: boolean[]): Bond[] {
  const { vectors, basis } = mesh;
  const volume = Math.abs(dot(vectors[0], cross(vectors[1], vectors[2])));
  const reach = vectors.map((_, axis) =>
    radius * Math.hypot(...cross(vectors[(axis + 1) % 3], vectors[(axis + 2) % 3])) / volume
  );
  const bonds: Bond[] = [];
  for (let from = 0; from < basis.length; from++) {
    for (let to = 0; to < basis.length; to++) {
      const [low, high] = [-1, 1].map((side) =>
        reach.map((cells, axis) =>
          axes[axis] ? side * Math.floor(cells + side * (basis[from][axis] - basis[to][axis])) : 0
        )
      );
      for (let k = Math.max(0, low[2]); k <= high[2]; k++) {
        for (let j = low[1]; j <= high[1]; j++) {
          for (let i = low[0]; i <= high[0]; i++) {
            const cell: Vector3 = [i + 0, j + 0, k + 0];
            const bond = leadsOn(cell, from, to) && mesh.bond(cell, from, to);
            if (bond && lengthOf(bond) <= radius) bonds.push(bond);
          }
        }
      }
    }
  }
  return bonds.sort((a, b) => lengthOf(a) - lengthOf(b));
}

export function shellsByDistance(mesh: LatticeMesh, count: number, axes: boolean[]): Bond[][] {
  const spacing = Math.min(mesh.dx, mesh.dy, mesh.dz, Math.cbrt(mesh.dx * mesh.dy * mesh.dz / mesh.atoms));
  for (let radius = axes.includes(true) ? spacing : Infinity;; radius *= 1.4) {
    const bonds = bondsWithin(mesh, radius, axes);
    const shells: Bond[][] = [];
    bonds.forEach((bond, at) => {
      if (at === 0 || lengthOf(bond) - lengthOf(bonds[at - 1]) > SAME * lengthOf(bonds[0])) shells.push([]);
      shells.at(-1)!.push(bond);
    });
    // The last shell within the radius may be incomplete.
    if (shells.length > count || radius === Infinity) return Array.from({ length: count }, (_, at) => shells[at] ?? []);
  }
}

/** What may make the first shells other than the user means. */
export function shellWarnings(mesh: LatticeMesh, count: number): string[] {
  const lengths = mesh.shells(count + 1).filter((shell) => shell.length > 0).map(([bond]) => lengthOf(bond));
  const warnings: string[] = [];
  const close = lengths.findIndex((length, at) => lengths[at + 1] - length < DOUBTFUL * lengths[0]);
  if (close >= 0) {
    const [near, far] = [close, close + 1].map((at) => brief(lengths[at], 6));
    warnings.push(
      `Shells ${close + 1} and ${close + 2} are at ${near} and ${far}; if they are one, give the crystal more digits`,
    );
  }
  const sizes = mesh.vectors.map((vector) => Math.hypot(...vector));
  const isUsed = [mesh.nx, mesh.ny, mesh.nz].map((n, axis) => n > 1 || mesh.periodic[axis]);
  const reach = Math.min(
    lengths[Math.min(count, lengths.length) - 1],
    2 * Math.max(...sizes.filter((_, axis) => isUsed[axis])),
  );
  const skipped = sizes.findIndex((size, axis) =>
    !isUsed[axis] && size < reach && lengths.every((length) => Math.abs(length - size) > DOUBTFUL * lengths[0])
  );
  if (skipped >= 0) {
    warnings.push(
      `There is one cell along vectors[${skipped}], so its length counts as no shell, as it would in a thicker sample`,
    );
  }
  return warnings;
}
