// Whether a preconditioner repays its cost. The rules are measured: see docs/performance.md.

import type { Hamiltonian, Hessian, Preconditioner, Workspace } from "../engine/contract.ts";
import { Lanczos } from "./lanczos.ts";
import { Lobpcg } from "./lobpcg.ts";
import type { Accuracy, ModeFinder } from "./mode_finder.ts";
import { slidingAxes } from "./slides.ts";

/** Plain methods take steps in proportion to the root of `stiffnessRatio`. These are values of it. */
const SOFT = 20;
const STIFF = 100;
const STIFF_IF_DEAR = 40;
/** With the stray field, an evaluation costs so much more than the preconditioner that any saving counts. */
const SOFT_IF_LONG_RANGED = 5;
/** With fewer sites, setting up costs more than all steps. */
const FEW_SITES = 200;
/** With fewer, it repays only a large saving. */
const MANY_SITES = 4000;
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
  const { engine, isLongRanged, isOnePass } = hamiltonian;
  const isDear = !isOnePass && engine.freeSites >= MANY_SITES;
  return !isLongRanged && stiffnessRatio(hamiltonian) < (isDear ? STIFF_IF_DEAR : STIFF);
}

export function repaysPreconditioner(hamiltonian: Hamiltonian, modes = 1): boolean {
  const { engine, isLongRanged } = hamiltonian;
  if (engine.freeSites === 0 || engine.room < VECTORS + 1.5 * modes) return false;
  if (engine.freeSites < FEW_SITES) return !engine.equalMoments && stiffnessRatio(hamiltonian) > VERY_SOFT;
  return stiffnessRatio(hamiltonian) > (isLongRanged ? SOFT_IF_LONG_RANGED : SOFT);
}

/** Lanczos is as fast on a stiff sample, but for the slides, which only the preconditioned check knows beforehand. */
export function repaysInVerdict(hamiltonian: Hamiltonian): boolean {
  const { mesh, freeSites } = hamiltonian.engine;
  const maySlide = freeSites >= MANY_SITES && slidingAxes(mesh).length > 0;
  return (maySlide || !isStiff(hamiltonian)) && repaysPreconditioner(hamiltonian);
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
  const repays = accuracy.forVerdict ? repaysInVerdict(hamiltonian) : repaysPreconditioner(hamiltonian, modes);
  if (!repays) return new Lanczos(workspace, hessian, accuracy);
  return new Lobpcg(workspace, hessian, hamiltonian.preconditioner(workspace, spins), accuracy);
}
