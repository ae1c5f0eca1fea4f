// The choice among the minimisers. Its rules are measured: see docs/performance.md.

import { isStiff, repaysInVerdict, repaysPreconditioner, stiffnessRatio } from "../analysis/softness.ts";
import type { Preconditioner } from "../engine/contract.ts";
import { DEFAULT_MEMORY, quasiNewtonDescent } from "./lbfgs.ts";
import { preconditionedDescent } from "./preconditioned_descent.ts";
import type { Context, Steps } from "./run.ts";
import { descent } from "./steepest_descent.ts";

/** A stiff sample that need not slide is relaxed within this many plain steps for the root of its stiffness ratio. */
const STEPS_A_ROOT = 20;
/** L-BFGS takes over after this many steps at the latest. */
const PLAIN_STEPS = 500;
/**
 * Above this part of the stiffest mode's field, the state has features as small as a site. Their fate is decided by
 * short waves, which a preconditioner would hold back, so plain steps go first.
 */
const ROUGH = 3e-3;
const ROUGH_IF_LONG_RANGED = 0.1;
const LBFGS_VECTORS = 2 * DEFAULT_MEMORY + 2;

/** The steps of one run of `minimise`. They start again after each saddle. */
export class FastestDescent {
  /** Made when first needed, by the steps or by the check. */
  #preconditioner: Preconditioner | undefined;
  #started = false;

  preconditionerForCheck({ hamiltonian, lasting }: Context): Preconditioner | undefined {
    if (repaysInVerdict(hamiltonian)) {
      this.#preconditioner ??= hamiltonian.preconditioner(lasting, hamiltonian.engine.spins);
    }
    return this.#preconditioner;
  }

  *steps(context: Context): Steps {
    const { hamiltonian, workspace, lasting, status } = context;
    const { engine } = hamiltonian;
    const isSoft = this.#preconditioner !== undefined || repaysPreconditioner(hamiltonian);
    if (!isSoft && engine.room < LBFGS_VECTORS) return yield* descent(context, {});
    const count = this.#plainSteps(context, isSoft);
    this.#started = true;
    const plain = descent(context, {});
    const rough = (hamiltonian.isLongRanged ? ROUGH_IF_LONG_RANGED : ROUGH) * hamiltonian.stiffness;
    for (let taken = 0; taken < count || (isSoft && status.maxTorque > rough && taken < PLAIN_STEPS); taken++) {
      yield plain.next().value;
    }
    workspace.release();
    if (isSoft) this.#preconditioner ??= hamiltonian.preconditioner(lasting, engine.spins);
    const rest = this.#preconditioner
      ? preconditionedDescent(context, this.#preconditioner)
      : quasiNewtonDescent(context, DEFAULT_MEMORY);
    if (count > 0) rest.next(); // It starts by measuring the state that has just been reported.
    return yield* rest;
  }

  #plainSteps({ hamiltonian }: Context, isSoft: boolean): number {
    if (!isSoft) return hamiltonian.isLongRanged ? 0 : PLAIN_STEPS;
    return isStiff(hamiltonian) && !this.#started
      ? Math.ceil(STEPS_A_ROOT * Math.sqrt(stiffnessRatio(hamiltonian)))
      : 1;
  }
}
