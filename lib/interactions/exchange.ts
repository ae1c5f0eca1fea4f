import { brief, checkFunction, checkOptions, refuse } from "../checks.ts";
import type { BondsPart, Pair } from "../engine/parts.ts";
import { keepScalar, largestSize, sampleNonNegative, type ScalarField } from "../mesh/fields.ts";
import { dot } from "../mesh/vector.ts";
import { checkUsual, USUAL } from "../slips.ts";
import { type BondScale, withScale } from "./bond_scale.ts";
import { checkAtomicEnergy, Interaction, type Medium, sampleAtomicEnergy } from "./interaction.ts";
import { keepShells, shellsOn } from "./shells.ts";

/** Options of {@link Exchange}: `J` for atoms or `A` for cells. */
export interface ExchangeOptions {
  /**
   * In J a bond: a scalar field for nearest neighbours, or a plain array with one for each of up to 64 shells. An array
   * of as many numbers as the mesh has sites is one value a site.
   */
  J?: ScalarField | readonly ScalarField[];
  /** The stiffness, in J/m. */
  A?: ScalarField;
  /** Multiplies each bond, of every shell. A negative factor makes it antiferromagnetic. */
  scale?: BondScale;
}

const MAX_STIFFNESS = 1e-7;

/**
 * Exchange. For atoms, E = -Σ⟨ij⟩ J m_i·m_j, with each bond counted once and J the mean of its two sites. For cells of
 * volume V a distance h apart, E = V Σ⟨ij⟩ A (m_i - m_j)² / h², with A the harmonic mean.
 */
export class Exchange extends Interaction {
  /** "exchange" */
  readonly type = "exchange";
  readonly #shells: ScalarField[] | undefined;
  readonly #scale: BondScale | undefined;
  readonly #A: ScalarField | undefined;

  /** Takes `J` or `A`, not both. */
  constructor(options: ExchangeOptions) {
    super();
    const action = "create Exchange";
    checkOptions(action, options, ["J", "A", "scale"]);
    const { J, A, scale } = options;
    checkFunction(action, "scale", scale);
    this.#scale = scale;
    if ((J === undefined) === (A === undefined)) refuse(action, "give either J (atoms, in J) or A (cells, in J/m)");
    if (A !== undefined) this.#A = keepScalar(action, "A", A);
    else {
      this.#shells = keepShells(action, "J", J!);
      for (const shell of this.#shells) checkAtomicEnergy(action, "J", shell);
    }
    Object.freeze(this);
  }

  /** @internal */
  parts(medium: Medium): BondsPart[] {
    const action = "add Exchange";
    return this.#unscaled(action, medium).map((part) => withScale(action, part, this.#scale, medium));
  }

  #unscaled(action: string, medium: Medium): BondsPart[] {
    const { micromagnetic } = medium;
    if (this.#shells && micromagnetic) refuse(action, "J is for atoms, but Ms makes this sample micromagnetic; give A");
    if (!this.#shells && !micromagnetic) refuse(action, "A is for cells, but muS makes this sample atomistic; give J");
    if (!this.#shells) return [this.#betweenCells(action, medium)];
    return shellsOn(medium, "J", this.#shells).map(({ bonds, field }) => {
      const strength = sampleAtomicEnergy(action, "J", field, medium);
      return { kind: "bonds", pairs: bonds.map((bond) => ({ bond, J: 1, D: [0, 0, 0] })), strength, continuum: false };
    });
  }

  #betweenCells(action: string, medium: Medium): BondsPart {
    const { mesh, volume } = medium, strength = sampleNonNegative(action, "A", this.#A!, medium);
    if (largestSize(strength) > MAX_STIFFNESS) {
      refuse(action, `A is ${brief(largestSize(strength))} J/m, far more than in any material; 13 pJ/m is 13e-12`);
    }
    checkUsual(medium.warn, "A", largestSize(strength), USUAL.A);
    const pairs = mesh.shells(1)[0].map((bond): Pair => (
      { bond, J: 2 * volume / (dot(bond.vector, bond.vector) * mesh.unitLength ** 2), D: [0, 0, 0] }
    ));
    return { kind: "bonds", pairs, strength, continuum: true };
  }
}
