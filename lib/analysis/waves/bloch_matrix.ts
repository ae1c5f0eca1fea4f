// The Hessian of a periodic state for one wavevector, on the smallest cell that repeats.

import { refuse } from "../../checks.ts";
import { mu0 } from "../../constants.ts";
import { cellWaves, dipoleWaves } from "../../engine/demag/bloch.ts";
import { type DipolarPart, ofKind } from "../../engine/parts.ts";
import { valueAt } from "../../mesh/fields.ts";
import { blend, dot, scaled, type Vector3, vectorAt } from "../../mesh/vector.ts";
import type { Pausable } from "../../pacing.ts";
import type { Sample } from "../../sample.ts";
import { fieldOf } from "../../site_energies.ts";
import { type ComplexMatrix, complexMatrix } from "../hermitian.ts";
import { sandwich, SecondDerivatives, tangentsOf } from "../second_derivatives.ts";
import { likeSites, shifted } from "../translations.ts";

export const ACTION = "find the dispersion";
const MAX_CELL_SITES = 1024;

const fullTensor = (six: ArrayLike<number>, first: number) => [0, 3, 4, 3, 1, 5, 4, 5, 2].map((at) => six[first + at]);

export class BlochMatrix {
  /** One of each kind of free site. */
  readonly sites: number[];
  readonly #firsts: Int32Array;
  readonly #rows: Map<number, number>;
  readonly #tangents: Vector3[][];
  readonly #local: { row: number; column: number; apart: Vector3; block: number[] }[] = [];
  readonly #dipolar: DipolarPart[];

  constructor(readonly sample: Sample) {
    const { engine, medium: { moments, pinned } } = sample;
    const spins = engine.read(engine.spins);
    const firsts = this.#firsts = likeSites(sample, spins);
    const isFree = (site: number) => valueAt(moments, site) > 0 && !valueAt(pinned, site);
    this.sites = Array.from(firsts.filter((first, site) => first === site && isFree(site)));
    if (this.sites.length > MAX_CELL_SITES) {
      const found =
        `the smallest cell that repeats has ${this.sites.length} free sites, and the limit is ${MAX_CELL_SITES}`;
      refuse(ACTION, `${found}; relax the state further if it should repeat sooner, or use spinWaves`);
    }
    this.#rows = new Map(this.sites.map((site, row) => [site, row]));
    this.#tangents = this.sites.map((site) => tangentsOf(vectorAt(spins, site)));
    this.#dipolar = ofKind(sample.parts, "dipolar");
    const strayField = this.#dipolar.length > 0 ? fieldOf(sample, this.#dipolar) : undefined;
    const derivatives = new SecondDerivatives(sample, spins);
    this.sites.forEach((site, row) => {
      const keep = (other: number, apart: Vector3, block: number[]) => {
        const column = this.#rows.get(firsts[other]);
        if (column !== undefined) this.#local.push({ row, column, apart, block: block.slice() });
      };
      derivatives.row(site, keep);
      const along = strayField && valueAt(moments, site) * dot(vectorAt(spins, site), vectorAt(strayField, site));
      if (along) keep(site, [0, 0, 0], [along, 0, 0, 0, along, 0, 0, 0, along]);
    });
  }

  /** Σ H exp(i k·(r′ - r)) / √(μ μ′), in T, on each site's two tangents. */
  *at(k: Vector3): Pausable<ComplexMatrix> {
    const matrix = complexMatrix(2 * this.sites.length);
    for (const { row, column, apart, block } of this.#local) {
      this.#add(matrix.re, row, column, block, Math.cos(dot(k, apart)));
      this.#add(matrix.im, row, column, block, Math.sin(dot(k, apart)));
    }
    for (const part of this.#dipolar) yield* this.#addStrayField(matrix, part, k);
    return matrix;
  }

  #add(values: Float64Array, row: number, column: number, block: number[], factor: number): void {
    const { moments } = this.sample.medium;
    const scale = factor / Math.sqrt(valueAt(moments, this.sites[row]) * valueAt(moments, this.sites[column]));
    for (let at = 0; at < 4; at++) {
      const entry = sandwich(this.#tangents[row][at >> 1], block, this.#tangents[column][at & 1]);
      values[(2 * row + (at >> 1)) * 2 * this.sites.length + 2 * column + (at & 1)] += scale * entry;
    }
  }

  /** The least number of cells after which the state repeats, along each axis of the mesh. */
  #repeats(): number[] {
    const { mesh } = this.sample.medium;
    return [mesh.nx, mesh.ny, mesh.nz].map((count, axis) => {
      if (!mesh.periodic[axis]) return Infinity;
      for (let cells = 1; cells < count; cells++) {
        const cell = [0, 0, 0].with(axis, cells) as Vector3;
        const isAlongAxis = mesh.bond(cell, 0, 0).steps.slice(0, 2).every((step) => step === cell[0]);
        if (count % cells === 0 && isAlongAxis && this.#firsts[shifted(mesh, cell)(0)] === 0) return cells;
      }
      return count;
    });
  }

  *#addStrayField(matrix: ComplexMatrix, { cells }: DipolarPart, k: Vector3): Pausable<void> {
    const { mesh, moments } = this.sample.medium;
    const counts = [mesh.nx, mesh.ny, mesh.nz];
    const repeats = this.#repeats();
    const box = counts.map((count, axis) => Math.min(count, repeats[axis]));
    const periods = [0, 1, 2].filter((axis) => mesh.periodic[axis]).map((axis) =>
      scaled(mesh.period(axis), box[axis] / counts[axis])
    );
    const extent = [0, 1, 2].reduce(
      (sum, axis) => sum + Math.hypot(...mesh.period(axis)) * box[axis] / counts[axis],
      0,
    );
    const nearest = Math.min(mesh.dx, mesh.dy, mesh.dz) / (2 * mesh.atoms);
    const tensorAt = cells ? cellWaves(mesh, repeats, k) : dipoleWaves(periods, k, nearest, extent);
    const known = new Map<string, Float64Array>();
    for (let index = 0; index < mesh.atoms * box[0] * box[1] * box[2]; index++) {
      const cell = Math.floor(index / mesh.atoms);
      const other = mesh.index(
        cell % box[0],
        Math.floor(cell / box[0]) % box[1],
        Math.floor(cell / box[0] / box[1]),
        index % mesh.atoms,
      );
      const column = this.#rows.get(this.#firsts[other]);
      if (column === undefined) continue;
      for (const [row, site] of this.sites.entries()) {
        const apart = blend(1, mesh.position(other), -1, mesh.position(site));
        const key = apart.map((part) => Math.round(1e8 * part / nearest)).join();
        if (!known.has(key)) known.set(key, tensorAt(apart));
        const size = -mu0 * valueAt(moments, site) * valueAt(moments, other) / (4 * Math.PI * mesh.unitLength ** 3);
        this.#add(matrix.re, row, column, fullTensor(known.get(key)!, 0), size);
        this.#add(matrix.im, row, column, fullTensor(known.get(key)!, 6), size);
        yield;
      }
    }
  }
}
