import { checkOptions } from "../checks.ts";
import type { CubicPart } from "../engine/parts.ts";
import { keepScalar, type ScalarField } from "../mesh/fields.ts";
import { ENERGY_DENSITY, Interaction, type Medium, sampleConstant } from "./interaction.ts";

/** Options of {@link CubicAnisotropy}. */
export interface CubicAnisotropyOptions {
  /** In J a site for atoms, and in J/m³ for cells. */
  Kc: ScalarField;
}

/**
 * Cubic anisotropy, E = Σ Kc (mx⁴ + my⁴ + mz⁴), times the volume for cells. Negative `Kc` makes the axes easy. The
 * usual K1 is -2 Kc.
 */
export class CubicAnisotropy extends Interaction {
  /** "cubicAnisotropy" */
  readonly type = "cubicAnisotropy";
  readonly #Kc: ScalarField;

  /** The crystal's axes are those of the mesh. */
  constructor(options: CubicAnisotropyOptions) {
    super();
    checkOptions("create CubicAnisotropy", options, ["Kc"]);
    this.#Kc = keepScalar("create CubicAnisotropy", "Kc", options.Kc);
    Object.freeze(this);
  }

  /** @internal */
  parts(medium: Medium): CubicPart[] {
    return [{ kind: "cubic", K: sampleConstant("add CubicAnisotropy", "Kc", this.#Kc, medium, ENERGY_DENSITY) }];
  }
}
