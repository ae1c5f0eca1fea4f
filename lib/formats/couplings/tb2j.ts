// TB2J's exchange.out. It lists ij and ji and counts both, so a bond's constants are the sums of its two rows.

import { brief, checkBoolean, checkOptions, checkPositive, InputError, refuse } from "../../checks.ts";
import { meV, muB } from "../../constants.ts";
import { transposed } from "../../engine/link_passes.ts";
import type { PairEntry } from "../../interactions/pairs.ts";
import { dualsOf, LatticeMesh } from "../../mesh/lattice.ts";
import { leadsOn } from "../../mesh/lattice_shells.ts";
import { blend, dot, scaled, unit, type Vector3 } from "../../mesh/vector.ts";
import { ACTION, parseTb2j, type Row, type Tb2jFile } from "./tb2j_file.ts";

/** Options of {@link readTb2j}. */
export interface Tb2jOptions {
  /** Whether to take the matrices `J_ani`, which are spurious in a run along one spin direction. Default false. */
  anisotropic?: boolean;
  /** In nm. Longer bonds are left out. Default: all are kept. */
  cutoff?: number;
}

/** What {@link readTb2j} gives. Its lists have one entry for each magnetic atom. */
export interface Tb2jCrystal {
  /** In nm. */
  vectors: Vector3[];
  /** As fractions of the vectors. */
  basis: Vector3[];
  /** In J/T. */
  muS: number[];
  /** For `Pairs`, each bond once. */
  pairs: PairEntry[];
  /** As in the file, such as "Cr1". */
  names: string[];
  /** The directions of the moments in the run that made the file. */
  spins: Vector3[];
  /** What may make the model other than is meant. */
  warnings: string[];
}

/** In Å. The rows give a bond's vector to three decimals, and old versions the cell too. */
const SAME_VECTOR = 0.05;
/** In nm. A bond that the file shows at the cutoff is kept. */
const ROUNDING = 5e-5;

const keyOf = (from: string, to: string, cell: Vector3) => `${from} ${to} ${cell.join()}`;
const reverseOf = ({ from, to, cell }: Row) => keyOf(to, from, scaled(cell, -1));
const describe = ({ where, from, to, cell }: Row) => `${where}, ${from} ${to} (${cell.join(", ")}),`;

/** Each bond's row, with that of its reverse. */
function pairedRows(rows: Row[]): [Row, Row][] {
  const byKey = new Map<string, Row>();
  for (const row of rows) {
    const key = keyOf(row.from, row.to, row.cell);
    if (byKey.has(key)) refuse(ACTION, `${describe(row)} repeats ${byKey.get(key)!.where}; keep one`);
    byKey.set(key, row);
  }
  return rows.map((row) => [
    row,
    byKey.get(reverseOf(row)) ??
      refuse(ACTION, `${describe(row)} has no row for its reverse, which TB2J always writes; the file is cut off`),
  ]);
}

function pairOf(row: Row, reverse: Row, from: number, to: number, anisotropic: boolean): PairEntry {
  const pair: PairEntry = { from, to, cell: row.cell, J: (row.J + reverse.J) * meV };
  const D = row.D && reverse.D && blend(meV, row.D, -meV, reverse.D);
  if (D?.some(Boolean)) pair.D = D;
  if (!anisotropic || !row.matrix || !reverse.matrix) return pair;
  const other = transposed(reverse.matrix);
  const sum = row.matrix.map((part, at) => (part + other[at]) * meV);
  return sum.some(Boolean) ? { ...pair, matrix: [0, 3, 6].map((at) => sum.slice(at, at + 3)) } : pair;
}

/** One cell of the crystal. The mesh's checks are given the file's words. */
function cellOf({ cell, cellWhere }: Tb2jFile, atoms: Tb2jFile["atoms"]): LatticeMesh {
  const duals = dualsOf(cell);
  const basis = atoms.map(({ position }) => duals.map((dual) => dot(dual, position) || 0));
  const vectors = cell.map((vector) => vector.map((length) => Number((length / 10).toPrecision(15))));
  let where = `${cellWhere}: `;
  try {
    new LatticeMesh({ vectors, basis: [[0, 0, 0]], nx: 1 });
    where = "";
    return new LatticeMesh({ vectors, basis, nx: 1 });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = error.message.replace(/^.*?: /, "");
    const named = (_: string, atom: number) => `${atoms[atom].name} (${atoms[atom].where})`;
    return refuse(ACTION, where + reason.replace(/basis\[(\d+)\]/g, named));
  }
}

function warningsOf(file: Tb2jFile, anisotropic: boolean): string[] {
  const hasMatrices = file.rows.some(({ matrix }) => matrix);
  return [
    anisotropic && !hasMatrices && "anisotropic is set, but the file has no J_ani",
    anisotropic && hasMatrices && !file.isMerged &&
    "The file is of a run along one spin direction, so part of its J_ani is spurious; merge three with TB2J_merge.py",
    file.hasSingleIon && "The file's single-ion anisotropy is not among its pairs; add it as an anisotropy term",
  ].filter((warning) => typeof warning === "string");
}

/**
 * The magnetic atoms and couplings in TB2J's `exchange.out`, in nm and SI. The magnetic atoms are those that have
 * couplings and a moment, in the file's order.
 *
 * @example
 * ```ts ignore
 * const { vectors, basis, muS, pairs } = readTb2j(await Deno.readFile("exchange.out"), { cutoff: 1 });
 * const mesh = new LatticeMesh({ vectors, basis, nx: 40, ny: 40, periodic: [true, true, false] });
 * const sim = new Simulation(mesh, { muS: byAtom(muS) }).add(new Pairs({ pairs }));
 * ```
 */
export function readTb2j(bytes: Uint8Array | ArrayBuffer, options: Tb2jOptions = {}): Tb2jCrystal {
  checkOptions(ACTION, options, ["anisotropic", "cutoff"]);
  const anisotropic = checkBoolean(ACTION, "anisotropic", options.anisotropic ?? false);
  const cutoff = options.cutoff === undefined ? Infinity : checkPositive(ACTION, "cutoff", options.cutoff);
  const file = parseTb2j(bytes);
  const warnings = warningsOf(file, anisotropic);

  const coupled = new Set(file.rows.flatMap(({ from, to }) => [from, to]));
  const atoms = file.atoms.filter(({ name, moment }) => coupled.has(name) && moment.some(Boolean));
  const indices = new Map(atoms.map(({ name }, at) => [name, at]));
  const dropped = [...coupled].filter((name) => !indices.has(name));
  if (atoms.length === 0) refuse(ACTION, "no atom has both a moment and couplings");
  if (dropped.length > 0) warnings.push(`Atoms with no moment are left out, with their bonds: ${dropped.join(", ")}`);
  const mesh = cellOf(file, atoms);

  const pairs: PairEntry[] = [];
  let shortest = Infinity;
  for (const [row, reverse] of pairedRows(file.rows)) {
    const from = indices.get(row.from);
    const to = indices.get(row.to);
    if (from === undefined || to === undefined || !leadsOn(row.cell, from, to)) continue;
    const { vector } = mesh.bond(row.cell, from, to);
    const length = Math.hypot(...vector);
    if (Math.hypot(...blend(10, vector, -1, row.vector)) > SAME_VECTOR * Math.max(1, length)) {
      const own = vector.map((part) => (10 * part).toFixed(3)).join(", ");
      refuse(ACTION, `${describe(row)} has another vector than the (${own}) that the cell and the atoms give`);
    }
    shortest = Math.min(shortest, length);
    if (length <= cutoff + ROUNDING) pairs.push(pairOf(row, reverse, from, to, anisotropic));
  }
  if (pairs.length === 0 && cutoff < shortest) {
    refuse(ACTION, `cutoff is ${brief(cutoff)} nm, and the shortest bond has ${brief(shortest)} nm; give more`);
  }
  return {
    vectors: mesh.vectors.map((vector) => [...vector]),
    basis: mesh.basis.map((place) => [...place]),
    muS: atoms.map(({ moment }) => Math.hypot(...moment) * muB),
    pairs,
    names: atoms.map(({ name }) => name),
    spins: atoms.map(({ moment }) => unit(moment)),
    warnings,
  };
}
