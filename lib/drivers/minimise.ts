import { assess, STATIONARY_TORQUE, type Verdict } from "../analysis/stability.ts";
import type { Pausable } from "../pacing.ts";
import { printable } from "../printing/results.ts";
import type { Simulation } from "../simulation.ts";
import { FastestDescent } from "./fastest_descent.ts";
import type { RunOptions, RunResult } from "./options.ts";
import { type Context, runMethod } from "./run.ts";
import { stepOff } from "./step_off.ts";

/** What {@link minimise} did. */
export interface MinimiseResult extends RunResult {
  /** What the final state is. `unconverged` if the run ended before it could tell. */
  verdict: Verdict;
  /** The Hessian's lowest eigenvalue at the final state, in T, if it was found. */
  lowestEigenvalue: number | undefined;
  /** How many saddles it stepped off. */
  saddlesLeft: number;
}

const MAX_SADDLES = 50;
/** The verdict needs the sign of the lowest eigenvalue, and not its digits. */
const EIGENVALUE_TOLERANCE = 1e-2;

/**
 * Relaxes the spins to a minimum by the fastest driver. It checks the state that it reaches, and if that is a saddle
 * it steps off along the unstable mode and goes on.
 *
 * @example
 * ```ts
 * import { CuboidMesh, minimise, muB, Simulation, Zeeman } from "@spinfall/spinfall";
 *
 * const sim = new Simulation(new CuboidMesh({ nx: 1 }), { muS: muB });
 * sim.add(new Zeeman({ B: [0, 0, 1] })).setSpins([0, 0, -1]); // no torque, yet no minimum
 * const { verdict } = await minimise(sim);
 * console.log(verdict, sim.meanSpin());
 * ```
 */
export async function minimise(sim: Simulation, run: RunOptions = {}): Promise<MinimiseResult> {
  let verdict: Verdict = "unconverged", lowestEigenvalue: number | undefined, saddlesLeft = 0;

  const descent = new FastestDescent();

  function* review(context: Context): Pausable<"accept" | "saddle" | (() => void)> {
    const { hamiltonian, workspace, status } = context;
    const maxTorque = Math.max(STATIONARY_TORQUE, run.stoppingTorque ?? 0);
    const found = yield* assess(
      hamiltonian,
      workspace,
      { modes: 1, tolerance: EIGENVALUE_TOLERANCE, maxTorque, forVerdict: true },
      descent.preconditionerForCheck(context),
    );
    verdict = found.verdict, lowestEigenvalue = found.eigenvalues[0];
    if (verdict !== "saddle") return "accept";
    if (saddlesLeft === MAX_SADDLES || status.step === run.maxSteps) return "saddle";
    return () => {
      stepOff(context, found.vectors[0], saddlesLeft);
      saddlesLeft++;
      verdict = "unconverged", lowestEigenvalue = undefined;
    };
  }

  const result = await runMethod(sim, { action: "minimise", steps: (context) => descent.steps(context), review }, run);
  return printable("MinimiseResult", { ...result, verdict, lowestEigenvalue, saddlesLeft });
}
