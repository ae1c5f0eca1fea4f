import { meV, muB } from "../../mod.ts";
import { uniformAt } from "../../lib/random.ts";

/** A small skew crystal with every listed term, some empty and pinned sites, and random spins. */
export function randomCrystal(seed, { mostCells = 4, isOpen = false } = {}) {
  let drawn = 0;
  const random = () => uniformAt(seed, drawn++);
  const signed = () => 2 * random() - 1;
  const below = (count) => Math.floor(count * random());
  const several = (count, make) => Array.from({ length: count }, (_, at) => make(at));
  const vector = (size = 1) => several(3, () => size * signed());
  const atoms = 1 + below(3);
  const [nx, ny, nz] = [mostCells, 3, 2].map((most) => 1 + below(most));
  const size = atoms * nx * ny * nz;
  const cell = () => [below(5) - 2, below(3) - 1, below(3) - 1];
  const ends = (at) => ({ from: below(atoms), to: below(atoms), cell: [1 + at % 2, (at >> 1) - 1, below(2)] });
  const member = () => ({ atom: below(atoms), cell: cell() });
  const periodic = several(3, () => !isOpen && random() < 0.6);
  return {
    mesh: {
      vectors: several(3, (axis) => vector(0.1).map((part, at) => part + (at === axis ? 0.5 : 0))),
      basis: several(atoms, (atom) => vector(0.05).map((part) => part + atom / atoms)),
      nx,
      ny,
      nz,
      periodic,
    },
    muS: several(atoms, () => (0.5 + 3 * random()) * muB),
    empty: size > 4 && random() < 0.5 ? [1 + below(size - 1)] : [],
    pinned: size > 4 && random() < 0.5 ? [0] : [],
    terms: [
      {
        type: "pairs",
        pairs: several(6, (at) => ({
          ...ends(at),
          J: 3 * signed() * meV,
          ...at % 2 && { D: vector(meV) },
          ...at % 3 === 0 && { matrix: several(3, () => vector(0.5 * meV)) },
        })),
      },
      { type: "biquadratic", pairs: several(2, (at) => ({ ...ends(at), B: signed() * meV })) },
      { type: "fourSpin", quadruplets: several(2, () => ({ sites: several(4, member), K: 0.5 * signed() * meV })) },
      { type: "anisotropy", Ku: several(atoms, () => signed() * meV), axis: several(atoms, () => vector()) },
      { type: "zeeman", B: vector(3) },
      ...periodic.includes(true) ? [] : [{ type: "demag" }],
    ],
    spins: several(size, () => vector()).flat(),
  };
}
