// The sections of TB2J's exchange.out, in its own units: Å, μB and meV.

import { refuse, show } from "../../checks.ts";
import { MAX_CELLS_APART, MAX_PAIRS } from "../../interactions/listed.ts";
import { MAX_ATOMS } from "../../mesh/lattice.ts";
import type { Vector3 } from "../../mesh/vector.ts";
import { decodeText } from "../bytes.ts";
import { type Line, linesOf, numberAt } from "./lines.ts";

export const ACTION = "read TB2J's file";

export interface Row {
  where: string;
  from: string;
  to: string;
  cell: Vector3;
  vector: Vector3;
  J: number;
  D?: Vector3;
  /** Row by row. */
  matrix?: number[];
}

export interface Tb2jFile {
  cell: Vector3[];
  cellWhere: string;
  atoms: { where: string; name: string; position: Vector3; moment: Vector3 }[];
  rows: Row[];
  /** Whether it joins runs along three spin directions. */
  isMerged: boolean;
  hasSingleIon: boolean;
}

const CELL = /^Cell\s*\(Angstrom\)/im;
/** The earliest versions write an atom as "1(Fe2  )". */
const NAME = String.raw`(?:\d+\(\s*)?([a-z]\w*)(?:\s*\))?`;
const ROW = new RegExp(String.raw`^${NAME}\s+${NAME}\s*\(([^()]*)\)([^()]*)\(([^()]*)\)\s*\S+$`, "i");
const ROW_START = /^(\d+\(|[a-z]+\d+(\s|$))/i;
const TAG = /^(?:\[\w+!\]\s*)?(J_iso|DMI|J_ani)\s*:(.*)/i;

export function isTb2j(bytes: Uint8Array): boolean {
  const start = decodeText(bytes.subarray(0, 2 ** 16));
  return /^\s*={10}/.test(start) && (CELL.test(start.replace(/^\s+/gm, "")) || /TB2J/.test(start));
}

function numbersIn({ where }: Line, text: string, count?: number): number[] {
  const words = text.split(/(?:,(?!\d+(?:\s|$))|[\s()[\]])+/).filter(Boolean);
  if (count !== undefined && words.length !== count) {
    refuse(ACTION, `${where} has ${words.length} values in place of ${count}; the file is cut off or damaged`);
  }
  return words.map((word) => numberAt(ACTION, where, word));
}

function findSection(lines: Line[], title: RegExp, name: string): number {
  const at = lines.findIndex(({ text }) => title.test(text));
  return at >= 0 ? at : refuse(ACTION, `there is no section "${name}"; the file is cut off, or is no exchange.out`);
}

function readAtoms(lines: Line[]): Tb2jFile["atoms"] {
  const header = lines.findIndex(({ text }) => /\bw_charge\b/i.test(text));
  const end = lines.findIndex(({ text }) => /^Total\b/i.test(text));
  if (header < 0 || end < header) refuse(ACTION, `the table of atoms at ${lines[0].where} is cut off`);
  const isCollinear = !/M\(x\)/i.test(lines[header].text);
  const seen = new Set<string>();
  return lines.slice(header + 1, end).map((line) => {
    const [name] = line.text.split(/\s/, 1);
    const [x, y, z, _charge, ...moment] = numbersIn(line, line.text.slice(name.length), isCollinear ? 5 : 7);
    if (seen.has(name)) refuse(ACTION, `${line.where} lists the atom ${show(name)} a second time`);
    seen.add(name);
    return {
      where: line.where,
      name,
      position: [x, y, z],
      moment: (isCollinear ? [0, 0, ...moment] : moment) as Vector3,
    };
  });
}

function readRow(line: Line, names: Set<string>): Row {
  const { where, text } = line;
  const [, from, to, cells, energies, vector] = text.match(ROW) ??
    refuse(ACTION, `${where}, ${show(text)}, is not a whole row; the file is cut off or damaged`);
  const unknown = [from, to].find((name) => !names.has(name));
  if (unknown) refuse(ACTION, `${where} names the atom ${show(unknown)}, which the table of atoms does not have`);
  const cell = numbersIn(line, cells.replaceAll(",", " "), 3) as Vector3;
  if (!cell.every((count) => Number.isInteger(count) && Math.abs(count) <= MAX_CELLS_APART)) {
    refuse(ACTION, `${where} has the cell ${show(cell)}; give whole numbers up to ${MAX_CELLS_APART}`);
  }
  // Where a row has a whole matrix, only the line after it gives J.
  const values = numbersIn(line, energies);
  const J = values.length === 1 ? values[0] : NaN;
  return { where, from, to, cell, J, vector: numbersIn(line, vector.replaceAll(",", " "), 3) as Vector3 };
}

function readMatrix(tag: Line, lines: Line[]): number[] {
  if (lines.length < 3 || !lines[2].text.endsWith("]]")) refuse(ACTION, `the matrix at ${tag.where} is cut off`);
  return lines.flatMap((line) => numbersIn(line, line.text, 3));
}

function readRows(lines: Line[], names: Set<string>): Row[] {
  const rows: Row[] = [];
  const coupled = new Set<string>();
  for (const [at, line] of lines.entries()) {
    const [, tag, rest] = line.text.match(TAG) ?? [];
    const row = rows.at(-1);
    if (tag === undefined) {
      if (!ROW_START.test(line.text) && !ROW.test(line.text)) continue;
      rows.push(readRow(line, names));
      coupled.add(rows.at(-1)!.from);
      if (rows.length > 2 * MAX_PAIRS) refuse(ACTION, `${line.where} is past the limit of ${MAX_PAIRS} bonds`);
      if (coupled.size > MAX_ATOMS) refuse(ACTION, `${line.where} is past the limit of ${MAX_ATOMS} magnetic atoms`);
    } else if (!row) refuse(ACTION, `${line.where} gives ${tag} before any pair`);
    else if (/ani/i.test(tag)) row.matrix = readMatrix(line, lines.slice(at + 1, at + 4));
    else if (/iso/i.test(tag)) {
      const [J] = numbersIn(line, rest, 1);
      if (Math.abs(J - row.J) > 0.01) {
        refuse(ACTION, `${line.where} and ${row.where} give two values of J; make them agree`);
      }
      if (Number.isNaN(row.J)) row.J = J;
    } else if (rest.endsWith(")")) row.D = numbersIn(line, rest, 3) as Vector3;
    else refuse(ACTION, `the vector at ${line.where} is cut off`);
  }
  return rows.filter(({ from, to, cell }) => from !== to || cell.some(Boolean));
}

/** Every pair has the same parts, so one that lacks some was cut short. */
function checkWhole(rows: Row[]): void {
  if (rows.length === 0) refuse(ACTION, `the section "Exchange" has no pairs; the file is cut off`);
  for (const row of rows) {
    const missing = Number.isNaN(row.J)
      ? "J_iso"
      : rows[0].D && !row.D
      ? "DMI"
      : rows[0].matrix && !row.matrix && "J_ani";
    if (missing) refuse(ACTION, `the pair at ${row.where} has no ${missing}, unlike the others; the file is cut off`);
  }
}

export function parseTb2j(bytes: unknown): Tb2jFile {
  const lines = linesOf(ACTION, bytes).filter(({ text }) => text);
  const cellAt = findSection(lines, CELL, "Cell (Angstrom)");
  const atomsAt = findSection(lines, /^Atoms\s*:/i, "Atoms");
  const exchangeAt = findSection(lines, /^Exchange\s*:/i, "Exchange");
  const atoms = readAtoms(lines.slice(atomsAt));
  const rows = readRows(lines.slice(exchangeAt + 1), new Set(atoms.map(({ name }) => name)));
  checkWhole(rows);
  return {
    cell: lines.slice(cellAt + 1, cellAt + 4).map((line) => numbersIn(line, line.text, 3) as Vector3),
    cellWhere: lines[cellAt].where,
    atoms,
    rows,
    isMerged: lines.slice(0, cellAt).some(({ text }) => /merged/i.test(text)),
    hasSingleIon: lines.some(({ text }) => /^Single.Ion.Anisotropy/i.test(text)),
  };
}
