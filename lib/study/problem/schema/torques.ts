import { Slonczewski, type Torque, ZhangLi } from "../../../../mod.ts";
import { buildEntry, entriesOf, list, number, optional, quantity, required, type ValueOf, variant } from "../keys.ts";
import { direction, type Place } from "./common.ts";
import { scalarField, varying } from "./varying.ts";

const torque = entriesOf<Place, Torque>();

const beta = optional(number(), "The non-adiabatic or field-like part.", "0");

const TORQUES = {
  zhangLi: torque({
    help: "A current through the magnet. Textures drift against it.",
    keys: {
      j: required(list(quantity("current"), 3, 3), "The current density."),
      polarisation: optional(number(), "From -1 to 1.", "1"),
      beta,
    },
    build: (options) => new ZhangLi(options),
  }),
  slonczewski: torque({
    help: "A polarised current into the magnet.",
    keys: {
      p: required(direction, "The polarisation."),
      aJ: required(varying(quantity("rate")), "Positive turns m towards p."),
      beta,
    },
    build: (options, place) => new Slonczewski({ ...options, aJ: scalarField(options.aJ, place) }),
  }),
};

export const TORQUE = variant("Torques", "type", TORQUES);

export function buildTorque(table: ValueOf<typeof TORQUE>, place: Place): Torque {
  return buildEntry(TORQUES, table, place);
}
