// The copies of a periodic sample whose stray field is summed.

import type { Mesh } from "../../mesh/mesh.ts";
import { blend, type Vector3 } from "../../mesh/vector.ts";

const RINGS = 3;
const MAX_COPIES_A_BLOCK = 25;

/** The shift from the sample to its next copy along each axis. */
export function periods(mesh: Mesh): Vector3[] {
  const origin = mesh.place(0, 0, 0);
  return [mesh.place(mesh.nx, 0, 0), mesh.place(0, mesh.ny, 0), mesh.place(0, 0, mesh.nz)]
    .map((corner) => blend(1, corner, -1, origin));
}

/** For each periodic axis, an odd number of copies that together are about as long as the sample's longest side. */
function blockSizes(mesh: Mesh): number[] {
  const lengths = [mesh.nx * mesh.dx, mesh.ny * mesh.dy, mesh.nz * mesh.dz], longest = Math.max(...lengths);
  const odd = (copies: number) => 2 * Math.round((copies - 1) / 2) + 1;
  // Small samples can afford more copies.
  const most = Math.max(MAX_COPIES_A_BLOCK, odd(4096 / mesh.size));
  return lengths.map((length, axis) => mesh.periodic[axis] ? Math.min(most, odd(longest / length)) : 1);
}

/**
 * The x, y, z and weight of each copy, the sample itself included.
 *
 * With `counts`, that many on each side. Without, rings of nearly square blocks, the last of which also stands for all
 * beyond it: what lies outside a size R falls as 1/R in a film and 1/R² in a wire. In bulk the rings are cubes, which
 * add nothing to the field of a uniform state.
 */
export function imageTable(mesh: Mesh, counts: Vector3 | undefined): Float64Array {
  const blocks = blockSizes(mesh), [a, b, c] = periods(mesh), power = 3 - mesh.periodic.filter(Boolean).length;
  // A wire's rings hold two blocks each, so it can afford more of them, as can a small sample.
  const small = mesh.size * blocks[0] * blocks[1] * blocks[2] <= 256;
  const rings = power === 0 ? 2 : RINGS * (power === 2 ? 4 : 1) * (small ? 4 : 1);
  const reach = counts ?? blocks.map((block, axis) => mesh.periodic[axis] ? rings * block + (block - 1) / 2 : 0);
  const lastWeight = counts || power === 0 ? 1 : 1 / (1 - ((rings - 0.5) / (rings + 0.5)) ** power);
  const table: number[] = [];
  for (let k = -reach[2]; k <= reach[2]; k++) {
    for (let j = -reach[1]; j <= reach[1]; j++) {
      for (let i = -reach[0]; i <= reach[0]; i++) {
        const ring = Math.round(Math.max(Math.abs(i) / blocks[0], Math.abs(j) / blocks[1], Math.abs(k) / blocks[2]));
        table.push(i * a[0] + j * b[0], j * b[1], k * c[2], ring === rings ? lastWeight : 1);
      }
    }
  }
  return new Float64Array(table);
}
