import { type Blend, type Engine, type Hamiltonian, Reading, type Vector, type Workspace } from "../engine/contract.ts";
import type { BandPreconditioner } from "./band_preconditioner.ts";
import type { Bundle } from "./quasi_newton.ts";

/** The spring constant, as a part of the stiffest mode's field. It spaces the images and does not move the path. */
const SPRING = 0.2;
/** Both are parts of the barrier. */
const FLAT_DROP = 3e-3;
const FLAT_GAIN = 1e-4;

/** The images of a path in the engine, and the forces on them (Bessarab, Uzdin and Jónsson, 2015). */
export class Band {
  readonly images: Bundle;
  /** All but the two ends. */
  readonly moving: Bundle;
  readonly readings: Reading[];
  /** From each image to the next. */
  readonly gaps: number[];
  /** The index of the image that climbs, or 0 for none. */
  climber = 0;
  /** Whether springs space the images. */
  sprung = true;
  /** Of the last forces: their squared norm, and the largest at a site, in T. */
  norm = 0;
  maxForce = 0;
  /** Their product with their preconditioned forms. */
  gain = 0;
  preconditioner: BandPreconditioner | undefined;
  /** The slope of the energy along the path at the climber, in J a radian. */
  #topSlope = 0;
  readonly #engine: Engine;
  readonly #tangent: Vector;
  readonly #tangents: Bundle;
  readonly #products = [0];
  readonly #pair: Blend = { vectors: [], weights: [0, 0] };

  /** The image `held` feels no force. */
  constructor(readonly hamiltonian: Hamiltonian, workspace: Workspace, states: Float64Array[], readonly held?: number) {
    this.#engine = hamiltonian.engine;
    this.images = workspace.vectors(states.length);
    this.moving = this.images.slice(1, -1);
    this.#tangent = workspace.vector();
    this.#tangents = [this.#tangent];
    this.gaps = states.slice(1).map(() => 0);
    this.readings = states.map((state, index) => {
      this.#engine.write(this.images[index], state);
      return Object.assign(new Reading(), hamiltonian.measure(this.images[index]));
    });
  }

  get highest(): number {
    let top = 0;
    for (let index = 1; index < this.readings.length; index++) {
      if (this.readings[index].energy > this.readings[top].energy) top = index;
    }
    return top;
  }

  /** Whether the climber has a neighbour that is nearly as high, and next to nothing to gain. */
  get hasFlatTop(): boolean {
    const { climber, readings, gaps } = this;
    if (climber === 0) return false;
    const drop = (index: number) => readings[climber].energy - readings[index].energy;
    const height = Math.min(drop(0), drop(gaps.length));
    const gain = this.#topSlope * Math.max(gaps[climber - 1], gaps[climber]);
    return Math.min(drop(climber - 1), drop(climber + 1)) < FLAT_DROP * height && gain < FLAT_GAIN * height;
  }

  /** into ← the gradient of one moving image, after a move along `direction` if one is given. */
  evaluate(index: number, into: Bundle, direction?: Bundle, step = 0): void {
    const { hamiltonian } = this, image = this.moving[index], gradient = into[index];
    const reading = direction
      ? hamiltonian.advance(image, direction[index], step, gradient, gradient)
      : hamiltonian.gradient(image, gradient);
    this.readings[index + 1].copy(reading);
  }

  /**
   * Turns the gradients into minus the forces: their part along the path gives way to springs, or climbs. With a
   * preconditioner, `searched` gets their preconditioned forms.
   */
  nudge(gradients: Bundle, searched: Bundle): void {
    const engine = this.#engine;
    const { images, gaps, preconditioner } = this;
    const blend = this.#pair;
    const spring = this.sprung ? preconditioner?.spring ?? SPRING * this.hamiltonian.stiffness : 0;
    for (let gap = 0; gap < gaps.length; gap++) gaps[gap] = engine.distance(images[gap], images[gap + 1]);
    this.norm = this.gain = this.maxForce = 0;
    for (let index = 1; index < images.length - 1; index++) {
      const gradient = gradients[index - 1], length = this.#findTangent(index) || Infinity;
      const along = engine.dots(gradient, this.#tangents, this.#products)[0] / length;
      if (index === this.climber) this.#topSlope = Math.abs(along) * engine.momentScale;
      const removed = index === this.climber ? 2 * along : along + spring * (gaps[index] - gaps[index - 1]);
      blend.vectors[0] = gradient, blend.vectors[1] = this.#tangent;
      blend.weights[0] = 1, blend.weights[1] = -removed / length;
      if (index === this.held) blend.weights.fill(0);
      engine.combine(gradient, blend);
      this.norm += engine.length ** 2;
      this.maxForce = Math.max(this.maxForce, engine.maxLength);
      if (!preconditioner) continue;
      const left = index === this.held ? 0 : along - removed;
      this.gain += preconditioner.apply(gradient, images[index], this.#tangent, length, left, searched[index - 1]);
    }
    if (!preconditioner) this.gain = this.norm;
  }

  /** Towards the higher neighbour, or at an extreme a mix of both (Henkelman and Jónsson, 2000). Returns its length. */
  #findTangent(index: number): number {
    const { images, readings } = this, blend = this.#pair, { energy } = readings[index];
    const ahead = readings[index + 1].energy - energy, behind = readings[index - 1].energy - energy;
    const large = Math.max(Math.abs(ahead), Math.abs(behind)), small = Math.min(Math.abs(ahead), Math.abs(behind));
    const lesser = ahead * behind < 0 ? 0 : large > 0 ? small / large : 1;
    // The image's own spins drop out of both differences on projection.
    blend.vectors[0] = images[index + 1], blend.vectors[1] = images[index - 1];
    blend.weights[0] = ahead > behind ? 1 : lesser, blend.weights[1] = ahead > behind ? -lesser : -1;
    this.#engine.combineTangent(this.#tangent, blend, images[index]);
    return this.#engine.length;
  }
}
