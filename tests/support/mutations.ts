import { assert } from "@std/assert";
import { InputError } from "../../mod.ts";
import { generator } from "./random_problems.ts";

const INSERTS = [
  "999999999999",
  "-",
  ",",
  "\n",
  "#",
  '"',
  "[",
  "]",
  "{",
  "}",
  ":",
  "=",
  "\0",
  "e400",
  ".",
  "__proto__",
];

/** Damaged copies of a file must be read, or refused with our own error. Both must happen. */
export function surviveMutations(original, read, rounds = 1500) {
  const next = generator(original.length), pick = (count) => Math.floor(next() * count), outcomes = new Set();
  for (let round = 0; round < rounds; round++) {
    const bytes = [...original];
    for (let edits = 1 + pick(3); edits > 0; edits--) {
      const at = pick(bytes.length), insert = new TextEncoder().encode(INSERTS[pick(INSERTS.length)]);
      [
        () => bytes[at] = pick(256),
        () => bytes.splice(at, 1 + pick(12)),
        () => bytes.splice(at, 0, ...insert),
        () => bytes.length = at,
      ][pick(4)]();
    }
    try {
      read(new Uint8Array(bytes));
      outcomes.add("read");
    } catch (error) {
      if (!(error instanceof InputError)) {
        throw new Error(`round ${round}: ${JSON.stringify(String.fromCharCode(...bytes))}`, { cause: error });
      }
      outcomes.add("refused");
    }
  }
  assert(outcomes.size === 2, `only ever ${[...outcomes]}`);
}

const units = (text) => Array.from({ length: text.length }, (_, at) => text.charCodeAt(at));

/** One text as editors save it. */
export function encodings(text) {
  const utf8 = (value) => new TextEncoder().encode(value);
  return {
    "a byte-order mark": utf8(`\ufeff${text}`),
    "UTF-16 LE": new Uint8Array(units(`\ufeff${text}`).flatMap((unit) => [unit & 255, unit >> 8])),
    "UTF-16 BE with no mark": new Uint8Array(units(text).flatMap((unit) => [unit >> 8, unit & 255])),
    "Windows-1252": new Uint8Array(units(text)),
    "CRLF": utf8(text.replaceAll("\n", "\r\n")),
    "CR": utf8(text.replaceAll("\n", "\r")),
    "blank lines and stray spaces": utf8(`\n  ${text.replaceAll("\n", " \t\n\n ")}`),
    "no last line ending": utf8(text.trimEnd()),
  };
}
