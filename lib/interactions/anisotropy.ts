import { checkOptions } from "../checks.ts";
import type { Part } from "../engine/parts.ts";
import { keepScalar, keepVector, sampleDirections, type ScalarField, type VectorField } from "../mesh/fields.ts";
import { ENERGY_DENSITY, Interaction, type Medium, sampleConstant } from "./interaction.ts";

/** Options of {@link Anisotropy}. */
export interface AnisotropyOptions {
  /** In J a site for atoms, and in J/m³ for cells. */
  Ku?: ScalarField;
  /** The constant of fourth order, in the same unit. With it, `Ku` may be left out. */
  Ku2?: ScalarField;
  /** Of any length. Default z. */
  axis?: VectorField;
}

/**
 * Uniaxial anisotropy: E = -Σ Ku (m·u)² + Ku2 (m·u)⁴ for atoms, and V Σ Ku (1 - (m·u)²) + Ku2 (1 - (m·u)⁴) for cells.
 * Positive constants make `axis` an easy axis.
 */
export class Anisotropy extends Interaction {
  /** "anisotropy" */
  readonly type = "anisotropy";
  readonly #Ku: ScalarField;
  readonly #Ku2: ScalarField | undefined;
  readonly #axis: VectorField;

  /** The axis is normalised. */
  constructor(options: AnisotropyOptions) {
    super();
    const action = "create Anisotropy";
    checkOptions(action, options, ["Ku", "Ku2", "axis"]);
    const { Ku, Ku2 } = options;
    this.#Ku = keepScalar(action, "Ku", Ku === undefined && Ku2 !== undefined ? 0 : Ku!);
    if (Ku2 !== undefined) this.#Ku2 = keepScalar(action, "Ku2", Ku2);
    this.#axis = keepVector(action, "axis", options.axis === undefined ? [0, 0, 1] : options.axis);
    Object.freeze(this);
  }

  /** @internal */
  parts(medium: Medium): Part[] {
    const action = "add Anisotropy";
    const K = sampleConstant(action, "Ku", this.#Ku, medium, ENERGY_DENSITY);
    const shared = { axis: sampleDirections(action, "axis", this.#axis, medium), fromAxis: medium.micromagnetic };
    const K2 = sampleConstant(action, "Ku2", this.#Ku2 ?? 0, medium, ENERGY_DENSITY);
    const parts: Part[] = [{ kind: "uniaxial", K, ...shared }];
    return K2 === 0 ? parts : [...parts, { kind: "quartic", K: K2, ...shared }];
  }
}
