// Quantities that vary in space: inside and outside a shape, by named region, by grain, or by atom of the basis.

import type { Vector3 } from "../../../../mod.ts";
import { brief, InputError } from "../../../checks.ts";
import { doubting, doubtsOf } from "../../../slips.ts";
import { MAX_ATOMS } from "../../../mesh/lattice.ts";
import { isTable, type Keys, list, optional, required, type Scope, type Type } from "../keys.ts";
import type { Place } from "./common.ts";
import { buildShape, SHAPE, type ShapeTable } from "./shapes.ts";
import { type Draw, drawAxes, drawAxis, drawSize, type Spread, spreadKeys, spreadOver } from "./spread.ts";

type Plain = number | number[] | number[][];

/** Validation puts the values of a table by region under `byRegion`, with `elsewhere` among them. */
type Table<Value extends Plain> =
  | { shape: ShapeTable; inside: Value; outside: Value }
  | Spread<Value>
  | { byAtom: Value[] }
  | { byRegion: Record<string, Varying<Value>> };

export type Varying<Value extends Plain> = Value | Table<Value>;

export type Field<Value> = Value | ((position: Vector3, atom?: number) => Value);

export function varying<Value extends Plain>(
  type: Type<Value>,
  spreads: Type["varies"] = "size",
): Type<Varying<Value>> {
  return { ...type, varies: spreads };
}

export type Variation = "byShape" | "byRegion" | "byGrain" | "byAtom";

/** The kind that a table is meant as, told by its keys. */
export function variationOf(table: Record<string, unknown>, type: Type, { regions }: Scope): Variation {
  if ("byAtom" in table) return "byAtom";
  if (["shape", "inside", "outside"].some((name) => name in table)) return "byShape";
  if (("mean" in table || "spread" in table) && type.varies !== "nothing") return "byGrain";
  return regions.length > 0 || "elsewhere" in table ? "byRegion" : "byShape";
}

export function variationKeys(variation: Variation, type: Type, regions: string[]): Keys {
  if (variation === "byGrain") return spreadKeys(type);
  if (variation === "byRegion") {
    const own = regions.map((
      name,
    ) => [name, optional(type, "The value in this region. Where two overlap, the later one counts.")]);
    const help = "The value in none of those. Without it, such a site is refused.";
    return { ...Object.fromEntries(own), elsewhere: optional(type, help) };
  }
  const value = { ...type, varies: undefined };
  if (variation === "byAtom") {
    return { byAtom: required(list(value, 1, MAX_ATOMS), "One value for each atom of the basis, in its order.") };
  }
  return {
    shape: required(SHAPE, "Where."),
    inside: required(value, "The value there."),
    outside: required(value, "The value elsewhere."),
  };
}

function varies<Value extends Plain>(value: Varying<Value>): value is Table<Value> {
  return isTable(value);
}

export function valueOf<Value>(field: Field<Value>, position: Vector3, atom?: number): Value {
  return field instanceof Function ? field(position, atom) : field;
}

function fieldOf<Value extends Plain>(
  key: string,
  value: Varying<Value>,
  place: Place,
  draw: Draw<Value>,
): Field<Value> {
  return varies(value) ? tableField(key, value, place, draw) : value;
}

function tableField<Value extends Plain>(
  key: string,
  value: Table<Value>,
  place: Place,
  draw: Draw<Value>,
): Field<Value> {
  if ("mean" in value) return spreadOver(key, value, draw, place);
  if ("byAtom" in value) {
    const { atoms } = place.mesh;
    if (value.byAtom.length === atoms) return (_position, atom = 0) => value.byAtom[atom];
    throw new InputError(`${key}.byAtom has ${value.byAtom.length} values, but the mesh has ${atoms} atoms a cell`);
  }
  if ("shape" in value) {
    const shape = buildShape(value.shape, place);
    return doubting((position: Vector3) => shape(position) ? value.inside : value.outside, ...doubtsOf(shape));
  }
  const named = [...place.regions].reverse().concat([["elsewhere", () => true]]).filter(([name]) =>
    name in value.byRegion
  );
  const parts = named.map(([name, shape]) => ({ shape, field: fieldOf(key, value.byRegion[name], place, draw) }));
  return (position, atom) => {
    for (const { shape, field } of parts) if (shape(position)) return valueOf(field, position, atom);
    const where = position.map((x) => brief(x)).join(", ");
    throw new InputError(`${key} has no value at (${where}) nm, which is in none of its regions; add elsewhere`);
  };
}

/** The builder of one kind of field, which leaves a key that is not given alone. */
function builderOf<Value extends Plain>(draw: Draw<Value>) {
  function build(key: string, value: Varying<Value>, place: Place): Field<Value>;
  function build(key: string, value: Varying<Value> | undefined, place: Place): Field<Value> | undefined;
  function build(key: string, value: Varying<Value> | undefined, place: Place): Field<Value> | undefined {
    return value === undefined ? undefined : fieldOf(key, value, place, draw);
  }
  return build;
}

export const scalarField = builderOf(drawSize);
export const vectorField = builderOf(drawAxis);
export const axesField = builderOf(drawAxes);

/** The values, or means, that it takes. */
export function valuesOf(value: Varying<number>): number[] {
  if (typeof value === "number") return [value];
  if ("byRegion" in value) return Object.values(value.byRegion).flatMap(valuesOf);
  if ("byAtom" in value) return value.byAtom;
  return "mean" in value ? [value.mean] : [value.inside, value.outside];
}
