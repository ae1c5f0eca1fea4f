// The grid on which the stray field is a circular convolution, and the tensor on it.

import { HexagonalMesh } from "../../mesh/hexagonal.ts";
import { type Mesh, modulo } from "../../mesh/mesh.ts";
import type { Vector3 } from "../../mesh/vector.ts";
import type { DipolarPart } from "../parts.ts";
import { endlessCells } from "./endless_cells.ts";
import { endlessDipoles } from "./ewald.ts";
import { imageTable, periods } from "./images.ts";
import { cheapestLength, radicesOf } from "./plan.ts";
import { addDipole, type AddTensor, cellTensor } from "./tensor.ts";

export class Grid {
  /** Points along each axis. The first is even. */
  readonly lengths: Vector3;
  /** Whether each axis has room for every distance both ways, rather than closing as the sample does. */
  readonly padded: boolean[];
  /** A triangular lattice is held along its lattice vectors, where its tensor has no mirror symmetry. */
  readonly skewed: boolean;
  /** In that frame the rows of square alignment start further and further back. */
  readonly staggered: boolean;

  constructor(readonly mesh: Mesh, uncentred = false) {
    const counts = [mesh.nx, mesh.ny, mesh.nz];
    this.skewed = mesh instanceof HexagonalMesh;
    this.staggered = mesh instanceof HexagonalMesh && mesh.alignment === "square";
    this.padded = counts.map((count, axis) => {
      if (axis > 0 && count === 1) return false;
      return !mesh.periodic[axis] || uncentred || this.staggered || !radicesOf(axis === 0 ? count / 2 : count);
    });
    this.lengths = counts.map((count, axis) =>
      this.padded[axis] ? 2 * cheapestLength(count + Number(axis === 0 && this.staggered)) : count
    ) as Vector3;
  }

  /** A function that adds the tensor, with all its images, at a point of the grid to `sum`. */
  tensor(
    { cells, images, uncentred }: DipolarPart,
  ): (sum: Float64Array, i: number, j: number, k: number, weight: number) => void {
    const { mesh, lengths, skewed, staggered } = this, { nx, ny, nz, dx, dy, dz, periodic } = mesh;
    const add = singleTensor(mesh, cells, !images && periodic.includes(true));
    const table = imageTable(mesh, images ?? [0, 0, 0]);
    const wraps = periodic.map((closed) => closed && !uncentred);
    const rowPeriod = periods(mesh)[1][0] / dx;
    const addImages = (sum: Float64Array, x: number, y: number, z: number, weight: number) => {
      for (let at = 0; at < table.length; at += 3) {
        add(sum, x + table[at], y + table[at + 1], z + table[at + 2], weight);
      }
    };
    return (sum, i, j, k, weight) => {
      // Distances in sites. Along x they are counted from the site straight across the rows.
      const dj = centred(j, lengths[1]), dk = centred(k, lengths[2]);
      const di = centred(staggered ? i + dj / 2 : i, lengths[0]), slant = skewed && !staggered ? dj / 2 : 0;
      if (Math.abs(di) >= nx || Math.abs(dj) >= ny || Math.abs(dk) >= nz) return;
      if (!images) return add(sum, (di + slant) * dx, dj * dy, dk * dz, weight);
      const xs = nearest(di, nx, wraps[0]), ys = nearest(dj, ny, wraps[1]), zs = nearest(dk, nz, wraps[2]);
      const share = weight / (xs.length * ys.length * zs.length);
      for (const z of zs) {
        for (const y of ys) {
          for (const x of xs) addImages(sum, (x + slant + (y - dj) / ny * rowPeriod) * dx, y * dy, z * dz, share);
        }
      }
    };
  }
}

/** The tensor of one site, and if `endless` of all its copies too. */
export function singleTensor(mesh: Mesh, cells: boolean, endless: boolean): AddTensor {
  const { nx, ny, nz, dx, dy, dz, periodic } = mesh;
  if (endless) return cells ? endlessCells(mesh) : endlessDipoles(periods(mesh).filter((_, axis) => periodic[axis]));
  const extent = [nx, ny, nz].map((count, axis) => periodic[axis] ? Infinity : count) as Vector3;
  return cells ? cellTensor([dx, dy, dz], extent) : addDipole;
}

/** The value between -period/2 and period/2 that equals `value` modulo `period`. */
export function centred(value: number, period: number): number {
  const wrapped = modulo(value, period);
  return 2 * wrapped > period ? wrapped - period : wrapped;
}

/** The distance to the nearest copy of a site, or to both where two are equally near. */
export function nearest(distance: number, period: number, periodic: boolean): number[] {
  if (!periodic) return [distance];
  const least = centred(distance, period);
  return 2 * least === period ? [least, -least] : [least];
}
