// One grid of the multigrid: its couplings and gaps, and the tables by which the kernels sweep it.

import { modulo } from "../../mesh/mesh.ts";
import type { Vector3 } from "../../mesh/vector.ts";
import * as abi from "../kernels/abi.ts";
import type { Workspace } from "../workspace.ts";

/** The couplings along one offset, each at the site from which it starts. */
export interface Link {
  steps: readonly number[];
  /** The atom whose rows have them. */
  atom: number;
  /** The index, among singles, of their plane. Links of different atoms share planes. */
  plane: number;
}

/** Where a level's sites lie in a plane. */
export interface Frame {
  /** Rows take turns among this many atoms. */
  atoms: number;
  counts: Vector3;
  ghosts: number;
  pitch: number;
  origin: number;
  plane: number;
}

/** A smaller job does not repay the passing of work between cores. */
const SHARED_SITES = 4096;

export class Level {
  readonly rows: number;
  readonly links: Link[] = [];
  readonly #planes: number[] = [];
  /** For each atom, the links that start and those that end at it. */
  readonly #leaving: Link[][];
  readonly #arriving: Link[][];
  /** The first and one past the last site of each row that is swept. Both are multiples of 4. */
  readonly spans: Int32Array;
  /** The index of a turn: the gaps about x, y and z, or 0 if a site cannot move. `seal` turns them into 1 / diagonal. */
  readonly diagonal: number;
  /** The row of the next coarser level to which each row belongs. */
  parents: Int32Array | undefined;
  /** Set by `seal`. */
  address = 0;
  /** The sites that one of its jobs goes through. Set by `seal`. */
  work = 0;
  #rowTable = 0;

  constructor(readonly workspace: Workspace, readonly frame: Frame, readonly halved: boolean) {
    this.rows = frame.counts[1] * frame.counts[2];
    this.#leaving = Array.from({ length: frame.atoms }, () => []);
    this.#arriving = this.#leaving.map(() => []);
    this.spans = new Int32Array(2 * this.rows);
    this.diagonal = workspace.bytes(12 * frame.plane) / 4;
  }

  get sites(): number {
    let sum = 0;
    for (let row = 0; row < this.rows; row++) sum += this.spans[2 * row + 1] - this.spans[2 * row];
    return sum;
  }

  rowStart(row: number): number {
    return this.frame.origin + row * this.frame.pitch;
  }

  /** The index of the gap about one axis of a row's site 0. */
  gapsOf(row: number, axis: number): number {
    return this.diagonal + 3 * this.rowStart(row) + axis * this.frame.pitch;
  }

  /** The row dj and dk further on, or -1 beyond an open edge. */
  rowBeside(row: number, dj: number, dk: number): number {
    const [, ny, nz] = this.frame.counts;
    const { periodic } = this.workspace.engine.mesh;
    let j = row % ny + dj;
    let k = Math.floor(row / ny) + dk;
    if (periodic[1] && (j < 0 || j >= ny)) j = modulo(j, ny);
    if (periodic[2] && (k < 0 || k >= nz)) k = modulo(k, nz);
    return j < 0 || j >= ny || k < 0 || k >= nz ? -1 : j + ny * k;
  }

  /** The link along an offset, which is made if need be. */
  link(even: number, odd: number, dj: number, dk: number, atom = 0): Link {
    const leaving = this.#leaving[atom];
    for (const link of leaving) {
      const { steps } = link;
      if (steps[0] === even && steps[1] === odd && steps[2] === dj && steps[3] === dk) return link;
    }
    const plane = this.#planes[leaving.length] ??= this.workspace.bytes(4 * this.frame.plane) / 4;
    const link = { steps: [even, odd, dj, dk], atom, plane };
    leaving.push(link);
    this.#arriving[modulo(atom + dj, this.frame.atoms)].push(link);
    this.links.push(link);
    return link;
  }

  /** Writes what the kernels need. `lines` has room for a row of `lineBytes` for each thread, and `zeros` is one of zeros. */
  seal(finer: Level | undefined, room: { lines: number; lineBytes: number; zeros: number }): void {
    const { workspace, frame } = this;
    const { heap, mesh } = workspace.engine;
    const taskRows = this.#divide();
    const taskTable = workspace.bytes(4 * taskRows.length);
    const linkTable = workspace.bytes(this.rows * (2 * this.links.length / frame.atoms + 4) * abi.LINK_BYTES);
    const values = finer ? workspace.bytes(12 * frame.plane) : 0;
    this.work = finer?.sites ?? this.sites;
    this.#rowTable = workspace.bytes(this.rows * abi.ROW_BYTES);
    this.address = workspace.bytes(abi.LEVEL_BYTES);
    const words = [
      [abi.LEVEL_VALUES, values],
      [abi.LEVEL_SOLUTION, values],
      [abi.LEVEL_PITCH, 4 * frame.pitch],
      [abi.LEVEL_GUESS, workspace.bytes(12 * frame.plane)],
      [abi.LEVEL_INVERSE, 4 * this.diagonal],
      [abi.LEVEL_NX, frame.counts[0]],
      [
        abi.LEVEL_GHOSTS,
        mesh.periodic[0]
          ? this.links.reduce((most, { steps }) => Math.max(most, Math.abs(steps[0]), Math.abs(steps[1])), 1)
          : 0,
      ],
      [abi.LEVEL_ROWS, this.#rowTable],
      [abi.LEVEL_TASK_ROWS, taskTable],
      [abi.LEVEL_FINER, finer?.address ?? 0],
      [abi.LEVEL_HALVED, Number(this.halved)],
      [abi.LEVEL_LINES, room.lines],
      [abi.LEVEL_LINE_BYTES, room.lineBytes],
    ];
    for (const [offset, value] of words) heap.setWord(this.address + offset, value);
    heap.i32.set(taskRows, taskTable / 4);
    if (mesh.periodic[0]) this.#wrapCouplings();
    for (let row = 0, links = linkTable; row < this.rows; row++) links = this.#describeRow(row, links, room.zeros);
    if (finer) this.#adopt(finer);
    this.run(abi.JOB_INVERT);
  }

  run(job: number): void {
    const { engine } = this.workspace;
    engine.heap.setWord(abi.LEVEL, this.address);
    engine.run(job, 0.2, this.work < SHARED_SITES);
  }

  /** The first row of each task. */
  #divide(): number[] {
    const { tasks } = this.workspace.engine.layout;
    const { sites, spans } = this;
    const starts: number[] = [];
    for (let task = 0, row = 0, done = 0; task < tasks; task++) {
      for (; done < task / tasks * sites; row++) done += spans[2 * row + 1] - spans[2 * row];
      starts.push(row);
    }
    return [...starts, this.rows];
  }

  #wrapCouplings(): void {
    const { f32 } = this.workspace.engine.heap;
    const { counts: [nx], ghosts } = this.frame;
    for (const plane of this.#planes) {
      for (let row = 0; row < this.rows; row++) {
        const start = plane + this.rowStart(row);
        for (let ghost = 0; ghost < ghosts; ghost++) {
          f32[start - 1 - ghost] = f32[start + nx - 1 - ghost % nx];
          f32[start + nx + ghost] = f32[start + ghost % nx];
        }
      }
    }
  }

  /** Lists a row's links from `table` on, and gives the end of the list. */
  #describeRow(row: number, table: number, zeros: number): number {
    const { i32 } = this.workspace.engine.heap;
    const start = this.spans[2 * row];
    const own = this.rowStart(row);
    const parity = row % this.frame.counts[1] & 1;
    const record = (this.#rowTable + row * abi.ROW_BYTES) / 4;
    const first = table / 4;
    let end = first;
    for (let sign = 1; sign >= -1; sign -= 2) {
      for (const { steps, plane } of (sign > 0 ? this.#leaving : this.#arriving)[row % this.frame.atoms]) {
        const other = this.rowBeside(row, sign * steps[2], sign * steps[3]);
        if (other < 0) continue;
        const di = sign * steps[sign > 0 ? parity : (parity + steps[2]) & 1];
        i32[end++] = 4 * (3 * (this.rowStart(other) - own) + di);
        i32[end++] = 4 * (plane + (sign > 0 ? own : this.rowStart(other) + di) + start);
      }
    }
    for (; end - first < 8 || (end - first) % 4 !== 0; end += 2) i32[end + 1] = zeros;
    i32[record + abi.ROW_ORIGIN / 4] = 12 * own;
    i32[record + abi.ROW_START / 4] = 12 * own + 4 * start;
    i32[record + abi.ROW_END / 4] = 12 * own + 4 * this.spans[2 * row + 1];
    i32[record + abi.ROW_LINKS / 4] = table;
    i32[record + abi.ROW_LINK_COUNT / 4] = (end - first) / 2;
    return 4 * end;
  }

  #adopt(finer: Level): void {
    const { i32 } = this.workspace.engine.heap;
    for (let row = finer.rows - 1; row >= 0; row--) {
      if (finer.spans[2 * row + 1] === 0) continue;
      const child = finer.#rowTable + row * abi.ROW_BYTES;
      const head = (this.#rowTable + finer.parents![row] * abi.ROW_BYTES + abi.ROW_CHILD) / 4;
      i32[(child + abi.ROW_SIBLING) / 4] = i32[head];
      i32[head] = child;
    }
  }
}
