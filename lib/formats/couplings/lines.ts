// Text files of couplings, as numbered lines.

import { refuse, show } from "../../checks.ts";
import { checkBytes, decodeText } from "../bytes.ts";

export const MAX_COUPLING_BYTES = 2 ** 28;

export interface Line {
  text: string;
  /** Such as "line 12", for messages. */
  where: string;
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;

/** Trimmed, and with plain spaces and minus signs. `file` names a file other than the one being read. */
export function linesOf(action: string, input: unknown, file?: string): Line[] {
  const bytes = checkBytes(action, input);
  if (bytes.length > MAX_COUPLING_BYTES) {
    refuse(action, `the file has ${bytes.length} bytes; the limit is ${MAX_COUPLING_BYTES / 2 ** 20} MiB`);
  }
  const text = decodeText(bytes).replace(/[\u200b\ufeff]/g, "").replace(/[−–]/g, "-").replace(/\p{Cc}$/u, "");
  if (text.includes("\0")) refuse(action, `${file ?? "the file"} is not text`);
  const suffix = file === undefined ? "" : ` of ${file}`;
  return text.split("\n").map((line, at) => ({ text: line.trim(), where: `line ${at + 1}${suffix}` }));
}

export const isNumber = (word: string): boolean => NUMBER.test(word);

export function numberAt(action: string, where: string, word: string): number {
  const number = isNumber(word) ? Number(word.replace(/d/i, "e")) : NaN;
  if (Number.isFinite(number)) return number;
  const fix = /^[+-]?\d*,\d/.test(word) ? "write decimals with a point" : "give a finite number";
  return refuse(action, `${where} has ${show(word)}; ${fix}`);
}
