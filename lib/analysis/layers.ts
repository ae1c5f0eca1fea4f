// Which layer stands for a sample, and the order of the spins in it.

import { checkInteger } from "../checks.ts";
import { HexagonalMesh } from "../mesh/hexagonal.ts";
import { LatticeMesh } from "../mesh/lattice.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { cross, dot } from "../mesh/vector.ts";
import { isOccupied, type Snapshot } from "../snapshot.ts";

export function sitesInLayer({ mesh, spins }: Snapshot, layer: number): number {
  const sites = mesh.size / mesh.nz;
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

/** One atom of each cell, as a lattice of its own. By default it is the first that is not empty. */
export function sublatticeOf(action: string, snapshot: Snapshot, atom: number | undefined): Snapshot {
  const { mesh, spins } = snapshot;
  if (atom !== undefined) checkInteger(action, "atom", atom, 0, mesh.atoms - 1);
  if (!(mesh instanceof LatticeMesh) || mesh.atoms === 1) return snapshot;
  const { vectors, basis, nx, ny, nz, periodic, unitLength, atoms } = mesh;
  const chosen = atom ?? Math.max(
    0,
    basis.findIndex((_, first) => {
      for (let site = first; site < mesh.size; site += atoms) if (isOccupied(spins, site)) return true;
    }),
  );
  const own = new Float64Array(spins.length / atoms);
  for (let at = 0, from = 3 * chosen; at < own.length; at += 3, from += 3 * atoms) {
    own[at] = spins[from], own[at + 1] = spins[from + 1], own[at + 2] = spins[from + 2];
  }
  return { mesh: new LatticeMesh({ vectors, basis: [basis[chosen]], nx, ny, nz, periodic, unitLength }), spins: own };
}

/** Whether the shorter diagonal of a cell runs along the sum of its first two vectors. */
export function isObtuse(mesh: Mesh): boolean {
  return mesh instanceof LatticeMesh && dot(mesh.vectors[0], mesh.vectors[1]) < -1e-9 * mesh.dx * mesh.dy;
}

/** -1 if the second vector of a mesh lies clockwise of the first, seen from above. */
export function handednessOf(mesh: Mesh): number {
  return mesh instanceof LatticeMesh && cross(mesh.vectors[0], mesh.vectors[1])[2] < 0 ? -1 : 1;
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
