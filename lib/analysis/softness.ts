// Whether a preconditioner repays its cost. The rules are measured: see docs/performance.md.

import type { Hamiltonian, Hessian, Preconditioner, Workspace } from "../engine/contract.ts";
import { Lanczos } from "./lanczos.ts";
import { Lobpcg } from "./lobpcg.ts";
import type { Accuracy, ModeFinder } from "./mode_finder.ts";

/** Plain methods take steps in proportion to the root of `stiffnessRatio`. These are values of it. */
const SOFT = 20;
const STIFF = 100;
/** With the stray field, an evaluation costs so much more than the preconditioner that any saving counts. */
const SOFT_IF_LONG_RANGED = 5;
/** With fewer sites, setting up costs more than all steps. */
const FEW_SITES = 200;
/** Beyond this ratio, as where some moments are tiny, plain methods are slow at any size. */
const VERY_SOFT = 1e4;
/** The levels, and the history of the descent or the vectors of the check, take no more than this many vectors. */
const VECTORS = 12;

/** The stiffest mode over the gap of a uniform state. */
export function stiffnessRatio({ stiffness, softness }: Hamiltonian): number {
  return stiffness / softness.gap || 1;
}

/** Whether plain methods are as fast, unless the texture has to slide or many digits are wanted. */
export function isStiff(hamiltonian: Hamiltonian): boolean {
  return !hamiltonian.isLongRanged && stiffnessRatio(hamiltonian) < STIFF;
}

export function repaysPreconditioner(hamiltonian: Hamiltonian, modes = 1): boolean {
  const { engine, isLongRanged } = hamiltonian;
  if (engine.freeSites === 0 || engine.room < VECTORS + 1.5 * modes) return false;
  if (engine.freeSites < FEW_SITES) return !engine.equalMoments && stiffnessRatio(hamiltonian) > VERY_SOFT;
  return stiffnessRatio(hamiltonian) > (isLongRanged ? SOFT_IF_LONG_RANGED : SOFT);
}

/** The better way to find up to `modes` modes. A preconditioner that is at hand always pays. */
export function modeFinder(
  workspace: Workspace,
  hessian: Hessian,
  accuracy: Accuracy,
  modes: number,
  atHand?: Preconditioner,
): ModeFinder {
  const { hamiltonian, spins } = hessian;
  if (atHand) return new Lobpcg(workspace, hessian, atHand, accuracy);
  const isBrief = accuracy.forVerdict && isStiff(hamiltonian);
  if (isBrief || !repaysPreconditioner(hamiltonian, modes)) return new Lanczos(workspace, hessian, accuracy);
  return new Lobpcg(workspace, hessian, hamiltonian.preconditioner(workspace, spins), accuracy);
}
