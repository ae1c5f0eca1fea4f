import { type Envelope, factorAt } from "../envelopes.ts";
import { mapScalars } from "../mesh/fields.ts";
import type * as contract from "./contract.ts";
import type { Blend, Vector } from "./engine.ts";
import type { Hamiltonian } from "./hamiltonian.ts";
import * as abi from "./kernels/abi.ts";
import { reachOf } from "./layout.ts";
import { fitsIn, type Pass, Program } from "./program.ts";
import type { SiteValue, Workspace } from "./workspace.ts";

const NOISE_PASS = 1;

export class Motion implements contract.Motion {
  readonly #alpha: SiteValue;
  readonly #drive: Program | undefined;
  readonly #noise: { field: Vector; size: SiteValue } | undefined;
  readonly #lag: number;
  readonly #strayFields: Vector[][] = [];
  readonly #timed: { pass: number; envelope: Envelope }[] = [];

  constructor(
    readonly workspace: Workspace,
    readonly hamiltonian: Hamiltonian,
    readonly settings: contract.MotionSettings,
  ) {
    const { alpha, gamma, noise, torques } = settings,
      { engine } = workspace,
      passes: Pass[] = [{ kind: abi.PASS_FILL }];
    const inTesla = (rate: number) => rate / gamma;
    this.#alpha = workspace.scalar(alpha);
    if (noise !== undefined) {
      this.#noise = { field: workspace.vector(), size: workspace.scalar(noise) };
      passes.push({ kind: abi.PASS_ADD, values: workspace.components(this.#noise.field) });
    }
    for (const torque of torques) {
      const numbers = [torque.beta, 1];
      if (torque.kind === "difference" && !fitsIn(engine.mesh, torque.bond)) continue;
      if (torque.envelope) this.#timed.push({ pass: passes.length, envelope: torque.envelope });
      if (torque.kind === "given") {
        const values = workspace.components(torque.t.map(inTesla) as typeof torque.t);
        passes.push({ kind: abi.PASS_SLONCZEWSKI, values, numbers });
      } else if (torque.kind === "angular") {
        const values = [...workspace.components(torque.p), workspace.scalar(torque.field)];
        passes.push({ kind: abi.PASS_ANGULAR_SLONCZEWSKI, values, numbers: [...numbers, torque.asymmetry] });
      } else {
        const values = [workspace.scalar(mapScalars(torque.factor, inTesla))];
        passes.push({ kind: abi.PASS_ZHANG_LI, bond: torque.bond, values, numbers });
      }
    }
    if (passes.length > 1) this.#drive = new Program(workspace, passes);
    this.#lag = Math.max(
      hamiltonian.lag,
      engine.layout.lag(reachOf(engine.mesh, passes.flatMap(({ bond }) => bond ?? []))),
    );
  }

  drawNoise(counter: number, duration: number): void {
    if (!this.#noise) return;
    this.hamiltonian.engine.drawNoise(this.#noise.field, this.#noise.size, this.settings.seed, counter);
    this.#drive!.setNumber(NOISE_PASS, 0, 1 / Math.sqrt(duration));
  }

  rate(state: Vector, time: number, into: Vector): contract.Reading {
    this.#setTime(time);
    this.#evaluate(state, into, 1);
    return this.hamiltonian.read();
  }

  stage(state: Vector, blend: Blend, time: number, into: Vector): void {
    this.#setTime(time);
    this.hamiltonian.engine.stageBlend(blend, abi.NOTHING);
    this.#evaluate(state, into, 0);
  }

  finish(state: Vector, blend: Blend, time: number, into: Vector): contract.Reading {
    this.#setTime(time);
    this.hamiltonian.engine.stageBlend(blend, abi.FINISH_UNIT);
    this.#evaluate(state, into, 1);
    return this.hamiltonian.read();
  }

  keepStrayField(slot: number): void {
    const { convolutions, engine } = this.hamiltonian;
    const kept = this.#strayFields[slot] ??= this.workspace.vectors(convolutions.length);
    convolutions.forEach(({ field }, at) => engine.copy(kept[at], field));
  }

  swapStrayFields(slot: number, other: number): void {
    const kept = this.#strayFields;
    [kept[slot], kept[other]] = [kept[other], kept[slot]];
  }

  interpolate(state: Vector, blend: Blend, time: number, shares: number[]): contract.Reading {
    const { hamiltonian } = this;
    const { engine } = hamiltonian;
    hamiltonian.convolutions.forEach(({ field }, at) =>
      engine.combine(field, { vectors: shares.map((_, slot) => this.#strayFields[slot][at]), weights: shares })
    );
    hamiltonian.setTime(time);
    engine.stageBlend(blend, abi.FINISH_UNIT);
    return hamiltonian.measureWithKnownStrayField(state);
  }

  #setTime(time: number): void {
    this.hamiltonian.setTime(time);
    for (const { pass, envelope } of this.#timed) this.#drive!.setNumber(pass, 1, factorAt(envelope, time));
  }

  #evaluate(state: Vector, into: Vector, measure: number): void {
    const { hamiltonian, settings } = this, { heap } = hamiltonian.engine;
    heap.setWord(abi.OUTPUT, into);
    heap.setWord(abi.MEASURE, measure);
    heap.setWord(abi.DRIVE, this.#drive?.address ?? 0);
    heap.setWord(abi.SITE_VALUE, this.#alpha[0]);
    heap.setWord(abi.SITE_VALUE + 4, this.#alpha[1]);
    heap.setNumber(abi.GAMMA, settings.gamma);
    heap.setNumber(abi.PRECESSION, settings.precession ? 1 : 0);
    hamiltonian.evaluate(state, abi.CONSUME_RATE, hamiltonian.program, this.#lag);
  }
}
