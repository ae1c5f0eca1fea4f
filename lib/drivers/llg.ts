import {
  brief,
  checkBoolean,
  checkFinite,
  checkInteger,
  checkOptions,
  checkPositive,
  refuse,
  show,
} from "../checks.ts";
import { gammaElectron, kB } from "../constants.ts";
import type { MotionSettings } from "../engine/contract.ts";
import { rateOf } from "../engine/parts.ts";
import { outlineOf } from "../envelopes.ts";
import type { Medium } from "../interactions/interaction.ts";
import { Torque } from "../interactions/torques.ts";
import {
  largestSize,
  sampleNonNegative,
  sampleScalar,
  type ScalarField,
  type Scalars,
  valueAt,
} from "../mesh/fields.ts";
import type { Sample } from "../sample.ts";
import { sampleOf, type Simulation } from "../simulation.ts";
import { checkGamma, checkUsual, raiseDoubts, USUAL } from "../slips.ts";
import { type Clock, dormandPrince, heun } from "./integrators.ts";
import { checkRunOptions, hasCriterion, RUN_OPTIONS, type RunOptions, type RunResult } from "./options.ts";
import { RowClock } from "./row_clock.ts";
import { type Context, runMethod, type Steps } from "./run.ts";
import { type Drive, Timeline } from "./timeline.ts";

/** Options of {@link LLG}. */
export interface LLGOptions {
  /** Gilbert damping. Default 0.1. */
  alpha?: ScalarField;
  /** In rad/(s T). Default `gammaElectron`. */
  gamma?: number;
  /** False drops the term m × B and keeps the prefactor. Default true. */
  precession?: boolean;
  /** The error allowed in any spin in one adaptive step. Default 1e-6. */
  tolerance?: number;
  /** The longest adaptive step, in s. */
  maxTimeStep?: number;
  /** In K. Above 0 it needs `timeStep`. */
  temperature?: ScalarField;
  /** In s. It replaces the adaptive steps with fixed ones, by Heun's scheme. */
  timeStep?: number;
  /** Of the thermal noise: a whole number. Default 0. */
  seed?: number;
  /** Spin torques. */
  torques?: readonly Torque[];
}

/** Options of {@link LLG.runUntil}. */
export interface TimedRunOptions extends RunOptions {
  /** In s. The trace then has a row at each multiple of it on the driver's clock, and no others. The steps stay as they are. */
  every?: number;
}

const MAX_ROWS = 1e7;

const OPTIONS = [
  "alpha",
  "gamma",
  "precession",
  "tolerance",
  "maxTimeStep",
  "temperature",
  "timeStep",
  "seed",
  "torques",
];

/** The most, in radians, by which the stiffest mode or the noise may turn a spin in one fixed step. */
const MAX_FIXED_TURN = 0.5;
/** The turn, in radians, that a fixed step may miss of an envelope. No error control makes up for it. */
const FIXED_STEP_LOSS = 1e-8;

/**
 * The Landau-Lifshitz-Gilbert equation,
 *
 *     dm/dt = -γ / (1 + α²) [m × B + α m × (m × B)]
 *
 * by adaptive Dormand-Prince steps. At a temperature, B gains a white noise of variance 2 α kB T / (γ μ Δt) a
 * component, which depends only on the seed, the site and the number of the step. A new driver goes on where the
 * sample's noise of that seed was.
 *
 * @example
 * ```ts
 * import { CuboidMesh, LLG, muB, Simulation, Zeeman } from "@spinfall/spinfall";
 *
 * const sim = new Simulation(new CuboidMesh({ nx: 1 }), { muS: muB });
 * sim.add(new Zeeman({ B: [0, 0, 1] })).setSpins([1, 0, 0]);
 * await new LLG(sim, { alpha: 0 }).runUntil(1 / 28.025e9); // once around
 * ```
 */
export class LLG {
  readonly #sim: Simulation;
  readonly #sample: Sample;
  readonly #settings: MotionSettings;
  readonly #tolerance: number;
  readonly #timeStep: number | undefined;
  readonly #maxTimeStep: number | undefined;
  readonly #clock: Clock;
  readonly #warnings: string[] = [];
  /** False where gamma gives time another unit. */
  readonly #inSeconds: boolean;

  /** A driver for one simulation, with a clock of its own that starts at 0. */
  constructor(sim: Simulation, options: LLGOptions = {}) {
    const action = "create LLG";
    this.#sample = sampleOf(sim, action);
    const warn = (warning: string) => this.#warnings.push(warning);
    const medium = { ...this.#sample.medium, warn };
    checkOptions(action, options, OPTIONS);
    const {
      gamma = gammaElectron,
      precession = true,
      tolerance = 1e-6,
      timeStep,
      maxTimeStep,
      seed = 0,
      torques = [],
    } = options;
    const alpha = sampleNonNegative(action, "alpha", options.alpha === undefined ? 0.1 : options.alpha, medium);
    if (largestSize(alpha) > 1e6) {
      refuse(action, `alpha reaches ${largestSize(alpha)}; give a damping of order 1 or less`);
    }
    if (!Array.isArray(torques) || !torques.every((torque) => torque instanceof Torque)) {
      refuse(action, `torques is ${show(torques)}; give a list of ZhangLi and Slonczewski torques`);
    }
    this.#sim = sim;
    this.#settings = {
      alpha,
      gamma: checkPositive(action, "gamma", gamma),
      precession: checkBoolean(action, "precession", precession),
      torques: torques.flatMap((torque) => torque.parts(medium)),
      noise: noiseSize(action, medium, options.temperature === undefined ? 0 : options.temperature, alpha, gamma),
      seed: checkInteger(action, "seed", seed, 0),
    };
    const noise = this.#settings.noise === undefined ? { step: 0 } : this.#sample.noiseCounter(seed);
    this.#clock = { time: 0, nextStep: undefined, noise };
    this.#tolerance = checkPositive(action, "tolerance", tolerance);
    if (tolerance < 1e-15 || tolerance > 0.1) refuse(action, `tolerance is ${tolerance}; give one from 1e-15 to 0.1`);
    if (timeStep !== undefined) this.#timeStep = checkPositive(action, "timeStep", timeStep);
    if (maxTimeStep !== undefined) this.#maxTimeStep = checkPositive(action, "maxTimeStep", maxTimeStep);
    this.#inSeconds = checkGamma(warn, gamma);
    if (this.#inSeconds) checkUsual(warn, "maxTimeStep", maxTimeStep ?? 0, USUAL.time);
    for (const torque of this.#inSeconds ? this.#settings.torques : []) {
      if (torque.kind === "given") checkUsual(warn, "aJ", largestSize(torque.t), USUAL.torqueRate);
    }
    for (const name of ["tolerance", "maxTimeStep"] as const) {
      if (timeStep === undefined || options[name] === undefined) continue;
      refuse(action, `${name} is for adaptive steps, but timeStep fixes them; give one of the two`);
    }
    if (this.#settings.noise !== undefined && timeStep === undefined) {
      refuse(action, "a temperature needs fixed steps; give timeStep, such as 1e-15 s for atoms or 1e-13 s for cells");
    }
    if (options.seed !== undefined && options.temperature === undefined) {
      refuse(action, "seed does nothing without a temperature; give one, or leave the seed out");
    }
  }

  /** The time that this driver has reached, in s. */
  get time(): number {
    return this.#clock.time;
  }

  /** The fixed steps so far. At a temperature they number the noise, and count for all of the sample's drivers with this seed. */
  get noiseStep(): number {
    return this.#clock.noise.step;
  }

  /** Sets the clock, to go on from a saved state. With its `noiseStep` too, a thermal run goes on to the bit. */
  restore(clock: { time: number; noiseStep?: number }): this {
    const action = "restore the clock";
    this.#sample.requireIdle(action);
    checkOptions(action, clock, ["time", "noiseStep"]);
    const time = checkFinite(action, "time", clock.time);
    this.#clock.noise.step = checkInteger(action, "noiseStep", clock.noiseStep ?? this.noiseStep, 0);
    this.#clock.time = time;
    this.#clock.nextStep = undefined;
    return this;
  }

  /**
   * What the control of adaptive steps knows, or 0. Setting it makes the next run go on as one that was never cut.
   * @internal
   */
  get control(): { nextStep: number; lastError: number } {
    return { nextStep: this.#clock.nextStep ?? 0, lastError: this.#clock.lastError ?? 0 };
  }

  set control({ nextStep, lastError }: { nextStep: number; lastError: number }) {
    Object.assign(this.#clock, { nextStep: nextStep || undefined, lastError, goesOn: true });
  }

  /** Follows the spins until they come to rest. */
  async relax(run: RunOptions = {}): Promise<RunResult> {
    const action = "relax", { alpha, torques } = this.#settings;
    this.#checkCriteria(action, run, true);
    if (largestSize(alpha) === 0) {
      refuse(action, "alpha is 0, so the spins never come to rest; give damping, or use runUntil");
    }
    if (torques.length > 0 && (run.stoppingTorque !== undefined || !hasCriterion(run))) {
      refuse(action, "a current holds spins at rest where m × B is not 0; stop on stoppingDmdt, or use runUntil");
    }
    const steps = (context: Context) => this.#steps(context, Infinity);
    const result = await runMethod(this.#sim, { action, dynamics: "relax", steps }, run);
    const warn = (warning: string) => result.warnings.push(warning);
    if (this.#inSeconds) checkUsual(warn, "stoppingDmdt", run.stoppingDmdt ?? 0, USUAL.stoppingDmdt);
    if (
      result.converged && this.#drives().some(({ envelope }) => (outlineOf(envelope)?.over ?? Infinity) > this.time)
    ) {
      warn(
        `The spins came to rest at ${
          brief(this.time)
        } s, so what an envelope does later is left out; give an end time to follow it`,
      );
    }
    return result;
  }

  /** Follows the spins up to a time, in s, on this driver's clock. A criterion, if one is given, can end the run sooner. */
  async runUntil(time: number, options: TimedRunOptions = {}): Promise<RunResult> {
    const action = "run LLG";
    checkOptions(action, options, [...RUN_OPTIONS, "every"]);
    const { every, ...run } = options;
    this.#checkCriteria(action, run, false);
    if (checkFinite(action, "the end time", time) < this.time) {
      refuse(action, `the end time is ${time} s, but the clock is at ${this.time} s; give a later time`);
    }
    if (run.stoppingSamples !== undefined && !hasCriterion(run)) {
      refuse(action, "stoppingSamples does nothing without a criterion; give one, or leave it out");
    }
    if (every !== undefined && (time - this.time) / checkPositive(action, "every", every) > MAX_ROWS) {
      refuse(action, `every is ${every} s, which makes over ${brief(MAX_ROWS)} rows; give a longer interval`);
    }
    const steps = (context: Context) => this.#steps(context, time, every);
    return await runMethod(this.#sim, { action, dynamics: "until", steps, ownRows: every !== undefined }, run);
  }

  #checkCriteria(action: string, run: RunOptions, relaxing: boolean): void {
    checkRunOptions(action, run);
    if (this.#settings.noise === undefined || !(relaxing || hasCriterion(run))) return;
    refuse(
      action,
      "at a temperature above 0 the noise keeps the torque from ever vanishing; use runUntil with no criterion",
    );
  }

  #drives(): Drive[] {
    const { gamma, torques } = this.#settings;
    const fields = this.#sample.timedFields.map(({ envelope, B }) => ({
      envelope,
      rate: gamma * Math.sqrt(3) * largestSize(B),
    }));
    const currents = torques.flatMap((torque) =>
      torque.envelope ? [{ envelope: torque.envelope, rate: Math.sqrt(3) * rateOf(torque, gamma) }] : []
    );
    return [...fields, ...currents];
  }

  *#steps(context: Context, end: number, every?: number): Steps {
    const { hamiltonian, workspace, warn } = context;
    const { alpha, gamma } = this.#settings;
    const sample = this.#sample;
    const drives = this.#drives();
    this.#warnings.forEach(warn);
    for (const { envelope } of drives) {
      raiseDoubts(warn, envelope, sample.medium.mesh);
      if (this.#inSeconds) {
        checkUsual(warn, "An envelope's time scale", outlineOf(envelope)?.scale ?? 0, USUAL.envelopeScale);
      }
    }
    if (this.#inSeconds && end < Infinity) checkUsual(warn, "The end time", end, USUAL.time);
    const integration = {
      ...context,
      motion: hamiltonian.motion(workspace, this.#settings),
      clock: this.#clock,
      timeline: new Timeline(drives, this.#timeStep ? FIXED_STEP_LOSS : this.#tolerance),
      end,
      rows: every === undefined ? undefined : this.#rowClock(context, every, end),
    };
    const timeScale = 1 / (gamma * (hamiltonian.stiffness || 1));
    // A state at rest gives no error to warn of a drive to come, and its resonances must be followed once it does.
    const longest = this.#maxTimeStep ?? (drives.length > 0 ? 3 : 1e4) * timeScale * Math.hypot(1, largestSize(alpha));
    if (this.#timeStep) this.#checkTimeStep(this.#timeStep, hamiltonian.stiffness);
    const steps = this.#timeStep
      ? heun(integration, this.#timeStep)
      : dormandPrince(integration, this.#tolerance, timeScale, longest);
    while (true) {
      const settled = steps.next().value;
      sample.time = this.#clock.time;
      yield settled;
    }
  }

  #rowClock({ addRow, warn }: Context, every: number, end: number): RowClock {
    if (every > (end - this.time) * (1 + 1e-9) && this.time === 0 && end > 0) {
      warn(`every is ${brief(every)} s, longer than the run, so the trace has only its start`);
    }
    const steps = every / this.#timeStep!;
    if (this.#settings.noise !== undefined && Math.abs(steps - Math.round(steps)) > 1e-9 * steps) {
      warn("Rows between two thermal steps are smoother than the steps; make every a multiple of timeStep");
    }
    return new RowClock(every, this.time, (time) => {
      this.#sample.time = time;
      addRow(time);
    });
  }

  #checkTimeStep(timeStep: number, stiffness: number): void {
    const { alpha, gamma, noise = 0, torques } = this.#settings, { mesh, moments } = this.#sample.medium;
    const driven = torques.reduce((sum, torque) => sum + rateOf(torque, gamma), 0);
    let longest = Infinity;
    for (let site = 0; site < mesh.size; site++) {
      if (valueAt(moments, site) === 0) continue;
      const slowing = Math.sqrt(1 + valueAt(alpha, site) ** 2), kick = gamma * valueAt(noise, site) / slowing;
      longest = Math.min(
        longest,
        MAX_FIXED_TURN * slowing / (gamma * stiffness + driven),
        (MAX_FIXED_TURN / kick) ** 2 / 2,
      );
      if (typeof alpha === "number" && typeof noise === "number") break;
    }
    if (timeStep <= longest) return;
    refuse(
      "run LLG",
      `timeStep is ${timeStep} s, too long for fields of up to ${brief(stiffness)} T${
        noise ? " and this temperature" : ""
      }: ` +
        `a step would turn spins by over ${MAX_FIXED_TURN} rad; use less than ${
          brief(longest)
        } s, and a tenth of that for accuracy`,
    );
  }
}

/** √(2 α kB T / (γ μ)), or undefined if there is no temperature. */
function noiseSize(
  action: string,
  medium: Medium,
  field: ScalarField,
  alpha: Scalars,
  gamma: number,
): Scalars | undefined {
  const temperature = sampleNonNegative(action, "temperature", field, medium);
  checkUsual(medium.warn, "temperature", largestSize(temperature), USUAL.temperature);
  if (temperature === 0) return undefined;
  if (alpha === 0) refuse(action, "alpha is 0, which cuts the spins off from the temperature; give damping");
  const sizes = new Float64Array(medium.mesh.size).map((_, site) =>
    Math.sqrt(
      2 * valueAt(alpha, site) * kB * valueAt(temperature, site) / (gamma * valueAt(medium.moments, site) || Infinity),
    )
  );
  return sampleScalar(action, "the thermal field", sizes, medium);
}
