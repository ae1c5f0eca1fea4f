// The tensor between the cells of an endless wire, film or crystal. With 1/r = (2/√π) ∫ exp(-t² r²) dt, both the
// average over the cells and the sum over copies are products of one factor an axis. The trapezoidal rule in ln t then
// errs as exp(-π² / 2 STEP), about 1e-13, for any shape of cell and any period.

import { type Mesh, modulo } from "../../mesh/mesh.ts";
import { averagedGaussian } from "./averaged_gaussian.ts";
import type { AddTensor } from "./tensor.ts";

const STEP = 0.15;
/** In ln t: how far beyond the sample's scales the nodes stay evenly spaced, and how far they thin out after that. */
const MARGIN = 2;
const TAIL = 3.6;

/** Pairs of t and its weight. Outside the given range, ln t grows exponentially. */
export function* nodes(least: number, most: number): Generator<[number, number]> {
  const low = Math.log(least) - MARGIN;
  const high = Math.log(most) + MARGIN;
  for (let x = low - TAIL; x < high + TAIL; x += STEP) {
    const below = Math.exp(low - x);
    const above = Math.exp(x - high);
    const t = Math.exp(x - below + above);
    yield [t, 2 / Math.sqrt(Math.PI) * STEP * t * (1 + below + above)];
  }
}

/** Six components for each distance, in cells, up to `counts`. */
function octantOf(mesh: Mesh, counts: number[]): Float64Array {
  const { nx, ny, nz, dx, dy, dz, periodic } = mesh;
  const edges = [dx, dy, dz];
  const periods = [nx, ny, nz].map((count, axis) => periodic[axis] ? count : Infinity);
  const tensor = new Float64Array(6 * counts[0] * counts[1] * counts[2]);
  const tables = counts.map((count) => new Float64Array(3 * count));
  const [X, Y, Z] = tables;
  for (const [t, weight] of nodes(1 / Math.hypot(nx * dx, ny * dy, nz * dz), 1 / Math.min(...edges))) {
    const [width, depth, height] = tables.map((table, axis) => averagedGaussian(t * edges[axis], periods[axis], table));
    for (let k = 0; k < height; k++) {
      for (let j = 0; j < depth; j++) {
        const y = weight * Y[3 * j], ySlope = weight * Y[3 * j + 1] / dy;
        const z = Z[3 * k], zSlope = Z[3 * k + 1] / dz;
        const xx = y * z / (dx * dx), yy = weight * Y[3 * j + 2] * z / (dy * dy), zz = y * Z[3 * k + 2] / (dz * dz);
        const xy = ySlope * z / dx, xz = y * zSlope / dx, yz = ySlope * zSlope;
        for (let i = 0, at = 6 * counts[0] * (j + counts[1] * k); i < 3 * width; i += 3, at += 6) {
          tensor[at] += xx * X[i + 2], tensor[at + 1] += yy * X[i], tensor[at + 2] += zz * X[i];
          tensor[at + 3] += xy * X[i + 1], tensor[at + 4] += xz * X[i + 1], tensor[at + 5] += yz * X[i];
        }
      }
    }
  }
  return tensor;
}

/** A mesh that closes along all axes stands for a ball or cube of its copies, whose factors are 1/3. */
export function endlessCells(mesh: Mesh): AddTensor {
  const { nx, ny, nz, dx, dy, dz, periodic } = mesh;
  const sizes = [nx, ny, nz];
  const counts = sizes.map((size, axis) => periodic[axis] ? Math.floor(size / 2) + 1 : size);
  const tensor = octantOf(mesh, counts);
  const surface = periodic.every(Boolean) ? -4 * Math.PI / (3 * mesh.size * dx * dy * dz) : 0;
  const nearest = (cells: number, axis: number) => {
    if (!periodic[axis]) return cells;
    const wrapped = modulo(cells, sizes[axis]);
    return wrapped < counts[axis] ? wrapped : wrapped - sizes[axis];
  };
  return (sum, x, y, z, weight) => {
    const i = nearest(Math.round(x / dx), 0), j = nearest(Math.round(y / dy), 1), k = nearest(Math.round(z / dz), 2);
    const at = 6 * (Math.abs(i) + counts[0] * (Math.abs(j) + counts[1] * Math.abs(k)));
    for (let axis = 0; axis < 3; axis++) sum[axis] += weight * (tensor[at + axis] + surface);
    sum[3] += weight * Math.sign(i * j) * tensor[at + 3];
    sum[4] += weight * Math.sign(i * k) * tensor[at + 4];
    sum[5] += weight * Math.sign(j * k) * tensor[at + 5];
  };
}
