// What Monte Carlo samples say about a temperature.

import { brief } from "../checks.ts";
import { kB } from "../constants.ts";
import { driftOf, errorOf, meansOf, type Tally } from "./tally.ts";

/** A thermal average. */
export interface Estimate {
  /** The best value. */
  value: number;
  /** One standard error, with the correlation between sweeps taken into account. */
  error: number;
}

/** m is the length of the mean spin over the occupied sites. */
export interface ThermalAverages {
  /** ⟨E⟩, in J. */
  energy: Estimate;
  /** ⟨m⟩ */
  magnetisation: Estimate;
  /** (⟨E²⟩ - ⟨E⟩²) / kB T² of the whole sample, in J/K. */
  heatCapacity: Estimate;
  /** Σμ (⟨m²⟩ - ⟨m⟩²) / kB T, in 1/T: how m grows with a field along it. */
  susceptibility: Estimate;
  /** 1 - ⟨m⁴⟩ / 3 ⟨m²⟩²: 2/3 in an ordered ferromagnet, and 4/9 in a disordered one. */
  binder: Estimate;
  /** The mean spin along x. */
  mx: Estimate;
  /** The mean spin along y. */
  my: Estimate;
  /** The mean spin along z. */
  mz: Estimate;
  /** The sweeps between independent samples of the energy or of m, whichever are more. */
  correlation: number;
}

/** With fewer independent samples, an error bar is itself too uncertain. */
const ENOUGH_SAMPLES = 50;
const DRIFT = 5;
/** A spread under this part of a quantity is rounding. */
const CONSTANT = 1e-7;

/** What is tallied of one state. The energy counts from any fixed value near it. */
export function sampleOfState(energy: number, mx: number, my: number, mz: number): number[] {
  const squared = mx * mx + my * my + mz * mz;
  return [
    energy,
    energy * energy,
    Math.sqrt(squared),
    squared,
    mx,
    mx * mx,
    my,
    my * my,
    mz,
    mz * mz,
    squared * squared,
  ];
}

/** The tallied energies are in units of kB T, from `baseline` in J. `moment` is the sample's, in J/T. */
export function averagesOf(
  tally: Tally,
  { temperature, baseline, moment }: { temperature: number; baseline: number; moment: number },
): ThermalAverages & { warnings: string[] } {
  const means = meansOf(tally);
  const [e, , m, m2] = means;
  const m4 = means[10];
  const kT = kB * temperature;
  const estimate = (unit: number, value: number, slopes: number[]) => ({
    value: unit * value,
    error: unit * errorOf(tally, slopes),
  });
  const only = (index: number) => Array(index + 1).fill(0).with(index, 1);
  const spreadOf = (index: number) => Math.sqrt(Math.max(0, means[index + 1] - means[index] ** 2));
  const varies = (index: number) => spreadOf(index) > CONSTANT || tally.count < ENOUGH_SAMPLES;
  const independent = (index: number) =>
    varies(index) ? (spreadOf(index) / errorOf(tally, only(index))) ** 2 || 0 : Infinity;
  // The direction of the mean spin may wander too slowly to be averaged, and is then as uncertain as it is spread.
  const component = (index: number) => ({
    value: means[index],
    error: Math.max(errorOf(tally, only(index)), independent(index) < ENOUGH_SAMPLES ? spreadOf(index) : 0),
  });
  const samples = Math.min(independent(0), independent(2), tally.count);
  const warnings = [];
  if (samples < ENOUGH_SAMPLES) {
    const found = `${tally.count} sweeps at ${brief(temperature, 6)} K hold only about ${
      Math.ceil(samples)
    } independent samples`;
    warnings.push(`${found}, which is too few for reliable error bars; run more sweeps`);
  }
  if (tally.count >= ENOUGH_SAMPLES && [0, 2].some((index) => varies(index) && driftOf(tally, only(index)) > DRIFT)) {
    warnings.push(`The averages at ${brief(temperature, 6)} K drift during the run; give a longer warmup`);
  }
  return {
    energy: { value: baseline + kT * e, error: kT * errorOf(tally, [1]) },
    magnetisation: estimate(1, m, only(2)),
    heatCapacity: estimate(kB, spreadOf(0) ** 2, [-2 * e, 1]),
    susceptibility: estimate(moment / kT, spreadOf(2) ** 2, [0, 0, -2 * m, 1]),
    binder: estimate(1, 1 - m4 / (3 * m2 * m2), only(10).with(3, 2 * m4 / (3 * m2 ** 3)).with(10, -1 / (3 * m2 * m2))),
    mx: component(4),
    my: component(6),
    mz: component(8),
    correlation: tally.count / Math.max(1, samples),
    warnings,
  };
}
