// Quantities that vary in space.

import { type ScalarField, within } from "../../../../mod.ts";
import { type Keys, required, type Type } from "../keys.ts";
import type { Place } from "./common.ts";
import { buildShape, SHAPE, type ShapeTable } from "./shapes.ts";

export type Varying<Value> = Value | { shape: ShapeTable; inside: Value; outside: Value };

export function varying<Value>(type: Type<Value>): Type<Varying<Value>> {
  return { ...type, varies: true };
}

/** The keys of a region, which gives a quantity one value inside a shape and another outside. */
export function regionKeys(type: Type): Keys {
  const value = { ...type, varies: false };
  return {
    shape: required(SHAPE, "Where."),
    inside: required(value, "The value there."),
    outside: required(value, "The value elsewhere."),
  };
}

export function scalarField(value: Varying<number>, place: Place): ScalarField;
export function scalarField(value: Varying<number> | undefined, place: Place): ScalarField | undefined;
export function scalarField(value: Varying<number> | undefined, place: Place): ScalarField | undefined {
  return typeof value === "object" ? within(buildShape(value.shape, place), value.inside, value.outside) : value;
}

/** The values that it takes. */
export function valuesOf(value: Varying<number>): number[] {
  return typeof value === "number" ? [value] : [value.inside, value.outside];
}
