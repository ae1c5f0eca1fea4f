// Types that several parts of a problem share.

import type { Mesh } from "../../../../mod.ts";
import { list, number, optional, quantity, type TableOf, text } from "../keys.ts";

export const length = quantity("length", "positive");
export const direction = list(number(), 3, 3);
export const field = list(quantity("field"), 3, 3);
export const centre = optional(
  list(quantity("length"), 1, 3),
  "Its middle: x, y and, where it counts, z.",
  "the mesh's centre",
);

/** The keys of a table that names a file, or holds one. */
export const FILE = {
  path: optional(text(4096), "From the problem file's folder. A run folder gives its last state."),
  data: optional(text(2 ** 26), "The file itself in base64, in place of a path."),
};

export type FileTable = TableOf<typeof FILE>;

/** What the parts of a problem are built on. */
export interface Place {
  mesh: Mesh;
  /** The spins of a state file. */
  readState(file: FileTable & { segment?: number }, mesh: Mesh): Float64Array;
}
