import { checkOptions } from "../checks.ts";
import type { UniaxialPart } from "../engine/parts.ts";
import { keepScalar, keepVector, sampleDirections, type ScalarField, type VectorField } from "../mesh/fields.ts";
import { ENERGY_DENSITY, Interaction, type Medium, sampleConstant } from "./interaction.ts";

/** Options of {@link Anisotropy}. */
export interface AnisotropyOptions {
  /** In J a site for atoms, and in J/m³ for cells. */
  Ku: ScalarField;
  /** Of any length. Default z. */
  axis?: VectorField;
}

/**
 * Uniaxial anisotropy: E = -Σ Ku (m·u)² for atoms, and V Σ Ku (1 - (m·u)²) for cells. Positive `Ku` makes `axis` an
 * easy axis.
 */
export class Anisotropy extends Interaction {
  /** "anisotropy" */
  readonly type = "anisotropy";
  readonly #Ku: ScalarField;
  readonly #axis: VectorField;

  /** The axis is normalised. */
  constructor(options: AnisotropyOptions) {
    super();
    const action = "create Anisotropy";
    checkOptions(action, options, ["Ku", "axis"]);
    this.#Ku = keepScalar(action, "Ku", options.Ku);
    this.#axis = keepVector(action, "axis", options.axis === undefined ? [0, 0, 1] : options.axis);
    Object.freeze(this);
  }

  /** @internal */
  parts(medium: Medium): UniaxialPart[] {
    const action = "add Anisotropy";
    return [{
      kind: "uniaxial",
      K: sampleConstant(action, "Ku", this.#Ku, medium, ENERGY_DENSITY),
      axis: sampleDirections(action, "axis", this.#axis, medium),
      fromAxis: medium.micromagnetic,
    }];
  }
}
