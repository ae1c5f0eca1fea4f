import { checkChoice, checkFunction, checkOptions, refuse } from "../checks.ts";
import type { BondsPart } from "../engine/parts.ts";
import type { ScalarField } from "../mesh/fields.ts";
import { cross, scaled, unit, type Vector3 } from "../mesh/vector.ts";
import { type BondScale, withScale } from "./bond_scale.ts";
import { Interaction, type Medium, sampleConstant, SURFACE_ENERGY } from "./interaction.ts";
import { keepShells, shellsOn } from "./shells.ts";

/** Options of {@link DMI}. */
export interface DMIOptions {
  /** In J a bond for atoms, and in J/m² for cells. Atoms may have a list by shell, as for `J` of `Exchange`. */
  D: ScalarField | readonly ScalarField[];
  /** `interfacial` favours Néel textures, `bulk` Bloch ones, and `d2d` antiskyrmions. */
  kind: "interfacial" | "bulk" | "d2d";
  /** Multiplies each bond. */
  scale?: BondScale;
}

/** Of the vector D on a bond along r. */
const DIRECTIONS: Record<DMIOptions["kind"], (r: Vector3) => Vector3> = {
  interfacial: (r) => cross([0, 0, 1], r),
  bulk: (r) => r,
  d2d: ([x, y]) => [x, -y, 0],
};

/**
 * The Dzyaloshinskii-Moriya interaction between neighbours, with r the unit vector from i to j.
 *
 * Interfacial: E = Σ⟨ij⟩ D (r × z)·(m_i × m_j). Bulk: E = -Σ⟨ij⟩ D r·(m_i × m_j). D2d: as bulk with (rx, -ry, 0)
 * for r. For cells of volume V a distance h
 * apart, D stands for V D / h, so one sign gives one handedness in both models. A bond takes the mean D of its sites,
 * and has none where A = 0 cuts it.
 */
export class DMI extends Interaction {
  /** "dmi" */
  readonly type = "dmi";
  readonly #D: ScalarField[];
  readonly #scale: BondScale | undefined;
  readonly #kind: DMIOptions["kind"];

  /** `D` and `kind` are required. */
  constructor(options: DMIOptions) {
    super();
    const action = "create DMI";
    checkOptions(action, options, ["D", "kind", "scale"]);
    this.#D = keepShells(action, "D", options.D);
    this.#kind = checkChoice(action, "kind", options.kind, ["interfacial", "bulk", "d2d"]);
    checkFunction(action, "scale", options.scale);
    this.#scale = options.scale;
    Object.freeze(this);
  }

  /** @internal */
  parts(medium: Medium): BondsPart[] {
    const { mesh, micromagnetic } = medium;
    const action = "add DMI";
    const shells = shellsOn(medium, "D", this.#D);
    if (micromagnetic && shells.length > 1) {
      refuse(action, `D has ${shells.length} values, and cells have no shells; give one, or ${mesh.size} (one a site)`);
    }
    return shells.map(({ bonds, field }) => {
      const strength = sampleConstant(action, "D", field, medium, SURFACE_ENERGY);
      const pairs = bonds.map((bond) => {
        const length = micromagnetic ? Math.hypot(...bond.vector) * mesh.unitLength : 1;
        return { bond, J: 0, D: scaled(DIRECTIONS[this.#kind](unit(bond.vector)), 1 / length) };
      });
      return withScale(action, { kind: "bonds", pairs, strength, continuum: false }, this.#scale, medium);
    });
  }
}
