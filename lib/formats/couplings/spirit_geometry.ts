// The lattice, moments and vacancies of Spirit's input.

import { InputError, listOf, refuse, show } from "../../checks.ts";
import { muB } from "../../constants.ts";
import { LatticeMesh, type LatticeMeshOptions, MAX_ATOMS } from "../../mesh/lattice.ts";
import { MAX_SITES } from "../../mesh/mesh.ts";
import { scaled, type Vector3 } from "../../mesh/vector.ts";
import { ACTION, type SpiritFile } from "./spirit_file.ts";

const HALF_ROOT_3 = Math.sqrt(3) / 2;
const HEX_60 = [[HALF_ROOT_3, -0.5, 0], [HALF_ROOT_3, 0.5, 0], [0, 0, 1]];

const LATTICES: Record<string, number[][]> = {
  sc: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  fcc: [[0.5, 0, 0.5], [0.5, 0.5, 0], [0, 0.5, 0.5]],
  bcc: [[0.5, 0.5, -0.5], [-0.5, 0.5, -0.5], [0.5, -0.5, -0.5]],
  hex2d: HEX_60,
  hex2d60: HEX_60,
  hex2d120: [[0.5, -HALF_ROOT_3, 0], [0.5, HALF_ROOT_3, 0], [0, 0, 1]],
};

/** In units of the lattice constant. */
function readVectors(file: SpiritFile): { where?: string; vectors: number[][] } {
  const setting = file.take("bravais_lattice", "bravais_vectors", "bravais_matrix");
  if (!setting) return { vectors: LATTICES.sc };
  const { key, where, words } = setting;
  if (key === "bravais_lattice") {
    const name = words[0]?.toLowerCase();
    if (Object.hasOwn(LATTICES, name)) return { where, vectors: LATTICES[name] };
    refuse(ACTION, `${where}: bravais_lattice is ${show(words[0])}; use ${listOf(Object.keys(LATTICES))}`);
  }
  const rows = file.rows(setting, 3).map((row) => file.numbersIn(row, key, 3));
  return { where, vectors: key === "bravais_vectors" ? rows : rows.map((_, axis) => rows.map((row) => row[axis])) };
}

function readBasis(file: SpiritFile): { where: string; place: number[] }[] {
  const setting = file.take("basis");
  if (!setting) return [{ where: "", place: [0, 0, 0] }];
  const [first] = file.rows(setting, 1);
  if (first.words.length > 1) {
    refuse(
      ACTION,
      `${setting.where}: basis has the form of Spirit 1.7 or older; give the count of atoms, then their places`,
    );
  }
  const rows = file.rows(setting, file.count(first, "the count of basis", MAX_ATOMS));
  return rows.map((row) => ({ where: row.where, place: file.numbersIn(row, "basis", 3) }));
}

/** In place of what the file says. */
export type Extent = Partial<Pick<LatticeMeshOptions, "nx" | "ny" | "nz" | "periodic">>;

export function readMesh(file: SpiritFile, extent: Extent): LatticeMesh {
  const { where, vectors } = readVectors(file);
  const basis = readBasis(file);
  const constant = file.number("lattice_constant", 1);
  if (!(constant > 0)) refuse(ACTION, `${file.take("lattice_constant")!.where}: lattice_constant must be above 0`);
  const counts = file.numbers("n_basis_cells", [100, 100, 1]);
  const closed = file.numbers("boundary_conditions", [0, 0, 0]).map(Boolean);
  const { nx = counts[0], ny = counts[1], nz = counts[2], periodic = closed } = extent;
  try {
    const inNm = vectors.map((vector) => scaled(vector, constant).map((x) => Number((x / 10).toPrecision(15))));
    return new LatticeMesh({ vectors: inNm, basis: basis.map(({ place }) => place), nx, ny, nz, periodic });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = error.message.replace(/^.*?: /, "");
    if (reason.startsWith("basis")) {
      refuse(ACTION, reason.replace(/basis\[(\d+)\]/g, (_, atom) => `atom ${atom} (${basis[atom].where})`));
    }
    const cause = /vectors/.test(reason) ? where : `${file.take("n_basis_cells")?.where}, n_basis_cells`;
    return refuse(ACTION, `${cause}: ${reason}`);
  }
}

/** In J/T. A short list repeats its first value. */
export function readMoments(file: SpiritFile, { atoms }: LatticeMesh): number[] {
  const setting = file.take("mu_s");
  const given = setting ? file.numbersIn(setting, "mu_s", Math.max(1, Math.min(atoms, setting.words.length))) : [1];
  if (given.some((moment) => moment <= 0)) {
    refuse(ACTION, `${setting!.where}: mu_s is ${show(given)}; give more than 0`);
  }
  if (given.length > 1 && given.length < atoms) {
    file.warnings.push(`mu_s has ${given.length} values for ${atoms} atoms; as in Spirit, the rest take the first`);
  }
  return Array.from({ length: atoms }, (_, atom) => (given[atom] ?? given[0]) * muB);
}

export function checkAtom(where: string, atom: number, { atoms }: LatticeMesh): number {
  if (Number.isInteger(atom) && atom >= 0 && atom < atoms) return atom;
  return refuse(ACTION, `${where} names atom ${atom}, but the atoms of the basis run from 0 to ${atoms - 1}`);
}

/** The indices of the sites that are empty. Other types of atom are labels, on which Spirit's energy does not depend. */
export function readVacancies(file: SpiritFile, mesh: LatticeMesh): number[] {
  const setting = file.take("n_defects");
  const rows = setting ? file.rows(setting, file.count(setting, "n_defects", MAX_SITES)) : [];
  return rows.flatMap((row) => {
    const [atom, i, j, k, type] = file.numbersIn(row, "the defect", 5);
    const cell: Vector3 = [i, j, k];
    if (
      ![mesh.nx, mesh.ny, mesh.nz].every((n, axis) => Number.isInteger(cell[axis]) && cell[axis] >= 0 && cell[axis] < n)
    ) {
      refuse(ACTION, `${row.where} has a defect in the cell ${show(cell)}, which is outside n_basis_cells`);
    }
    return type < 0 ? [mesh.index(i, j, k, checkAtom(row.where, atom, mesh))] : [];
  });
}
