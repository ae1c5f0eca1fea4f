import {
  bcc,
  type Crystal,
  CuboidMesh,
  fcc,
  hcp,
  HexagonalMesh,
  honeycomb,
  kagome,
  LatticeMesh,
  type Mesh,
} from "../../../../mod.ts";
import { MAX_ATOMS } from "../../../mesh/lattice.ts";
import {
  buildEntry,
  choice,
  entriesOf,
  flag,
  integer,
  isTable,
  list,
  matchName,
  number,
  optional,
  quantity,
  required,
  type ValueOf,
  variant,
} from "../keys.ts";
import { atKey } from "../problem.ts";
import { FILE, length } from "./common.ts";

const mesh = entriesOf<void, Mesh>();

const CELLS = {
  nx: required(integer(1), "Cells along the first lattice vector."),
  ny: optional(integer(1), "Cells along the second.", "1"),
  nz: optional(integer(1), "Cells along the third.", "1"),
  periodic: optional(list(flag, 3, 3), "Whether the sample closes on itself along each.", "open edges"),
};

function layered(help: string, crystal: (options: { a: number; c?: number }) => Crystal, otherwise: string) {
  return mesh({
    help,
    keys: {
      a: required(length, "The lattice constant."),
      c: optional(length, "The period along z.", otherwise),
      ...CELLS,
    },
    build: ({ a, c, ...cells }) => new LatticeMesh({ ...crystal({ a, c }), ...cells }),
  });
}

function cubic(help: string, crystal: (options: { a: number }) => Crystal) {
  return mesh({
    help,
    keys: { a: required(length, "The edge of the cube."), ...CELLS },
    build: ({ a, ...cells }) => new LatticeMesh({ ...crystal({ a }), ...cells }),
  });
}

/** `withCrystal` puts a lattice in the place of a file before anything is built. */
function unread(): never {
  throw new Error("The mesh's file has not been read");
}

const CRYSTAL_FILE = { ...FILE, path: { ...FILE.path, help: "From the problem file's folder." } };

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
  honeycomb: layered("Honeycomb layers, with two atoms a cell.", honeycomb, "a"),
  kagome: layered("Kagome layers, with three atoms a cell.", kagome, "a"),
  hcp: layered("Hexagonal close packing, with two atoms a cell.", hcp, "a √(8/3)"),
  bcc: cubic("Body-centred cubes, with two atoms a cell.", bcc),
  fcc: cubic("Face-centred cubes, with four atoms a cell.", fcc),
  lattice: mesh({
    help: "Any crystal.",
    keys: {
      vectors: required(list(list(quantity("length"), 3, 3), 3, 3), "The three lattice vectors."),
      basis: required(list(list(number(), 3, 3), 1, MAX_ATOMS), "Each atom's place, as fractions of those."),
      ...CELLS,
    },
    build: (options) => new LatticeMesh(options),
  }),
  tb2j: mesh({
    help: "The crystal in TB2J's exchange.out, which also gives the moments, the pairs and a start.",
    keys: {
      ...CRYSTAL_FILE,
      ...CELLS,
      cutoff: optional(length, "Longer bonds are left out.", "all are kept"),
      anisotropic: optional(flag, "Take J_ani too, which is sound only in a merged run.", "false"),
    },
    build: unread,
  }),
  spirit: mesh({
    help: "The sample in an input file of Spirit, which also gives the moments and the terms. The start is random.",
    keys: {
      ...CRYSTAL_FILE,
      nx: optional(integer(1), CELLS.nx.help, "the file's"),
      ny: optional(integer(1), CELLS.ny.help, "the file's"),
      nz: optional(integer(1), CELLS.nz.help, "the file's"),
      periodic: optional(CELLS.periodic.type, CELLS.periodic.help, "the file's"),
    },
    build: unread,
  }),
};

export const MESH = variant("Meshes", "type", MESHES);

export function buildMesh(table: ValueOf<typeof MESH>): Mesh {
  return atKey("mesh", () => buildEntry(MESHES, table, undefined));
}

/** How many sites the mesh would have, also if that is too many to build. */
export function sitesOf(table: ValueOf<typeof MESH>): number {
  const cells = (table.nx ?? 1) * (table.ny ?? 1) * ("nz" in table ? table.nz ?? 1 : 1);
  if (table.type === "cuboid" || table.type === "hexagonal") return cells;
  return cells * buildMesh({ ...table, nx: 1, ny: 1, nz: 1 }).atoms;
}

export type CrystalFile = Extract<ValueOf<typeof MESH>, { type: "tb2j" | "spirit" }>;

/** Whether a problem, which may not be valid, takes its crystal from a file. */
export function hasCrystalFile(problem: unknown): boolean {
  return isTable(problem) && isTable(problem.mesh) && matchName(problem.mesh.type, ["tb2j", "spirit"]) !== undefined;
}
