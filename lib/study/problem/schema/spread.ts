// Values that differ from grain to grain.

import { byGrain, type Vector3 } from "../../../../mod.ts";
import { checkDirection, InputError } from "../../../checks.ts";
import { perpendicular, rotated } from "../../../mesh/vector.ts";
import { scramble } from "../../../random.ts";
import { type Keys, number, quantity, rare, required, type Type } from "../keys.ts";
import { direction, type Place } from "./common.ts";

export interface Spread<Value> {
  mean: Value;
  spread: number;
  about?: number[];
}

/** Draws one grain's value from uniform numbers. */
export type Draw<Value> = (spread: Spread<Value>, random: () => number) => Value;

export function spreadKeys(type: Type): Keys {
  const mean = required({ ...type, varies: undefined }, "The mean over grains.");
  if (type.varies === "size") {
    const help = "The standard deviation, as a part of the mean. Values are log-normal, so they keep their sign.";
    return { mean, spread: required(number("nonNegative"), help) };
  }
  return {
    mean,
    spread: required(
      quantity("angle", "nonNegative"),
      "Directions fill a cone of this half-angle evenly. 180 deg is random.",
    ),
    about: rare(direction, "They are only turned about this axis, by up to the spread to each side.", "any axis"),
  };
}

export const drawSize: Draw<number> = ({ mean, spread }, random) => {
  const variance = Math.log1p(spread * spread);
  const normal = Math.sqrt(-2 * Math.log1p(-random())) * Math.cos(2 * Math.PI * random());
  return mean * Math.exp(Math.sqrt(variance) * normal - variance / 2);
};

/** Turns the axes together: about the first, which is then tilted. */
export const drawAxes: Draw<number[][]> = ({ mean, spread, about }, random) => {
  if (spread > Math.PI * (1 + 1e-12)) {
    throw new InputError("spread is above 180 deg, which is already random; give that or less");
  }
  const twist = spread * (2 * random() - 1);
  if (about) return mean.map((axis) => rotated(axis, checkDirection("spread an axis", "about", about), twist));
  const first = checkDirection("spread an axis", "mean", mean[0]);
  const hinge = rotated(perpendicular(first), first, 2 * Math.PI * random());
  const tilt = Math.acos(1 - random() * (1 - Math.cos(spread)));
  return mean.map((axis) => rotated(rotated(axis, first, twist), hinge, tilt));
};

export const drawAxis: Draw<number[]> = (spread, random) => drawAxes({ ...spread, mean: [spread.mean] }, random)[0];

/** Each `key` has random numbers of its own. */
export function spreadOver<Value>(key: string, spread: Spread<Value>, draw: Draw<Value>, { grains }: Place) {
  if (!grains) throw new InputError(`${key} has a spread, but the problem has no grains; add a [grains] table`);
  const seed = [...key].reduce((bits, letter) => scramble(bits + letter.charCodeAt(0)), grains.seed) >>> 0;
  const field: (position: Vector3) => Value = byGrain(grains.grainAt, (random) => draw(spread, random), seed);
  return field;
}
