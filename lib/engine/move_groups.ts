// Which sites of a row may move at once.

import { type Bond, type Mesh, modulo } from "../mesh/mesh.ts";
import { CHUNK_BYTES } from "./kernels/abi.ts";

const CHUNK_SITES = CHUNK_BYTES / 8;

/** How far along its own row a bond leads, or undefined if it leaves the row. 0 is the site itself. */
export function stepInRow({ nx, ny, nz, periodic }: Mesh, { steps, from, to }: Bond): number | undefined {
  const [i, j, k] = [steps[0], steps[2], steps[3]].map((step, axis) =>
    periodic[axis] ? modulo(step, [nx, ny, nz][axis]) : step
  );
  return from === to && j === 0 && k === 0 ? Math.abs(i) : undefined;
}

/** Lists of places along a row. Each lies within one chunk, and no bond joins two of its sites. */
export function groupsOf(mesh: Mesh, bonds: Bond[]): { first: number; places: number[] }[] {
  const { nx, periodic } = mesh;
  const steps = new Set(
    bonds.map((bond) => stepInRow(mesh, bond) ?? 0).flatMap((step) => [step, periodic[0] ? nx - step : 0]),
  );
  const groups = [];
  const known = new Map<number, number[][]>();
  for (let first = 0; first < nx; first += CHUNK_SITES) {
    const count = Math.min(nx - first, CHUNK_SITES);
    const colours = known.get(count) ?? [];
    for (let place = known.has(count) ? count : 0; place < count; place++) {
      const colour = colours.find((places) => places.every((other) => !steps.has(place - other)));
      if (colour) colour.push(place);
      else colours.push([place]);
    }
    known.set(count, colours);
    groups.push(...colours.map((places) => ({ first, places: places.map((place) => first + place) })));
  }
  return groups;
}
