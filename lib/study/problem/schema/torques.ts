import { Slonczewski, type Torque, ZhangLi } from "../../../../mod.ts";
import {
  buildEntry,
  entriesOf,
  list,
  number,
  optional,
  quantity,
  rare,
  required,
  type ValueOf,
  variant,
} from "../keys.ts";
import { direction, length, type Place } from "./common.ts";
import { buildEnvelope, envelope } from "./envelopes.ts";
import { scalarField, varying, vectorField } from "./varying.ts";

const torque = entriesOf<Place, Torque>();

const beta = optional(number(), "The non-adiabatic or field-like part.", "0");

const TORQUES = {
  zhangLi: torque({
    help: "A current through the magnet. Textures drift against it.",
    keys: {
      j: required(varying(list(quantity("current"), 3, 3), "nothing"), "The current density."),
      polarisation: optional(number(), "From -1 to 1.", "1"),
      beta,
      envelope,
    },
    build: ({ j, envelope, ...options }, place) =>
      new ZhangLi({ ...options, j: vectorField("j", j, place), envelope: buildEnvelope(envelope) }),
  }),
  slonczewski: torque({
    help:
      "A polarised current into the magnet, or a spin-orbit torque. Give j, polarisation and thickness, or else aJ.",
    keys: {
      p: required(varying(direction, "direction"), "The polarisation."),
      j: optional(varying(quantity("current")), "The current density. Positive turns m towards p."),
      polarisation: optional(number(), "Of the current, or the spin Hall angle."),
      thickness: optional(length, "Of the free layer."),
      lambda: rare(number("positive"), "Slonczewski's asymmetry.", "1"),
      aJ: rare(varying(quantity("rate")), "The strength itself. Positive turns m towards p."),
      beta,
      envelope,
    },
    build: ({ p, j, aJ, envelope, ...options }, place) =>
      new Slonczewski({
        ...options,
        p: vectorField("p", p, place),
        j: scalarField("j", j, place),
        aJ: scalarField("aJ", aJ, place),
        envelope: buildEnvelope(envelope),
      }),
  }),
};

export const TORQUE = variant("Torques", "type", TORQUES);

export function buildTorque(table: ValueOf<typeof TORQUE>, place: Place): Torque {
  return buildEntry(TORQUES, table, place);
}
