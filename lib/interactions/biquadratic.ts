import { checkOptions } from "../checks.ts";
import type { BiquadraticPart } from "../engine/parts.ts";
import { Interaction, type Medium } from "./interaction.ts";
import {
  checkAtoms,
  checkEnergy,
  checkList,
  checkSizes,
  type Ends,
  orient,
  type Oriented,
  warnOfRepeats,
} from "./listed.ts";

/** One bond of {@link Biquadratic}. */
export interface BiquadraticEntry extends Ends {
  /** In J. Positive favours spins in one line. */
  B: number;
}

export const MAX_BIQUADRATIC_PAIRS = 50_000;

/** Biquadratic exchange, E = -Σ B (m·m′)², with each bond listed once. */
export class Biquadratic extends Interaction {
  /** "biquadratic" */
  readonly type = "biquadratic";
  readonly #pairs: (Oriented & { B: number })[];

  /** Up to 50,000 pairs. */
  constructor(options: { pairs: readonly BiquadraticEntry[] }) {
    super();
    const action = "create Biquadratic";
    checkOptions(action, options, ["pairs"]);
    this.#pairs = checkList(action, "pairs", options.pairs, MAX_BIQUADRATIC_PAIRS).map((pair, at) => (
      { ...orient(action, `pairs[${at}]`, pair, ["B"]), B: checkEnergy(action, `pairs[${at}].B`, pair.B) }
    ));
    Object.freeze(this);
  }

  /** @internal */
  parts(medium: Medium): BiquadraticPart[] {
    const entries = this.#pairs;
    checkAtoms("add Biquadratic", "pairs", entries.map(({ from, to }) => [from, to]), medium);
    checkSizes("B", entries.map(({ B }) => B), medium);
    warnOfRepeats(entries, entries.map(() => ["B"]), medium);
    return [{
      kind: "biquadratic",
      pairs: entries.map(({ cell, from, to, B }) => ({ bond: medium.mesh.bond(cell, from, to), B })),
    }];
  }
}
