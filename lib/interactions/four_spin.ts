import { checkInteger, checkOptions, refuse, show } from "../checks.ts";
import type { FourSpinPart } from "../engine/parts.ts";
import { blend, type Vector3 } from "../mesh/vector.ts";
import { Interaction, type Medium } from "./interaction.ts";
import { checkAtoms, checkCell, checkEnergy, checkList, checkSizes } from "./listed.ts";

/** One entry of {@link FourSpin}. */
export interface Quadruplet {
  /** Four sites, each an atom of the basis in a cell. One may be named twice. */
  sites: readonly { atom: number; cell: ArrayLike<number> }[];
  /** In J. */
  K: number;
}

export const MAX_QUADRUPLETS = 20_000;

/** For each site as the first, the others in the order in which the energy has them. */
const ROLES = [[1, 2, 3], [0, 2, 3], [3, 0, 1], [2, 0, 1]];

function checkQuadruplet(action: string, name: string, entry: Quadruplet) {
  checkOptions(`${action} from ${name}`, entry, ["sites", "K"]);
  if (!Array.isArray(entry.sites) || entry.sites.length !== 4) {
    refuse(action, `${name}.sites is ${show(entry.sites)}; give four, each as { atom, cell }`);
  }
  const sites = entry.sites.map((site, at) => {
    const key = `${name}.sites[${at}]`;
    checkOptions(`${action} from ${key}`, site, ["atom", "cell"]);
    return {
      atom: checkInteger(action, `${key}.atom`, site.atom, 0),
      cell: checkCell(action, `${key}.cell`, site.cell),
    };
  });
  return { sites, K: checkEnergy(action, `${name}.K`, entry.K) };
}

/** Four-spin exchange, E = -Σ K (m₁·m₂)(m₃·m₄). An entry is repeated wherever all its sites are there. */
export class FourSpin extends Interaction {
  /** "fourSpin" */
  readonly type = "fourSpin";
  readonly #quadruplets: { sites: { atom: number; cell: Vector3 }[]; K: number }[];

  /** Up to 20,000 entries. */
  constructor(options: { quadruplets: readonly Quadruplet[] }) {
    super();
    const action = "create FourSpin";
    checkOptions(action, options, ["quadruplets"]);
    this.#quadruplets = checkList(action, "quadruplets", options.quadruplets, MAX_QUADRUPLETS)
      .map((entry, at) => checkQuadruplet(action, `quadruplets[${at}]`, entry));
    Object.freeze(this);
  }

  /** @internal */
  parts(medium: Medium): FourSpinPart[] {
    const entries = this.#quadruplets;
    checkAtoms("add FourSpin", "quadruplets", entries.map(({ sites }) => sites.map(({ atom }) => atom)), medium);
    checkSizes("K", entries.map(({ K }) => K), medium);
    const corners = entries.flatMap(({ sites, K }) =>
      sites.map((own, role) => {
        const others = ROLES[role].map((at) => sites[at]);
        return {
          K,
          bonds: others.map(({ atom, cell }) => medium.mesh.bond(blend(1, cell, -1, own.cell), own.atom, atom)),
        };
      })
    );
    return [{ kind: "fourSpin", corners }];
  }
}
