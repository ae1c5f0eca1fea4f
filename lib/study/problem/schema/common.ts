// Types that several parts of a problem share.

import type { Grains, Mesh, Shape, Snapshot } from "../../../../mod.ts";
import { InputError, suggest } from "../../../checks.ts";
import { flag, integer, list, number, optional, quantity, rare, type TableOf, text } from "../keys.ts";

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

export const STATE_FILE = {
  ...FILE,
  segment: rare(integer(0), "Which one of an OVF file with several, from 0."),
  order: rare(
    text(5),
    `The axes of an NPY file, the slowest first, with c for the components: "xyzc" for Ubermag.`,
    "the one that fits",
  ),
  resample: rare(flag, "The file has another mesh, whose box is stretched onto this one.", "false"),
};

export type StateFile = TableOf<typeof STATE_FILE>;

/** What the parts of a problem are built on. */
export interface Place {
  mesh: Mesh;
  /** In the order of the problem. */
  regions: Map<string, Shape>;
  grains?: { grainAt: Grains; seed: number };
  /** The file of the initial state, if that is one. */
  initialFile?: StateFile;
  /** A state file, on this mesh or, to be resampled, on its own. */
  readState(file: StateFile, mesh: Mesh): Snapshot;
  /** Checks to make once the part that is being built has been put to use. */
  afterUse: (() => void)[];
}

export function regionNamed({ regions }: Place, name: string): Shape {
  if (regions.has(name)) return regions.get(name)!;
  throw new InputError(`there is no region "${name}" here; ${suggest(name, [...regions.keys()])}`);
}
