import { CuboidMesh, HexagonalMesh, type Mesh } from "../../../../mod.ts";
import {
  buildEntry,
  choice,
  entriesOf,
  flag,
  integer,
  list,
  optional,
  required,
  type ValueOf,
  variant,
} from "../keys.ts";
import { atKey } from "../problem.ts";
import { length } from "./common.ts";

const mesh = entriesOf<void, Mesh>();

const MESHES = {
  cuboid: mesh({
    help: "A rectangular grid of atoms or cells.",
    keys: {
      nx: required(integer(1), "Sites along x."),
      ny: optional(integer(1), "Sites along y.", "1"),
      nz: optional(integer(1), "Sites along z.", "1"),
      dx: required(length, "Spacing along x."),
      dy: optional(length, "Spacing along y.", "dx"),
      dz: optional(length, "Spacing along z.", "dx"),
      periodic: optional(list(flag, 3, 3), "Whether x, y and z close on themselves.", "open edges"),
    },
    build: (options) => new CuboidMesh(options),
  }),
  hexagonal: mesh({
    help: "One layer of atoms on a triangular lattice.",
    keys: {
      nx: required(integer(1), "Sites in a row."),
      ny: required(integer(1), "Rows."),
      a: required(length, "The distance between neighbours."),
      alignment: optional(choice("diagonal", "square"), "Rows form a parallelogram or a rectangle.", "diagonal"),
      periodic: optional(list(flag, 2, 3), "Whether x and y close on themselves.", "open edges"),
    },
    build: (options) => new HexagonalMesh(options),
  }),
};

export const MESH = variant("Meshes", "type", MESHES);

export function buildMesh(table: ValueOf<typeof MESH>): Mesh {
  return atKey("mesh", () => buildEntry(MESHES, table, undefined));
}

/** How many sites the mesh would have, also if that is too many to build. */
export function sitesOf(table: ValueOf<typeof MESH>): number {
  return table.nx * (table.ny ?? 1) * ("nz" in table ? table.nz ?? 1 : 1);
}
