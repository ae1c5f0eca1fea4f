// An irregular OVF mesh lists each point with its place. Where those lie on a grid, it is a grid with empty cells.

import { brief, InputError } from "../checks.ts";
import { MAX_SITES } from "../mesh/mesh.ts";
import type { Vector3 } from "../mesh/vector.ts";

/** How far from its node a point may lie, in steps. Text with few digits needs that much. */
const SLACK = 0.02;

/** What a header says of one axis, with NaN for what it does not. */
export interface Bounds {
  step: number;
  min: number;
  max: number;
}

interface Axis {
  first: number;
  step: number;
  count: number;
}

const isWhole = (steps: number) => Math.abs(steps - Math.round(steps)) <= SLACK;

function axisOf(name: string, places: Float64Array, bounds: Bounds, size: number): Axis {
  const sorted = places.toSorted();
  const [first, last] = [sorted[0], sorted[sorted.length - 1]];
  let least = Infinity;
  for (let at = 1; at < sorted.length; at++) {
    if (sorted[at] - sorted[at - 1] > 1e-6 * size) least = Math.min(least, sorted[at] - sorted[at - 1]);
  }
  if (least === Infinity) return { first, step: bounds.step || 0, count: 1 };
  const step = [bounds.step, (last - first) / Math.round((last - first) / least)]
    .find((step) =>
      step > 0 && step < least * (1 + 2 * SLACK) && sorted.every((place) => isWhole((place - first) / step))
    );
  if (!step) {
    throw new InputError(`the mesh is irregular, and its points lie on no grid along ${name}; resample it to one`);
  }
  // The header's box may hold empty cells beyond the outer points.
  const margins = [first - bounds.min, bounds.max - last].map((margin) => margin / step - 0.5);
  const [before, after] = margins.every((cells) => isWhole(cells) && cells > -SLACK) ? margins.map(Math.round) : [0, 0];
  return { first: first - before * step, step, count: before + Math.round((last - first) / step) + 1 + after };
}

/** `rows` hold x, y, z and `valueDim` values. Steps are in the file's unit. */
export function onGrid(
  rows: Float64Array,
  valueDim: number,
  bounds: Bounds[],
): { nodes: Vector3; steps: Vector3; values: Float64Array } {
  const width = 3 + valueDim;
  const places = [0, 1, 2].map((axis) =>
    new Float64Array(rows.length / width).map((_, point) => rows[width * point + axis])
  );
  const size = Math.max(...places.map((along) => along.reduce((most, place) => Math.max(most, Math.abs(place)), 0)));
  const axes = places.map((along, axis) => axisOf("xyz"[axis], along, bounds[axis], size));
  const nodes = axes.map(({ count }) => count) as Vector3;
  const cells = nodes[0] * nodes[1] * nodes[2];
  if (cells > MAX_SITES) {
    throw new InputError(`the mesh is irregular, and a grid for its points would have ${brief(cells)} cells`);
  }
  const values = new Float64Array(valueDim * cells);
  const isTaken = new Uint8Array(cells);
  for (let point = 0; point < places[0].length; point++) {
    const [i, j, k] = axes.map(({ first, step, count }, axis) =>
      count > 1 ? Math.round((places[axis][point] - first) / step) : 0
    );
    const cell = i + nodes[0] * (j + nodes[1] * k);
    if (isTaken[cell]++) throw new InputError(`point ${point} is in the place of an earlier one`);
    values.set(rows.subarray(width * point + 3, width * (point + 1)), valueDim * cell);
  }
  return { nodes, steps: axes.map(({ step }) => step) as Vector3, values };
}
