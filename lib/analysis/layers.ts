// Which layer stands for a sample, and the order of the spins in it.

import { checkInteger } from "../checks.ts";
import { HexagonalMesh } from "../mesh/hexagonal.ts";
import { isOccupied, type Snapshot } from "../snapshot.ts";

export function sitesInLayer({ mesh, spins }: Snapshot, layer: number): number {
  const sites = mesh.nx * mesh.ny;
  let count = 0;
  for (let site = layer * sites; site < (layer + 1) * sites; site++) if (isOccupied(spins, site)) count++;
  return count;
}

/** `preferred`, or if that is empty the fullest layer, and of several the nearest to the middle. */
export function occupiedLayer(snapshot: Snapshot, preferred = 0): number {
  const { nz } = snapshot.mesh;
  if (nz === 1 || sitesInLayer(snapshot, preferred) > 0) return preferred;
  const merits = Array.from({ length: nz }, (_, k) => sitesInLayer(snapshot, k) - Math.abs(k - (nz >> 1)) / nz);
  return merits.reduce((best, merit, layer) => merit > merits[best] ? layer : best, 0);
}

export function checkLayer(action: string, snapshot: Snapshot, layer: number | undefined): number {
  return checkInteger(action, "layer", layer ?? occupiedLayer(snapshot), 0, snapshot.mesh.nz - 1);
}

/** Mean products of neighbours below these show an order that alternates, and one that may be frustrated. */
const OPPOSED = -0.6;
const CANTED = -0.25;

export interface Order {
  /** Whether the spins alternate along x, and along y. */
  alternates: [boolean, boolean];
  /** Neighbours are far from parallel in a way that no change of sign undoes, as in the 120° state. */
  frustrated: boolean;
}

export function orderOf({ mesh, spins }: Snapshot, layer: number): Order {
  const staggered = mesh instanceof HexagonalMesh && mesh.alignment === "square";
  const products = [[1, 0], [0, 1]].map(([di, dj]) => {
    let sum = 0;
    let count = 0;
    for (let j = 0; j < mesh.ny; j++) {
      const shift = di + (staggered && dj ? 1 - j % 2 : 0);
      for (let i = 0; i < mesh.nx; i++) {
        const site = mesh.index(i, j, layer);
        const other = mesh.index(i + shift, j + dj, layer);
        if (other < 0 || !isOccupied(spins, site) || !isOccupied(spins, other)) continue;
        for (let axis = 0; axis < 3; axis++) sum += spins[3 * site + axis] * spins[3 * other + axis];
        count++;
      }
    }
    return count > 0 ? sum / count : 1;
  });
  return {
    alternates: [products[0] < OPPOSED, products[1] < OPPOSED],
    frustrated: mesh.nx > 1 && mesh.ny > 1 && products.some((product) => product >= OPPOSED && product < CANTED),
  };
}

/** The factor that turns the spin of site (i, j) into the Néel vector. Indices run on across periodic seams. */
export function staggering({ mesh }: Snapshot, [alongX, alongY]: boolean[]): (i: number, j: number) => number {
  const staggered = mesh instanceof HexagonalMesh && mesh.alignment === "square";
  return (i, j) => ((alongX ? i - (staggered ? Math.ceil(j / 2) : 0) : 0) + (alongY ? j : 0)) & 1 ? -1 : 1;
}
