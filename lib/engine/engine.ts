import { largestSize, mapScalars, type Scalars, type Sites, valueAt, type Vectors } from "../mesh/fields.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type * as contract from "./contract.ts";
import { borrowing } from "./contract.ts";
import { Heap } from "./heap.ts";
import * as abi from "./kernels/abi.ts";
import { Layout } from "./layout.ts";
import { kernelModule, type Kernels } from "./module.ts";
import { applyStencil, halfway, SLOPE } from "./stencils.ts";
import { coreCount, hasThreads, Helpers } from "./threads.ts";
import { type SiteValue, Workspace } from "./workspace.ts";

/** Here a vector is the address of its three planes. */
export type Vector = number & contract.Vector;

export type Blend = contract.Blend<Vector>;

/** The material's own part of a sample. `moments` are in J/T, and `pinned` is 0 or 1. */
export interface Body extends Sites {
  pinned: Scalars;
  /** Undefined leaves the choice to the engine. */
  threads: number | undefined;
}

/** One more thread repays the passing of work between cores for each further block of this many sites. */
const SITES_A_THREAD = 7000;
const MS_A_SITE = 2e-6;

function threadCount(layout: Layout, asked: number | undefined): number {
  if (!hasThreads()) return 1;
  return Math.max(1, Math.min(layout.tasks, asked ?? Math.min(coreCount(), Math.ceil(layout.work / SITES_A_THREAD))));
}

/** The engine of WebAssembly kernels. */
export class Engine implements contract.Engine {
  readonly mesh: Mesh;
  readonly layout: Layout;
  readonly heap: Heap;
  readonly kernels: Kernels;
  readonly threads: number;
  readonly momentScale: number;
  readonly equalMoments: boolean = true;
  readonly occupiedSites: number = 0;
  readonly freeSites: number = 0;
  readonly spins: Vector;
  readonly #helpers: Helpers | undefined;
  #broken = false;

  constructor(readonly body: Body, ghosts: number) {
    const { mesh, moments, pinned } = body;
    this.mesh = mesh;
    this.layout = new Layout(mesh, moments, ghosts);
    this.threads = threadCount(this.layout, body.threads);
    this.heap = new Heap(this.threads > 1);
    const instance = new WebAssembly.Instance(kernelModule(this.threads > 1), { env: { memory: this.heap.memory } });
    this.kernels = instance.exports as unknown as Kernels;
    if (this.threads > 1) this.#helpers = new Helpers(this.heap, this.threads, body.threads !== undefined);
    this.momentScale = largestSize(moments);
    for (let site = 0; site < mesh.size; site++) {
      const moment = valueAt(moments, site);
      if (moment === 0) continue;
      this.occupiedSites++;
      if (!valueAt(pinned, site)) this.freeSites++;
      if (moment !== this.momentScale) this.equalMoments = false;
    }
    this.#describeLayout();
    this.spins = this.vector();
  }

  get isLarge(): boolean {
    return this.layout.work > 50_000;
  }

  get room(): number {
    return this.heap.room(24 * this.layout.plane);
  }

  workspace(): Workspace {
    return new Workspace(this);
  }

  /** A new vector of zeros. Return it with `free`. */
  vector(): Vector {
    return this.heap.allocate(24 * this.layout.plane) as Vector;
  }

  /** A new plane that holds `values`. Return it with `free`. */
  plane(values: ArrayLike<number>, first = 0, stride = 1): number {
    const address = this.heap.allocate(8 * this.layout.plane);
    this.layout.scatter(this.heap.f64, address / 8, values, first, stride);
    return address;
  }

  free(address: number): void {
    this.heap.free(address);
  }

  write(vector: Vector, values: Vectors): void {
    const { layout, heap, body: { moments } } = this;
    if (Array.isArray(values) && typeof moments !== "number") {
      const one = values;
      values = new Float64Array(3 * moments.length);
      for (let site = 0; site < moments.length; site++) if (moments[site] > 0) values.set(one, 3 * site);
    }
    for (let axis = 0; axis < 3; axis++) {
      layout.scatter(heap.f64, vector / 8 + axis * layout.plane, values, axis, Array.isArray(values) ? 0 : 3);
    }
  }

  read(vector: Vector): Float64Array {
    const { layout, heap, body: { moments } } = this, values = new Float64Array(3 * this.mesh.size);
    for (let axis = 0; axis < 3; axis++) layout.gather(heap.f64, vector / 8 + axis * layout.plane, values, axis, 3);
    for (let site = 0; typeof moments !== "number" && site < moments.length; site++) {
      if (moments[site] === 0) values[3 * site] = values[3 * site + 1] = values[3 * site + 2] = 0;
    }
    return values;
  }

  copy(target: Vector, source: Vector): void {
    this.heap.f64.copyWithin(target / 8, source / 8, source / 8 + 3 * this.layout.plane);
  }

  combine(target: Vector, blend: Blend): void {
    this.stageBlend(blend, abi.NOTHING);
    this.#prepareOnly(target);
  }

  combineTangent(target: Vector, blend: Blend, spins: Vector): void {
    this.stageBlend(blend, abi.FINISH_TANGENT);
    this.heap.setWord(abi.BASE, spins);
    this.#prepareOnly(target);
  }

  combineCrossed(target: Vector, blend: Blend, spins: Vector): void {
    this.stageBlend(blend, abi.FINISH_CROSS);
    this.heap.setWord(abi.BASE, spins);
    this.#prepareOnly(target);
  }

  combineUnit(target: Vector, blend: Blend): void {
    this.stageBlend(blend, abi.FINISH_UNIT);
    this.#prepareOnly(target);
  }

  rotate(spins: Vector, direction: Vector, step: number): void {
    this.stageRotation(direction, step);
    this.#prepareOnly(spins);
  }

  slide(target: Vector, spins: Vector, axis: number): void {
    applyStencil(this, target, spins, axis, SLOPE);
    this.combineTangent(target, { vectors: [target], weights: [1] }, spins);
  }

  slideHalfway(spins: Vector, axis: number, side: number): void {
    borrowing(this, (scratch) => {
      const between = scratch.vector();
      applyStencil(this, between, spins, axis, halfway(side));
      this.combineUnit(spins, { vectors: [between], weights: [1] });
    });
  }

  noise(target: Vector, seed: number): void {
    borrowing(this, (scratch) => {
      const moments = this.equalMoments ? this.momentScale : this.body.moments;
      const sizes = mapScalars(moments, (moment) => moment && Math.sqrt(this.momentScale / moment));
      this.drawNoise(target, scratch.scalar(sizes), seed, 0);
    });
  }

  get length(): number {
    return Math.sqrt(this.result(abi.SUM_LENGTH));
  }

  get maxLength(): number {
    return Math.sqrt(this.result(abi.MAX_LENGTH));
  }

  dots(a: Vector, others: Vector[], into: number[]): number[] {
    this.heap.setWord(abi.STATE, a);
    this.listTerms(others);
    this.run(abi.JOB_DOTS);
    this.kernels.collect();
    for (let index = 0; index < others.length; index++) into[index] = this.result(abi.SUM_DOTS + index);
    return into;
  }

  distance(a: Vector, b: Vector): number {
    this.heap.setWord(abi.STATE, a);
    this.heap.setWord(abi.OTHER, b);
    this.run(abi.JOB_DISTANCE);
    this.kernels.collect();
    return this.length;
  }

  /** Lists the vectors of the next job, without those whose weight is 0. */
  listTerms(vectors: number[], weights?: number[]): void {
    const { heap } = this;
    let count = 0;
    for (let index = 0; index < vectors.length; index++) {
      if (weights?.[index] === 0) continue;
      heap.setWord(abi.VECTORS + 4 * count, vectors[index]);
      if (weights) heap.setNumber(abi.WEIGHTS + 8 * count, weights[index]);
      count++;
    }
    heap.setWord(abi.COUNT, count);
  }

  /** target ← normal noise of the given sizes, which depends on the seed, the counter and the site alone. */
  drawNoise(target: Vector, sizes: SiteValue, seed: number, counter: number): void {
    const { heap } = this;
    this.setNoiseKey(seed, counter);
    heap.setWord(abi.OUTPUT, target);
    heap.i32.set(sizes, abi.SITE_VALUE / 4);
    this.run(abi.JOB_NOISE);
  }

  setNoiseKey(seed: number, counter: number): void {
    const { heap } = this;
    heap.setWord(abi.NOISE_KEY, seed);
    heap.setWord(abi.NOISE_KEY + 4, Math.floor(seed / 2 ** 32));
    heap.setWord(abi.NOISE_KEY + 8, counter);
    heap.setWord(abi.NOISE_KEY + 12, Math.floor(counter / 2 ** 32));
  }

  /** Makes the next sweep start with a combination. */
  stageBlend({ vectors, weights }: Blend, finish: number): void {
    const { heap } = this;
    this.listTerms(vectors, weights);
    heap.setWord(abi.FINISH, finish);
    heap.setWord(abi.PREPARE, abi.PREPARE_COMBINE);
  }

  /** Makes the next sweep start with a rotation. */
  stageRotation(direction: Vector, step: number, displacement = 0): void {
    this.heap.setWord(abi.DIRECTION, direction);
    this.heap.setWord(abi.DISPLACEMENT, displacement);
    this.heap.setNumber(abi.STEP, step);
    this.heap.setWord(abi.PREPARE, abi.PREPARE_ROTATE);
  }

  get staged(): boolean {
    return this.heap.i32[abi.PREPARE / 4] !== abi.NOTHING;
  }

  /** Does what was staged to `state`, and passes the rows that lie `lag` or more within a task to `consumer`. */
  sweep(state: Vector, consumer: number, lag: number): void {
    this.heap.setWord(abi.STATE, state);
    this.heap.setWord(abi.CONSUME, consumer);
    this.heap.setWord(abi.LAG, lag);
    this.run(abi.JOB_SWEEP);
    this.heap.setWord(abi.PREPARE, abi.NOTHING);
  }

  /** `weight` is the job's cost relative to a plain sweep. One that is `small` is not shared. */
  run(job: number, weight = 1, small = false): void {
    const shared = !small && !this.#broken && this.#helpers?.invite(weight * MS_A_SITE * this.layout.work);
    if (this.kernels.run(job, shared ? 1 : 0)) return;
    this.#broken = true;
    this.heap.setWord(abi.PREPARE, abi.NOTHING);
    throw new Error("A helper thread failed in mid-step. Set the spins again; this simulation now stays on one thread");
  }

  result(slot: number): number {
    return this.heap.f64[abi.RESULTS / 8 + slot];
  }

  #prepareOnly(target: Vector): void {
    this.sweep(target, abi.NOTHING, 0);
    this.kernels.collect();
  }

  /** The plane of relative moments, left out at ghosts and where `skip` is 1. */
  #weights(skip: Scalars): number {
    const { moments } = this.body;
    let address: number;
    if (typeof moments === "number" && skip === 0) address = this.plane([1], 0, 0);
    else {
      const weights = new Float64Array(this.mesh.size);
      for (let site = 0; site < weights.length; site++) {
        if (!valueAt(skip, site)) weights[site] = valueAt(moments, site) / this.momentScale;
      }
      address = this.plane(weights);
    }
    this.layout.clearGhosts(this.heap.f64, address / 8);
    return address;
  }

  #table(values: ArrayLike<number>, factor: number): number {
    const address = this.heap.allocate(4 * values.length);
    for (let index = 0; index < values.length; index++) this.heap.setWord(address + 4 * index, factor * values[index]);
    return address;
  }

  #describeLayout(): void {
    const { layout, heap, mesh } = this, moment = this.#weights(0);
    const words = [
      [abi.EIGHT, 8],
      [abi.NX, mesh.nx],
      [abi.NY, layout.rowsInLayer],
      [abi.ATOMS, mesh.atoms],
      [abi.NZ, mesh.nz],
      [abi.PITCH, 8 * layout.pitch],
      [abi.PLANE, 8 * layout.plane],
      [abi.ORIGIN, 8 * layout.origin],
      [abi.ZERO_ROW, 8 * layout.rowStart(layout.rows)],
      [abi.GHOSTS, mesh.periodic[0] ? layout.ghosts : 0],
      [abi.WRAP_Y, Number(mesh.periodic[1])],
      [abi.WRAP_Z, Number(mesh.periodic[2])],
      [abi.TASKS, layout.tasks],
      [abi.THREADS, this.threads],
      [abi.ROW_SPANS, this.#table(layout.spans, 8)],
      [abi.TASK_ROWS, this.#table(layout.taskRows, 1)],
      [abi.MOMENT, moment],
      [abi.FREE, this.body.pinned === 0 ? moment : this.#weights(this.body.pinned)],
      [abi.TASK_SUMS, heap.allocate(layout.tasks * abi.SUMS_BYTES)],
      [abi.SCRATCH, heap.allocate(this.threads * abi.SCRATCH_BYTES)],
    ];
    for (const [address, value] of words) heap.setWord(address, value);
  }
}
