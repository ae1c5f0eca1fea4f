// The words in which the schema is declared. Validation, the reference page and the dashboard's form all read it, and
// the types of a checked problem are derived from it.

import type { Dimension } from "./units.ts";

export type Model = "atomistic" | "micromagnetic";
export type Bound = "positive" | "nonNegative";

type Form =
  | { kind: "quantity"; dimension: Dimension | Record<Model, Dimension>; bound?: Bound }
  | { kind: "number"; bound?: Bound }
  | { kind: "integer"; min: number; max?: number }
  | { kind: "flag" }
  | { kind: "text"; longest: number; isName?: boolean }
  | { kind: "choice"; choices: readonly string[] }
  /** With `single`, one item may stand in place of the list. */
  | { kind: "list"; item: Type; min: number; max: number; single?: boolean }
  | { kind: "table"; keys: Keys }
  | Variant
  | { kind: "sweep" };

/** What a key holds. `Value` is what validation reads it into, and exists for the compiler alone. */
export type Type<Value = unknown> = Form & {
  readonly read?: Value;
  /** A table that makes it vary in space may stand in its place. This tells what a spread between grains changes. */
  varies?: "size" | "direction" | "nothing";
};

export type ValueOf<Of extends Type> = Exclude<Of["read"], undefined>;

export interface Option<Own extends Keys = Keys> {
  help: string;
  keys: Own;
}

/** A table whose other keys depend on one of them, the `tag`. */
export interface Variant {
  kind: "variant";
  /** Its heading in the reference. */
  title: string;
  tag: string;
  options: Record<string, Option>;
}

export interface Key<Value = unknown, Always extends boolean = boolean> {
  type: Type<Value>;
  help: string;
  required: Always;
  /** What holds when it is left out, in words. */
  otherwise?: string;
  /** The one model that has it. */
  model?: Model;
  /** The form shows it only when it is set, or on request. */
  rare?: boolean;
}

export type Keys = Record<string, Key>;

type AlwaysThere<Own extends Keys> = {
  [Name in keyof Own]: Own[Name]["required"] extends true ? Name : never;
}[keyof Own];

/** A checked table with these keys. */
export type TableOf<Own extends Keys> =
  & { [Name in AlwaysThere<Own>]: ValueOf<Own[Name]["type"]> }
  & { [Name in Exclude<keyof Own, AlwaysThere<Own>>]?: ValueOf<Own[Name]["type"]> };

type OneOf<Tag extends string, Options extends Record<string, Option>> = {
  [Name in keyof Options]: Record<Tag, Name> & TableOf<Options[Name]["keys"]>;
}[keyof Options];

export function required<Value>(type: Type<Value>, help: string): Key<Value, true> {
  return { type, help, required: true };
}

export function requiredIn<Value>(model: Model, type: Type<Value>, help: string): Key<Value> {
  return { type, help, required: true, model };
}

export function optional<Value>(type: Type<Value>, help: string, otherwise?: string): Key<Value, false> {
  return { type, help, otherwise, required: false };
}

export function rare<Value>(type: Type<Value>, help: string, otherwise?: string): Key<Value, false> {
  return { ...optional(type, help, otherwise), rare: true };
}

export function quantity(dimension: Dimension | Record<Model, Dimension>, bound?: Bound): Type<number> {
  return { kind: "quantity", dimension, bound };
}

export const number = (bound?: Bound): Type<number> => ({ kind: "number", bound });
export const integer = (min: number, max?: number): Type<number> => ({ kind: "integer", min, max });
export const text = (longest: number): Type<string> => ({ kind: "text", longest });
export const name: Type<string> = { kind: "text", longest: 40, isName: true };
export const flag: Type<boolean> = { kind: "flag" };

export function choice<const Choice extends string>(...choices: Choice[]): Type<Choice> {
  return { kind: "choice", choices };
}

export function list<Item>(item: Type<Item>, min: number, max: number): Type<Item[]> {
  return { kind: "list", item, min, max };
}

export function oneOrList<Item>(item: Type<Item>, min: number, max: number): Type<Item | Item[]> {
  return { kind: "list", item, min, max, single: true };
}

export function table<Own extends Keys>(keys: Own): Type<TableOf<Own>> {
  return { kind: "table", keys };
}

export function variant<Tag extends string, Options extends Record<string, Option>>(
  title: string,
  tag: Tag,
  options: Options,
): Type<OneOf<Tag, Options>> {
  return { kind: "variant", title, tag, options };
}

/** An option of a variant, with the code that builds what it describes. */
export interface Entry<Own extends Keys, Context, Product> extends Option<Own> {
  build(options: TableOf<Own>, context: Context): Product;
}

/** Gives the function that declares the entries of one variant, and so ties each builder to its own keys. */
export function entriesOf<Context, Product>() {
  return <Own extends Keys>(entry: Entry<Own, Context, Product>) => entry;
}

/** Builds a checked table by the entry that its `type` names. */
export function buildEntry<Context, Product>(
  entries: Record<string, Entry<Keys, Context, Product>>,
  { type, ...options }: { type: string },
  context: Context,
): Product {
  return entries[type].build(options, context);
}

export function dimensionIn(model: Model, dimension: Dimension | Record<Model, Dimension>): Dimension {
  return typeof dimension === "string" ? dimension : dimension[model];
}

export function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** `Ms` makes a problem micromagnetic. */
function modelOf(problem: unknown): Model {
  return isTable(problem) && isTable(problem.material) && "Ms" in problem.material ? "micromagnetic" : "atomistic";
}

/** What the keys of one part of a problem depend on. */
export interface Scope {
  model: Model;
  regions: string[];
  hasGrains: boolean;
}

/** Of a problem that may not be valid. */
export function scopeOf(problem: unknown): Scope {
  const { regions, grains } = isTable(problem) ? problem : { regions: [], grains: undefined };
  const names = Array.isArray(regions) ? regions.map((region) => isTable(region) && region.name) : [];
  return {
    model: modelOf(problem),
    regions: [...new Set(names.filter((name) => typeof name === "string").map((name) => name.trim()))].filter(isName),
    hasGrains: grains !== undefined,
  };
}

/** Words that tables of varying values, and the columns of results, use themselves. */
const RESERVED = ["shape", "inside", "outside", "mean", "spread", "about", "elsewhere", "total", "type", "byAtom"];

/** Whether text can name a region or a term, and so be a key, a part of a path and a part of a file's name. */
export function isName(name: string): boolean {
  return /^[a-zA-Z]\w{0,39}$/.test(name) && !RESERVED.includes(name) && !(name in Object.prototype);
}

/** The name among `names` that a user means, in any letter case and with any stray spaces. */
export function matchName(value: unknown, names: readonly string[]): string | undefined {
  const plain = (text: string) => text.normalize("NFD").replace(/[\s_\-\p{M}]/gu, "").toLowerCase();
  return typeof value === "string" ? names.find((name) => plain(name) === plain(value)) : undefined;
}
