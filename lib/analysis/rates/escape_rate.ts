import { brief, checkOptions, checkPositive, refuse } from "../../checks.ts";
import { kB } from "../../constants.ts";
import { borrowing } from "../../engine/contract.ts";
import { ofKind } from "../../engine/parts.ts";
import { describeSite, sampleDirections, valueAt, type VectorField } from "../../mesh/fields.ts";
import { blend, vectorAt } from "../../mesh/vector.ts";
import type { Pausable } from "../../pacing.ts";
import { printable } from "../../printing/results.ts";
import type { Sample } from "../../sample.ts";
import { sampleOf, type Simulation } from "../../simulation.ts";
import { analyse, type Analysis, ANALYSIS_OPTIONS, type AnalysisOptions, requireRest } from "../at_rest.ts";
import { dotOf } from "../small_eigen.ts";
import { requireRoomToCheck } from "../stability.ts";
import { likeSites } from "../translations.ts";
import { determinantAcross, rowsOf } from "./determinant.ts";
import { dissect } from "./dissection.ts";
import { type Orbit, orbitOf, slidesOf } from "./orbits.ts";
import { MAX_MODES, type SoftModes, softModes, steepestMode } from "./soft_modes.ts";
import { SparseHessian } from "./sparse_hessian.ts";

/** Options of {@link escapeRate}. */
export interface EscapeOptions extends AnalysisOptions {
  /** The spins at the top of the barrier, such as the highest image of a band. */
  saddle: VectorField;
  /** The spins at the minimum. Default the simulation's. */
  minimum?: VectorField;
  /** Modes with an eigenvalue under this, in T, count as zero modes. By default, those that cannot be told from 0. */
  freeBelow?: number;
}

/** What {@link escapeRate} found. The rate through the saddle is `prefactor` (T / 1 K)ᵖ exp(-`barrier` / kB T). */
export interface EscapeRate {
  /** In J. */
  barrier: number;
  /** In 1/s. */
  prefactor: number;
  /** p: half of how many more zero modes the minimum has than the saddle. */
  temperaturePower: number;
  /** How many each state has. */
  zeroModes: { minimum: number; saddle: number };
  /** In 1/s, at a temperature in K. */
  rate(temperature: number): number;
  /** 1 / `rate`, in s. */
  lifetime(temperature: number): number;
  /** How zero modes were treated, and what may make the rate unreliable. */
  warnings: string[];
}

const ACTION = "find the escape rate";
/** The stray field joins every two sites, so its Hessian is dense. */
const MAX_DENSE_SITES = 4096;
/** The largest front takes 4 bytes times the square of this. */
const MAX_FRONT_ROWS = 14_000;
/** A limit of the theory is worth a warning if it is met where the barrier is over this many kB T. */
const HIGH_BARRIER = 10;

/** Refuses at once a sample that is too large. */
export function requireRoomForRate(sample: Sample): void {
  requireRoomToCheck(ACTION, sample.hamiltonian(), MAX_MODES);
  const { freeSites } = sample.engine;
  if (freeSites <= MAX_DENSE_SITES || ofKind(sample.parts, "dipolar").length === 0) return;
  const limit = `which is possible up to ${MAX_DENSE_SITES} free sites, and there are ${freeSites}`;
  refuse(
    ACTION,
    `the term demag needs a dense determinant, ${limit}; use fewer, or an effective anisotropy in its place`,
  );
}

function statesOf({ engine, medium }: Sample, options: EscapeOptions): Float64Array[] {
  const read = (name: string, given: VectorField) =>
    borrowing(engine, (workspace) => {
      const vector = workspace.vector();
      engine.write(vector, sampleDirections(ACTION, name, given, medium));
      return engine.read(vector);
    });
  const minimum = options.minimum ? read("minimum", options.minimum) : engine.read(engine.spins);
  const saddle = read("saddle", options.saddle);
  for (let site = 0; medium.pinned !== 0 && site < medium.mesh.size; site++) {
    if (
      valueAt(medium.pinned, site) &&
      Math.hypot(...blend(1, vectorAt(saddle, site), -1, vectorAt(minimum, site))) > 1e-6
    ) {
      refuse(
        ACTION,
        `the pinned spin at ${describeSite(medium.mesh, site)} differs in saddle; give it the same direction`,
      );
    }
  }
  return [minimum, saddle];
}

function energyAtRest(sample: Sample, spins: Float64Array, what: string, fix?: string): number {
  return borrowing(sample.engine, (workspace) => {
    const vector = workspace.vector();
    sample.engine.write(vector, spins);
    const { energy, maxTorque } = sample.hamiltonian().measure(vector);
    requireRest(ACTION, what, maxTorque, fix);
    return energy;
  });
}

/** What one of the two states adds to the rate. */
interface Harmonics {
  name: "minimum" | "saddle";
  modes: SoftModes;
  orbit: Orbit;
  logarithm: number;
  /** √(w·H w), at a saddle. */
  speed: number;
}

function refuseOrder(name: string, unstable: number): never {
  if (name === "minimum") {
    return refuse(ACTION, "the simulation's spins are at a saddle; put them at the minimum, as by minimise");
  }
  const found = unstable === 0 ? "no unstable mode" : "more than one unstable mode";
  return refuse(
    ACTION,
    `saddle has ${found}, so it is no first-order saddle; give the top of a GNEB with unstableModes 1`,
  );
}

/** w is how precession moves the unstable mode: (largest μ / μ) m × v. */
function crossingSpeed(sparse: SparseHessian, v: Float64Array, threshold: number): number {
  const { engine, medium: { moments } } = sparse.sample;
  const w = v.map((_, at) =>
    (at & 1 ? v[at - 1] : -v[at + 1]) * engine.momentScale / valueAt(moments, sparse.sites[at >> 1])
  );
  const squared = dotOf(w, sparse.multiply(w));
  if (squared > threshold) return Math.sqrt(squared);
  return refuse(
    ACTION,
    "precession runs along the ridge, as for one uniaxial spin, so damping sets the rate; use thermal LLG",
  );
}

function* harmonicsOf(
  name: Harmonics["name"],
  sparse: SparseHessian,
  barrier: number,
  freeBelow: number,
  report: (done: number) => void,
): Pausable<Harmonics> {
  yield* sparse.fill();
  const fronts = dissect(sparse);
  const widest = fronts.reduce((most, front) => Math.max(most, rowsOf(front)), 0);
  if (widest > MAX_FRONT_ROWS) {
    refuse(
      ACTION,
      `the determinant needs a dense block of ${widest} rows, and the limit is ${MAX_FRONT_ROWS}; use a smaller sample`,
    );
  }
  const slides = slidesOf(sparse);
  const modes = yield* softModes(sparse.sample.hamiltonian(), sparse, slides, barrier, freeBelow);
  if (modes.unstable.length !== Number(name === "saddle")) refuseOrder(name, modes.unstable.length);
  const orbit = orbitOf(sparse, modes.zero, slides);
  if (!orbit) {
    const cause = `the ${name} has a mode under ${
      brief(modes.threshold)
    } T that is no slide or turn of the whole state`;
    refuse(ACTION, `${cause}; relax it to a smaller torque, or keep one texture in the sample`);
  }
  const unstable = name === "saddle" ? [yield* steepestMode(sparse, modes.unstable[0])] : [];
  const speed = unstable.length > 0 ? crossingSpeed(sparse, unstable[0], modes.threshold) : 1;
  const { logarithm, negatives } = yield* determinantAcross(sparse, fronts, [...modes.zero, ...unstable], report);
  if (negatives !== 0) refuseOrder(name, 2);
  return { name, modes, orbit, logarithm, speed };
}

/** Where something slides, every copy of the saddle on the lattice counts, and so does every copy of the minimum. */
function copiesRatio(sample: Sample, states: Float64Array[], [minimum, saddle]: Harmonics[]): number {
  if (minimum.orbit.slides + saddle.orbit.slides === 0) return 1;
  const { mesh } = sample.medium;
  const [fewer, more] = states.map((spins) => new Set(likeSites(sample, spins)).size);
  const open = [mesh.nx, mesh.ny, mesh.nz].filter((_, axis) => !mesh.periodic[axis]).sort((a, b) => b - a);
  const beyond = fewer < more ? 0 : Math.max(0, saddle.orbit.slides - minimum.orbit.slides);
  return open.slice(0, beyond).reduce((ratio, cells) => ratio * cells, more / fewer);
}

function remarksOn({ name, modes: { softest, zero }, orbit }: Harmonics, barrier: number): string[] {
  const remarks = [];
  const counted = (count: number, noun: string) => count > 0 ? [`${count} ${noun}${count > 1 ? "s" : ""}`] : [];
  if (zero.length > 0) {
    const kinds = [...counted(orbit.slides, "slide"), ...counted(orbit.turns, "turn")].join(" and ");
    const copies = orbit.slides > 0 ? ", and every place of the saddle on the lattice counts" : "";
    remarks.push(
      `The ${name} has ${counted(zero.length, "zero mode")} (${kinds}), taken by the size of the orbit${copies}`,
    );
  }
  if (softest && HIGH_BARRIER * softest.harmonicBelow < barrier) {
    remarks.push(
      `The ${name} has a soft mode of ${brief(softest.value)} T, which is harmonic only below about ` +
        `${brief(softest.harmonicBelow / kB, 2)} K; if the texture slides or turns above that, give a larger freeBelow`,
    );
  }
  return remarks;
}

function* findRate(sample: Sample, options: EscapeOptions, { gamma, report }: Analysis): Pausable<EscapeRate> {
  const { engine } = sample;
  const states = statesOf(sample, options);
  const low = energyAtRest(sample, states[0], "the minimum");
  const barrier = energyAtRest(sample, states[1], "saddle", "give the highest image of a converged, climbing GNEB") -
    low;
  if (!(barrier > 0)) refuse(ACTION, "saddle is no higher than the simulation's spins; put those at the minimum");
  const both: Harmonics[] = [];
  for (const [index, name] of (["minimum", "saddle"] as const).entries()) {
    const sparse = new SparseHessian(sample, states[index]);
    both.push(yield* harmonicsOf(name, sparse, barrier, options.freeBelow ?? 0, (done) => report((index + done) / 2)));
  }
  const [minimum, saddle] = both;
  const zeroModes = { minimum: minimum.modes.zero.length, saddle: saddle.modes.zero.length };
  const temperaturePower = (zeroModes.minimum - zeroModes.saddle) / 2;
  const orbits = copiesRatio(sample, states, both) * saddle.orbit.volume / minimum.orbit.volume;
  const prefactor = gamma / (2 * Math.PI) * saddle.speed * Math.exp((minimum.logarithm - saddle.logarithm) / 2) *
    orbits * (2 * Math.PI * kB / engine.momentScale) ** temperaturePower;
  const rate = (temperature: number) =>
    prefactor * checkPositive(ACTION, "the temperature", temperature) ** temperaturePower *
    Math.exp(-barrier / (kB * temperature));
  const warnings = [...sample.warnings, ...both.flatMap((state) => remarksOn(state, barrier))];
  return {
    barrier,
    prefactor,
    temperaturePower,
    zeroModes,
    rate,
    lifetime: (temperature) => 1 / rate(temperature),
    warnings,
  };
}

/**
 * How often heat takes the present minimum over one saddle, by harmonic transition state theory (Bessarab, Uzdin and
 * Jónsson, Phys. Rev. B 85, 184409, 2012). It holds for a barrier of many kB T, and bounds the true rate from above.
 *
 * @example
 * ```ts
 * import { Anisotropy, CuboidMesh, escapeRate, meV, muB, Simulation } from "@spinfall/spinfall";
 *
 * const sim = new Simulation(new CuboidMesh({ nx: 1 }), { muS: 3 * muB });
 * sim.add(new Anisotropy({ Ku: meV }), new Anisotropy({ Ku: -meV, axis: [0, 1, 0] })).setSpins([0, 0, 1]);
 * const { lifetime } = await escapeRate(sim, { saddle: [1, 0, 0] });
 * console.log(lifetime(1)); // in s, at 1 K
 * ```
 */
export async function escapeRate(sim: Simulation, options: EscapeOptions): Promise<EscapeRate> {
  const sample = sampleOf(sim, ACTION);
  checkOptions(ACTION, options, ["saddle", "minimum", "freeBelow", ...ANALYSIS_OPTIONS]);
  if (options.freeBelow !== undefined) checkPositive(ACTION, "freeBelow", options.freeBelow);
  sample.requireIdle(ACTION);
  requireRoomForRate(sample);
  return printable(
    "EscapeRate",
    await analyse(ACTION, sample, options, (analysis) => findRate(sample, options, analysis)),
  );
}
