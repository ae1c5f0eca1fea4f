// A mesh as plain data, for run folders and pages.

import { CuboidMesh } from "./cuboid.ts";
import { HexagonalMesh } from "./hexagonal.ts";
import { LatticeMesh } from "./lattice.ts";
import type { Mesh } from "./mesh.ts";

/** Where the sites of a mesh are. Lengths are in units of `unitLength`. */
export interface Geometry {
  /** Cells along the first axis. */
  nx: number;
  /** Cells along the second. */
  ny: number;
  /** Cells along the third. */
  nz: number;
  /** The distance between cells of a row. */
  dx: number;
  /** The distance between rows. */
  dy: number;
  /** The distance between layers. */
  dz: number;
  /** In m. */
  unitLength: number;
  /** For a triangular lattice. */
  alignment?: "diagonal" | "square";
  /** For a crystal, its lattice vectors. */
  vectors?: readonly (readonly number[])[];
  /** For a crystal, the places of its atoms as fractions of those. */
  basis?: readonly (readonly number[])[];
}

export function geometryOf(mesh: Mesh): Geometry {
  const { nx, ny, nz, dx, dy, dz, unitLength } = mesh;
  const alignment = mesh instanceof HexagonalMesh && { alignment: mesh.alignment };
  const crystal = mesh instanceof LatticeMesh && { vectors: mesh.vectors, basis: mesh.basis };
  return { nx, ny, dx, dy, ...alignment, nz, dz, unitLength, ...crystal };
}

/** With a `stride`, it has only every so many cells along the first two axes. */
export function meshFrom({ alignment, vectors, basis, dz, nz, unitLength, ...layer }: Geometry, stride = 1): Mesh {
  const nx = Math.ceil(layer.nx / stride);
  const ny = Math.ceil(layer.ny / stride);
  const dx = layer.dx * stride;
  if (alignment) return new HexagonalMesh({ nx, ny, a: dx, alignment, unitLength });
  if (!vectors || !basis) return new CuboidMesh({ nx, ny, nz, dx, dy: layer.dy * stride, dz, unitLength });
  const strides = [stride, stride, 1];
  return new LatticeMesh({
    vectors: vectors.map((vector, axis) => vector.map((length) => length * strides[axis])),
    basis: basis.map((place) => place.map((fraction, axis) => fraction / strides[axis])),
    nx,
    ny,
    nz,
    unitLength,
  });
}
