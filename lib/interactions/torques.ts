import { checkDirection, checkFinite, checkOptions, refuse } from "../checks.ts";
import { eV, muB } from "../constants.ts";
import type { TorquePart } from "../engine/parts.ts";
import {
  keepScalar,
  keepVector,
  largestSize,
  sampleDirections,
  sampleScalar,
  sampleVector,
  valueAt,
} from "../mesh/fields.ts";
import type { ScalarField, VectorField, Vectors } from "../mesh/fields.ts";
import { HexagonalMesh } from "../mesh/hexagonal.ts";
import { dot, scaled, vectorAt } from "../mesh/vector.ts";
import { checkUsual, USUAL } from "../slips.ts";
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

const vectorOf = (values: Vectors, site: number) => Array.isArray(values) ? values : vectorAt(values, site);

/** Options of {@link ZhangLi}. */
export interface ZhangLiOptions {
  /** The current density, in A/m². */
  j: VectorField;
  /** The spin polarisation of the current, from -1 to 1. Default 1. */
  polarisation?: number;
  /** The non-adiabatic part. Default 0. */
  beta?: number;
}

/**
 * The torque of a current through the magnet: t = u (j·∇) m with u = P g μB / (2 e Ms). For atoms, Ms is the moment
 * over the volume of a site. Differences are central, and one-sided at an edge. A texture drifts against j.
 */
export class ZhangLi extends Torque {
  readonly #j: VectorField;
  readonly #polarisation: number;
  readonly #beta: number;

  /** Pass it to `LLG` in `torques`. */
  constructor(options: ZhangLiOptions) {
    super();
    const action = "create ZhangLi";
    checkOptions(action, options, ["j", "polarisation", "beta"]);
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
    return mesh.shells(1)[0].flatMap((bond): TorquePart[] => {
      const perLength = scaled(bond.vector, 1 / (dot(bond.vector, bond.vector) * mesh.unitLength));
      const factors = new Float64Array(mesh.size).map((_, site) =>
        speed * dot(vectorOf(j, site), perLength) / (valueAt(moments, site) || Infinity)
      );
      const factor = sampleScalar(action, "j", factors, medium);
      return factor === 0 ? [] : [{ kind: "difference", bond, factor, beta: this.#beta }];
    });
  }
}

/** Options of {@link Slonczewski}. */
export interface SlonczewskiOptions {
  /** The direction of the spin polarisation. */
  p: VectorField;
  /** The strength, in 1/s. */
  aJ: ScalarField;
  /** The field-like part. Default 0. */
  beta?: number;
}

/** The torque of a polarised current into the magnet: t = aJ p. Positive `aJ` turns m towards `p`. */
export class Slonczewski extends Torque {
  readonly #p: VectorField;
  readonly #aJ: ScalarField;
  readonly #beta: number;

  /** Pass it to `LLG` in `torques`. `p` is normalised. */
  constructor(options: SlonczewskiOptions) {
    super();
    const action = "create Slonczewski";
    checkOptions(action, options, ["p", "aJ", "beta"]);
    this.#p = keepVector(action, "p", options.p);
    if (Array.isArray(this.#p)) checkDirection(action, "p", this.#p);
    this.#aJ = keepScalar(action, "aJ", options.aJ);
    this.#beta = checkFinite(action, "beta", options.beta ?? 0);
    Object.freeze(this);
  }

  /** @internal */
  parts(medium: Medium): TorquePart[] {
    const action = "apply Slonczewski";
    const p = sampleDirections(action, "p", this.#p, medium), aJ = sampleScalar(action, "aJ", this.#aJ, medium);
    const t = Array.isArray(p) && typeof aJ === "number" ? scaled(p, aJ) : new Float64Array(3 * medium.mesh.size).map(
      (_, index) => valueAt(aJ, Math.floor(index / 3)) * p[Array.isArray(p) ? index % 3 : index],
    );
    return [{ kind: "given", t, beta: this.#beta }];
  }
}
