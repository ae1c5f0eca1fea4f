// The couplings between sites in Spirit's input: listed pairs, shells, dipoles within a radius, and quadruplets.

import { brief, refuse, show } from "../../checks.ts";
import { meV, mu0 } from "../../constants.ts";
import { MAX_QUADRUPLETS, type Quadruplet } from "../../interactions/four_spin.ts";
import { MAX_CELLS_APART, MAX_PAIRS } from "../../interactions/listed.ts";
import type { PairEntry } from "../../interactions/pairs.ts";
import type { LatticeMesh } from "../../mesh/lattice.ts";
import { leadsOn } from "../../mesh/lattice_shells.ts";
import { MAX_SHELLS } from "../../mesh/mesh.ts";
import { blend, cross, scaled, unit, type Vector3 } from "../../mesh/vector.ts";
import { ACTION, type SpiritFile, type TableRow } from "./spirit_file.ts";
import { checkAtom } from "./spirit_geometry.ts";

interface Link {
  from: number;
  to: number;
  cell: Vector3;
}

/** In nm. Spirit's width of a shell. */
const SHELL_WIDTH = 1e-4;

const countsOf = ({ nx, ny, nz }: LatticeMesh) => [nx, ny, nz];
const keyOf = ({ from, to, cell }: Link) => `${from} ${to} ${cell}`;
const vectorOf = (mesh: LatticeMesh, { from, to, cell }: Link) => mesh.bond(cell, from, to).vector;

/** Adds up what is given for one bond, from either end. */
class BondSums {
  readonly #sums = new Map<string, Link & { J: number; D: Vector3 }>();

  /** In meV. */
  add(link: Link, J: number, D: Vector3): void {
    const { from, to, cell } = link;
    const sign = leadsOn(cell, from, to) ? 1 : -1;
    const forwards = sign > 0 ? link : { from: to, to: from, cell: blend(0, [1, 1, 1], -1, cell) };
    const sum = this.#sums.get(keyOf(forwards)) ?? { ...forwards, J: 0, D: [0, 0, 0] };
    this.#sums.set(keyOf(forwards), { ...sum, J: sum.J + J, D: blend(1, sum.D, sign, D) });
  }

  get pairs(): PairEntry[] {
    return [...this.#sums.values()].filter(({ J, D }) => J || D.some(Boolean)).map(({ J, D, ...link }) => (
      { ...link, ...J && { J: J * meV }, ...D.some(Boolean) && { D: scaled(D, meV) } }
    ));
  }
}

function cellIn({ where, values }: TableRow, suffix = ""): Vector3 {
  const cell = ["da", "db", "dc"].map((name) => values[name + suffix] ?? 0) as Vector3;
  if (cell.every((count) => Number.isInteger(count) && Math.abs(count) <= MAX_CELLS_APART)) return cell;
  return refuse(ACTION, `${where} has the cell ${show(cell)}; give whole numbers up to ${MAX_CELLS_APART}`);
}

/** Spirit drops a bond that is longer than the sample, also along a periodic axis. */
function isDropped(file: SpiritFile, mesh: LatticeMesh, where: string, cell: Vector3): boolean {
  const isLong = countsOf(mesh).some((count, axis) => mesh.periodic[axis] && Math.abs(cell[axis]) > count);
  const warning = "Bonds longer than a period of the sample are left out, as in Spirit; the first is at";
  if (isLong && !file.warnings.some((other) => other.startsWith(warning))) file.warnings.push(`${warning} ${where}`);
  return isLong;
}

export function readPairs(file: SpiritFile, mesh: LatticeMesh): PairEntry[] {
  const known = "i j da db dc jij dij dijx dijy dijz dija dijb dijc".split(" ");
  const table = file.table("n_interaction_pairs", 2 * MAX_PAIRS, known);
  if (!table) return [];
  const parts = ["xa", "yb", "zc"].map((names) => table.columns.find((name) => name.match(`^dij[${names}]$`)));
  const given = parts.filter(Boolean).length;
  if (given < 3 && (given > 0 || table.columns.includes("dij"))) {
    refuse(ACTION, `${table.where}: the DMI needs all of the columns Dijx, Dijy and Dijz`);
  }
  if (table.columns.includes("dija")) file.warnings.push("Dija, Dijb and Dijc count along x, y and z, as in Spirit");
  const sums = new BondSums();
  for (const row of table.rows) {
    const { where, values } = row;
    const [from, to] = [values.i ?? 0, values.j ?? 0].map((atom) => checkAtom(where, atom, mesh));
    const cell = cellIn(row);
    const vector = parts.map((name) => name ? values[name] : 0) as Vector3;
    const D = values.dij === undefined || !vector.some(Boolean) ? vector : scaled(unit(vector), values.dij);
    if (from === to && !cell.some(Boolean)) {
      if (values.jij) refuse(ACTION, `${where} joins atom ${from} to itself; take the row out`);
    } else if (!isDropped(file, mesh, where, cell)) sums.add({ from, to, cell }, values.jij ?? 0, D);
  }
  return sums.pairs;
}

/** Each bond once, up to `reach` cells away and, as in Spirit, to one cell less than the sample has. */
function linksWithin(mesh: LatticeMesh, reach: number): Link[] {
  const [a, b, c] = countsOf(mesh).map((count) => Math.min(reach, count - 1));
  if ((2 * a + 1) * (2 * b + 1) * (c + 1) * mesh.atoms ** 2 > 20 * MAX_PAIRS) {
    refuse(ACTION, "the shells or the dipolar radius reach too many neighbours; give fewer shells or ddi_method fft");
  }
  const links: Link[] = [];
  for (let k = 0; k <= c; k++) {
    for (let j = 0 - b; j <= b; j++) {
      for (let i = 0 - a; i <= a; i++) {
        for (let both = 0; both < mesh.atoms ** 2; both++) {
          const link: Link = { from: both % mesh.atoms, to: Math.floor(both / mesh.atoms), cell: [i, j, k] };
          if (leadsOn(link.cell, link.from, link.to)) links.push(link);
        }
      }
    }
  }
  return links;
}

function shellsBy(links: Link[], count: number, lengthOf: (link: Link) => number): Link[][] {
  const sorted = links.map((link) => ({ link, length: lengthOf(link) })).sort((a, b) => a.length - b.length);
  const shells: Link[][] = [];
  let radius = 0;
  for (const { link, length } of sorted) {
    if (length - radius > SHELL_WIDTH) {
      if (shells.length === count) break;
      shells.push([]);
      radius = length;
    }
    shells.at(-1)?.push(link);
  }
  return shells;
}

/** Spirit takes the fractions of its basis for Å when it sorts bonds into shells. */
function shellsOf(file: SpiritFile, mesh: LatticeMesh, count: number): Link[][] {
  const links = linksWithin(mesh, count + 2);
  const shells = shellsBy(links, count, ({ from, to, cell }) => {
    const within = blend(0.1, mesh.basis[to], -0.1, mesh.basis[from]);
    return Math.hypot(...blend(1, mesh.bond(cell, 0, 0).vector, 1, within));
  });
  const signature = (all: Link[][]) => all.map((shell) => shell.map(keyOf).sort()).join(";");
  const trueShells = () => shellsBy(links, count, (link) => Math.hypot(...vectorOf(mesh, link)));
  if (mesh.atoms > 1 && signature(shells) !== signature(trueShells())) {
    file.warnings.push(
      "The shells are Spirit's, which for this basis do not go by true distance; to choose the bonds, list them as pairs",
    );
  }
  return shells;
}

function shellValues(file: SpiritFile, countKeys: string[], key: string): number[] {
  const counted = file.take(...countKeys);
  const setting = file.take(key);
  const count = counted ? file.count(counted, counted.key, MAX_SHELLS) : 0;
  if (count > 0 && !setting) refuse(ACTION, `${counted!.where}: ${counted!.key} is ${count}, but there is no ${key}`);
  if (setting?.words.slice(count).some(Number)) {
    file.warnings.push(`${key} has more values than the ${count} of ${countKeys[0]}; as in Spirit, those are left out`);
  }
  return setting ? file.numbersIn(setting, key, count) : [];
}

export function readShells(file: SpiritFile, mesh: LatticeMesh): PairEntry[] {
  const exchange = shellValues(file, ["n_shells_exchange", "n_neigh_shells_exchange"], "jij");
  const dmi = shellValues(file, ["n_shells_dmi", "n_neigh_shells_dmi"], "dij");
  const chirality = file.number("dm_chirality", 1);
  if (![-2, -1, 0, 1, 2].includes(chirality)) {
    refuse(ACTION, `${file.take("dm_chirality")!.where}: dm_chirality is ${chirality}; use ±1 (Bloch) or ±2 (Néel)`);
  }
  const sums = new BondSums();
  shellsOf(file, mesh, exchange.length).forEach((shell, at) => {
    for (const link of shell) sums.add(link, exchange[at], [0, 0, 0]);
  });
  shellsOf(file, mesh, dmi.length).forEach((shell, at) => {
    for (const link of shell) {
      const along = unit(vectorOf(mesh, link));
      const direction = Math.abs(chirality) === 2 ? cross(along, [0, 0, 1]) : along;
      sums.add(link, 0, scaled(direction, Math.sign(chirality) * dmi[at]));
    }
  });
  return sums.pairs;
}

/** The dipolar energy of the bonds shorter than `radius`, in nm: M = μ0 μ μ′ (3 r r - 1) / (4π d³). */
export function dipolarPairs(mesh: LatticeMesh, muS: number[], radius: number): PairEntry[] {
  const thinnest = Math.min(mesh.dx, mesh.dy, mesh.dz);
  const links = linksWithin(mesh, Math.min(MAX_CELLS_APART, Math.ceil(2 * radius / thinnest) + 2))
    .filter((link) => Math.hypot(...vectorOf(mesh, link)) < radius * (1 - 1e-12));
  if (links.length > MAX_PAIRS) refuse(ACTION, `ddi_radius is ${brief(10 * radius)} Å, too far; use ddi_method fft`);
  return links.map((link) => {
    const vector = vectorOf(mesh, link);
    const size = mu0 * muS[link.from] * muS[link.to] / (4 * Math.PI * (1e-9 * Math.hypot(...vector)) ** 3);
    const r = unit(vector);
    return { ...link, matrix: r.map((x, row) => r.map((y, column) => size * (3 * x * y - Number(row === column)))) };
  });
}

export function readQuadruplets(file: SpiritFile, mesh: LatticeMesh): Quadruplet[] {
  const known = ["i", ...[..."jkl"].flatMap((site) => [site, `da_${site}`, `db_${site}`, `dc_${site}`]), "q"];
  const table = file.table("n_interaction_quadruplets", MAX_QUADRUPLETS, known);
  if (table && !table.columns.includes("q")) refuse(ACTION, `${table.where}: the quadruplets need a column Q`);
  return (table?.rows ?? []).map((row) => ({
    sites: [..."ijkl"].map((site) => ({
      atom: checkAtom(row.where, row.values[site] ?? 0, mesh),
      cell: cellIn(row, `_${site}`),
    })),
    K: row.values.q * meV,
  })).filter(({ K, sites }, at) => K && !sites.some(({ cell }) => isDropped(file, mesh, table!.rows[at].where, cell)));
}
