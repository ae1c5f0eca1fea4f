import { brief, checkFinite, checkInteger, checkOptions, isList, refuse, show } from "../checks.ts";
import { bondValues } from "../engine/bond_values.ts";
import type { Part } from "../engine/parts.ts";
import type { Bond } from "../mesh/mesh.ts";
import { checkUsual } from "../slips.ts";
import { Interaction, type Medium, SURFACE_ENERGY } from "./interaction.ts";

/** Options of {@link InterlayerExchange}. */
export interface InterlayerExchangeOptions {
  /** The bilinear constant, in J/m². Negative is antiferromagnetic. */
  J1: number;
  /** The biquadratic constant, in J/m². Negative favours a right angle. Default 0. */
  J2?: number;
  /** The two layers of cells that face each other, counted along z from 0. */
  layers: ArrayLike<number>;
}

/**
 * Exchange across a spacer, E = -Σ dx dy (J1 m·m′ + J2 (m·m′)²), over the columns that are occupied in both layers. The
 * layers may be any distance apart.
 */
export class InterlayerExchange extends Interaction {
  /** "interlayerExchange" */
  readonly type = "interlayerExchange";
  readonly #J1: number;
  readonly #J2: number;
  readonly #layers: number[];

  /** It is for cells. Between atoms, give `Exchange` a `scale`. */
  constructor(options: InterlayerExchangeOptions) {
    super();
    const action = "create InterlayerExchange";
    checkOptions(action, options, ["J1", "J2", "layers"]);
    const { J1, J2 = 0, layers } = options;
    for (const [name, value] of Object.entries({ J1, J2 })) {
      if (Math.abs(checkFinite(action, name, value)) <= SURFACE_ENERGY.most) continue;
      refuse(action, `${name} is ${brief(value)} J/m², far more than in any stack; 1 mJ/m² is 1e-3`);
    }
    if (!isList(layers) || layers.length !== 2) refuse(action, `layers is ${show(layers)}; give two, as in [0, 2]`);
    this.#layers = Array.from(layers, (layer, at) => checkInteger(action, `layers[${at}]`, layer, 0));
    if (layers[0] === layers[1]) refuse(action, `layers is ${show(layers)}; give two that differ`);
    this.#J1 = J1;
    this.#J2 = J2;
    Object.freeze(this);
  }

  /** @internal */
  parts(medium: Medium): Part[] {
    const action = "add InterlayerExchange";
    const { mesh } = medium;
    const lower = Math.min(...this.#layers);
    const upper = Math.max(...this.#layers);
    if (!medium.micromagnetic) {
      refuse(action, "it is for cells, but muS makes this sample atomistic; give Exchange a scale");
    }
    if (upper >= mesh.nz) {
      refuse(action, `layers is ${show(this.#layers)}, but the mesh's layers run from 0 to ${mesh.nz - 1}`);
    }
    const bond: Bond = { steps: [0, 0, 0, upper - lower], vector: [0, 0, (upper - lower) * mesh.dz] };
    const scales = bondValues(medium, bond, (site) => Number(Math.floor(site / (mesh.nx * mesh.ny)) === lower));
    if (!scales.includes(1)) {
      refuse(action, `no column is occupied in both of the layers ${lower} and ${upper}; name those beside the spacer`);
    }
    checkUsual(medium.warn, "J1", Math.abs(this.#J1), SURFACE_ENERGY.usual);
    checkUsual(medium.warn, "J2", Math.abs(this.#J2), SURFACE_ENERGY.usual);
    const area = mesh.dx * mesh.dy * mesh.unitLength ** 2;
    const parts: Part[] = [
      { kind: "bonds", pairs: [{ bond, J: area * this.#J1, D: [0, 0, 0], scales }], strength: 1, continuum: false },
    ];
    if (this.#J2 !== 0) parts.push({ kind: "biquadratic", pairs: [{ bond, B: area * this.#J2, scales }] });
    return parts;
  }
}
