import { brief, checkFunction, checkOptions, refuse } from "../checks.ts";
import type { AppliedPart } from "../engine/parts.ts";
import type { Envelope } from "../envelopes.ts";
import { keepVector, largestSize, sampleVector, type VectorField } from "../mesh/fields.ts";
import { checkUsual, USUAL } from "../slips.ts";
import { Interaction, type Medium } from "./interaction.ts";

/** Options of {@link Zeeman}. */
export interface ZeemanOptions {
  /** The applied field, in T in both models. */
  B: VectorField;
  /** A factor on `B` at each time, in s. It is taken at the simulation's `time`, which `LLG` advances. */
  envelope?: Envelope;
}

const MAX_FIELD = 1e4;

/** An applied field, E = -Σ μ m·B. */
export class Zeeman extends Interaction {
  /** "zeeman" */
  readonly type = "zeeman";
  readonly #B: VectorField;
  readonly #envelope: ZeemanOptions["envelope"];

  /** Several may be added to one simulation, each with its own envelope. */
  constructor(options: ZeemanOptions) {
    super();
    const action = "create Zeeman";
    checkOptions(action, options, ["B", "envelope"]);
    checkFunction(action, "envelope", options.envelope);
    this.#B = keepVector(action, "B", options.B);
    this.#envelope = options.envelope;
    Object.freeze(this);
  }

  /** @internal */
  parts(medium: Medium): AppliedPart[] {
    const B = sampleVector("add Zeeman", "B", this.#B, medium);
    if (largestSize(B) > MAX_FIELD) {
      refuse("add Zeeman", `B reaches ${brief(largestSize(B))} T; fields are in tesla, so multiply H in A/m by mu0`);
    }
    checkUsual(medium.warn, "B", largestSize(B), medium.micromagnetic ? USUAL.fieldOnCells : USUAL.fieldOnAtoms);
    return [{ kind: "applied", B, envelope: this.#envelope }];
  }
}
