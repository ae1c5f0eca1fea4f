// Types that several parts of a problem share.

import { type Keys, list, number, optional, quantity, required, type Type, type Variant } from "../keys.ts";

export const length = quantity("length", "positive");
export const direction = list(number(), 3, 3);
export const field = list(quantity("field"), 3, 3);
export const centre = optional(
  list(quantity("length"), 1, 3),
  "Its middle: x, y and, where it counts, z.",
  "the mesh's centre",
);

export const SHAPE: Variant = {
  kind: "variant",
  title: "Shapes",
  tag: "type",
  options: {
    disk: {
      help: "A disk through all layers.",
      keys: { centre, radius: required(length, "Sites on the rim are outside.") },
    },
    ellipse: {
      help: "An ellipse through all layers.",
      keys: { centre, radii: required(list(length, 2, 2), "Half-axes along x and y.") },
    },
    sphere: { help: "A ball.", keys: { centre, radius: required(length, "Sites on the surface are outside.") } },
    box: {
      help: "A box.",
      keys: { centre, size: required(list(length, 1, 3), "Edges along x, y and z. Axes left out have no bounds.") },
    },
  },
};

/** The keys of a region, which gives a quantity one value inside a shape and another outside. */
export function regionKeys(type: Type): Keys {
  const value = { ...type, varies: false } as Type;
  return {
    shape: required(SHAPE, "Where."),
    inside: required(value, "The value there."),
    outside: required(value, "The value elsewhere."),
  };
}
