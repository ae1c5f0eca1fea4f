// Common crystals, to spread into the options of a LatticeMesh. Lengths are in the mesh's units.

import { checkOptions, checkPositive } from "../checks.ts";
import type { Crystal } from "./lattice.ts";

/** `ratio` gives c where it is left out. */
function hexagonal(name: string, options: { a: number; c?: number }, ratio: number): Crystal["vectors"] {
  const action = `create ${name}`;
  checkOptions(action, options, ["a", "c"]);
  const a = checkPositive(action, "a", options.a);
  return [[a, 0, 0], [a / 2, a * Math.sqrt(3) / 2, 0], [0, 0, checkPositive(action, "c", options.c ?? ratio * a)]];
}

function cubic(name: string, options: { a: number }): Crystal["vectors"] {
  checkOptions(`create ${name}`, options, ["a"]);
  const a = checkPositive(`create ${name}`, "a", options.a);
  return [[a, 0, 0], [0, a, 0], [0, 0, a]];
}

/** Two atoms a cell, a / √3 apart. Layers lie `c` above each other, by default `a`. */
export function honeycomb(options: { a: number; c?: number }): Crystal {
  return { vectors: hexagonal("a honeycomb", options, 1), basis: [[0, 0, 0], [1 / 3, 1 / 3, 0]] };
}

/** Three atoms a cell, a / 2 apart. Layers lie `c` above each other, by default `a`. */
export function kagome(options: { a: number; c?: number }): Crystal {
  return { vectors: hexagonal("a kagome lattice", options, 1), basis: [[0, 0, 0], [0.5, 0, 0], [0, 0.5, 0]] };
}

/** Hexagonal close packing, with two atoms a cell. `c` is by default that of touching balls, a √(8/3). */
export function hcp(options: { a: number; c?: number }): Crystal {
  return { vectors: hexagonal("an hcp crystal", options, Math.sqrt(8 / 3)), basis: [[0, 0, 0], [1 / 3, 1 / 3, 0.5]] };
}

/** The body-centred cube of edge `a`, with two atoms. */
export function bcc(options: { a: number }): Crystal {
  return { vectors: cubic("a bcc crystal", options), basis: [[0, 0, 0], [0.5, 0.5, 0.5]] };
}

/** The face-centred cube of edge `a`, with four atoms. */
export function fcc(options: { a: number }): Crystal {
  return { vectors: cubic("an fcc crystal", options), basis: [[0, 0, 0], [0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]] };
}
