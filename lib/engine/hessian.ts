import type * as contract from "./contract.ts";
import type { Vector } from "./engine.ts";
import type { Hamiltonian } from "./hamiltonian.ts";
import * as abi from "./kernels/abi.ts";
import { Program } from "./program.ts";
import type { SiteValue, Workspace } from "./workspace.ts";

export class Hessian implements contract.Hessian {
  readonly maxTorque: number;
  readonly #program: Program;
  readonly #alongSpin: SiteValue;

  constructor(workspace: Workspace, readonly hamiltonian: Hamiltonian, readonly spins: Vector) {
    const { engine } = workspace;
    const along = workspace.bytes(8 * engine.layout.plane);
    engine.heap.setWord(abi.OUTPUT, along);
    hamiltonian.evaluate(spins, abi.CONSUME_ALONG_SPIN);
    this.maxTorque = hamiltonian.read().maxTorque;
    this.#alongSpin = [along, -1];
    // The change of the field along a vector: applied fields drop out, and nonlinear terms give way to their slopes.
    const passes = hamiltonian.program.passes.filter(({ kind }) => kind !== abi.PASS_APPLIED)
      .map((pass) => pass.kind >= abi.FIRST_NONLINEAR ? { ...pass, kind: pass.kind + abi.SLOPE } : pass);
    this.#program = new Program(workspace, passes);
  }

  apply(v: Vector, into: Vector): number {
    return this.consume(v, abi.CONSUME_HESSIAN, into);
  }

  /** Does what the engine has staged to `v`, and passes the change of the field along it to a consumer. */
  consume(v: Vector, consumer: number, into: number): number {
    const { engine } = this.hamiltonian;
    engine.heap.setWord(abi.BASE, this.spins);
    engine.heap.setWord(abi.OUTPUT, into);
    engine.heap.i32.set(this.#alongSpin, abi.SITE_VALUE / 4);
    this.hamiltonian.evaluate(v, consumer | this.hamiltonian.onFilm, this.#program);
    engine.kernels.collect();
    return engine.result(abi.SUM_OVERLAP);
  }
}
