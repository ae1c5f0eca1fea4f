// Where each site lives. A vector is three planes, one a component, and a plane is rows with ghost sites at both ends.
// Empty sites, and the ghosts of an open edge, hold zeros: a bond to one adds nothing, so no kernel needs a neighbour list.
// Each atom of a basis has rows of its own: row = atom + atoms (j + ny k).

import { type Scalars, valueAt } from "../mesh/fields.ts";
import type { Bond, Mesh } from "../mesh/mesh.ts";
import type { Vector3 } from "../mesh/vector.ts";
import { MAX_TASKS } from "./kernels/abi.ts";

const SITES_A_TASK = 2048;
const MAX_SITES_A_TASK = 32768;

export const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

/** A bond's steps with those along y counted in rows. */
export function rowSteps({ atoms }: Mesh, { steps, from = 0, to = 0 }: Bond): Bond["steps"] {
  return [steps[0], steps[1], atoms * steps[2] + to - from, steps[3]];
}

/** How far some bonds reach along each axis, in sites, rows and layers. */
export function reachOf(mesh: Mesh, bonds: Bond[]): Vector3 {
  const largest = (index: number) =>
    bonds.reduce((most, bond) => Math.max(most, Math.abs(rowSteps(mesh, bond)[index])), 0);
  return [Math.max(largest(0), largest(1)), largest(2), largest(3)];
}

/** All offsets and lengths here count doubles. */
export class Layout {
  readonly rows: number;
  readonly rowsInLayer: number;
  readonly pitch: number;
  readonly origin: number;
  readonly plane: number;
  /** The start and end, in a plane, of the part of each row that has occupied sites. Both are even. */
  readonly spans: Int32Array;
  /** The first row of each task, and then the row count. It depends on the sample alone, never on the threads. */
  readonly taskRows: number[] = [0];
  /** Sites in all spans. */
  readonly work: number = 0;

  constructor(readonly mesh: Mesh, moments: Scalars, readonly ghosts: number) {
    const { nx } = mesh, left = roundUp(ghosts, 2);
    this.rowsInLayer = mesh.atoms * mesh.ny;
    this.rows = this.rowsInLayer * mesh.nz;
    // Turns are worked four sites at a time.
    this.pitch = roundUp(left + roundUp(nx, 4) + ghosts, 4);
    this.origin = left + 8;
    // One more row, of zeros, is the neighbour of the outer ones. The odd size keeps planes off each other's cache sets.
    const used = this.origin + (this.rows + 1) * this.pitch + 8;
    this.plane = used < 2048 ? roundUp(used, 8) : roundUp(used, 512) + 88;
    this.spans = new Int32Array(2 * this.rows);
    for (let row = 0; row < this.rows; row++) {
      let first = 0, end = nx;
      while (first < end && valueAt(moments, this.siteAt(row, first)) === 0) first++;
      while (first < end && valueAt(moments, this.siteAt(row, end - 1)) === 0) end--;
      if (first === end) first = end = 0;
      this.spans[2 * row] = this.rowStart(row) + first - first % 2;
      this.spans[2 * row + 1] = this.rowStart(row) + roundUp(end, 2);
      this.work += this.#spanLength(row);
    }
    this.#divide();
  }

  get tasks(): number {
    return this.taskRows.length - 1;
  }

  rowStart(row: number): number {
    return this.origin + row * this.pitch;
  }

  siteAt(row: number, i: number): number {
    const { atoms, nx } = this.mesh;
    const atom = row % atoms;
    return atom + atoms * i + nx * (row - atom);
  }

  /** The reverse of `siteAt`, as an offset in a plane. */
  placeOf(site: number): number {
    const { atoms, nx } = this.mesh;
    const cell = Math.floor(site / atoms);
    return this.rowStart(site % atoms + atoms * Math.floor(cell / nx)) + cell % nx;
  }

  /** How many rows apart the two ends of a bond can be stored, not counting the seam of the outermost axis. */
  lag(reach: Vector3): number {
    return this.mesh.nz > 1 ? this.rowsInLayer * (reach[2] + 1) : reach[1];
  }

  /** Copies every `stride`th value, from `first` on, into a plane. A stride of 0 repeats one value. */
  scatter(memory: Float64Array, plane: number, values: ArrayLike<number>, first: number, stride: number): void {
    const { nx, atoms, periodic } = this.mesh;
    for (let row = 0; row < this.rows; row++) {
      let from = first + stride * this.siteAt(row, 0);
      const start = plane + this.rowStart(row);
      for (let i = 0; i < nx; i++, from += atoms * stride) memory[start + i] = values[from];
      for (let ghost = 0; periodic[0] && ghost < this.ghosts; ghost++) {
        memory[start - 1 - ghost] = memory[start + nx - 1 - ghost % nx];
        memory[start + nx + ghost] = memory[start + ghost % nx];
      }
    }
  }

  /** The reverse of `scatter`. */
  gather(memory: Float64Array, plane: number, values: Float64Array, first: number, stride: number): void {
    const { nx, atoms } = this.mesh;
    for (let row = 0; row < this.rows; row++) {
      let to = first + stride * this.siteAt(row, 0);
      const start = plane + this.rowStart(row);
      for (let i = 0; i < nx; i++, to += atoms * stride) values[to] = memory[start + i];
    }
  }

  /** Sets the ghosts of a plane to 0. */
  clearGhosts(memory: Float64Array, plane: number): void {
    for (let row = 0; this.mesh.periodic[0] && row < this.rows; row++) {
      const start = plane + this.rowStart(row), end = start + this.mesh.nx;
      memory.fill(0, start - this.ghosts, start).fill(0, end, end + this.ghosts);
    }
  }

  #spanLength(row: number): number {
    return this.spans[2 * row + 1] - this.spans[2 * row];
  }

  /** Few tasks leave few rows at their edges, which cost a second trip to memory. Many keep many threads busy. */
  #divide(): void {
    const wanted = Math.max(Math.min(this.work / SITES_A_TASK, 16), Math.min(this.work / MAX_SITES_A_TASK, MAX_TASKS));
    const tasks = 2 ** Math.max(0, Math.round(Math.log2(Math.min(wanted, this.rows))));
    for (let row = 0, done = 0; row < this.rows; done += this.#spanLength(row++)) {
      while (this.taskRows.length < tasks && done >= this.work * this.taskRows.length / tasks) this.taskRows.push(row);
    }
    while (this.taskRows.length <= tasks) this.taskRows.push(this.rows);
  }
}
