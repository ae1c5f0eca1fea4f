import { checkBoolean, checkInteger, checkOptions, refuse, show } from "../checks.ts";
import { sampleDirections, valueAt, type VectorField } from "../mesh/fields.ts";
import { borrowing } from "../engine/contract.ts";
import type { Sample } from "../sample.ts";
import { sampleOf, type Simulation } from "../simulation.ts";
import { Band } from "./band.ts";
import { bandDescent } from "./band_descent.ts";
import { firstPath, geodesicDistance } from "./first_path.ts";
import type { RunOptions, RunResult } from "./options.ts";
import { type Context, runMethod, type Steps } from "./run.ts";

/** Options of {@link GNEB}. */
export interface GNEBOptions {
  /** The start, any states on the way, and the end. Relax both ends first: they stay as given. */
  path: readonly VectorField[];
  /** How many states make up the band, with its ends. Default 16. */
  images?: number;
  /** Whether the highest image climbs to the saddle. Default true. */
  climbing?: boolean;
}

/** What a band's relaxation found. `energy` and the trace's mean spin are those of the highest image. */
export interface GNEBResult extends RunResult {
  /** The highest energy less that of the start, in J. */
  barrier: number;
  /** Of each image, in J. */
  energies: number[];
  /** From the start to each image along the band: the root of the summed squared angles, in radians. */
  distances: number[];
  /** The index of the highest image. */
  highest: number;
}

const MAX_IMAGES = 1000;
/** In T. An end with more torque than this is not at rest. */
const END_TORQUE = 1e-2;

/**
 * The geodesic nudged elastic band: the path of least energy between two states, and the barrier on it (Bessarab, Uzdin
 * and Jónsson, Comput. Phys. Commun. 196, 335, 2015). It uses the simulation's terms and leaves its spins alone.
 *
 * @example
 * ```ts
 * import { Anisotropy, CuboidMesh, GNEB, meV, muB, Simulation } from "@spinfall/spinfall";
 *
 * const sim = new Simulation(new CuboidMesh({ nx: 1 }), { muS: muB }).add(new Anisotropy({ Ku: meV }));
 * const band = new GNEB(sim, { path: [[0, 0, 1], [0, 0, -1]] });
 * const { barrier, highest } = await band.relax();
 * sim.setSpins(band.image(highest));
 * console.log(barrier / meV); // 1
 * ```
 */
export class GNEB {
  readonly #sim: Simulation;
  readonly #sample: Sample;
  readonly #climbing: boolean;
  #states: Float64Array[];
  /** While it relaxes, the states are in the engine. */
  #band: Band | undefined;

  /** Lays the first path, along each spin's great circle. Pinned spins keep their direction in the start. */
  constructor(sim: Simulation, options: GNEBOptions) {
    const action = "create GNEB", { medium, engine } = this.#sample = sampleOf(sim, action);
    checkOptions(action, options, ["path", "images", "climbing"]);
    const { path, climbing = true } = options;
    if (!Array.isArray(path) || path.length < 2 || path.some((state) => typeof state === "number")) {
      refuse(action, `path is ${show(path)}; give a list of at least two states, the start and the end`);
    }
    const count = checkInteger(
      action,
      "images",
      options.images ?? Math.max(16, path.length),
      Math.max(3, path.length),
      MAX_IMAGES,
    );
    if (24 * count * medium.mesh.size > 2 ** 29) {
      refuse(action, `${count} images of ${medium.mesh.size} sites do not fit in memory; use fewer`);
    }
    const given = path.map((state, index) =>
      borrowing(engine, (workspace) => {
        const vector = workspace.vector();
        engine.write(vector, sampleDirections(action, `path[${index}]`, state, medium));
        return engine.read(vector);
      })
    );
    for (let site = 0; site < medium.mesh.size; site++) {
      if (valueAt(medium.pinned, site)) {
        for (const state of given) state.set(given[0].slice(3 * site, 3 * site + 3), 3 * site);
      }
    }
    if (given.every((state) => geodesicDistance(given[0], state) < 1e-9)) {
      refuse(action, "all states of the path are the same; give an end that differs from the start");
    }
    this.#sim = sim;
    this.#climbing = checkBoolean(action, "climbing", climbing);
    this.#states = firstPath(given, count);
  }

  /** The number of images, with both ends. */
  get images(): number {
    return this.#states.length;
  }

  /** A copy of the spins of one image, for `setSpins`. */
  image(index: number): Float64Array {
    checkInteger("read an image", "the index", index, 0, this.images - 1);
    return this.#band ? this.#sample.engine.read(this.#band.images[index]) : this.#states[index].slice();
  }

  /** Relaxes the band. `stoppingTorque` bounds the force on every image, which for the climbing one is its torque. */
  async relax(run: RunOptions = {}): Promise<GNEBResult> {
    if (run?.observe) {
      refuse("relax the band", "observe looks at the simulation's spins, which a band leaves alone; leave it out");
    }
    let relaxed!: Band;
    const steps = (context: Context): Steps => {
      relaxed = this.#band = new Band(context.hamiltonian, context.workspace, this.#states);
      return bandDescent(context, relaxed, this.#climbing);
    };
    const leave = () => {
      this.#states = this.#states.map((_, index) => this.image(index));
      this.#band = undefined;
    };
    const result = await runMethod(this.#sim, { action: "relax the band", ownStates: true, steps, leave }, run);
    const { readings, highest, gaps } = relaxed, energies = readings.map(({ energy }) => energy), distances = [0];
    const { equalMoments } = this.#sample.engine, states = this.#states;
    gaps.forEach((gap, at) =>
      distances.push(distances[at] + (equalMoments ? gap : geodesicDistance(states[at], states[at + 1])))
    );
    for (const [name, { maxTorque }] of [["start", readings[0]], ["end", readings[readings.length - 1]]] as const) {
      if (maxTorque > END_TORQUE) {
        result.warnings.push(`The ${name} of the path has ${maxTorque.toPrecision(3)} T of torque; relax it first`);
      }
    }
    return { ...result, barrier: energies[highest] - energies[0], energies, distances, highest };
  }
}
