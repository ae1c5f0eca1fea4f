// The words in which the schema is declared. It is plain data, so that validation, the reference page and the
// dashboard's form can all read it.

import type { Dimension } from "./units.ts";

export type Model = "atomistic" | "micromagnetic";
export type Bound = "positive" | "nonNegative";

export type Type =
  /** With `varies`, a region may stand in place of the value. */
  | { kind: "quantity"; dimension: Dimension | Record<Model, Dimension>; bound?: Bound; varies?: boolean }
  | { kind: "number"; bound?: Bound; varies?: boolean }
  | { kind: "integer"; min: number; max?: number }
  | { kind: "flag" }
  | { kind: "text"; longest: number }
  | { kind: "choice"; choices: readonly string[] }
  /** With `single`, one item may stand in place of the list. */
  | { kind: "list"; item: Type; min: number; max: number; single?: boolean }
  | { kind: "table"; keys: Keys }
  | Variant
  | { kind: "sweep" };

/** A table whose other keys depend on one of them, the `tag`. */
export interface Variant {
  kind: "variant";
  /** Its heading in the reference. */
  title: string;
  tag: string;
  options: Record<string, { help: string; keys: Keys }>;
}

export interface Key {
  type: Type;
  help: string;
  required?: boolean;
  /** What holds when it is left out, in words. */
  otherwise?: string;
  /** The one model that has it. */
  model?: Model;
  /** The form shows it only when it is set, or on request. */
  rare?: boolean;
}

export type Keys = Record<string, Key>;

export const required = (type: Type, help: string, more: Partial<Key> = {}): Key => ({
  type,
  help,
  required: true,
  ...more,
});
export const optional = (type: Type, help: string, otherwise?: string, more: Partial<Key> = {}): Key => ({
  type,
  help,
  otherwise,
  ...more,
});
export const rare = (type: Type, help: string, otherwise?: string): Key =>
  optional(type, help, otherwise, { rare: true });

export const quantity = (dimension: Dimension | Record<Model, Dimension>, bound?: Bound): Type => ({
  kind: "quantity",
  dimension,
  bound,
});
export const number = (bound?: Bound): Type => ({ kind: "number", bound });
export const varying = (type: Type): Type => ({ ...type, varies: true }) as Type;
export const integer = (min: number, max?: number): Type => ({ kind: "integer", min, max });
export const choice = (...choices: string[]): Type => ({ kind: "choice", choices });
export const list = (item: Type, min: number, max: number, single = false): Type => ({
  kind: "list",
  item,
  min,
  max,
  single,
});
export const flag: Type = { kind: "flag" };

export function dimensionIn(model: Model, dimension: Dimension | Record<Model, Dimension>): Dimension {
  return typeof dimension === "string" ? dimension : dimension[model];
}

export function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** `Ms` makes a problem micromagnetic. */
export function modelOf(problem: unknown): Model {
  return isTable(problem) && isTable(problem.material) && "Ms" in problem.material ? "micromagnetic" : "atomistic";
}

/** The name among `names` that a user means, in any letter case and with any stray spaces. */
export function matchName(value: unknown, names: readonly string[]): string | undefined {
  const plain = (text: string) => text.normalize("NFD").replace(/[\s_\-\p{M}]/gu, "").toLowerCase();
  return typeof value === "string" ? names.find((name) => plain(name) === plain(value)) : undefined;
}
