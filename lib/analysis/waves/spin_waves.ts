import { brief, checkInteger, checkOptions, refuse } from "../../checks.ts";
import { borrowing, type Hamiltonian, type Preconditioner } from "../../engine/contract.ts";
import type { Pausable } from "../../pacing.ts";
import { printable } from "../../printing/results.ts";
import type { Sample } from "../../sample.ts";
import { sampleOf, type Simulation } from "../../simulation.ts";
import { analyse, type Analysis, ANALYSIS_OPTIONS, type AnalysisOptions, requireRest } from "../at_rest.ts";
import { ritzPairs } from "../small_eigen.ts";
import { repaysPreconditioner } from "../softness.ts";
import { assess, STATIONARY_TORQUE } from "../stability.ts";
import { vectorsFor, WaveSearch } from "./wave_search.ts";

/** Options of {@link spinWaves}. */
export interface SpinWaveOptions extends AnalysisOptions {
  /** How many of the lowest to find, up to 100. A sample has one for each free site. Default 8. */
  modes?: number;
}

/** The spins move by Re (real + i imaginary) exp(-2πi f t). Both are xyz interleaved, and all their squares sum to 1. */
export interface WaveMode {
  /** The displacement at the time 0. */
  real: Float64Array;
  /** The displacement a quarter of a period later. */
  imaginary: Float64Array;
}

/** What {@link spinWaves} found. */
export interface SpinWaves {
  /** Ascending, in Hz. A motion that costs no energy has 0. */
  frequencies: number[];
  /** One for each frequency. */
  modes: WaveMode[];
  /** What may make them unreliable. */
  warnings: string[];
}

const ACTION = "find spin waves";
export const MAX_WAVES = 100;
/** Zero modes are lifted by at least this part of the stiffest one, so that H has an inverse. */
const LEAST_SHIFT = 1e-8;

export function requireRoomForWaves({ engine }: Hamiltonian, modes: number): void {
  if (vectorsFor(Math.min(modes, engine.freeSites)) <= engine.room) return;
  const fix = vectorsFor(1) <= engine.room ? "ask for fewer" : "use a smaller mesh";
  refuse(ACTION, `${modes} modes of ${engine.mesh.size} sites do not fit in the 4096 MiB of a sample; ${fix}`);
}

function* checkMinimum(hamiltonian: Hamiltonian, preconditioner: Preconditioner | undefined) {
  const workspace = hamiltonian.engine.workspace();
  try {
    const settings = { modes: 1, tolerance: 0.1, maxTorque: STATIONARY_TORQUE, forVerdict: true };
    const found = yield* assess(hamiltonian, workspace, settings, preconditioner);
    if (found.verdict !== "saddle") return found;
    const lowest = brief(found.eigenvalues[0]);
    return refuse(ACTION, `the state is a saddle, with an eigenvalue of ${lowest} T; run minimise, which steps off it`);
  } finally {
    workspace.release();
  }
}

/** ω / γ of the last mode formed, from H with no shift: 0 if its plane holds a direction softer than `threshold`. */
function fieldOf({ hessian, real, imaginary }: WaveSearch, threshold: number): number {
  const { engine } = hessian.hamiltonian;
  const parts = [real, imaginary];
  return borrowing(engine, (workspace) => {
    const scratch = workspace.vector();
    const bends = parts.map((part) => {
      hessian.apply(part, scratch);
      return engine.dots(scratch, parts, []);
    });
    if (ritzPairs(bends, parts.map((part) => engine.dots(part, parts, [])))[0].value <= threshold) return 0;
    engine.combineCrossed(scratch, { vectors: [imaginary], weights: [1] }, hessian.spins);
    return Math.sqrt(bends[0][0] * bends[1][1] - bends[0][1] * bends[1][0]) /
      Math.abs(engine.dots(scratch, [real], [])[0]);
  });
}

/** The phase puts the largest displacement at the time 0. */
function normalised(u: Float64Array, v: Float64Array): WaveMode {
  let total = 0;
  let largest = 0;
  for (let at = 0; at < u.length; at++) {
    total += u[at] ** 2 + v[at] ** 2;
    if (u[at] ** 2 + v[at] ** 2 > u[largest] ** 2 + v[largest] ** 2) largest = at;
  }
  const scale = 1 / (Math.sqrt(total) * Math.hypot(u[largest], v[largest]));
  const [cos, sin] = [scale * u[largest], scale * v[largest]];
  return {
    real: u.map((part, at) => cos * part + sin * v[at]),
    imaginary: v.map((part, at) => cos * part - sin * u[at]),
  };
}

function* findWaves(sample: Sample, asked: number, { workspace, gamma, report }: Analysis): Pausable<SpinWaves> {
  const hamiltonian = sample.hamiltonian();
  const { engine } = hamiltonian;
  const wanted = Math.min(asked, engine.freeSites);
  requireRest(ACTION, "the state", hamiltonian.measure(engine.spins).maxTorque);
  requireRoomForWaves(hamiltonian, wanted);
  const preconditioner = repaysPreconditioner(hamiltonian)
    ? hamiltonian.preconditioner(workspace, engine.spins)
    : undefined;
  const { verdict, threshold, eigenvalues } = yield* checkMinimum(hamiltonian, preconditioner);
  const least = LEAST_SHIFT * (hamiltonian.stiffness || 1);
  const shift = verdict === "minimum" && eigenvalues[0] > least ? 0 : Math.max(2 * threshold, least);
  const search = new WaveSearch(workspace, hamiltonian.hessian(workspace, engine.spins), preconditioner, shift);
  const hasConverged = yield* search.run(wanted, report);
  const found = Array.from({ length: wanted }, (_, index) => {
    search.form(index);
    const frequency = gamma * fieldOf(search, threshold) / (2 * Math.PI);
    return { frequency, mode: normalised(engine.read(search.real), engine.read(search.imaginary)) };
  }).sort((a, b) => a.frequency - b.frequency);
  const zeros = found.filter(({ frequency }) => frequency === 0).length;
  const warnings = [...sample.warnings];
  if (!hasConverged) warnings.push("The spin waves did not converge, so their frequencies are upper bounds");
  if (wanted < asked) warnings.push(`The sample has only ${wanted} modes, one for each free site`);
  if (zeros > 0) {
    const zeroModes = zeros === 1 ? "One zero mode is" : `${zeros} zero modes are`;
    warnings.push(
      `${zeroModes} given as 0 Hz: the curvature is under ${brief(threshold)} T, which the torque left hides`,
    );
  }
  return printable("SpinWaves", {
    frequencies: found.map(({ frequency }) => frequency),
    modes: found.map(({ mode }) => mode),
    warnings,
  });
}

/**
 * The lowest resonances of a relaxed state, with no damping: the solutions of dxᵢ/dt = (γ / μᵢ) mᵢ × (H x)ᵢ, where H is
 * the Hessian. A state that is a saddle, or is not at rest, is refused.
 *
 * @example
 * ```ts
 * import { CuboidMesh, muB, Simulation, spinWaves, Zeeman } from "@spinfall/spinfall";
 *
 * const sim = new Simulation(new CuboidMesh({ nx: 1 }), { muS: muB }).add(new Zeeman({ B: [0, 0, 1] }));
 * const { frequencies } = await spinWaves(sim.setSpins([0, 0, 1]), { modes: 1 });
 * console.log(frequencies[0] / 1e9); // 28 GHz, Larmor's
 * ```
 */
export async function spinWaves(sim: Simulation, options: SpinWaveOptions = {}): Promise<SpinWaves> {
  const sample = sampleOf(sim, ACTION);
  checkOptions(ACTION, options, ["modes", ...ANALYSIS_OPTIONS]);
  const modes = checkInteger(ACTION, "modes", options.modes ?? Math.min(8, sample.engine.freeSites || 1), 1, MAX_WAVES);
  return await analyse(ACTION, sample, options, (analysis) => findWaves(sample, modes, analysis));
}
