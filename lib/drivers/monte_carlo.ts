import { addSample, emptyTally, type Tally } from "../analysis/tally.ts";
import { averagesOf, sampleOfState, type ThermalAverages } from "../analysis/thermal_averages.ts";
import { checkInteger, checkOptions, checkPositive, refuse } from "../checks.ts";
import { kB } from "../constants.ts";
import type { Moves, Sampler } from "../engine/contract.ts";
import { ofKind } from "../engine/parts.ts";
import { printable } from "../printing/results.ts";
import type { Sample } from "../sample.ts";
import { sampleOf, type Simulation } from "../simulation.ts";
import type { RunOptions, RunResult } from "./options.ts";
import { type Context, envelopeWarnings, runMethod, type Steps } from "./run.ts";

/** Options of {@link MonteCarlo}. */
export interface MonteCarloOptions {
  /** In K. */
  temperature: number;
  /** Of the random numbers. A sample's stream goes on from one driver to the next. Default 0. */
  seed?: number;
  /** Sweeps of over-relaxation after each sweep of random moves. Default 1. */
  overRelaxation?: number;
}

/** Whom a Monte Carlo run tells, and what ends it early. */
export type WatchOptions = Pick<RunOptions, "onProgress" | "observe" | "signal">;

/** Options of {@link MonteCarlo.sample}. */
export interface SampleOptions extends WatchOptions {
  /** Sweeps before any is counted, in which the moves are tuned. Default 1000. */
  warmup?: number;
  /** Sweeps that are counted. Each moves every free spin once. Default 10,000. */
  sweeps?: number;
}

/** Options of {@link MonteCarlo.anneal}. */
export interface AnnealOptions extends WatchOptions {
  /** The last temperature, in K. Each sweep changes it by the same factor. */
  to: number;
  /** Default 10,000. */
  sweeps?: number;
}

/** The averages of the counted sweeps, which are NaN if there were none, and what the run did. */
export interface SampleResult extends ThermalAverages, Omit<RunResult, "energy"> {}

/** Where a run stands, as plain data. */
export interface Chain {
  /** Sweeps made, with those of the warm-up. */
  done: number;
  /** The recent share of heat-bath moves that were made. */
  acceptance: number;
  /** 1 / the squared width of small moves. */
  concentration: number;
  baseline: number;
  tally: Tally;
}

/** Below this share of heat-bath moves, as under a strong anisotropy, small moves are mixed in. They aim at it too. */
const ACCEPTANCE = 0.5;
const TUNING_RATE = 0.2;

function refuseLongRange(action: string, sample: Sample): void {
  if (ofKind(sample.parts, "dipolar").length === 0) return;
  refuse(
    action,
    "the term demag joins all sites, so no move could be judged exactly; leave it out, or use thermal LLG",
  );
}

/**
 * Samples the Boltzmann distribution by heat-bath moves and over-relaxation. Every move keeps detailed balance under
 * every local term, and the result does not depend on the threads.
 *
 * @example
 * ```ts
 * import { CuboidMesh, MonteCarlo, muB, Simulation, Zeeman } from "@spinfall/spinfall";
 *
 * const sim = new Simulation(new CuboidMesh({ nx: 100 }), { muS: 3.7 * muB }).add(new Zeeman({ B: [0, 0, 4] }));
 * const { mz } = await new MonteCarlo(sim.setSpins([0, 0, 1]), { temperature: 4 }).sample({ sweeps: 2000 });
 * console.log(mz.value, mz.error); // Langevin's 0.61
 * ```
 */
export class MonteCarlo {
  readonly #sim: Simulation;
  readonly #sample: Sample;
  readonly #seed: number;
  readonly #overRelaxation: number;
  #temperature: number;
  #chain: Chain | undefined;
  #restored: Chain | undefined;

  /** The stray field is refused. */
  constructor(sim: Simulation, options: MonteCarloOptions) {
    const action = "create MonteCarlo";
    this.#sim = sim;
    this.#sample = sampleOf(sim, action);
    checkOptions(action, options, ["temperature", "seed", "overRelaxation"]);
    this.#temperature = checkPositive(action, "temperature", options.temperature);
    this.#seed = checkInteger(action, "seed", options.seed ?? 0, 0);
    this.#overRelaxation = checkInteger(action, "overRelaxation", options.overRelaxation ?? 1, 0, 100);
    refuseLongRange(action, this.#sample);
  }

  /** In K. Annealing changes it. */
  get temperature(): number {
    return this.#temperature;
  }

  /** @internal */
  get chain(): Chain | undefined {
    return this.#chain ?? this.#restored;
  }

  /**
   * Makes the next run go on from a chain, with the stream of random numbers at `noiseStep`.
   * @internal
   */
  restore(chain: Chain | undefined, noiseStep: number): this {
    this.#restored = chain;
    this.#sample.noiseCounter(this.#seed).step = noiseStep;
    return this;
  }

  /** Warms the present spins up, and then averages over sweeps. It leaves them in the last state. */
  async sample(options: SampleOptions = {}): Promise<SampleResult> {
    const action = "sample by Monte Carlo";
    checkOptions(action, options, ["warmup", "sweeps", "onProgress", "observe", "signal"]);
    const { warmup = 1000, sweeps = 10_000, ...watch } = options;
    const total = checkInteger(action, "warmup", warmup, 0) + checkInteger(action, "sweeps", sweeps, 1);
    const temperature = this.#temperature;
    const result = await this.#run(action, watch, warmup, total, () => temperature);
    const { tally, baseline } = this.#chain!;
    const moment = this.#sim.moments().reduce((sum, own) => sum + own, 0);
    const counted = tally.count > 0 ? tally : { count: 1, width: 1, bins: [sampleOfState(NaN, NaN, NaN, NaN)] };
    const averages = averagesOf(counted, { temperature, baseline, moment });
    return printable("SampleResult", {
      ...result,
      ...averages,
      warnings: [...result.warnings, ...tally.count > 0 ? averages.warnings : []],
    });
  }

  /** Cools or heats the present spins from the driver's temperature to another, as before `minimise`. */
  async anneal(options: AnnealOptions): Promise<RunResult> {
    const action = "anneal";
    checkOptions(action, options, ["to", "sweeps", "onProgress", "observe", "signal"]);
    const { to, sweeps = 10_000, ...watch } = options;
    const from = this.#temperature;
    const ratio = checkPositive(action, "to", to) / from;
    checkInteger(action, "sweeps", sweeps, 2);
    return await this.#run(
      action,
      watch,
      sweeps,
      sweeps,
      (sweep) => from * ratio ** (Math.min(sweep, sweeps - 1) / (sweeps - 1)),
    );
  }

  #run(
    action: string,
    watch: WatchOptions,
    warmup: number,
    total: number,
    schedule: (sweep: number) => number,
  ): Promise<RunResult> {
    refuseLongRange(action, this.#sample);
    const steps = (context: Context) => this.#steps(context, warmup, total, schedule);
    return runMethod(this.#sim, { action, dynamics: "until", arrival: "sweeps", steps }, watch);
  }

  *#steps(
    { hamiltonian, workspace, status, warn }: Context,
    warmup: number,
    total: number,
    schedule: (sweep: number) => number,
  ): Steps {
    const { engine, stiffness } = hamiltonian;
    const sampler = hamiltonian.sampler(workspace, this.#sample.time);
    const concentration = 1 + stiffness * engine.momentScale / (4 * kB * schedule(0));
    const chain = this.#chain = this.#restored ??
      { done: 0, acceptance: 1, concentration, baseline: 0, tally: emptyTally() };
    this.#restored = undefined;
    envelopeWarnings(this.#sample).forEach(warn);
    status.take(hamiltonian.measure(engine.spins));
    while (true) {
      this.#temperature = schedule(Math.max(0, chain.done - 1));
      status.evaluations++;
      status.done = chain.done / total;
      status.arrived = chain.done >= total;
      yield true;

      const thermalEnergy = kB * schedule(chain.done);
      status.stepSize = this.#sweep(sampler, chain, thermalEnergy, chain.done < warmup);
      status.take(hamiltonian.measure(engine.spins));
      if (chain.done++ < warmup) continue;
      if (chain.tally.count === 0) chain.baseline = status.energy;
      addSample(
        chain.tally,
        sampleOfState((status.energy - chain.baseline) / thermalEnergy, status.mx, status.my, status.mz),
      );
    }
  }

  /** Tuning breaks the balance, so it ends with the warm-up. */
  #sweep(sampler: Sampler, chain: Chain, thermalEnergy: number, isTuning: boolean): number {
    const round = chain.done / (1 + this.#overRelaxation);
    const wantsSmall = !sampler.isLinear && (isTuning || chain.acceptance < ACCEPTANCE);
    const kind: Moves["kind"] = round % 1 !== 0 ? "reflection" : wantsSmall && round % 2 === 1 ? "cone" : "heatBath";
    const counter = this.#sample.noiseCounter(this.#seed).step++;
    const made =
      sampler.sweep({ kind, thermalEnergy, concentration: chain.concentration, seed: this.#seed, counter }) || 0;
    if (isTuning && kind === "heatBath") chain.acceptance += TUNING_RATE / 2 * (made - chain.acceptance);
    if (isTuning && kind === "cone") {
      chain.concentration = Math.max(1, chain.concentration * Math.exp(2 * TUNING_RATE * (ACCEPTANCE - made)));
    }
    return made;
  }
}
