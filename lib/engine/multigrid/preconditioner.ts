import { scaled } from "../../mesh/vector.ts";
import type * as contract from "../contract.ts";
import { borrowing } from "../contract.ts";
import type { Engine, Vector } from "../engine.ts";
import type { Hamiltonian } from "../hamiltonian.ts";
import type { Hessian } from "../hessian.ts";
import * as abi from "../kernels/abi.ts";
import type { Workspace } from "../workspace.ts";
import { coarsen, joinAtoms } from "./coarsen.ts";
import { finestLevel } from "./finest.ts";
import type { Level } from "./level.ts";
import type { StiffnessModel } from "./model.ts";

type Turn = number & contract.Turn;

/** Turns are stored times this, which puts their products in the middle of single precision's range. */
const STORED = 2 ** 16;

export class Preconditioner implements contract.Preconditioner {
  readonly #engine: Engine;
  readonly #levels: Level[];
  /** The field, in T, of which the levels' couplings are multiples. */
  readonly #unit: number;

  constructor(
    workspace: Workspace,
    readonly hamiltonian: Hamiltonian,
    model: StiffnessModel,
    spins: Vector,
    gapShare: number,
  ) {
    const engine = this.#engine = workspace.engine;
    this.#unit = model.softness.exchange + model.softness.gap || hamiltonian.stiffness || 1;
    const gaps = model.gaps.map(({ sizes, axes }) => ({ sizes, axes: scaled(axes, gapShare) }));
    const levels = this.#levels = [
      finestLevel(workspace, { springs: model.springs, gaps }, this.#unit, model.lumping(spins)),
    ];
    if (engine.mesh.atoms > 1) levels.push(joinAtoms(levels[0], model.shareOfCells));
    for (let next; (next = coarsen(levels.at(-1)!));) levels.push(next);
    const lineBytes = 12 * engine.layout.pitch + 128;
    const room = {
      lines: workspace.bytes(engine.threads * lineBytes),
      lineBytes,
      zeros: workspace.bytes(lineBytes) + 16,
    };
    levels.forEach((level, index) => level.seal(levels[index - 1], room));
  }

  turn(workspace: Workspace): Turn {
    return workspace.bytes(12 * this.#engine.layout.plane) as Turn;
  }

  combine(target: Turn, { vectors, weights }: contract.Blend<Turn>, measured = false): number {
    const engine = this.#engine;
    engine.listTerms(vectors, weights);
    engine.heap.setWord(abi.OUTPUT, target);
    engine.heap.setWord(abi.MEASURE, Number(measured));
    engine.run(abi.JOB_COMBINE_TURNS, 0.3);
    engine.kernels.collect();
    return engine.maxLength / STORED;
  }

  advance(
    spins: Vector,
    direction: Turn | undefined,
    step: number,
    into: Turn,
    others: Turn[],
    products: number[],
  ): contract.Reading {
    const { heap } = this.#engine;
    if (direction) this.#stage(abi.PREPARE_TURN, direction, step / STORED);
    heap.setNumber(abi.TURN_SCALE, STORED / this.#unit);
    this.hamiltonian.torque(spins, into);
    this.#cycle(into, into, others);
    const reading = this.hamiltonian.read();
    reading.norm = this.#product(abi.SUM_NORM);
    this.#readProducts(others, products);
    return reading;
  }

  correct(product: Vector, value: number, mode: Vector, spins: Vector, into: Turn): contract.Residual {
    const engine = this.#engine;
    this.#toTurns(into, product, -value, mode, spins);
    this.#cycle(into, into, []);
    engine.kernels.collect();
    return { length: engine.length, gain: this.#product(abi.SUM_NORM) };
  }

  asResidual(target: Turn, vector: Vector, spins: Vector): void {
    this.#toTurns(target, vector, 0, vector, spins);
  }

  asTurn(target: Turn, vector: Vector, spins: Vector): void {
    this.#toTurns(target, vector, 0, vector, spins, false);
  }

  expand(target: Vector, turn: Turn, spins: Vector): void {
    this.#engine.heap.setWord(abi.BASE, spins);
    this.#stage(abi.PREPARE_FROM_TURNS, turn, 1 / STORED);
    this.#engine.sweep(target, abi.NOTHING, 0);
  }

  /** Each site gets the root of its diagonal. The cycle's P⁻¹ is at most three times that diagonal. */
  noise(target: Turn, scratch: Vector, seed: number): number {
    const engine = this.#engine;
    borrowing(engine, (space) => engine.drawNoise(scratch, space.scalar(STORED), seed, 0));
    engine.heap.setWord(abi.OTHER, 4 * this.#levels[0].diagonal);
    this.#stage(abi.PREPARE_WEIGH_NOISE, target, 1);
    engine.sweep(scratch, abi.NOTHING, 0);
    return this.#unit / 3;
  }

  bend(hessian: Hessian, shift: number, direction: Turn, scratch: Vector, into: Turn): number {
    const scale = STORED / this.#unit;
    this.#stage(abi.PREPARE_FROM_TURNS, direction, 1 / STORED);
    this.#engine.heap.setNumber(abi.TURN_SCALE, scale);
    this.#engine.heap.setNumber(abi.SHIFT, shift);
    return hessian.consume(scratch, abi.CONSUME_HESSIAN_TURNS, into) / scale;
  }

  relieve(residual: Turn, step: number, change: Turn, spins: Vector, others: Turn[], products: number[]): number {
    const engine = this.#engine;
    engine.heap.setWord(abi.BASE, spins);
    engine.heap.setNumber(abi.STEP, step);
    this.#cycle(residual, change, others, change);
    engine.kernels.collect();
    this.#readProducts(others, products);
    return this.#product(abi.SUM_NORM);
  }

  #toTurns(target: Turn, vector: Vector, share: number, other: Vector, spins: Vector, isResidual = true): void {
    const engine = this.#engine;
    engine.heap.setWord(abi.BASE, spins);
    engine.heap.setWord(abi.OTHER, other);
    engine.heap.setNumber(abi.WEIGHTS, share);
    engine.heap.setWord(abi.MEASURE, Number(isResidual));
    this.#stage(abi.PREPARE_TO_TURNS, target, isResidual ? STORED / this.#unit : STORED);
    engine.sweep(vector, abi.NOTHING, 0);
  }

  #stage(prepare: number, turn: Turn, scale: number): void {
    const { heap } = this.#engine;
    heap.setWord(abi.DIRECTION, turn);
    heap.setNumber(abi.STEP, scale);
    heap.setWord(abi.PREPARE, prepare);
  }

  #product(slot: number): number {
    return this.#engine.result(slot) * this.#unit / (STORED * STORED);
  }

  #readProducts(others: Turn[], products: number[]): void {
    for (let index = 0; index < others.length; index++) products[index] = this.#product(abi.SUM_DOTS + index);
  }

  /** solution ← P values, with the products of `values` with that and with `others`. First, values += STEP × `change`. */
  #cycle(values: Turn, solution: Turn, others: Turn[], change = 0): void {
    const { heap } = this.#engine;
    const levels = this.#levels;
    this.#engine.listTerms(others);
    heap.setWord(abi.OTHER, change);
    heap.setWord(levels[0].address + abi.LEVEL_VALUES, values);
    heap.setWord(levels[0].address + abi.LEVEL_SOLUTION, solution);
    for (let index = 0; index < levels.length; index++) levels[index].run(abi.JOB_CYCLE_DOWN);
    for (let index = levels.length - 1; index >= 0; index--) levels[index].run(abi.JOB_CYCLE_UP);
  }
}
