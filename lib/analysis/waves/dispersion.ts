import { brief, checkBoolean, checkInteger, checkOptions, checkVector, isList, refuse, show } from "../../checks.ts";
import { dualOf } from "../../engine/demag/ewald.ts";
import { ofKind } from "../../engine/parts.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { blend, dot, scaled, type Vector3 } from "../../mesh/vector.ts";
import type { Pausable } from "../../pacing.ts";
import { printable } from "../../printing/results.ts";
import type { Sample } from "../../sample.ts";
import { sampleOf, type Simulation } from "../../simulation.ts";
import { analyse, type Analysis, ANALYSIS_OPTIONS, type AnalysisOptions, requireRest } from "../at_rest.ts";
import { blurOf } from "../stability.ts";
import { ACTION, BlochMatrix } from "./bloch_matrix.ts";
import { branchesOf } from "./branches.ts";

/** Options of {@link dispersion}. Give `wavevectors` or `path`. */
export interface DispersionOptions extends AnalysisOptions {
  /** Cartesian, in rad a `unitLength`. They need not fit the box. */
  wavevectors?: readonly ArrayLike<number>[];
  /** The corners of a path of straight lines, in the same units. */
  path?: readonly ArrayLike<number>[];
  /** About how many wavevectors the path has. Each corner is one. Default 101. */
  points?: number;
  /** Whether they are given as fractions of the reciprocal lattice vectors. Default false. */
  reduced?: boolean;
}

/** What {@link dispersion} found. */
export interface Dispersion {
  /** For each wavevector, those of all branches, ascending, in Hz. */
  frequencies: number[][];
  /** Cartesian, in rad a `unitLength`. */
  wavevectors: Vector3[];
  /** How far along the list each is, in the same unit. */
  distances: number[];
  /** What may make them unreliable. */
  warnings: string[];
}

export const MAX_WAVEVECTORS = 100_000;

const distanceBetween = (a: Vector3, b: Vector3) => Math.hypot(...blend(1, a, -1, b));

function alongPath(corners: Vector3[], points: number): Vector3[] {
  const lengths = corners.slice(1).map((corner, at) => distanceBetween(corner, corners[at]));
  const total = lengths.reduce((sum, length) => sum + length, 0);
  if (!(total > 0)) refuse(ACTION, "path has no length; give at least two corners that differ");
  const legs = lengths.flatMap((length, leg) => {
    const steps = Math.max(1, Math.round((points - 1) * length / total));
    return Array.from(
      { length: steps },
      (_, step) => blend(1 - step / steps, corners[leg], step / steps, corners[leg + 1]),
    );
  });
  return [...legs, corners.at(-1)!];
}

/** Refuses what no state would allow, and gives the Cartesian wavevectors. */
export function checkWavevectors(
  sample: Sample,
  { wavevectors, path, points, reduced = false }: DispersionOptions,
): Vector3[] {
  const { mesh } = sample.medium;
  if (!wavevectors === !path) refuse(ACTION, "give either wavevectors or path");
  if (wavevectors && points !== undefined) refuse(ACTION, "points is for a path; leave it out");
  if (!mesh.periodic.includes(true)) {
    refuse(ACTION, "the mesh has no periodic axis; make one periodic, or use spinWaves");
  }
  if (ofKind(sample.parts, "dipolar").some(({ images }) => images)) {
    refuse(
      ACTION,
      "the term demag has images, and so ends where a wave does not; leave images out for the endless sum",
    );
  }
  const [name, list] = path ? ["path", path] : ["wavevectors", wavevectors];
  if (!Array.isArray(list) || !isList(list[0]) || list.length > MAX_WAVEVECTORS) {
    refuse(ACTION, `${name} is ${show(list)}; give a list of 1 to ${MAX_WAVEVECTORS} vectors`);
  }
  checkBoolean(ACTION, "reduced", reduced);
  const given = list.map((vector, at) => cartesian(mesh, `${name}[${at}]`, vector, reduced));
  return path ? alongPath(given, checkInteger(ACTION, "points", points ?? 101, 2, MAX_WAVEVECTORS)) : given;
}

/** A wave runs only along periodic axes. */
function cartesian(mesh: Mesh, name: string, given: unknown, isReduced: boolean): Vector3 {
  const vector = checkVector(ACTION, name, given);
  const axes = [0, 1, 2].filter((axis) => mesh.periodic[axis]);
  const steps = axes.map((axis) => mesh.bond([0, 0, 0].with(axis, 1) as Vector3, 0, 0).vector);
  const periods = isReduced ? steps : axes.map((axis) => mesh.period(axis));
  const phases = periods.map((period, at) => isReduced ? 2 * Math.PI * vector[axes[at]] : dot(vector, period));
  const k = dualOf(periods).duals.reduce((sum, dual, at) => blend(1, sum, phases[at], dual), scaled(vector, 0));
  const isAcross = isReduced
    ? vector.some((part, axis) => part !== 0 && !mesh.periodic[axis])
    : distanceBetween(k, vector) > 1e-6 * Math.hypot(...vector);
  if (isAcross) {
    refuse(ACTION, `${name} is ${show(given)}, with a part across an open edge; keep it along periodic axes`);
  }
  return isReduced ? k : vector;
}

function* findBranches(sample: Sample, wavevectors: Vector3[], { gamma, report }: Analysis): Pausable<Dispersion> {
  const hamiltonian = sample.hamiltonian();
  const { maxTorque } = hamiltonian.measure(sample.engine.spins);
  requireRest(ACTION, "the state", maxTorque);
  const bloch = new BlochMatrix(sample);
  const frequencies: number[][] = [];
  const distances: number[] = [];
  for (const [index, k] of wavevectors.entries()) {
    const fields = yield* branchesOf(yield* bloch.at(k), blurOf(hamiltonian, maxTorque));
    if (!fields) {
      const wave = `a wave with k = (${k.map((part) => brief(part)).join(", ")}) lowers the energy`;
      refuse(ACTION, `the state is a saddle, as ${wave}; run minimise on a mesh that fits that wave`);
    }
    frequencies.push(fields.map((field) => gamma * field / (2 * Math.PI)));
    distances.push(index === 0 ? 0 : distances[index - 1] + distanceBetween(k, wavevectors[index - 1]));
    report((index + 1) / wavevectors.length);
    yield;
  }
  return printable("Dispersion", { frequencies, wavevectors, distances, warnings: sample.warnings });
}

/**
 * All branches of the spin waves exp i(k·r - 2π f t) of a periodic state. There is one for each free site of the
 * smallest cell that repeats, which along an open axis is the whole sample.
 *
 * @example
 * ```ts
 * import { CuboidMesh, dispersion, Exchange, meV, muB, Simulation } from "@spinfall/spinfall";
 *
 * const chain = new CuboidMesh({ nx: 1, dx: 0.3, periodic: [true, false, false] });
 * const sim = new Simulation(chain, { muS: 2 * muB }).add(new Exchange({ J: meV })).setSpins([0, 0, 1]);
 * const { frequencies } = await dispersion(sim, { path: [[0, 0, 0], [0.5, 0, 0]], reduced: true, points: 5 });
 * console.log(frequencies);
 * ```
 */
export async function dispersion(sim: Simulation, options: DispersionOptions): Promise<Dispersion> {
  const sample = sampleOf(sim, ACTION);
  checkOptions(ACTION, options, ["wavevectors", "path", "points", "reduced", ...ANALYSIS_OPTIONS]);
  const wavevectors = checkWavevectors(sample, options);
  return await analyse(ACTION, sample, options, (analysis) => findBranches(sample, wavevectors, analysis));
}
