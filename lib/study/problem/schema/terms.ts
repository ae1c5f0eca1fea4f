// One entry for each term of the energy: its keys and its builder.

import {
  Anisotropy,
  Biquadratic,
  CubicAnisotropy,
  Demag,
  DMI,
  Exchange,
  FourSpin,
  type Interaction,
  InterlayerExchange,
  Pairs,
  Zeeman,
} from "../../../../mod.ts";
import { MAX_BIQUADRATIC_PAIRS } from "../../../interactions/biquadratic.ts";
import { MAX_QUADRUPLETS } from "../../../interactions/four_spin.ts";
import { MAX_CELLS_APART, MAX_PAIRS } from "../../../interactions/listed.ts";
import { MAX_SHELLS } from "../../../mesh/mesh.ts";
import {
  buildEntry,
  choice,
  type Entry,
  flag,
  integer,
  type Keys,
  list,
  name,
  oneOrList,
  optional,
  quantity,
  rare,
  required,
  requiredIn,
  table,
  type ValueOf,
  variant,
} from "../keys.ts";
import { direction, field, type Place } from "./common.ts";
import { buildEnvelope, envelope } from "./envelopes.ts";
import { BORDERS, buildScale } from "./regions.ts";
import { axesField, type Field, scalarField, valueOf, type Varying, varying, vectorField } from "./varying.ts";

const SWITCH = {
  name: rare(name, "For stages that switch it, and for its energy's column.", "its type"),
  enabled: rare(flag, "Whether it acts in a stage that does not switch it.", "true"),
};

/** Ties a builder to its keys, and adds those that all terms have. */
function term<Own extends Keys>(entry: Entry<Own, Place, Interaction>) {
  const keys: Own & typeof SWITCH = { ...entry.keys, ...SWITCH };
  return { ...entry, keys };
}

const onSite = varying(quantity({ atomistic: "energy", micromagnetic: "energyDensity" }));

/** In a problem a list is always by shell, even where it is as long as the mesh. */
function shellFields(key: string, values: Varying<number>[], place: Place): Field<number>[] {
  const shells = values.map((shell, at) => scalarField(`${key}${at + 1}`, shell, place));
  const [first] = shells;
  return shells.length === place.mesh.size && typeof first === "number" ? shells.with(0, () => first) : shells;
}

const energy = quantity("energy");
const cell = required(list(integer(-MAX_CELLS_APART, MAX_CELLS_APART), 3, 3), "Whole numbers of the lattice vectors.");
const ENDS = {
  from: required(integer(0), "An atom of the basis, from 0."),
  to: required(integer(0), "The atom at the other end, in the cell that is `cell` further on."),
  cell,
};
const PAIR = table({
  ...ENDS,
  J: optional(energy, "The exchange.", "0"),
  D: optional(list(energy, 3, 3), "The DMI vector.", "0"),
  matrix: rare(list(list(energy, 3, 3), 3, 3), "Any further coupling. A row belongs to the spin at `from`.", "0"),
});
const BOND = table({ ...ENDS, B: required(energy, "Positive favours spins in one line.") });
const CORNER = table({ atom: required(integer(0), "An atom of the basis, from 0."), cell });
const QUADRUPLET = table({
  sites: required(list(CORNER, 4, 4), "In the order of the energy."),
  K: required(energy, "Its constant."),
});

const TERMS = {
  exchange: term({
    help: "Aligns neighbours.",
    keys: {
      J: requiredIn(
        "atomistic",
        oneOrList(varying(quantity("energy")), 1, MAX_SHELLS),
        "For each bond; a list gives one value a shell.",
      ),
      A: requiredIn("micromagnetic", varying(quantity("stiffness", "nonNegative")), "The exchange stiffness."),
      ...BORDERS,
    },
    build({ J, A, ...borders }, place) {
      const shells = J === undefined ? undefined : shellFields("J", [J].flat(), place);
      return new Exchange({ J: shells, A: scalarField("A", A, place), scale: buildScale(borders, place) });
    },
  }),
  dmi: term({
    help: "The Dzyaloshinskii-Moriya interaction, which twists neighbours.",
    keys: {
      D: required(
        oneOrList(varying(quantity({ atomistic: "energy", micromagnetic: "surfaceEnergy" })), 1, MAX_SHELLS),
        "Its sign sets the handedness. For atoms, a list gives one value a shell.",
      ),
      kind: required(choice("interfacial", "bulk", "d2d"), "They favour Néel textures, Bloch ones and antiskyrmions."),
      ...BORDERS,
    },
    build: ({ D, kind, ...borders }, place) =>
      new DMI({
        D: Array.isArray(D) ? shellFields("D", D, place) : scalarField("D", D, place),
        kind,
        scale: buildScale(borders, place),
      }),
  }),
  pairs: term({
    help: "Couplings between atoms, bond by bond: E = -J m·m′ - D·(m × m′) - m·M m′.",
    keys: { pairs: required(list(PAIR, 1, MAX_PAIRS), "Each bond once.") },
    build: ({ pairs }) => new Pairs({ pairs }),
  }),
  biquadratic: term({
    help: "Biquadratic exchange between atoms, E = -B (m·m′)².",
    keys: { pairs: required(list(BOND, 1, MAX_BIQUADRATIC_PAIRS), "Each bond once.") },
    build: ({ pairs }) => new Biquadratic({ pairs }),
  }),
  fourSpin: term({
    help: "Four-spin exchange between atoms, E = -K (m₁·m₂)(m₃·m₄).",
    keys: { quadruplets: required(list(QUADRUPLET, 1, MAX_QUADRUPLETS), "Each is repeated in every cell.") },
    build: ({ quadruplets }) => new FourSpin({ quadruplets }),
  }),
  interlayerExchange: term({
    help: "Couples two layers of cells across a spacer.",
    keys: {
      J1: required(quantity("surfaceEnergy"), "Bilinear. Negative is antiferromagnetic."),
      J2: optional(quantity("surfaceEnergy"), "Biquadratic. Negative favours a right angle.", "0"),
      layers: required(list(integer(0), 2, 2), "The two that face each other, counted along z from 0."),
    },
    build: ({ J1, J2, layers }) => new InterlayerExchange({ J1, J2, layers }),
  }),
  anisotropy: term({
    help: "Uniaxial anisotropy.",
    keys: {
      Ku: required(onSite, "Positive for an easy axis."),
      Ku2: rare(onSite, "The constant of fourth order.", "0"),
      axis: optional(varying(direction, "direction"), "The axis, of any length.", "[0, 0, 1]"),
    },
    build: ({ Ku, Ku2, axis }, place) =>
      new Anisotropy({
        Ku: scalarField("Ku", Ku, place),
        Ku2: scalarField("Ku2", Ku2, place),
        axis: vectorField("axis", axis, place),
      }),
  }),
  cubicAnisotropy: term({
    help: "Cubic anisotropy, with at least one constant.",
    keys: {
      K1: optional(onSite, "Positive for easy axes.", "0"),
      K2: rare(onSite, "The constant of sixth order.", "0"),
      K3: rare(onSite, "The constant of eighth order.", "0"),
      Kc: rare(onSite, "Fidimag's constant, in place of K1, which is -2 Kc."),
      axes: rare(varying(list(direction, 2, 2), "direction"), "Two of the crystal's, at a right angle.", "x and y"),
    },
    build({ K1, K2, K3, Kc, axes }, place) {
      const both = axesField("axes", axes, place);
      return new CubicAnisotropy({
        K1: scalarField("K1", K1, place),
        K2: scalarField("K2", K2, place),
        K3: scalarField("K3", K3, place),
        Kc: scalarField("Kc", Kc, place),
        axes: typeof both === "function"
          ? [0, 1].map((at) => (position, atom) => valueOf(both, position, atom)[at])
          : both,
      });
    },
  }),
  zeeman: term({
    help: "An applied field.",
    keys: { B: required(varying(field, "nothing"), "The applied field."), envelope },
    build: ({ B, envelope }, place) => new Zeeman({ B: vectorField("B", B, place), envelope: buildEnvelope(envelope) }),
  }),
  demag: term({
    help: "The stray field.",
    keys: {
      images: rare(oneOrList(integer(0), 3, 3), "Copies on each side of a periodic sample.", "an endless sample"),
      centred: rare(flag, "False counts the images from each site itself, as Spirit does.", "true"),
    },
    build: ({ images, centred }) => new Demag({ images, centred }),
  }),
};

export const TERM = variant("Interactions", "type", TERMS);

export type TermTable = ValueOf<typeof TERM>;

export function buildTerm(table: TermTable, place: Place): Interaction {
  return buildEntry(TERMS, table, place);
}

/** What stages and results call a term. */
export const labelOf = ({ name, type }: TermTable): string => name ?? type;
