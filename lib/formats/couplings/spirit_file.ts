// The syntax of Spirit's input: a key and its values on one line, and for some keys rows of numbers below.

import { refuse, show } from "../../checks.ts";
import { decodeText } from "../bytes.ts";
import { isNumber, type Line, linesOf, numberAt } from "./lines.ts";

export const ACTION = "read Spirit's input";

/** Gives the bytes of a file that the input names, or undefined if there is none. */
export type SecondFiles = (path: string) => Uint8Array | undefined;

interface Words {
  where: string;
  words: string[];
}

/** A key's line without the key, and the rows below it. */
export interface Setting extends Words {
  key: string;
  rows: Words[];
}

export interface TableRow {
  where: string;
  /** By the lower-case names of the columns. */
  values: Record<string, number>;
}

/** Each key that names a file, and the key of the block that the file holds. */
const FILE_KEYS: Record<string, string> = {
  interaction_pairs_file: "n_interaction_pairs",
  interaction_quadruplets_file: "n_interaction_quadruplets",
  anisotropy_file: "n_anisotropy",
  defects_from_file: "n_defects",
  basis_file: "basis",
};

/** They steer Spirit's solvers and output. */
export const SOLVER_KEYS = /^(llg|mc|gneb|mmf|ema|log|save|output)_/;

const COLUMN = /^([ijkl]|d[abc](_[jkl])?|jij|dij[xyzabc]?|k[xyzabc4]|q)$/i;

const wordsOf = (text: string) => text.replace(/#.*/, "").split(/[\s|=]+/).filter((word) => !/^[-+]*$/.test(word));
const keyOf = ({ text }: Line) => wordsOf(text)[0]?.toLowerCase();
const isHeader = (words: string[]) => words.filter((word) => COLUMN.test(word)).length >= 2;
const isRow = (words: string[]) => /^[-+]?\.?\d/.test(words[0]) || isHeader(words);

export function isSpiritInput(bytes: Uint8Array): boolean {
  const keys = "hamiltonian|bravais_\\w+|n_basis_cells|boundary_conditions|n_interaction_pairs|n_shells_exchange";
  return new RegExp(`^\\s*(${keys})\\s+[^\\s=:]`, "im").test(decodeText(bytes.subarray(0, 2 ** 16)));
}

/** The block in a second file, which may leave out its key and count. */
function blockIn(lines: Line[], key: string, where: string): Line[] {
  const filled = lines.filter(keyOf);
  const start = filled.findIndex((line) => keyOf(line) === key);
  if (start >= 0) {
    const end = filled.findIndex((line, at) => at > start && !isRow(wordsOf(line.text)));
    return filled.slice(start, end < 0 ? undefined : end);
  }
  if (key === "basis") refuse(ACTION, `the file named at ${where} has no key "basis"`);
  const count = filled.filter(({ text }) => isNumber(wordsOf(text)[0])).length;
  return [{ text: `${key} ${count}`, where }, ...filled];
}

/** The input's lines, with the blocks of second files in place of their names. */
export function expandedLines(bytes: unknown, files: SecondFiles): Line[] {
  const lines = linesOf(ACTION, bytes);
  const keys = lines.map(keyOf);
  const usesPairs = lines.some(({ text }) => /^hamiltonian[\s=]+heisenberg_pairs/i.test(text));
  return lines.flatMap((line, at) => {
    const key = keys[at];
    if (key === undefined || !Object.hasOwn(FILE_KEYS, key)) return line;
    const block = FILE_KEYS[key];
    if (block === "n_interaction_pairs" && !usesPairs) return line;
    // Spirit prefers the block to the file, but for the basis.
    if (keys.includes(block) && block !== "basis") return line;
    if (keys.includes(block)) refuse(ACTION, `${line.where} has basis_file, but basis is given too; keep one`);
    const path = wordsOf(line.text)[1];
    if (path === undefined) return [];
    const second = files(path) ?? refuse(
      ACTION,
      `${line.where} has ${key} ${show(path)}, and that file is not at hand; supply it, or put its rows under ${block}`,
    );
    return blockIn(linesOf(ACTION, second, path), block, line.where);
  });
}

/** An input that needs no second file. One that names none stays as it is. */
export function standingAlone(bytes: Uint8Array, files: SecondFiles): Uint8Array {
  let hasSecond = false;
  const lines = expandedLines(bytes, (path) => {
    hasSecond = true;
    return files(path);
  });
  return hasSecond ? new TextEncoder().encode(lines.map(({ text }) => text).join("\n")) : bytes;
}

/** The keys of an input. It remembers which were asked for, so that none is skipped in silence. */
export class SpiritFile {
  readonly warnings: string[] = [];
  readonly #settings = new Map<string, Setting>();
  readonly #taken = new Set<string>();

  constructor(lines: Line[]) {
    let rows: Words[] = [];
    for (const { text, where } of lines) {
      const words = wordsOf(text);
      if (words.length === 0) continue;
      if (isRow(words)) {
        rows.push({ where, words });
        continue;
      }
      rows = [];
      const setting = { key: words[0].toLowerCase(), where, words: words.slice(1), rows };
      const first = this.#settings.get(setting.key);
      if (!first) this.#settings.set(setting.key, setting);
      else if (!SOLVER_KEYS.test(setting.key)) {
        this.warnings.push(`${setting.key} at ${where} is left out, as in Spirit: ${first.where} gives it first`);
      }
    }
  }

  /** Those that nobody has asked for. */
  get untaken(): Setting[] {
    return [...this.#settings.values()].filter(({ key }) => !this.#taken.has(key));
  }

  /** The setting of the first of these keys that is there. */
  take(...keys: string[]): Setting | undefined {
    const setting = keys.map((key) => this.#settings.get(key)).find(Boolean);
    if (setting) this.#taken.add(setting.key);
    return setting;
  }

  /** The first `count` values of a line. */
  numbersIn({ where, words }: Words, name: string, count: number): number[] {
    if (words.length < count) refuse(ACTION, `${where}: ${name} has ${words.length} of its ${count} values`);
    return words.slice(0, count).map((word) => numberAt(ACTION, where, word));
  }

  /** As many values as the default has. */
  numbers(key: string, otherwise: number[]): number[] {
    const setting = this.take(key);
    return setting ? this.numbersIn(setting, key, otherwise.length) : otherwise;
  }

  number(key: string, otherwise: number): number {
    return this.numbers(key, [otherwise])[0];
  }

  /** The count that a line starts with. */
  count(line: Words, name: string, most: number): number {
    const [count] = this.numbersIn(line, name, 1);
    if (Number.isInteger(count) && count >= 0 && count <= most) return count;
    return refuse(ACTION, `${line.where}: ${name} is ${count}; give a whole number up to the limit of ${most}`);
  }

  /** Takes the next `count` rows from under a key. */
  rows({ key, where, rows }: Setting, count: number): Words[] {
    if (rows.length < count) refuse(ACTION, `${where}: ${key} has ${rows.length} of its ${count} rows; it is cut off`);
    return rows.splice(0, count);
  }

  /** A count, a line that names the columns, and the rows. `known` are the columns that have a meaning. */
  table(
    key: string,
    most: number,
    known: string[],
  ): { where: string; columns: string[]; rows: TableRow[] } | undefined {
    const setting = this.take(key);
    const count = setting ? this.count(setting, key, most) : 0;
    if (!setting || count === 0) return undefined;
    const header = setting.rows.shift();
    if (!header || !isHeader(header.words)) {
      refuse(ACTION, `${setting.where}: ${key} needs a line that names its columns, such as ${known.join(" ")}`);
    }
    const columns = header.words.map((word) => word.toLowerCase());
    const odd = columns.find((name, at) => !known.includes(name) || columns.indexOf(name) < at);
    if (odd) refuse(ACTION, `${header.where}: the column ${show(odd)} is unknown or repeated; use ${known.join(" ")}`);
    const rows = this.rows(setting, count).map((row) => {
      const numbers = this.numbersIn(row, "the row", columns.length);
      return { where: row.where, values: Object.fromEntries(columns.map((name, at) => [name, numbers[at]])) };
    });
    return { where: header.where, columns, rows };
  }

  /** Warns of rows beyond what their key reads. */
  finish(): void {
    for (const { key, rows } of this.#settings.values()) {
      if (!this.#taken.has(key) || rows.length === 0) continue;
      this.warnings.push(`The rows from ${rows[0].where} on are left out, as in Spirit: ${key} does not count them`);
    }
  }
}
