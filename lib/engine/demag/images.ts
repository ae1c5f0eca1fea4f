// The copies of a periodic sample.

import type { Mesh } from "../../mesh/mesh.ts";
import { blend, type Vector3 } from "../../mesh/vector.ts";

/** The shift from the sample to its next copy along each axis. */
export function periods(mesh: Mesh): Vector3[] {
  return [0, 1, 2].map((axis) => mesh.period(axis));
}

/** The x, y and z of `counts` copies on each side, and of the sample itself. */
export function imageTable(mesh: Mesh, counts: Vector3): Float64Array {
  const [a, b, c] = periods(mesh);
  const table: number[] = [];
  for (let k = -counts[2]; k <= counts[2]; k++) {
    for (let j = -counts[1]; j <= counts[1]; j++) {
      for (let i = -counts[0]; i <= counts[0]; i++) table.push(...blend(1, blend(i, a, j, b), k, c));
    }
  }
  return new Float64Array(table);
}
