// Named regions and grains, and the couplings across their borders.

import { type BondScale, grains, type Shape, type Vector3 } from "../../../../mod.ts";
import { InputError } from "../../../checks.ts";
import {
  choice,
  integer,
  list,
  name,
  number,
  optional,
  rare,
  required,
  table,
  type TableOf,
  type ValueOf,
} from "../keys.ts";
import { atKey, failAt } from "../problem.ts";
import { length, type Place, regionNamed } from "./common.ts";
import { buildShape, SHAPE } from "./shapes.ts";

export const REGIONS = list(
  table({
    name: required(name, "Letters, digits and _. Values that vary, couplings and results use it."),
    shape: required(SHAPE, "Where. Regions may overlap."),
  }),
  0,
  10_000,
);

export const GRAINS = table({
  size: required(length, "The root of a grain's mean area, or the cube root of its mean volume."),
  seed: optional(integer(0, 2 ** 32 - 1), "Picks the pattern, and each grain's values.", "0"),
  kind: rare(choice("columns", "bulk"), "Columns run through all layers.", "columns"),
});

export function buildRegions(regions: ValueOf<typeof REGIONS>, place: Place): Map<string, Shape> {
  const shapes = new Map<string, Shape>();
  regions.forEach(({ name, shape }, at) => {
    if (shapes.has(name)) {
      failAt(`regions[${at}].name`, `an earlier region is called "${name}" too; give each its own name`);
    }
    shapes.set(name, atKey(`regions[${at}].shape`, () => buildShape(shape, place)));
  });
  return shapes;
}

export function buildGrains(options: ValueOf<typeof GRAINS>, { mesh }: Place): Place["grains"] {
  return { grainAt: atKey("grains", () => grains({ mesh, ...options })), seed: options.seed ?? 0 };
}

const COUPLING = table({
  between: required(list(name, 2, 2), "Two regions. One named twice gives the bonds within it."),
  scale: required(number(), "A factor of any sign on their bonds."),
});

/** The keys of a term that acts on bonds. */
export const BORDERS = {
  couplings: rare(list(COUPLING, 0, 1000), "Factors on the bonds between regions."),
  betweenGrains: rare(number(), "A factor on the bonds between two grains.", "1"),
};

type Border = (a: Vector3, b: Vector3) => boolean;

/** Where the two regions overlap, a site counts for the later one. */
function borderOf(between: string[], place: Place): Border {
  const order = [...place.regions.keys()];
  const [earlier, later] = between.toSorted((a, b) => order.indexOf(a) - order.indexOf(b)).map((name) =>
    regionNamed(place, name)
  );
  if (earlier === later) return (a, b) => later(a) && later(b);
  return (a, b) => {
    const isLater = later(a);
    return isLater !== later(b) && earlier(isLater ? b : a);
  };
}

export function buildScale(
  { couplings = [], betweenGrains }: TableOf<typeof BORDERS>,
  place: Place,
): BondScale | undefined {
  const pairs = couplings.map(({ between }) => between.toSorted().join(" and "));
  const twice = pairs.find((pair, at) => pairs.indexOf(pair) < at);
  if (twice) throw new InputError(`couplings has ${twice} twice; keep one`);
  const borders = couplings.map(({ between, scale }, at) => ({
    holds: borderOf(between, place),
    scale,
    pair: pairs[at],
  }));
  const unused = new Set(pairs);
  place.afterUse.push(() => {
    if (unused.size === 0) return;
    throw new InputError(`couplings: no bond joins ${[...unused][0]}; across a spacer, use interlayerExchange`);
  });
  if (betweenGrains !== undefined) {
    if (!place.grains) {
      throw new InputError("betweenGrains is given, but the problem has no grains; add a [grains] table");
    }
    const { grainAt } = place.grains;
    borders.push({ holds: (a, b) => grainAt(a) !== grainAt(b), scale: betweenGrains, pair: "" });
  }
  if (borders.length === 0) return undefined;
  return (a, b) => {
    let factor = 1;
    for (const { holds, scale, pair } of borders) {
      if (!holds(a, b)) continue;
      factor *= scale;
      unused.delete(pair);
    }
    return factor;
  };
}
