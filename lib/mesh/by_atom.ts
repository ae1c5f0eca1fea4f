import { checkFinite, checkVector, isList, refuse, show } from "../checks.ts";
import { doubting } from "../slips.ts";
import type { Vector3 } from "./vector.ts";

/** A field with one number for each atom of the basis. */
export function byAtom(values: ArrayLike<number>): (position: Vector3, atom?: number) => number;
/** A field with one vector for each atom of the basis. */
export function byAtom(values: readonly ArrayLike<number>[]): (position: Vector3, atom?: number) => Vector3;
export function byAtom(values: ArrayLike<unknown>): (position: Vector3, atom?: number) => number | Vector3 {
  const action = "give values by atom";
  if (!isList(values) || values.length === 0) refuse(action, `the values are ${show(values)}; give one for each atom`);
  const check = isList(values[0]) ? checkVector : checkFinite;
  const kept = Array.from(values, (value, atom) => check(action, `values[${atom}]`, value));
  const field = (_position: Vector3, atom?: number) => {
    if (atom === undefined && kept.length > 1) {
      refuse(action, "the atom is not known here; in a function of your own, pass its second argument on");
    }
    return kept[atom ?? 0];
  };
  return doubting(field, ({ atoms }) => {
    if (atoms === kept.length) return undefined;
    return refuse(
      action,
      `byAtom has ${kept.length} values, but the mesh has ${atoms} atom${atoms > 1 ? "s" : ""} a cell`,
    );
  });
}
