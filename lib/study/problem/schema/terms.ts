// One entry for each term of the energy: its keys and its builder.

import { Anisotropy, CubicAnisotropy, Demag, DMI, Exchange, type Interaction, Zeeman } from "../../../../mod.ts";
import { MAX_SHELLS } from "../../../mesh/mesh.ts";
import {
  buildEntry,
  choice,
  entriesOf,
  integer,
  oneOrList,
  optional,
  quantity,
  rare,
  required,
  requiredIn,
  type ValueOf,
  variant,
} from "../keys.ts";
import { direction, field, type Place } from "./common.ts";
import { buildEnvelope, envelope } from "./envelopes.ts";
import { scalarField, varying } from "./varying.ts";

const term = entriesOf<Place, Interaction>();

const onSite = varying(quantity({ atomistic: "energy", micromagnetic: "energyDensity" }));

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
    },
    build({ J, A }, place) {
      const shells = J === undefined ? undefined : [J].flat().map((shell) => scalarField(shell, place));
      // In a problem a list of J is always by shell, even where it is as long as the mesh.
      const first = shells?.[0];
      if (shells?.length === place.mesh.size && typeof first === "number") shells[0] = () => first;
      return new Exchange({ J: shells, A: scalarField(A, place) });
    },
  }),
  dmi: term({
    help: "The Dzyaloshinskii-Moriya interaction, which twists neighbours.",
    keys: {
      D: required(
        varying(quantity({ atomistic: "energy", micromagnetic: "surfaceEnergy" })),
        "Its sign sets the handedness.",
      ),
      kind: required(choice("interfacial", "bulk"), "Interfacial favours Néel textures, and bulk Bloch ones."),
    },
    build: ({ D, kind }, place) => new DMI({ D: scalarField(D, place), kind }),
  }),
  anisotropy: term({
    help: "Uniaxial anisotropy.",
    keys: {
      Ku: required(onSite, "Positive for an easy axis."),
      axis: optional(direction, "The axis, of any length.", "[0, 0, 1]"),
    },
    build: ({ Ku, axis }, place) => new Anisotropy({ Ku: scalarField(Ku, place), axis }),
  }),
  cubicAnisotropy: term({
    help: "Cubic anisotropy.",
    keys: { Kc: required(onSite, "Negative for easy axes. The usual K1 is -2 Kc.") },
    build: ({ Kc }, place) => new CubicAnisotropy({ Kc: scalarField(Kc, place) }),
  }),
  zeeman: term({
    help: "An applied field.",
    keys: { B: required(field, "The applied field."), envelope },
    build: ({ B, envelope }) => new Zeeman({ B, envelope: buildEnvelope(envelope) }),
  }),
  demag: term({
    help: "The stray field.",
    keys: {
      images: rare(oneOrList(integer(0), 3, 3), "Copies on each side of a periodic sample.", "an endless sample"),
    },
    build: ({ images }) => new Demag({ images }),
  }),
};

export const TERM = variant("Interactions", "type", TERMS);

export type TermTable = ValueOf<typeof TERM>;

export function buildTerm(table: TermTable, place: Place): Interaction {
  return buildEntry(TERMS, table, place);
}
