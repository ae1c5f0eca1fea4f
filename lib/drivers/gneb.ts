import { checkBoolean, checkInteger, checkOptions, refuse, show } from "../checks.ts";
import { sampleDirections, valueAt, type VectorField } from "../mesh/fields.ts";
import { borrowing, type Engine } from "../engine/contract.ts";
import { printable } from "../printing/results.ts";
import type { Sample } from "../sample.ts";
import { sampleOf, type Simulation } from "../simulation.ts";
import { Band } from "./band.ts";
import { bandDescent, VECTORS_AN_IMAGE } from "./band_descent.ts";
import { BandReview } from "./band_review.ts";
import { firstPath, geodesicDistance } from "./first_path.ts";
import type { RunOptions, RunResult } from "./options.ts";
import { type Context, DEFAULT_TORQUE, type Review, runMethod, type Steps, withinUpdate } from "./run.ts";

/** Options of {@link GNEB}. */
export interface GNEBOptions {
  /** The start, any states on the way, and the end. Relax both ends first: they stay as given. */
  path: readonly VectorField[];
  /** How many states make up the band, with its ends. Default 16. */
  images?: number;
  /** Whether the highest image climbs to the saddle. Default true. */
  climbing?: boolean;
  /** Whether to count the top's unstable modes, leave a ridge and look for a top between images. Default true. */
  checkTop?: boolean;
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
  /** Of the highest image, up to 20: 1 at a true barrier. Undefined if the band did not converge, or was not checked. */
  unstableModes: number | undefined;
}

const MAX_IMAGES = 1000;
/** The ends, the tangent, and the first look at the top. */
const VECTORS_BESIDE_IMAGES = 12;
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
  readonly #checkTop: boolean;
  #states: Float64Array[];
  /** While it relaxes, the states are in the engine. */
  #band: Band | undefined;
  /** The band of the present run, whose readings outlast its vectors. */
  #latest: Band | undefined;
  #held: number | undefined;

  /** Lays the first path, along each spin's great circle. Pinned spins keep their direction in the start. */
  constructor(sim: Simulation, options: GNEBOptions) {
    const action = "create GNEB", { medium, engine } = this.#sample = sampleOf(sim, action);
    checkOptions(action, options, ["path", "images", "climbing", "checkTop"]);
    const { path, climbing = true, checkTop = true } = options;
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
    this.#sample.hamiltonian(); // It takes its memory first.
    requireRoom(action, engine, count);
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
    this.#checkTop = checkBoolean(action, "checkTop", checkTop);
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
    const judge = new BandReview(this.#climbing, run?.stoppingTorque ?? DEFAULT_TORQUE);
    this.#held = this.#latest = undefined;
    const result = await runMethod(this.#sim, {
      action: "relax the band",
      ownStates: true,
      steps: (context) => this.#steps(context, judge),
      leave: () => this.#leave(),
      ...this.#checkTop && { review: (context) => this.#review(context, judge, context.status.step !== run.maxSteps) },
    }, run);
    const { readings, highest, gaps } = this.#latest!;
    const energies = readings.map(({ energy }) => energy);
    const distances = [0];
    gaps.forEach((gap, at) => {
      const { equalMoments } = this.#sample.engine;
      distances.push(distances[at] + (equalMoments ? gap : geodesicDistance(this.#states[at], this.#states[at + 1])));
    });
    for (const [name, { maxTorque }] of [["start", readings[0]], ["end", readings[readings.length - 1]]] as const) {
      if (maxTorque > END_TORQUE) {
        result.warnings.push(`The ${name} of the path has ${maxTorque.toPrecision(3)} T of torque; relax it first`);
      }
    }
    return printable("GNEBResult", {
      ...result,
      barrier: energies[highest] - energies[0],
      energies,
      distances,
      highest,
      unstableModes: judge.unstableModes,
    });
  }

  *#steps(context: Context, judge: BandReview): Steps {
    const looksFirst = this.#checkTop && !this.#latest;
    const descent = this.#begin(context);
    yield descent.next().value;
    const pushed = looksFirst && (yield* withinUpdate(judge.firstLook(context, this.#band!, this.#states)));
    if (!pushed) return yield* descent;
    this.#states = pushed.states;
    context.workspace.release();
    return yield* this.#begin(context);
  }

  #begin(context: Context): Steps {
    this.#latest = this.#band = new Band(context.hamiltonian, context.workspace, this.#states, this.#held);
    return bandDescent(context, this.#band, this.#climbing);
  }

  #leave(): void {
    this.#states = this.#states.map((_, index) => this.image(index));
    this.#band = undefined;
  }

  *#review(context: Context, judge: BandReview, mayGoOn: boolean): Review {
    const next = yield* judge.judge(context, this.#states, this.#latest!.readings.map(({ energy }) => energy), mayGoOn);
    if (!next) return "accept";
    return () => {
      this.#states = next.states;
      this.#held = next.held;
    };
  }
}

/** Refuses a band that would run out of memory, in the engine or in the copy that is kept between runs. */
function requireRoom(action: string, { room, mesh }: Engine, images: number): void {
  const inEngine = 2 + Math.floor((room - VECTORS_BESIDE_IMAGES) / VECTORS_AN_IMAGE);
  const most = Math.min(inEngine, Math.floor(2 ** 29 / (24 * mesh.size)));
  if (images <= most) return;
  const fix = most >= 3 ? `use at most ${most} images, or a smaller mesh` : "use a smaller mesh";
  refuse(action, `${images} images of ${mesh.size} sites do not fit in memory; ${fix}`);
}
