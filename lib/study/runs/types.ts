// What run.json holds. All figures are SI.

import type { Verdict } from "../../analysis/stability.ts";
import type { ThermalAverages } from "../../analysis/thermal_averages.ts";
import type { Peak } from "../../analysis/waves/spectrum.ts";
import type { StopReason } from "../../drivers/options.ts";
import type { Geometry } from "../../mesh/geometry.ts";
import type { ProblemData } from "../problem/problem.ts";

export const RUN_VERSION = 1;

/** `stopped` was asked for, and `interrupted` was not: its process is gone. Both can be resumed, as can `failed`. */
export type RunStatus = "running" | "done" | "stopped" | "interrupted" | "failed";

/** One value of the field in a hysteresis stage. */
export interface LoopPoint {
  /** The applied field, in T. */
  B: number[];
  /** The mean spin. */
  m: number[];
  /** The mean spin by moment, as a magnetometer sees it. */
  M?: number[];
  /** The same for each named region. */
  regions?: Record<string, number[]>;
  /** In J. */
  energy: number;
  /** What the state is. */
  verdict: Verdict;
}

/** One temperature of a Monte Carlo stage. */
export interface ThermalPoint extends ThermalAverages {
  /** In K. */
  temperature: number;
}

/** What one stage of a run did. */
export interface StageResult {
  /** As in the problem, or "script". */
  driver: string;
  /** Whether it reached what was asked. */
  converged: boolean;
  /** Why it ended. */
  reason: StopReason | "analysed";
  /** Updates. */
  steps: number;
  /** Evaluations of the field. */
  evaluations: number;
  /** Wall-clock time. */
  seconds: number;
  /** Simulated time, in s. */
  time: number;
  /** In J. */
  energy: number;
  /** The energy by kind of term, in J. */
  terms: Record<string, number>;
  /** In T. */
  maxTorque: number;
  /** The largest change of a spin in the last update. */
  maxDm: number;
  /** The mean spin. */
  meanSpin: number[];
  /** The mean spin by moment, as a magnetometer sees it. */
  M?: number[];
  /** The same for each named region. */
  regions?: Record<string, number[]>;
  /** The mean spin of each atom of a basis. */
  atoms?: number[][];
  /** The charge on the lattice of each atom of a basis of up to 16, or null where it means nothing. */
  charges?: (number | null)[];
  /** The topological charge of one layer. */
  charge: number;
  /** That layer, where there are several. Without this key it is 0. */
  chargeLayer?: number;
  /** What it is the charge of: the spins, the Néel vector, or a frustrated order, for which it means nothing. */
  chargeOf?: "spins" | "neel" | "frustrated";
  /** Where stability was checked. */
  verdict?: Verdict;
  /** In T, where stability was checked. */
  lowestEigenvalue?: number;
  /** For `minimise`. */
  saddlesLeft?: number;
  /** For a band, in J. */
  barrier?: number;
  /** For a band that converged, those of its top: 1 at a true barrier. */
  unstableModes?: number;
  /** For a band, the energy of each image. */
  energies?: number[];
  /** For a band, the distance to each image. */
  distances?: number[];
  /** For hysteresis. */
  loop?: LoopPoint[];
  /** Half the distance between the fields at which the mean by moment crosses 0, in T. With one crossing, its size. */
  coerciveField?: number;
  /** The middle between those two fields, in T. */
  loopShift?: number;
  /** The size of the mean by moment along the field, where that is 0. */
  remanence?: number;
  /** Of the lowest spin waves, in Hz. */
  frequencies?: number[];
  /** Of a dispersion: how many branches it has, and its range in Hz. */
  bands?: { branches: number; lowest: number; highest: number };
  /** Of a spectrum. */
  peaks?: Peak[];
  /** The rate, in 1/s, is `prefactor` (T / 1 K) to the `temperaturePower`, times exp(-`barrier` / kB T). */
  escape?: {
    prefactor: number;
    temperaturePower: number;
    zeroModes: { minimum: number; saddle: number };
    rates: { temperature: number; rate: number }[];
  };
  /** For Monte Carlo. */
  thermal?: ThermalPoint[];
}

/** Where in another run a run began. */
export interface Parent {
  /** The name of its folder, or sweep~number for a sweep's point. */
  id: string;
  /** The state that was taken, if any: "spins" for the last, a frame's step, or "image-STAGE-INDEX". */
  frame?: string;
}

/** The content of progress.json. */
export interface RunProgress {
  stage: number;
  /** From 0 to 1. */
  done: number;
  secondsLeft?: number;
}

/** The content of run.json. */
export interface RunRecord {
  /** Of this format. */
  version: number;
  /** The release that started the run. */
  spinfall: string;
  /** The user's name for the run. */
  name: string;
  /** When it started, in ISO 8601. */
  created: string;
  /** Where it stands. */
  status: RunStatus;
  /** Why it failed. */
  error?: string;
  /** What may make its results unreliable. */
  warnings: string[];
  /** Where the sites are. */
  mesh: Geometry;
  /** The layer that pictures show. Without this key it is the middle one. */
  layer?: number;
  /** The run that it came from, by way of the dashboard. */
  parent?: Parent;
  /** Null for a script's run. */
  problem: ProblemData | null;
  /** One for each stage that has ended or been stopped. */
  results: StageResult[];
}

export function hasConverged({ status, results }: Pick<RunRecord, "status" | "results">): boolean {
  return status === "done" && results.every(({ converged }) => converged);
}
