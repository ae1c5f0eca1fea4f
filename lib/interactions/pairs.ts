import { checkOptions, checkVector, refuse, show } from "../checks.ts";
import { transposed } from "../engine/link_passes.ts";
import type { BondsPart, Pair } from "../engine/parts.ts";
import { scaled } from "../mesh/vector.ts";
import { Interaction, type Medium } from "./interaction.ts";
import {
  checkAtoms,
  checkEnergy,
  checkList,
  checkSizes,
  type Ends,
  MAX_PAIRS,
  orient,
  type Oriented,
  warnOfRepeats,
} from "./listed.ts";

/** One bond of {@link Pairs}, with its constants in J. */
export interface PairEntry extends Ends {
  /** The exchange. */
  J?: number;
  /** The DMI vector. */
  D?: ArrayLike<number>;
  /** Any further coupling, as three rows. A row belongs to a component of the spin at `from`. */
  matrix?: readonly ArrayLike<number>[];
}

const CONSTANTS = ["J", "D", "matrix"] as const;

type Checked = Oriented & Omit<Pair, "bond"> & { given: string[] };

function checkPair(action: string, name: string, entry: PairEntry): Checked {
  const ends = orient(action, name, entry, [...CONSTANTS]);
  const { J = 0, D = [0, 0, 0], matrix: rows } = entry;
  const given = CONSTANTS.filter((key) => entry[key] !== undefined);
  if (given.length === 0) refuse(action, `${name} has no constant; give J, D or matrix`);
  if (rows !== undefined && (!Array.isArray(rows) || rows.length !== 3)) {
    refuse(action, `${name}.matrix is ${show(rows)}; give three rows of three numbers`);
  }
  const energies = (key: string, vector: unknown) =>
    checkVector(action, key, vector).map((part) => checkEnergy(action, key, part));
  const matrix = rows?.flatMap((row, at) => energies(`${name}.matrix[${at}]`, row));
  return {
    ...ends,
    given,
    J: checkEnergy(action, `${name}.J`, J),
    D: scaled(energies(`${name}.D`, D), ends.isReversed ? -1 : 1),
    matrix: !matrix?.some(Boolean) ? undefined : ends.isReversed ? transposed(matrix) : matrix,
  };
}

/**
 * Couplings bond by bond, as first-principles codes give them: E = -Σ J m·m′ + D·(m × m′) + m·M m′. Each bond is listed
 * once. Reversing one negates D and transposes M.
 */
export class Pairs extends Interaction {
  /** "pairs" */
  readonly type = "pairs";
  readonly #pairs: Checked[];

  /** Up to 500,000 pairs. */
  constructor(options: { pairs: readonly PairEntry[] }) {
    super();
    const action = "create Pairs";
    checkOptions(action, options, ["pairs"]);
    this.#pairs = checkList(action, "pairs", options.pairs, MAX_PAIRS).map((pair, at) =>
      checkPair(action, `pairs[${at}]`, pair)
    );
    Object.freeze(this);
  }

  /** @internal */
  parts(medium: Medium): BondsPart[] {
    const entries = this.#pairs;
    checkAtoms("add Pairs", "pairs", entries.map(({ from, to }) => [from, to]), medium);
    checkSizes("J", entries.map(({ J }) => J), medium);
    warnOfRepeats(entries, entries.map(({ given }) => given), medium);
    const pairs = entries.map(({ cell, from, to, J, D, matrix }) => ({
      bond: medium.mesh.bond(cell, from, to),
      J,
      D,
      matrix,
    }));
    return [{ kind: "bonds", pairs, strength: 1, continuum: false }];
  }
}
