import type * as contract from "./contract.ts";
import { borrowing } from "./contract.ts";
import type { Vector } from "./engine.ts";
import type { Hamiltonian } from "./hamiltonian.ts";
import * as abi from "./kernels/abi.ts";
import { Program } from "./program.ts";
import type { SiteValue, Workspace } from "./workspace.ts";

export class Hessian implements contract.Hessian {
  readonly #program: Program;
  readonly #alongSpin: SiteValue;

  constructor(workspace: Workspace, readonly hamiltonian: Hamiltonian, readonly spins: Vector) {
    const { engine } = workspace, { plane } = engine.layout, along = workspace.bytes(8 * plane);
    borrowing(engine, (scratch) => {
      const field = scratch.vector(), { f64 } = engine.heap;
      hamiltonian.field(spins, field);
      for (let start = 0; start < 3 * plane; start += plane) {
        for (let at = 0; at < plane; at++) {
          f64[along / 8 + at] += f64[spins / 8 + start + at] * f64[field / 8 + start + at];
        }
      }
    });
    this.#alongSpin = [along, -1];
    // The change of the field along a vector: applied fields drop out, and the cubic term gives way to its slope.
    const passes = hamiltonian.program.passes.filter(({ kind }) => kind !== abi.PASS_APPLIED)
      .map((pass) => pass.kind === abi.PASS_CUBIC ? { ...pass, kind: abi.PASS_CUBIC_SLOPE } : pass);
    this.#program = new Program(workspace, passes);
  }

  apply(v: Vector, into: Vector): number {
    const { engine } = this.hamiltonian;
    engine.heap.setWord(abi.BASE, this.spins);
    engine.heap.setWord(abi.OUTPUT, into);
    engine.heap.i32.set(this.#alongSpin, abi.SITE_VALUE / 4);
    this.hamiltonian.evaluate(v, abi.CONSUME_HESSIAN, this.#program);
    engine.kernels.collect();
    return engine.result(abi.SUM_OVERLAP);
  }
}
