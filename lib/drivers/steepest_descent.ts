import { checkChoice, checkOptions, checkPositive, refuse } from "../checks.ts";
import { sampleOf, type Simulation } from "../simulation.ts";
import type { RunOptions, RunResult } from "./options.ts";
import { chord, MAX_TURN, renormaliseNowAndThen } from "./rotation.ts";
import { type Context, runMethod, type Steps } from "./run.ts";

/** Options of {@link SteepestDescent}. Steps are in 1/T. */
export interface SteepestDescentOptions {
  /**
   * - `safeguarded`, the default: adaptive Barzilai-Borwein steps that stay positive and turn no spin by more than
   *   0.3 rad, whatever `initialStep` and `minStep` say.
   * - `alternating`: the two Barzilai-Borwein steps in turn, as in mumax3. They may be negative or huge.
   * - `fixed`: `initialStep` throughout, as in Fidimag.
   */
  stepRule?: "safeguarded" | "alternating" | "fixed";
  /** Default 1e-4 for `alternating`, and otherwise the inverse of the stiffest mode's field. */
  initialStep?: number;
  /** The least size of a later step. Its sign is kept. */
  minStep?: number;
  /** The greatest size of a later step. Its sign is kept. */
  maxStep?: number;
}

const LONGEST_STEP = 1e30;
const MUMAX_FIRST_STEP = 1e-4;

// ABBmin (Frassoldati, Zanni and Zanghirati, J. Ind. Manag. Optim. 4, 299, 2008): a short step is taken where it is
// under a part of the long one. That part drifts against the kind just taken, so that neither crowds the other out.
const FIRST_RATIO = 0.8;
const RATIO_DRIFT = 1.05;
const SHORT_STEPS_KEPT = 3;

/**
 * Steepest descent after Exl et al., J. Appl. Phys. 115, 17D118 (2014). With g = m × (m × B), a step τ is
 *
 *     m ← [(4 - τ² |g|²) m - 4 τ g] / (4 + τ² |g|²)
 *
 * With s the change of m and y the change of g, the Barzilai-Borwein steps are s·s / s·y and s·y / y·y.
 *
 * @example
 * ```ts
 * import { CuboidMesh, muB, Simulation, SteepestDescent, Zeeman } from "@spinfall/spinfall";
 *
 * const sim = new Simulation(new CuboidMesh({ nx: 1 }), { muS: muB });
 * sim.add(new Zeeman({ B: [0, 0, 1] })).setSpins([1, 0, 0]);
 * const { converged } = await new SteepestDescent(sim).minimise({ stoppingTorque: 1e-9 });
 * console.log(converged, sim.meanSpin());
 * ```
 */
export class SteepestDescent {
  readonly #sim: Simulation;
  readonly #options: SteepestDescentOptions;

  /** A driver for one simulation. */
  constructor(sim: Simulation, options: SteepestDescentOptions = {}) {
    const action = "create SteepestDescent";
    sampleOf(sim, action);
    checkOptions(action, options, ["stepRule", "initialStep", "minStep", "maxStep"]);
    const { stepRule = "safeguarded", minStep, maxStep } = options;
    checkChoice(action, "stepRule", stepRule, ["safeguarded", "alternating", "fixed"]);
    for (const name of ["initialStep", "minStep", "maxStep"] as const) {
      if (options[name] === undefined) continue;
      if (checkPositive(action, name, options[name]) > LONGEST_STEP) {
        refuse(action, `${name} is ${options[name]}; give at most ${LONGEST_STEP}`);
      }
      if (stepRule === "fixed" && name !== "initialStep") {
        refuse(action, `${name} does nothing with the fixed rule; leave it out, and set initialStep`);
      }
    }
    if (minStep! > maxStep!) refuse(action, `minStep is ${minStep}, above maxStep, ${maxStep}; swap them`);
    this.#sim = sim;
    this.#options = { ...options, stepRule };
  }

  /** Moves the spins downhill until a criterion is met. */
  minimise(run: RunOptions = {}): Promise<RunResult> {
    const options = this.#options, rule = options.stepRule === "alternating" ? alternatingDescent : descent;
    return runMethod(this.#sim, { action: "minimise", steps: (context) => rule(context, options) }, run);
  }
}

/** The safeguarded and fixed rules. They take s as -τ g, which needs no vector but the gradient. */
export function* descent({ hamiltonian, workspace, status }: Context, options: SteepestDescentOptions): Steps {
  const { engine } = hamiltonian, { spins } = engine, gradient = workspace.vector();
  const { minStep = 0, maxStep = LONGEST_STEP } = options, fixed = options.stepRule === "fixed";
  const shortSteps = new Float64Array(SHORT_STEPS_KEPT).fill(Infinity);
  const bounded = (step: number) => Math.max(minStep, Math.min(maxStep, step));
  let step = options.initialStep ?? bounded(1 / (hamiltonian.stiffness || 1));
  let reading = hamiltonian.gradient(spins, gradient), ratio = FIRST_RATIO;
  while (true) {
    const { norm: normBefore, maxTorque } = reading;
    status.evaluations++;
    status.take(reading);
    yield true;

    if (!fixed) step = Math.min(step, MAX_TURN / maxTorque);
    renormaliseNowAndThen(engine, spins, status.step);
    reading = hamiltonian.advance(spins, gradient, -step, gradient, gradient);
    status.stepSize = step;
    status.maxDm = chord(step * maxTorque);
    if (fixed) continue;

    const sy = step * (normBefore - reading.overlap), yy = normBefore - 2 * reading.overlap + reading.norm;
    if (sy > 0 && yy > 0) {
      const long = step * step * normBefore / sy, short = shortSteps[status.step % SHORT_STEPS_KEPT] = sy / yy;
      if (short < ratio * long) step = least(shortSteps), ratio /= RATIO_DRIFT;
      else step = long, ratio = Math.min(1, ratio * RATIO_DRIFT);
    } else step *= 4; // The energy curves downwards here, so only the limit on turning bounds the step.
    step = bounded(step);
  }
}

function least(values: Float64Array): number {
  let lowest = Infinity;
  for (let index = 0; index < values.length; index++) lowest = Math.min(lowest, values[index]);
  return lowest;
}

/** mumax3's rule, with MicroMagnum's bounds. Its steps can be long, so it keeps the true s. */
function* alternatingDescent({ hamiltonian, workspace, status }: Context, options: SteepestDescentOptions): Steps {
  const { engine } = hamiltonian, { spins } = engine, { minStep = 0, maxStep = LONGEST_STEP } = options;
  const bounded = (step: number) => (step < 0 ? -1 : 1) * Math.max(minStep, Math.min(maxStep, Math.abs(step)));
  const firstStep = options.initialStep ?? bounded(MUMAX_FIRST_STEP);
  const vectors = workspace.vectors(3), change = vectors[0], products = [0, 0, 0];
  let step = firstStep, reading = hamiltonian.gradient(spins, vectors[1]);
  while (true) {
    const { norm: normBefore, maxTorque } = reading, before = vectors[1], after = vectors[2];
    status.evaluations++;
    status.take(reading);
    yield true;

    renormaliseNowAndThen(engine, spins, status.step);
    reading = hamiltonian.advance(spins, before, -step, after, before, change);
    status.stepSize = step;
    status.maxDm = chord(step * maxTorque);

    engine.dots(change, vectors, products);
    const ss = products[0], sy = products[2] - products[1], yy = normBefore - 2 * reading.overlap + reading.norm;
    const next = status.step % 2 === 0 ? ss / sy : sy / yy;
    step = Number.isFinite(next) && next !== 0 ? bounded(next) : options.maxStep ?? firstStep;
    vectors[1] = after, vectors[2] = before;
  }
}
