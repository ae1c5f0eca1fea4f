import { mu0 } from "../constants.ts";
import { factorAt } from "../envelopes.ts";
import type { Vector3 } from "../mesh/vector.ts";
import { anisotropyOffset, isPlainFilm, localPasses, selfCoupling, total } from "./compile.ts";
import type * as contract from "./contract.ts";
import { Reading } from "./contract.ts";
import type { Convolution } from "./demag/convolution.ts";
import type { Engine, Vector } from "./engine.ts";
import { Hessian } from "./hessian.ts";
import * as abi from "./kernels/abi.ts";
import { reachOf } from "./layout.ts";
import { Motion } from "./motion.ts";
import { StiffnessModel } from "./multigrid/model.ts";
import { Preconditioner } from "./multigrid/preconditioner.ts";
import { type AppliedPart, bondsOf, ofKind, type Part } from "./parts.ts";
import { fitsIn, type Pass, Program } from "./program.ts";
import { partsOfMoves, Sampler } from "./sampler.ts";
import { localStiffness } from "./stiffness.ts";
import { Workspace } from "./workspace.ts";

const ALL_ROWS = 2 ** 28;

/** Some parts, compiled for one engine: their field, energy and gradient. */
export class Hamiltonian implements contract.Hamiltonian {
  readonly reading = new Reading();
  readonly stiffness: number;
  readonly program: Program;
  /** The rows that a bond spans. */
  readonly lag: number;
  /** `ON_FILM` if the sample is a plain film, and else 0. */
  readonly onFilm: number;
  readonly #workspace: Workspace;
  readonly #offset: number;
  /** Applied fields that ride on the first pass, and their sum. */
  readonly #folded: AppliedPart[];
  readonly #uniformField: Vector3 = [0, 0, 0];
  readonly #applied: { part: AppliedPart; pass: number }[] = [];
  readonly #varies: boolean;
  #knownModel: StiffnessModel | undefined;
  #time = NaN;

  /** With `whole`, the field includes the part along m that drivers have no need of. */
  constructor(
    readonly engine: Engine,
    readonly parts: readonly Part[],
    readonly convolutions: Convolution[],
    whole: boolean,
  ) {
    const workspace = this.#workspace = new Workspace(engine), { mesh, momentScale } = engine;
    try {
      const coupling = selfCoupling(engine, parts), alongSpin: Pass[] = [];
      if (coupling && whole) {
        alongSpin.push({ kind: abi.PASS_ISOTROPIC, values: [workspace.scalar(coupling.map((J) => -J / momentScale))] });
      }
      this.#offset = anisotropyOffset(engine, parts) + (coupling && !whole ? total(coupling) / 2 : 0);
      const passes = localPasses(workspace, parts, alongSpin), applied = ofKind(parts, "applied");
      this.#folded = applied.filter(({ B }) => engine.equalMoments && Array.isArray(B));
      for (const part of applied.filter((part) => !this.#folded.includes(part))) {
        this.#applied.push({ part, pass: passes.length });
        passes.push({ kind: abi.PASS_APPLIED, values: workspace.components(part.B) });
      }
      for (const { field } of convolutions) {
        passes.push({ kind: abi.PASS_ADD, values: workspace.components(field), numbers: [1] });
      }
      this.program = new Program(workspace, passes);
      this.onFilm = isPlainFilm(engine, passes) ? abi.ON_FILM : 0;
      this.#varies = applied.some(({ envelope }) => envelope);
    } catch (error) {
      workspace.release();
      throw error;
    }
    this.lag = engine.layout.lag(reachOf(mesh, bondsOf(parts).filter((bond) => fitsIn(mesh, bond))));
    const saturation = mu0 * momentScale / mesh.siteVolume;
    this.stiffness = localStiffness(engine, parts) + convolutions.length * saturation;
  }

  get isLongRanged(): boolean {
    return this.convolutions.length > 0;
  }

  get isOnePass(): boolean {
    return this.program.passes.length === 1;
  }

  release(): void {
    this.#workspace.release();
  }

  /** Sets the time, in s, at which applied fields are taken. */
  setTime(time: number): void {
    if (time === this.#time || (!this.#varies && !Number.isNaN(this.#time))) return;
    this.#time = NaN;
    const field = this.#uniformField.fill(0);
    for (const part of this.#folded) {
      const scale = factorAt(part.envelope, time);
      for (let axis = 0; axis < 3; axis++) field[axis] += scale * part.B[axis];
    }
    for (let axis = 0; axis < 3; axis++) this.program.setNumber(0, axis, field[axis]);
    for (const { part, pass } of this.#applied) this.program.setNumber(pass, 0, factorAt(part.envelope, time));
    this.#time = time;
  }

  field(spins: Vector, into: Vector): void {
    this.engine.heap.setWord(abi.OUTPUT, into);
    this.evaluate(spins, abi.CONSUME_FIELD);
  }

  measure(spins: Vector): Reading {
    this.evaluate(spins, abi.CONSUME_MEASURE);
    return this.read();
  }

  /** Does what the engine has staged to `spins`, and measures them with the fields that the convolutions hold. */
  measureWithKnownStrayField(spins: Vector): Reading {
    const { engine, lag } = this;
    engine.heap.setWord(abi.PROGRAM, this.program.address);
    engine.sweep(spins, abi.CONSUME_MEASURE, lag);
    if (lag > 0) engine.run(abi.JOB_SWEEP_EDGES, 0);
    return this.read();
  }

  gradient(spins: Vector, into: Vector, previous: Vector = into): Reading {
    this.engine.heap.setWord(abi.OUTPUT, into);
    this.engine.heap.setWord(abi.OTHER, previous);
    this.evaluate(spins, abi.CONSUME_GRADIENT | (previous === into ? this.onFilm : 0));
    return this.read();
  }

  advance(
    spins: Vector,
    direction: Vector,
    step: number,
    into: Vector,
    previous: Vector,
    displacement?: Vector,
  ): Reading {
    this.engine.stageRotation(direction, step, displacement);
    return this.gradient(spins, into, previous);
  }

  hessian(workspace: Workspace, spins: Vector): Hessian {
    return new Hessian(workspace, this, spins);
  }

  get softness(): contract.Softness {
    return this.#model.softness;
  }

  preconditioner(workspace: Workspace, spins: Vector, gapShare = 1): Preconditioner {
    return new Preconditioner(workspace, this, this.#model, spins, gapShare);
  }

  get #model(): StiffnessModel {
    return this.#knownModel ??= new StiffnessModel(this.engine, this.parts);
  }

  /** Does what the engine has staged to `spins`, and stores their gradient as turns. */
  torque(spins: Vector, into: number): void {
    this.engine.heap.setWord(abi.OUTPUT, into);
    this.evaluate(spins, abi.CONSUME_TORQUE | this.onFilm);
  }

  motion(workspace: Workspace, settings: contract.MotionSettings): Motion {
    return new Motion(workspace, this, settings);
  }

  sampler(workspace: Workspace, time: number): Sampler {
    const { linear, rest, easy } = partsOfMoves(this.engine, this.parts);
    const [first, second] = [linear, rest].map((parts) =>
      workspace.host(new Hamiltonian(this.engine, parts, [], false))
    );
    first.setTime(time);
    return new Sampler(workspace, this, first, second, easy);
  }

  /** Does what the engine has staged to `state`, and passes its field to a consumer. */
  evaluate(state: Vector, consumer: number, program = this.program, lag = this.lag): void {
    const { engine, convolutions } = this;
    engine.heap.setWord(abi.PROGRAM, program.address);
    if (convolutions.length > 0) lag = ALL_ROWS;
    else if (!engine.staged) lag = 0;
    engine.sweep(state, consumer, lag);
    for (let index = 0; index < convolutions.length; index++) convolutions[index].run();
    if (lag > 0) engine.run(abi.JOB_SWEEP_EDGES, convolutions.length > 0 ? 1 : 0);
  }

  read(): Reading {
    const { engine, reading } = this, field = this.#uniformField;
    engine.kernels.collect();
    const x = engine.result(abi.SUM_SPIN), y = engine.result(abi.SUM_SPIN + 1), z = engine.result(abi.SUM_SPIN + 2);
    const work = engine.result(abi.SUM_ENERGY) + field[0] * x + field[1] * y + field[2] * z;
    reading.energy = this.#offset - engine.momentScale * work / 2;
    reading.mx = x / engine.occupiedSites, reading.my = y / engine.occupiedSites, reading.mz = z / engine.occupiedSites;
    reading.maxTorque = Math.sqrt(engine.result(abi.MAX_TORQUE));
    reading.maxRate = Math.sqrt(engine.result(abi.MAX_RATE));
    reading.norm = engine.result(abi.SUM_NORM);
    reading.overlap = engine.result(abi.SUM_OVERLAP);
    return reading;
  }
}
