import { brief, checkFunction, checkOptions, refuse } from "../checks.ts";
import type { BondsPart, Pair } from "../engine/parts.ts";
import { keepScalar, largestSize, sampleNonNegative, type ScalarField } from "../mesh/fields.ts";
import { CuboidMesh } from "../mesh/cuboid.ts";
import { MAX_SHELLS } from "../mesh/mesh.ts";
import { dot } from "../mesh/vector.ts";
import { checkUsual, USUAL } from "../slips.ts";
import { type BondScale, withScale } from "./bond_scale.ts";
import { checkAtomicEnergy, Interaction, type Medium, sampleAtomicEnergy } from "./interaction.ts";

/** Options of {@link Exchange}: `J` for atoms or `A` for cells. */
export interface ExchangeOptions {
  /**
   * In J a bond: a scalar field for nearest neighbours, or a plain array with one for each of up to 8 shells. An array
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
      const byShell = Array.isArray(J) && (J.length <= MAX_SHELLS || J.some((shell) => typeof shell !== "number"));
      if (byShell && (J.length === 0 || J.length > MAX_SHELLS)) {
        refuse(action, `J has ${J.length} shells; give 1 to ${MAX_SHELLS}`);
      }
      this.#shells = (byShell ? J : [J]).map((shell) => keepScalar(action, "J", shell));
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
    const { mesh, micromagnetic } = medium;
    if (this.#shells && micromagnetic) refuse(action, "J is for atoms, but Ms makes this sample micromagnetic; give A");
    if (!this.#shells && !micromagnetic) refuse(action, "A is for cells, but muS makes this sample atomistic; give J");
    if (!this.#shells) return [this.#betweenCells(action, medium)];
    const bySite = this.#shells.length === mesh.size && this.#shells.every((value) => typeof value === "number");
    const shells = bySite ? [this.#shells as number[]] : this.#shells;
    if (shells.length > 1) checkFlatAxes(medium);
    return mesh.shells(shells.length).map((bonds, shell) => {
      const strength = sampleAtomicEnergy(action, "J", shells[shell], medium);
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

/** A cuboid counts its shells along the axes that have neighbours, so empty space round a flat sample changes them. */
function checkFlatAxes({ mesh, moments, warn }: Medium): void {
  if (typeof moments === "number" || !(mesh instanceof CuboidMesh)) return;
  const strides = [1, mesh.nx, mesh.nx * mesh.ny];
  const first = moments.findIndex((moment) => moment > 0);
  [mesh.nx, mesh.ny, mesh.nz].forEach((count, axis) => {
    const place = (site: number) => Math.floor(site / strides[axis]) % count;
    if (count === 1 || moments.some((moment, site) => moment > 0 && place(site) !== place(first))) return;
    const name = "xyz"[axis];
    warn?.(
      `The sample is one site thick along ${name}, but J counts its shells as in a thicker one; set n${name} to 1`,
    );
  });
}
