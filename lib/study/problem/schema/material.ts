import { Simulation, type Vector3 } from "../../../../mod.ts";
import { optional, quantity, rare, requiredIn, type TableOf } from "../keys.ts";
import type { Place } from "./common.ts";
import { buildShape, SHAPE } from "./shapes.ts";
import { type Field, scalarField, valueOf, varying } from "./varying.ts";

export const MATERIAL = {
  muS: requiredIn("atomistic", varying(quantity("moment", "nonNegative")), "The moment of an atom."),
  Ms: requiredIn("micromagnetic", varying(quantity("magnetisation", "nonNegative")), "The saturation magnetisation."),
  shape: optional(SHAPE, "The outline of the sample. Sites outside it are empty.", "the whole mesh"),
  pinned: rare(SHAPE, "Sites that keep their first direction.", "none"),
};

/** A sample with no terms and no spins. */
export function buildMaterial(material: TableOf<typeof MATERIAL>, place: Place, threads?: number): Simulation {
  const inside = material.shape && buildShape(material.shape, place);
  const cut = (moment: Field<number> | undefined) => {
    if (!inside || moment === undefined) return moment;
    return (position: Vector3, atom?: number) => !inside(position) ? 0 : valueOf(moment, position, atom);
  };
  return new Simulation(place.mesh, {
    muS: cut(scalarField("muS", material.muS, place)),
    Ms: cut(scalarField("Ms", material.Ms, place)),
    pinned: material.pinned && buildShape(material.pinned, place),
    threads,
  });
}
