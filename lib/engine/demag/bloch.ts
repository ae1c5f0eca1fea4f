// The tensor of a wave: Σ T(r + R) exp(i k·(r + R)) over the copies R of a site, for any k. As for endless cells, 1/r
// is an integral of Gaussians. Narrow ones are summed over copies, and wide ones over the waves k + G.

import type { Mesh } from "../../mesh/mesh.ts";
import { blend, dot, scaled, type Vector3 } from "../../mesh/vector.ts";
import { averagedAt, REACH, WAVES_BELOW } from "./averaged_gaussian.ts";
import { nodes } from "./endless_cells.ts";
import { COMPONENTS, dualOf, pointsWithin, reduced } from "./ewald.ts";

/** The real parts of xx, yy, zz, xy, xz and yz, and then the imaginary ones. */
export type WaveTensor = (apart: Vector3) => Float64Array;

const ROOT_PI = Math.sqrt(Math.PI);
/** A wave with less phase than this over a period is uniform. */
const UNIFORM = 1e-9;

/** k, less the reciprocal vector that is nearest along each axis. */
function folded(k: Vector3, periods: Vector3[], duals: Vector3[]): Vector3 {
  const turns = periods.map((period) => dot(k, period) / (2 * Math.PI));
  const left = turns.map((turn) => turn - Math.round(turn)).map((turn) => Math.abs(turn) < UNIFORM ? 0 : turn);
  return duals.reduce((sum, dual, axis) => blend(1, sum, 2 * Math.PI * left[axis], dual), [0, 0, 0]);
}

/** As for a static field, the uniform wave of a crystal is that of a ball of copies. */
function addBall(sum: Float64Array, volume: number, phase: number): void {
  for (let axis = 0; axis < 3; axis++) {
    sum[axis] -= 4 * Math.PI / (3 * volume) * Math.cos(phase);
    sum[6 + axis] -= 4 * Math.PI / (3 * volume) * Math.sin(phase);
  }
}

/** Between point dipoles. `extent` is the largest distance between two, and `nearest` the least. */
export function dipoleWaves(given: Vector3[], k: Vector3, nearest: number, extent: number): WaveTensor {
  const periods = reduced(given);
  const { duals, measure } = dualOf(periods);
  const least = folded(k, periods, duals);
  const split = ROOT_PI / measure ** (1 / periods.length);
  const corner = periods.reduce((sum, period) => sum + Math.hypot(...period) / 2, 0);
  const copies = pointsWithin(REACH / split + corner, periods, duals).map(({ point }) => point);
  const waves = pointsWithin((REACH * split + Math.hypot(...least) / 2) / Math.PI, duals, periods)
    .map(({ point }) => blend(1, least, 2 * Math.PI, point));
  const widths = [...nodes(Math.min(Math.hypot(...least) || Infinity, 1 / (corner + extent)), 1 / nearest)];
  const within = (vector: Vector3) =>
    periods.reduce((sum, period, at) => blend(1, sum, dot(vector, duals[at]), period), scaled(vector, 0));
  const across = [0, 1, 2].map((axis) => [0, 0, 0].with(axis, 1) as Vector3).map((axis) =>
    blend(1, axis, -1, within(axis))
  );
  return (apart) => {
    const r = periods.reduce((rest, period, at) => blend(1, rest, -Math.round(dot(rest, duals[at])), period), apart);
    const rho = blend(1, r, -1, within(r));
    const sum = new Float64Array(12);
    const add = (at: number, phase: number, re: number, im: number) => {
      sum[at] += re * Math.cos(phase) - im * Math.sin(phase);
      sum[6 + at] += re * Math.sin(phase) + im * Math.cos(phase);
    };
    for (const x of copies.map((copy) => blend(1, r, 1, copy))) {
      const squared = dot(x, x);
      const isSelf = squared < 1e-12 * nearest ** 2;
      let second = 0, fourth = 0;
      for (const [t, weight] of widths) {
        // A point exerts no field on itself, so what the waves add for it is taken back.
        if (isSelf ? t >= split : t < split || t * t * squared > REACH ** 2) continue;
        const size = (isSelf ? -1 : 1) * weight * t * t * Math.exp(-t * t * squared);
        second += size, fourth += size * t * t;
      }
      COMPONENTS.forEach(([p, q], at) => add(at, dot(k, x), 4 * fourth * x[p] * x[q] - (p === q ? 2 * second : 0), 0));
    }
    for (const wave of waves) {
      let zeroth = 0, second = 0, fourth = 0;
      for (const [t, weight] of widths) {
        const exponent = dot(wave, wave) / (4 * t * t) + t * t * dot(rho, rho);
        if (t >= split || exponent > 2 * REACH ** 2) continue;
        const size = weight * (ROOT_PI / t) ** periods.length / measure * Math.exp(-exponent);
        zeroth += size, second += size * t * t, fourth += size * t ** 4;
      }
      const phase = dot(k, r) - dot(wave, r);
      COMPONENTS.forEach(([p, q], at) => {
        const outside = periods.length === 3 ? 0 : 4 * fourth * rho[p] * rho[q] - 2 * second * across[p][q];
        add(at, phase, outside - zeroth * wave[p] * wave[q], 2 * second * (wave[p] * rho[q] + wave[q] * rho[p]));
      });
    }
    if (periods.length === 3 && !least.some(Boolean)) addBall(sum, measure, dot(k, r));
    return sum;
  };
}

/** Along one axis and in cells: the real parts of the value, slope and curvature at u, and then the imaginary ones. */
function axisSums(s: number, u: number, period: number, k: number, least: number): Float64Array {
  const sums = new Float64Array(6);
  if (s * period < WAVES_BELOW) {
    const most = Math.ceil(REACH * s * period / Math.PI) + 1;
    for (let index = -most; index <= most; index++) {
      const wave = least + 2 * Math.PI * index / period;
      const cells = wave === 0 ? 1 : (Math.sin(wave / 2) / (wave / 2)) ** 2;
      const size = cells * ROOT_PI / (s * period) * Math.exp(-((wave / (2 * s)) ** 2));
      const re = size * Math.cos((k - wave) * u), im = size * Math.sin((k - wave) * u);
      [re, wave * im, -wave * wave * re, im, -wave * re, -wave * wave * im].forEach((part, at) => sums[at] += part);
    }
    return sums;
  }
  const reach = Math.ceil(REACH / s) + 1;
  const one = new Float64Array(3);
  const isOpen = period === Infinity;
  for (let x = isOpen ? u : u - period * Math.floor((u + reach) / period); x <= reach; x += period) {
    averagedAt(s, Math.abs(x), one);
    one[1] *= Math.sign(x);
    for (let at = 0; at < 3; at++) sums[at] += one[at] * Math.cos(k * x), sums[3 + at] += one[at] * Math.sin(k * x);
  }
  return sums;
}

/** Between the cells of a cuboid. `counts` are the cells in a period, or Infinity along an open axis. */
export function cellWaves({ nx, ny, nz, dx, dy, dz }: Mesh, counts: number[], k: Vector3): WaveTensor {
  const edges = [dx, dy, dz];
  const least = edges.map((edge, axis) => {
    const period = counts[axis] * edge;
    return period < Infinity ? folded([k[axis], 0, 0], [[period, 0, 0]], [[1 / period, 0, 0]])[0] : 0;
  });
  const slowest = Math.min(Math.hypot(...least) || Infinity, 1 / Math.hypot(nx * dx, ny * dy, nz * dz));
  const widths = [...nodes(slowest, 1 / Math.min(...edges))];
  const known = edges.map(() => new Map<number, Float64Array[]>());
  const sumsAt = (axis: number, u: number) => {
    const edge = edges[axis];
    if (!known[axis].has(u)) {
      known[axis].set(u, widths.map(([t]) => axisSums(t * edge, u, counts[axis], k[axis] * edge, least[axis] * edge)));
    }
    return known[axis].get(u)!;
  };
  return (apart) => {
    const tables = edges.map((edge, axis) => sumsAt(axis, Math.round(apart[axis] / edge)));
    const sum = new Float64Array(12);
    COMPONENTS.forEach(([p, q], at) => {
      const orders = [0, 1, 2].map((axis) => Number(axis === p) + Number(axis === q));
      widths.forEach(([, weight], node) => {
        let re = weight / (edges[p] * edges[q]), im = 0;
        for (let axis = 0; axis < 3; axis++) {
          const a = tables[axis][node][orders[axis]], b = tables[axis][node][3 + orders[axis]];
          const next = re * a - im * b;
          im = re * b + im * a, re = next;
        }
        sum[at] += re, sum[6 + at] += im;
      });
    });
    const volume = counts[0] * counts[1] * counts[2] * dx * dy * dz;
    if (volume < Infinity && !least.some(Boolean)) addBall(sum, volume, dot(k, apart));
    return sum;
  };
}
