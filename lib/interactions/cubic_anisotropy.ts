import { brief, checkOptions, refuse, show } from "../checks.ts";
import type { CrystalPart, Part } from "../engine/parts.ts";
import {
  describeSite,
  keepScalar,
  keepVector,
  sampleDirections,
  type ScalarField,
  valueAt,
  type VectorField,
  vectorOf,
} from "../mesh/fields.ts";
import { blend, dot, unit } from "../mesh/vector.ts";
import { ENERGY_DENSITY, Interaction, type Medium, sampleConstant } from "./interaction.ts";

/** Options of {@link CubicAnisotropy}. Constants are in J a site for atoms, and in J/m³ for cells. */
export interface CubicAnisotropyOptions {
  /** The usual first constant. Positive makes the axes easy. */
  K1?: ScalarField;
  /** Of sixth order. */
  K2?: ScalarField;
  /** Of eighth order. */
  K3?: ScalarField;
  /** Fidimag's first constant, in place of `K1`, which is -2 Kc. */
  Kc?: ScalarField;
  /** Two of the crystal's axes, of any length and at a right angle. Default x and y. */
  axes?: readonly VectorField[];
}

const CONSTANTS = ["Kc", "K1", "K2", "K3"] as const;
/** The largest cosine between the axes that is put down to rounded digits. */
const SKEW = 1e-3;

/**
 * Cubic anisotropy. With a, b and c the parts of m along the two axes and their cross product,
 *
 *     E = Σ K1 (a²b² + b²c² + c²a²) + K2 a²b²c² + K3 (a⁴b⁴ + b⁴c⁴ + c⁴a⁴)
 *
 * times the volume for cells. With `Kc`, the first part is Kc (a⁴ + b⁴ + c⁴).
 */
export class CubicAnisotropy extends Interaction {
  /** "cubicAnisotropy" */
  readonly type = "cubicAnisotropy";
  readonly #constants: ScalarField[];
  readonly #axes: VectorField[] | undefined;

  /** Takes at least one constant. */
  constructor(options: CubicAnisotropyOptions) {
    super();
    const action = "create CubicAnisotropy";
    checkOptions(action, options, [...CONSTANTS, "axes"]);
    const { Kc, K1, axes } = options;
    if (Kc !== undefined && K1 !== undefined) {
      refuse(action, "Kc and K1 give one constant in two ways, K1 = -2 Kc; keep one");
    }
    if (CONSTANTS.every((name) => options[name] === undefined)) {
      refuse(action, "it has no constant; give K1 (or Kc), K2 or K3");
    }
    this.#constants = CONSTANTS.map((name) =>
      options[name] === undefined ? 0 : keepScalar(action, name, options[name])
    );
    if (axes !== undefined && (!Array.isArray(axes) || axes.length !== 2)) {
      refuse(action, `axes is ${show(axes)}; give two directions, as in [[1, 1, 0], [-1, 1, 0]]`);
    }
    this.#axes = axes?.map((axis, at) => keepVector(action, `axes[${at}]`, axis));
    Object.freeze(this);
  }

  /** @internal */
  parts(medium: Medium): Part[] {
    const action = "add CubicAnisotropy";
    const constants = this.#constants.map((K, at) => sampleConstant(action, CONSTANTS[at], K, medium, ENERGY_DENSITY));
    if (!this.#axes && constants.slice(1).every((K) => K === 0)) return [{ kind: "cubic", K: constants[0] }];
    return [{ kind: "crystal", constants, axes: sampleAxes(action, this.#axes ?? [[1, 0, 0], [0, 1, 0]], medium) }];
  }
}

function sampleAxes(action: string, axes: VectorField[], medium: Medium): CrystalPart["axes"] {
  const { mesh, moments } = medium;
  const [first, second] = axes.map((axis, at) => sampleDirections(action, `axes[${at}]`, axis, medium));
  const squared = (site: number, where: () => string) => {
    const cosine = dot(vectorOf(first, site), vectorOf(second, site));
    if (Math.abs(cosine) > SKEW) {
      const degrees = Math.acos(Math.max(-1, Math.min(1, cosine))) * 180 / Math.PI;
      refuse(action, `the axes${where()} are ${brief(degrees, 4)}° apart; give two at a right angle`);
    }
    return unit(blend(1, vectorOf(second, site), -cosine, vectorOf(first, site)));
  };
  if (Array.isArray(first) && Array.isArray(second)) return [first, squared(0, () => "")];
  const values = new Float64Array(3 * mesh.size);
  for (let site = 0; site < mesh.size; site++) {
    if (valueAt(moments, site) > 0) values.set(squared(site, () => ` at ${describeSite(mesh, site)}`), 3 * site);
  }
  return [first, values];
}
