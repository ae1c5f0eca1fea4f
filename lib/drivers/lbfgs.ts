import { checkInteger, checkOptions } from "../checks.ts";
import type { Hamiltonian } from "../engine/contract.ts";
import { sampleOf, type Simulation } from "../simulation.ts";
import type { RunOptions, RunResult } from "./options.ts";
import { QuasiNewton } from "./quasi_newton.ts";
import { chord, MAX_TURN, renormaliseNowAndThen } from "./rotation.ts";
import { type Context, runMethod, type Steps } from "./run.ts";

/** Options of {@link LBFGS}. */
export interface LBFGSOptions {
  /** The pairs of vectors that it remembers, from 1 to 20. Each takes 48 bytes a site. Default 5. */
  memory?: number;
}

export const DEFAULT_MEMORY = 5;

/**
 * Limited-memory BFGS on the product of spheres. It needs fewer evaluations of the field than steepest descent, at a
 * higher cost for each, so it wins with `Demag`. As there, no spin turns by more than 0.3 rad in a step.
 */
export class LBFGS {
  readonly #sim: Simulation;
  readonly #memory: number;

  /** A driver for one simulation. */
  constructor(sim: Simulation, options: LBFGSOptions = {}) {
    const action = "create LBFGS";
    sampleOf(sim, action);
    checkOptions(action, options, ["memory"]);
    this.#sim = sim;
    this.#memory = checkInteger(action, "memory", options.memory ?? DEFAULT_MEMORY, 1, 20);
  }

  /** Moves the spins downhill until a criterion is met. */
  minimise(run: RunOptions = {}): Promise<RunResult> {
    return runMethod(
      this.#sim,
      { action: "minimise", steps: (context) => quasiNewtonDescent(context, this.#memory) },
      run,
    );
  }
}

/** How far rounding can move the energy, in J. */
export function energyRounding({ stiffness, engine }: Hamiltonian): number {
  return 1e-14 * stiffness * engine.momentScale * engine.occupiedSites;
}

export function* quasiNewtonDescent({ hamiltonian, workspace, status }: Context, memory: number): Steps {
  const { engine, stiffness } = hamiltonian, { spins } = engine;
  const search = new QuasiNewton(workspace, [spins], memory, 1 / (stiffness || 1));
  const rounding = energyRounding(hamiltonian);
  let reading = hamiltonian.gradient(spins, search.curvature.nextGradient[0]), step = 0, energyBefore = Infinity;
  while (true) {
    search.arrive(reading.norm, step);
    // A rise of the energy shows that the remembered curvature no longer holds.
    if (reading.energy > energyBefore + rounding) search.curvature.restart();
    energyBefore = reading.energy;
    status.evaluations++;
    status.take(reading);
    yield true;

    const longest = search.aim(), gradient = search.curvature.nextGradient[0];
    step = Math.min(1, MAX_TURN / longest);
    status.stepSize = step * search.curvature.scale;
    status.maxDm = chord(step * longest);
    renormaliseNowAndThen(engine, spins, status.step);
    reading = hamiltonian.advance(spins, search.curvature.direction[0], step, gradient, gradient);
  }
}
