import { checkInteger, checkOptions, checkPositive, checkSignal, refuse } from "../checks.ts";
import type { Hamiltonian, Preconditioner, Vector, Workspace } from "../engine/contract.ts";
import { complete, type Pausable } from "../pacing.ts";
import { printable } from "../printing/results.ts";
import { sampleOf, type Simulation } from "../simulation.ts";
import type { Eigenvalue } from "./mode_finder.ts";
import { modeFinder } from "./softness.ts";

/**
 * - `minimum`: every small change raises the energy.
 * - `marginal`: the lowest eigenvalue is 0 within the threshold, as for a symmetry or a texture that slides freely.
 * - `saddle`: some small change lowers the energy.
 * - `unconverged`: the state is not at rest, or the check did not finish.
 */
export type Verdict = "minimum" | "marginal" | "saddle" | "unconverged";

/** Options of {@link checkStability}. */
export interface StabilityOptions {
  /** How many of the lowest modes to find, up to 40. A sample has two for each free site. Default 1. */
  modes?: number;
  /** The residual of each mode, as a part of its eigenvalue. Default 1e-6. */
  tolerance?: number;
  /** With more torque than this, in T, the state is not at rest. Default 1e-3. */
  maxTorque?: number;
  /** Ends the check, with the verdict `unconverged`. */
  signal?: AbortSignal;
}

/** What {@link checkStability} found. */
export interface Stability {
  /** What the state is. */
  verdict: Verdict;
  /** The Hessian's lowest eigenvalues, ascending, in T. */
  eigenvalues: number[];
  /** For each, the direction in which the spins move: xyz interleaved, with a sum of squares of 1. */
  modes: Float64Array[];
  /** An eigenvalue within this of 0, in T, cannot be told from 0. */
  threshold: number;
  /** The largest torque on the state, in T. */
  maxTorque: number;
}

export const STATIONARY_TORQUE = 1e-3;

/** A leftover torque shifts a symmetry's zero mode by about its own size. */
const TORQUES_IN_THRESHOLD = 10;
const ROUNDING = 1e-12;

/** The basis of the iteration, the Hessian's own, and a trial state for leaving a saddle. */
const VECTORS_BESIDE_MODES = 5;

/** Refuses at once a check that would run out of memory. */
export function requireRoomToCheck(action: string, { engine }: Hamiltonian, modes: number): void {
  const most = engine.room - VECTORS_BESIDE_MODES;
  if (Math.min(modes, 2 * engine.freeSites) <= most) return;
  const fix = most > 0 ? `ask for at most ${most} modes` : "use a smaller mesh, or SteepestDescent with no check";
  refuse(action, `the check of ${engine.mesh.size} sites does not fit in the 4096 MiB of a sample; ${fix}`);
}

/** How far from 0, in T, a zero mode can seem to be. */
export function blurOf({ stiffness }: Hamiltonian, torque: number): number {
  return TORQUES_IN_THRESHOLD * torque + ROUNDING * stiffness;
}

/** The check itself. `forVerdict` stops it once that is settled, and keeps only a mode that leads downhill. */
export function* assess(
  hamiltonian: Hamiltonian,
  workspace: Workspace,
  settings: { modes: number; tolerance: number; maxTorque: number; forVerdict?: boolean },
  preconditioner?: Preconditioner,
): Pausable<Omit<Stability, "modes"> & { vectors: Vector[] }> {
  const { engine } = hamiltonian;
  const { tolerance, forVerdict } = settings;
  const hessian = hamiltonian.hessian(workspace, engine.spins);
  const { maxTorque } = hessian;
  const found: Eigenvalue[] = [];
  const blur = blurOf(hamiltonian, maxTorque);
  const finder = modeFinder(workspace, hessian, { tolerance, blur, forVerdict }, settings.modes, preconditioner);
  while (found.length < Math.min(settings.modes, 2 * engine.freeSites)) {
    found.push(yield* finder.next(({ value }) => !forVerdict || value < -blur));
  }
  const order = found.map((_, index) => index).sort((a, b) => found[a].value - found[b].value);
  const { value = Infinity, residual = 0, converged = true } = found[order[0]] ?? {};
  const threshold = blur + residual;
  let verdict: Verdict = value > threshold ? "minimum" : "marginal";
  if (!converged) verdict = "unconverged";
  if (value < -threshold) verdict = "saddle";
  if (maxTorque > settings.maxTorque) verdict = "unconverged";
  const eigenvalues = order.map((index) => found[index].value);
  return { verdict, eigenvalues, vectors: order.map((index) => finder.modes[index]), threshold, maxTorque };
}

/**
 * Tells whether the present state is a minimum, from the lowest eigenvalues of the Hessian on the product of spheres.
 * Pinned spins take no part. Each site's row is divided by its moment, so that eigenvalues are fields: that of one spin
 * along a field B is B.
 */
export async function checkStability(sim: Simulation, options: StabilityOptions = {}): Promise<Stability> {
  const action = "check stability", sample = sampleOf(sim, action), { engine } = sample;
  checkOptions(action, options, ["modes", "tolerance", "maxTorque", "signal"]);
  checkSignal(action, options.signal);
  const settings = {
    modes: checkInteger(action, "modes", options.modes ?? 1, 1, 40),
    tolerance: checkPositive(action, "tolerance", options.tolerance ?? 1e-6),
    maxTorque: checkPositive(action, "maxTorque", options.maxTorque ?? STATIONARY_TORQUE),
  };
  sample.requireSpins(action);
  sample.requireIdle(action);
  requireRoomToCheck(action, sample.hamiltonian(), settings.modes);
  return await sample.exclusively(action, async () => {
    const workspace = engine.workspace();
    try {
      const found = await complete(assess(sample.hamiltonian(), workspace, settings), options.signal);
      if (!found) {
        return { verdict: "unconverged", eigenvalues: [], modes: [], threshold: 0, maxTorque: sim.maxTorque() };
      }
      const { vectors, ...rest } = found;
      return printable("Stability", { ...rest, modes: vectors.map((vector) => normalised(engine.read(vector))) });
    } finally {
      workspace.release();
    }
  });
}

function normalised(values: Float64Array): Float64Array {
  const length = Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
  return values.map((value) => value / length);
}
