// The values with which the form fills a part that has just been added.

import {
  dimensionIn,
  isTable,
  type Keys,
  matchName,
  type Model,
  type Type,
  type Variant,
} from "../../study/problem/keys.ts";
import { unitsOf } from "../../study/problem/units.ts";

/** Whether a value takes more than one box, or one row of them. */
export const hasParts = ({ kind }: Type): boolean => kind === "variant" || kind === "table" || kind === "list";

export function starter(type: Type, model: Model): unknown {
  if (type.kind === "variant") return blankVariant(type, Object.keys(type.options)[0], model);
  if (type.kind === "table") return blankTable(type.keys, model);
  if (type.kind === "list" && hasParts(type.item)) {
    return Array.from({ length: type.min }, () => starter(type.item, model) ?? []);
  }
  if (type.kind === "choice") return type.choices[0];
  if (type.kind !== "list" || type.single || type.min !== 3) return undefined;
  return type.item.kind === "quantity"
    ? Array(3).fill(`0 ${unitsOf(dimensionIn(model, type.item.dimension))[0]}`)
    : [0, 0, 1];
}

/** A table with what can be guessed of its required keys, and those values of `old` that it has keys for. */
export function blankTable(keys: Keys, model: Model, old: Record<string, unknown> = {}): Record<string, unknown> {
  const entries = Object.entries(keys).filter(([, key]) => !key.model || key.model === model)
    .map(([name, { type, required }]) => [name, old[name] ?? (required ? starter(type, model) : undefined)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function blankVariant(
  { tag, options }: Variant,
  name: string,
  model: Model,
  old?: Record<string, unknown>,
): Record<string, unknown> {
  return { [tag]: name, ...blankTable(options[name].keys, model, old) };
}

/** What was typed, as a number where it reads back the same, so that a downloaded file looks written by hand. */
export function typedValue(text: string): unknown {
  return text === "" ? undefined : String(Number(text)) === text && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** The problem in the other model. Its material constants mean nothing there, so they are left to fill in. */
export function inModel(problem: Record<string, unknown>, model: Model): Record<string, unknown> {
  const without = (table: unknown, names: string[]) =>
    Object.fromEntries(Object.entries(table ?? {}).filter(([name]) => !names.includes(name)));
  const interactions = Array.isArray(problem.interactions) ? problem.interactions : [];
  return {
    ...problem,
    material: { [model === "atomistic" ? "muS" : "Ms"]: "", ...without(problem.material, ["muS", "Ms"]) },
    interactions: interactions.map((term) => without(term, ["J", "A", "D", "Ku", "Ku2", "Kc", "K1", "K2", "K3"])),
  };
}

const ATOMS: Record<string, number> = { honeycomb: 2, kagome: 3, hcp: 2, bcc: 2, fcc: 4 };

/** The atoms in a cell of a problem that may not be valid. */
export function atomsOf({ mesh }: Record<string, unknown>): number {
  if (!isTable(mesh)) return 1;
  return Array.isArray(mesh.basis) ? mesh.basis.length : ATOMS[matchName(mesh.type, Object.keys(ATOMS)) ?? ""] ?? 1;
}
