import { checkDirection, checkFinite, checkFunction, checkOptions, checkPositive, refuse } from "../checks.ts";
import { eV, hbar, muB } from "../constants.ts";
import type { TorquePart } from "../engine/parts.ts";
import type { Envelope } from "../envelopes.ts";
import {
  keepScalar,
  keepVector,
  largestSize,
  sampleDirections,
  sampleScalar,
  sampleVector,
  valueAt,
  vectorOf,
} from "../mesh/fields.ts";
import type { ScalarField, VectorField } from "../mesh/fields.ts";
import { HexagonalMesh } from "../mesh/hexagonal.ts";
import { dualsOf, LatticeMesh } from "../mesh/lattice.ts";
import type { Bond, Mesh } from "../mesh/mesh.ts";
import { dot, scaled, type Vector3 } from "../mesh/vector.ts";
import { checkUsual, inMetres, USUAL } from "../slips.ts";
import type { Medium } from "./interaction.ts";

/**
 * A spin torque for `LLG`. With T the part of a vector t that is perpendicular to m, it adds
 * [(1 + αβ) T + (α - β) m × T] / (1 + α²) to dm/dt.
 */
export abstract class Torque {
  /**
   * What the torque adds to the motion of a sample.
   * @internal
   */
  abstract parts(medium: Medium): TorquePart[];
}

/** The size of the electron's g factor (CODATA 2022). */
const G_FACTOR = 2.00231930436092;

/** The bonds along which m is differenced, each with the vector whose product with j weighs it. */
function differencesOf(mesh: Mesh): { bond: Bond; perLength: Vector3 }[] {
  if (!(mesh instanceof LatticeMesh)) {
    return mesh.shells(1)[0].map((bond) => (
      { bond, perLength: scaled(bond.vector, 1 / (dot(bond.vector, bond.vector) * mesh.unitLength)) }
    ));
  }
  // Each sublattice is differenced along the lattice vectors, so that it does not mix with an opposed one.
  return dualsOf(mesh.vectors).map((dual, axis) => {
    const [i, j, k] = [0, 1, 2].map((at) => Number(at === axis));
    return { bond: { steps: [i, i, j, k], vector: mesh.vectors[axis] }, perLength: scaled(dual, 1 / mesh.unitLength) };
  });
}

/** Options of {@link ZhangLi}. */
export interface ZhangLiOptions {
  /** The current density, in A/m². */
  j: VectorField;
  /** The spin polarisation of the current, from -1 to 1. Default 1. */
  polarisation?: number;
  /** The non-adiabatic part. Default 0. */
  beta?: number;
  /** A factor on the current at each time, in s. */
  envelope?: Envelope;
}

/**
 * The torque of a current through the magnet: t = u (j·∇) m with u = P g μB / (2 e Ms). For atoms, Ms is the moment
 * over the volume of a site. Differences are central, and one-sided at an edge. A texture drifts against j.
 */
export class ZhangLi extends Torque {
  readonly #j: VectorField;
  readonly #polarisation: number;
  readonly #beta: number;
  readonly #envelope: Envelope | undefined;

  /** Pass it to `LLG` in `torques`. */
  constructor(options: ZhangLiOptions) {
    super();
    const action = "create ZhangLi";
    checkOptions(action, options, ["j", "polarisation", "beta", "envelope"]);
    checkFunction(action, "envelope", options.envelope);
    this.#envelope = options.envelope;
    const { j, polarisation = 1, beta = 0 } = options;
    this.#j = keepVector(action, "j", j);
    this.#polarisation = checkFinite(action, "polarisation", polarisation);
    if (Math.abs(polarisation) > 1) refuse(action, `polarisation is ${polarisation}; give a fraction from -1 to 1`);
    this.#beta = checkFinite(action, "beta", beta);
    Object.freeze(this);
  }

  /** @internal */
  parts(medium: Medium): TorquePart[] {
    const action = "apply ZhangLi", { mesh, moments, volume } = medium, j = sampleVector(action, "j", this.#j, medium);
    checkUsual(medium.warn, "j", largestSize(j), USUAL.current);
    // The three bond directions of a triangular lattice count each direction in the plane 3/2 times.
    const overcount = mesh instanceof HexagonalMesh ? 1.5 : 1;
    const speed = this.#polarisation * G_FACTOR * muB * volume / (2 * eV * overcount);
    return differencesOf(mesh).flatMap(({ bond, perLength }): TorquePart[] => {
      const factors = new Float64Array(mesh.size).map((_, site) =>
        speed * dot(vectorOf(j, site), perLength) / (valueAt(moments, site) || Infinity)
      );
      const factor = sampleScalar(action, "j", factors, medium);
      return factor === 0 ? [] : [{ kind: "difference", bond, factor, beta: this.#beta, envelope: this.#envelope }];
    });
  }
}

/** Options of {@link Slonczewski}: `aJ`, or else `j` with `polarisation` and `thickness`. */
export interface SlonczewskiOptions {
  /** The direction of the spin polarisation. */
  p: VectorField;
  /** The strength, in 1/s. */
  aJ?: ScalarField;
  /** The current density, in A/m². */
  j?: ScalarField;
  /** The polarisation P of the current, or for a spin-orbit torque the spin Hall angle. */
  polarisation?: number;
  /** Of the free layer, in units of the mesh's `unitLength`. */
  thickness?: number;
  /** Slonczewski's asymmetry Λ. Default 1, as for a spin-orbit torque. */
  lambda?: number;
  /** The field-like part. Default 0. */
  beta?: number;
  /** A factor on the current at each time, in s. */
  envelope?: Envelope;
}

const CURRENT_OPTIONS = ["j", "polarisation", "thickness", "lambda"] as const;
const GREATEST_LAMBDA = 100;

type Current = Required<Pick<SlonczewskiOptions, typeof CURRENT_OPTIONS[number]>>;

function currentOf(action: string, { j, polarisation, thickness, lambda = 1 }: SlonczewskiOptions): Current {
  if (j === undefined) refuse(action, "it has no strength; give aJ, or j with polarisation and thickness");
  if (checkPositive(action, "lambda", lambda) > GREATEST_LAMBDA || lambda < 1 / GREATEST_LAMBDA) {
    refuse(action, `lambda is ${lambda}; give one from ${1 / GREATEST_LAMBDA} to ${GREATEST_LAMBDA}`);
  }
  return {
    j: keepScalar(action, "j", j),
    polarisation: checkFinite(action, "polarisation", polarisation),
    thickness: checkPositive(action, "thickness", thickness),
    lambda,
  };
}

/**
 * The torque of a polarised current into the magnet: t = aJ p. Positive `aJ` turns m towards `p`. From a current
 * density j through a free layer of thickness d,
 *
 *     aJ = γ ħ j ε / (e d Ms),   ε = P Λ² / (Λ² + 1 + (Λ² - 1) m·p)
 *
 * A spin-orbit torque is the case Λ = 1, with the spin Hall angle for P. For atoms, Ms is the moment over the volume of
 * a site.
 */
export class Slonczewski extends Torque {
  readonly #p: VectorField;
  readonly #aJ: ScalarField | undefined;
  readonly #current: Current | undefined;
  readonly #shared: Pick<TorquePart, "beta" | "envelope">;

  /** Pass it to `LLG` in `torques`. `p` is normalised. */
  constructor(options: SlonczewskiOptions) {
    super();
    const action = "create Slonczewski";
    checkOptions(action, options, ["p", "aJ", ...CURRENT_OPTIONS, "beta", "envelope"]);
    const { aJ, envelope } = options;
    this.#p = keepVector(action, "p", options.p);
    if (Array.isArray(this.#p)) checkDirection(action, "p", this.#p);
    const ofCurrent = CURRENT_OPTIONS.find((name) => options[name] !== undefined);
    if (aJ !== undefined && ofCurrent) {
      refuse(
        action,
        `aJ and ${ofCurrent} give the strength in two ways; give aJ, or j with polarisation and thickness`,
      );
    }
    if (aJ === undefined) this.#current = currentOf(action, options);
    else this.#aJ = keepScalar(action, "aJ", aJ);
    checkFunction(action, "envelope", envelope);
    this.#shared = { beta: checkFinite(action, "beta", options.beta ?? 0), envelope };
    Object.freeze(this);
  }

  /** @internal */
  parts(medium: Medium): TorquePart[] {
    const action = "apply Slonczewski";
    const p = sampleDirections(action, "p", this.#p, medium);
    if (this.#current) return [{ kind: "angular", p, ...fieldOf(action, this.#current, medium), ...this.#shared }];
    const aJ = sampleScalar(action, "aJ", this.#aJ!, medium);
    const t = Array.isArray(p) && typeof aJ === "number" ? scaled(p, aJ) : new Float64Array(3 * medium.mesh.size).map(
      (_, index) => valueAt(aJ, Math.floor(index / 3)) * p[Array.isArray(p) ? index % 3 : index],
    );
    return [{ kind: "given", t, ...this.#shared }];
  }
}

/** aJ / γ where m·p is 0, and how it changes with m·p. */
function fieldOf(action: string, { j, polarisation, thickness, lambda }: Current, medium: Medium) {
  const { mesh, moments, volume, warn } = medium;
  const density = sampleScalar(action, "j", j, medium);
  checkUsual(warn, "j", largestSize(density), USUAL.current);
  if (Math.abs(polarisation) > 1) warn?.(`polarisation is ${polarisation}, which is above 1; 40% is 0.4`);
  const doubt = inMetres("thickness", thickness)(mesh);
  if (doubt) refuse(action, doubt.replace("A thickness", "a thickness"));
  const squared = lambda * lambda;
  const factor = hbar * polarisation * squared / (squared + 1) * volume / (eV * thickness * mesh.unitLength);
  const fields = new Float64Array(mesh.size).map((_, site) =>
    factor * valueAt(density, site) / (valueAt(moments, site) || Infinity)
  );
  return { field: sampleScalar(action, "j", fields, medium), asymmetry: (squared - 1) / (squared + 1) };
}
