// What drivers and analyses see of an engine. It holds no address and no job, so another engine could stand behind it.

import type { Scalars, Vectors } from "../mesh/fields.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { TorquePart } from "./parts.ts";

/** A handle to three numbers a site, held by the engine. */
export type Vector = { readonly isVector: unique symbol };

/** A handle to a rotation vector ω for each site, in single precision. It moves a spin by ω × m. */
export type Turn = { readonly isTurn: unique symbol };

/** A weighted sum of vectors. Drivers keep theirs and change the weights. */
export interface Blend<Handle = Vector> {
  vectors: Handle[];
  weights: number[];
}

/**
 * The vectors of one sample and the operations on them. Inner products run over free sites and weigh each by its
 * moment, relative to the largest: in that metric the torque is the gradient of the energy.
 */
export interface Engine {
  readonly mesh: Mesh;
  readonly spins: Vector;
  /** The largest moment, in J/T. */
  readonly momentScale: number;
  readonly equalMoments: boolean;
  readonly occupiedSites: number;
  readonly freeSites: number;
  /** Whether one evaluation of the field takes long enough to be worth pausing after. */
  readonly isLarge: boolean;
  /** How many more vectors there is room for. */
  readonly room: number;
  /** The norm of the last combination. */
  readonly length: number;
  /** The longest vector at a site in the last combination. */
  readonly maxLength: number;

  workspace(): Workspace;
  /** Fills a vector. Values given site by site must be 0 at empty sites. */
  write(vector: Vector, values: Vectors): void;
  /** A copy of a vector, xyz interleaved and 0 at empty sites. */
  read(vector: Vector): Float64Array;
  copy(target: Vector, source: Vector): void;
  /** target ← the blend, which may hold the target. Sets `length` and `maxLength`. */
  combine(target: Vector, blend: Blend): void;
  /** As `combine`, keeping only the part that is tangent to `spins` and free to move. */
  combineTangent(target: Vector, blend: Blend, spins: Vector): void;
  /** target ← spins × the blend: for a tangent vector, a quarter turn. */
  combineCrossed(target: Vector, blend: Blend, spins: Vector): void;
  /** target ← the blend, with each free spin scaled to unit length. */
  combineUnit(target: Vector, blend: Blend): void;
  /** Turns each spin towards `step` × `direction`, by 2 atan(|step × direction| / 2). */
  rotate(spins: Vector, direction: Vector, step: number): void;
  /** target ← how `spins` change in sliding by one cell along a lattice vector, as `combineTangent` leaves it. */
  slide(target: Vector, spins: Vector, axis: number): void;
  /** Slides a state of free spins by half a cell along a periodic axis. A `side` of 1 is that of `slide`. */
  slideHalfway(spins: Vector, axis: number, side: number): void;
  /** Noise for `combineTangent`. Its product with any unit vector has a variance of 1, however light its sites are. */
  noise(target: Vector, seed: number): void;
  /** into[i] ← a · others[i] */
  dots(a: Vector, others: Vector[], into: number[]): number[];
  /** The geodesic distance between two states, in radians. */
  distance(a: Vector, b: Vector): number;
}

/** Memory borrowed from an engine and given back all at once. */
export interface Workspace {
  readonly engine: Engine;
  /** A new vector of zeros. */
  vector(): Vector;
  vectors(count: number): Vector[];
  release(): void;
}

/** Lends a workspace for the length of one call. */
export function borrowing<Space extends Workspace, T>(engine: { workspace(): Space }, use: (workspace: Space) => T): T {
  const workspace = engine.workspace();
  try {
    return use(workspace);
  } finally {
    workspace.release();
  }
}

/** What the last evaluation of a state found. */
export class Reading {
  /** In J. */
  energy = 0;
  /** In T, over free sites. */
  maxTorque = 0;
  /** The largest |dm/dt|, in 1/s. */
  maxRate = 0;
  mx = 0;
  my = 0;
  mz = 0;
  /** g·g for the gradient g. */
  norm = 0;
  /** g · the gradient before it. */
  overlap = 0;

  copy({ energy, maxTorque, mx, my, mz }: Reading): void {
    this.energy = energy;
    this.maxTorque = maxTorque;
    this.mx = mx, this.my = my, this.mz = mz;
  }
}

/** The terms of a sample: their field, energy and gradient. Each call reuses one reading. */
export interface Hamiltonian {
  readonly engine: Engine;
  /** An upper estimate of the stiffest mode, in T. */
  readonly stiffness: number;
  /** Whether it has a stray field, which makes an evaluation many times dearer. */
  readonly isLongRanged: boolean;
  /** Whether one pass gives the whole field. Otherwise an evaluation costs two to three times as much, or more. */
  readonly isOnePass: boolean;
  readonly softness: Softness;

  /** into ← the field of `spins`, in T. */
  field(spins: Vector, into: Vector): void;
  /** The reading of `spins`, with nothing stored. */
  measure(spins: Vector): Reading;
  /** into ← g = m × (m × B). `previous`, by default `into`, is the gradient for the reading's overlap. */
  gradient(spins: Vector, into: Vector, previous?: Vector): Reading;
  /** `Engine.rotate` and then `gradient`, in one trip through memory. `displacement` gets the change of the spins. */
  advance(
    spins: Vector,
    direction: Vector,
    step: number,
    into: Vector,
    previous: Vector,
    displacement?: Vector,
  ): Reading;
  hessian(workspace: Workspace, spins: Vector): Hessian;
  motion(workspace: Workspace, settings: MotionSettings): Motion;
  /** For a Hamiltonian that is not long-ranged, with applied fields taken at `time`. */
  sampler(workspace: Workspace, time: number): Sampler;
  /** `spins` tells it which of several competing bonds are satisfied. Its σ is `gapShare` times the gap, by default all. */
  preconditioner(workspace: Workspace, spins: Vector, gapShare?: number): Preconditioner;
}

/** Typical fields, in T, against a long spin wave and against the shortest one. Their ratio is what slows descent. */
export interface Softness {
  gap: number;
  exchange: number;
}

/**
 * P ≈ (σ + L)⁻¹, with L the Laplacian of the exchange and σ the gap. It acts on m × g, in which a slow turn of the
 * spins is smooth in any kind of order. Products of turns are in the engine's metric.
 */
export interface Preconditioner {
  /** A new turn, which lives as long as the workspace. */
  turn(workspace: Workspace): Turn;
  /** target ← a blend, whose first two turns may be the target. If `measured`, returns its greatest length at a site. */
  combine(target: Turn, blend: Blend<Turn>, measured?: boolean): number;
  /**
   * Turns the spins by `step` × `direction`, if one is given, and then into ← P g. The reading's norm is g·P g,
   * products[i] ← g · others[i], and the engine's `maxLength` is the longest `step` ω × m.
   */
  advance(
    spins: Vector,
    direction: Turn | undefined,
    step: number,
    into: Turn,
    others: Turn[],
    products: number[],
  ): Reading;
  /** into ← P r, for the residual r = `product` - `value` × `mode`. */
  correct(product: Vector, value: number, mode: Vector, spins: Vector, into: Turn): Residual;
  /** Stores a tangent vector in the form that residuals have. */
  asResidual(target: Turn, vector: Vector, spins: Vector): void;
  /** target ← the turn that moves the spins by a tangent vector. */
  asTurn(target: Turn, vector: Vector, spins: Vector): void;
  /** target ← turn × spins */
  expand(target: Vector, turn: Turn, spins: Vector): void;
  /** Fills a residual with noise b. For any v, b·v has a variance of at least v·P⁻¹v times what it returns. */
  noise(target: Turn, scratch: Vector, seed: number): number;
  /** scratch ← v = direction × spins, and into ← (H + shift) v as a residual. Returns v·(H + shift) v. */
  bend(hessian: Hessian, shift: number, direction: Turn, scratch: Vector, into: Turn): number;
  /**
   * residual += step × change, and then change ← P residual. Returns residual · P residual, and
   * products[i] ← residual · others[i].
   */
  relieve(residual: Turn, step: number, change: Turn, spins: Vector, others: Turn[], products: number[]): number;
}

/** Two sizes of the residual r of a mode. */
export interface Residual {
  /** |r|, in T. */
  length: number;
  /** r·P r, in T: about what its correction takes off the eigenvalue. */
  gain: number;
}

/** The second derivative of the energy on the product of spheres, per moment, so that its eigenvalues are in T. */
export interface Hessian {
  readonly hamiltonian: Hamiltonian;
  readonly spins: Vector;
  /** The largest torque on `spins`, in T. */
  readonly maxTorque: number;
  /** into ← H v for a tangent vector v. Returns v·H v. */
  apply(v: Vector, into: Vector): number;
}

export interface MotionSettings {
  alpha: Scalars;
  gamma: number;
  precession: boolean;
  torques: TorquePart[];
  /** The standard deviation of the thermal field times the root of the time step, in T √s. */
  noise: Scalars | undefined;
  seed: number;
}

/** The right-hand side of the LLG equation. */
export interface Motion {
  /** Draws the thermal field of the `counter`th step, which lasts `duration` s. */
  drawNoise(counter: number, duration: number): void;
  /** into ← dm/dt of `state` at `time`, with a full reading. */
  rate(state: Vector, time: number, into: Vector): Reading;
  /** A stage of a step: state ← the blend, and into ← its dm/dt. */
  stage(state: Vector, blend: Blend, time: number, into: Vector): void;
  /** The end of a step: as `stage`, with spins of unit length and a full reading. */
  finish(state: Vector, blend: Blend, time: number, into: Vector): Reading;
  /** Keeps the stray field of the last state, if there is one, in a numbered slot. */
  keepStrayField(slot: number): void;
  swapStrayFields(slot: number, other: number): void;
  /**
   * state ← the blend, with spins of unit length, and gives its reading. The blend must be the sum of the slots' states
   * with these `shares`, so that its stray field needs no transform.
   */
  interpolate(state: Vector, blend: Blend, time: number, shares: number[]): Reading;
}

/** One Monte Carlo move of each free spin. */
export interface Moves {
  /** A draw from the heat bath of the neighbours' field, half a turn about that field, or a small turn at random. */
  kind: "heatBath" | "reflection" | "cone";
  /** kB T, in J. */
  thermalEnergy: number;
  /** 1 / the squared width of a small turn, in radians. */
  concentration: number;
  seed: number;
  counter: number;
}

/** Each of its moves keeps detailed balance. */
export interface Sampler {
  /** Whether each spin's energy is linear in that spin, so that the heat bath is all that is needed. */
  readonly isLinear: boolean;
  /** Moves the engine's spins, and returns the part of the moves that were made. */
  sweep(moves: Moves): number;
}
