// The field of an endless line, sheet or crystal of point dipoles, after Ewald: 1/r is split into erfc(α r) / r, which
// is summed over near copies, and a smooth rest, which is summed over waves. Each sum is cut at exp(-REACH²) = 4e-15.

import { blend, cross, dot, scaled, unit, type Vector3 } from "../../mesh/vector.ts";
import { erfc, scaledErfc } from "./erfc.ts";
import type { AddTensor } from "./tensor.ts";

const REACH = 5.75;
const ROOT_PI = Math.sqrt(Math.PI);
/** Waves cost less than copies, so α is this much above the value that gives equal numbers of both. */
const MORE_WAVES = 1.5;
export const COMPONENTS = [[0, 0], [1, 1], [2, 2], [0, 1], [0, 2], [1, 2]];

/** sum += weight (a b + b a) / 2 */
function addOuter(sum: Float64Array, at: number, weight: number, a: Vector3, b: Vector3): void {
  COMPONENTS.forEach(([p, q], index) => sum[at + index] += weight * (a[p] * b[q] + a[q] * b[p]) / 2);
}

/** The vectors b with bᵢ·aⱼ = δᵢⱼ in the space that the periods span, and the length, area or volume of one copy. */
export function dualOf(periods: Vector3[]): { duals: Vector3[]; measure: number } {
  const [a, b] = periods;
  if (!b) return { duals: [scaled(a, 1 / dot(a, a))], measure: Math.hypot(...a) };
  const c = periods[2] ?? unit(cross(a, b));
  const volume = dot(a, cross(b, c));
  const duals = [cross(b, c), cross(c, a), cross(a, b)].slice(0, periods.length);
  return { duals: duals.map((dual) => scaled(dual, 1 / volume)), measure: Math.abs(volume) };
}

/** The points of the lattice of `vectors`, whose duals are given, within a radius. */
export function pointsWithin(
  radius: number,
  vectors: Vector3[],
  duals: Vector3[],
): { point: Vector3; steps: number[] }[] {
  let points = [{ point: [0, 0, 0] as Vector3, steps: [] as number[] }];
  vectors.forEach((vector, axis) => {
    const most = Math.floor(radius * Math.hypot(...duals[axis]));
    const range = Array.from({ length: 2 * most + 1 }, (_, index) => index - most);
    points = points.flatMap(({ point, steps }) =>
      range.map((step) => ({ point: blend(1, point, step, vector), steps: [...steps, step] }))
    );
  });
  return points.filter(({ point }) => dot(point, point) <= radius * radius);
}

/** The same lattice, from its shortest vectors: a slanted cell would need many more terms. */
export function reduced(periods: Vector3[]): Vector3[] {
  for (const [index, vector] of periods.entries()) {
    for (const other of periods) {
      const share = dot(vector, other) / dot(other, other);
      if (other === vector || Math.abs(share) < 0.51) continue;
      return reduced(periods.with(index, blend(1, vector, -Math.round(share), other)));
    }
  }
  return periods;
}

class Ewald {
  readonly #periods: Vector3[];
  readonly #duals: Vector3[];
  readonly #measure: number;
  readonly #alpha: number;
  readonly #copies: Float64Array;
  /** One of each pair ±G. */
  readonly #waves: Vector3[];
  /** For each wave, the tensors that go with its cosine and its sine, at the distance `#height` from a sheet. */
  readonly #amplitudes: Float64Array;
  readonly #uniform = new Float64Array(6);
  readonly #normal: Vector3;
  #height = NaN;

  constructor(given: Vector3[]) {
    const periods = this.#periods = reduced(given);
    const { duals, measure } = dualOf(periods);
    this.#duals = duals;
    this.#measure = measure;
    this.#normal = periods.length === 2 ? unit(cross(periods[0], periods[1])) : [0, 0, 0];
    // Along a line, waves would need Bessel functions. There α is so small that only the uniform one is left.
    this.#alpha = periods.length === 1
      ? 0.999 * Math.PI / (REACH * measure)
      : MORE_WAVES * ROOT_PI / measure ** (1 / periods.length);
    const corner = periods.reduce((sum, period) => sum + Math.hypot(...period) / 2, 0);
    const limit = REACH / this.#alpha;
    const across = duals.map((dual) => limit * Math.hypot(...dual) + 0.5);
    const copies = pointsWithin(limit + corner, periods, duals)
      .filter(({ steps }) => steps.every((step, axis) => Math.abs(step) <= across[axis]));
    this.#copies = new Float64Array(copies.flatMap(({ point }) => point));
    this.#waves = pointsWithin(REACH * this.#alpha / Math.PI, duals, periods)
      .filter(({ steps }) => (steps.find(Boolean) ?? 0) > 0)
      .map(({ point }) => scaled(point, 2 * Math.PI));
    this.#amplitudes = new Float64Array(12 * this.#waves.length);
    if (periods.length === 3) this.#setCrystal();
  }

  readonly add: AddTensor = (sum, x, y, z, weight) => {
    let r: Vector3 = [x, y, z];
    this.#periods.forEach((period, axis) => r = blend(1, r, -Math.round(dot(r, this.#duals[axis])), period));
    this.#addCopies(sum, r, weight);
    if (this.#periods.length === 1) return this.#addLine(sum, r, weight);
    if (this.#periods.length === 2) this.#setSheet(dot(r, this.#normal));
    const amplitudes = this.#amplitudes;
    for (let index = 0; index < 6; index++) sum[index] += weight * this.#uniform[index];
    for (let wave = 0; wave < this.#waves.length; wave++) {
      const phase = dot(this.#waves[wave], r);
      const cos = weight * Math.cos(phase);
      const sin = this.#height ? weight * Math.sin(phase) : 0;
      for (let index = 0; index < 6; index++) {
        sum[index] += cos * amplitudes[12 * wave + index] + sin * amplitudes[12 * wave + 6 + index];
      }
    }
  };

  #addCopies(sum: Float64Array, r: Vector3, weight: number): void {
    const copies = this.#copies;
    const alpha = this.#alpha;
    for (let at = 0; at < copies.length; at += 3) {
      const x = r[0] + copies[at], y = r[1] + copies[at + 1], z = r[2] + copies[at + 2];
      const squared = x * x + y * y + z * z;
      const reach = alpha * Math.sqrt(squared);
      if (reach > REACH) continue;
      // A point exerts no field on itself, so there the smooth part is taken back.
      let isotropic = -4 * weight * alpha ** 3 / (3 * ROOT_PI);
      let radial = 0;
      if (reach > 1e-11) {
        const size = weight * Math.exp(-reach * reach) * alpha / squared;
        isotropic = size * (scaledErfc(reach) / reach + 2 / ROOT_PI);
        radial = 3 * isotropic / squared + 4 * alpha * alpha * size / ROOT_PI;
      }
      sum[0] += radial * x * x - isotropic, sum[1] += radial * y * y - isotropic, sum[2] += radial * z * z - isotropic;
      sum[3] += radial * x * y, sum[4] += radial * x * z, sum[5] += radial * y * z;
    }
  }

  /** The smooth potential of a line is (2 / L) ∫ exp(-t² ρ²) dt / t, up to t = α. */
  #addLine(sum: Float64Array, r: Vector3, weight: number): void {
    const axis = unit(this.#periods[0]);
    const rho = blend(1, r, -dot(r, axis), axis);
    const squared = dot(rho, rho);
    const u = this.#alpha ** 2 * squared;
    const scale = 2 * weight * this.#alpha ** 2 / this.#measure;
    const isotropic = scale * (u > 0 ? -Math.expm1(-u) / u : 1);
    for (let index = 0; index < 3; index++) sum[index] -= isotropic;
    addOuter(sum, 0, isotropic, axis, axis);
    if (u > 0) addOuter(sum, 0, 2 * (isotropic - scale * Math.exp(-u)) / squared, rho, rho);
  }

  /** A wave's potential is (π / A G) [exp(G z) erfc(G / 2α + α z) + the same of -z] (Parry, Surf. Sci. 49, 433, 1975). */
  #setSheet(height: number): void {
    if (height === this.#height) return;
    this.#height = height;
    const alpha = this.#alpha;
    const normal = this.#normal;
    const scale = 2 * Math.PI / this.#measure;
    addOuter(
      this.#uniform.fill(0),
      0,
      -2 * scale * alpha / ROOT_PI * Math.exp(-((alpha * height) ** 2)),
      normal,
      normal,
    );
    this.#amplitudes.fill(0);
    this.#waves.forEach((wave, index) => {
      const G = Math.hypot(...wave);
      const gaussian = Math.exp(-((G / (2 * alpha)) ** 2) - (alpha * height) ** 2);
      const [up, down] = [height, -height].map((z) => {
        const argument = G / (2 * alpha) + alpha * z;
        return argument > 0 ? gaussian * scaledErfc(argument) : Math.exp(G * z) * erfc(argument);
      });
      addOuter(this.#amplitudes, 12 * index, -scale * (up + down) / G, wave, wave);
      addOuter(
        this.#amplitudes,
        12 * index,
        scale * (G * (up + down) - 4 * alpha * gaussian / ROOT_PI),
        normal,
        normal,
      );
      addOuter(this.#amplitudes, 12 * index + 6, -2 * scale * (up - down), wave, normal);
    });
  }

  /** The uniform part is that of a ball or cube of copies, in which a cubic lattice has no field. */
  #setCrystal(): void {
    const scale = 4 * Math.PI / this.#measure;
    this.#uniform.fill(-scale / 3, 0, 3);
    this.#waves.forEach((wave, index) => {
      const squared = dot(wave, wave);
      addOuter(
        this.#amplitudes,
        12 * index,
        -2 * scale * Math.exp(-squared / (4 * this.#alpha ** 2)) / squared,
        wave,
        wave,
      );
    });
  }
}

/** The tensor of a point dipole with all its copies, which one to three `periods` repeat. */
export function endlessDipoles(periods: Vector3[]): AddTensor {
  return new Ewald(periods).add;
}
