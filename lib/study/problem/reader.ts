// From the bytes of a problem file to its data.

import { parse as parseJsonc } from "@std/jsonc";
import { parse as parseLeniently } from "@std/toml";
import { parse as parseToml, TomlError } from "smol-toml";
import { InputError, show } from "../../checks.ts";
import { decodeText } from "../../formats/bytes.ts";
import { isNpy } from "../../formats/npy.ts";
import { isOvf } from "../../formats/ovf_reader.ts";
import { isTable } from "./keys.ts";
import type { ProblemData } from "./problem.ts";
import { checkStructure, MAX_NESTING, MAX_TOKENS } from "./repeated_keys.ts";

/** JSON may carry a state in base64. */
export const MAX_JSON_BYTES = 48 * 2 ** 20;
const MAX_TOML_BYTES = 2 ** 20;
const HINTS: [RegExp, string][] = [
  [/[“”‘’„]/, "use straight quotes"],
  [/[=:]\s*[+-]?\d+,\d/, "write decimals with a point, not a comma"],
  [
    /[=:[,]\s*[+-]?[\d.]+(e[+-]?\d+)?\s*[a-df-zµÅ]|[=:]\s*[\d.]+\s*eV/i,
    `put a quantity and its unit in quotes, as in "5.88 meV"`,
  ],
  [/[=:]\s*(True|False|TRUE|FALSE)/, "write true and false in lower case"],
  [/"[^"]*\\[^"]*"/, "a backslash starts an escape, so write a path with /"],
  [/[=:[,]\s*-?\.\d/, "write a 0 before the point"],
  [/[=:]\s*[a-z]/i, "put text in quotes"],
];

function syntaxError(text: string, number: number, syntax: string, reason: string): InputError {
  if (!number) return new InputError(`it is not valid ${syntax}: ${reason}`);
  const line = (text.split("\n")[number - 1] ?? "").trim().slice(0, 200);
  const hint = HINTS.find(([pattern]) => pattern.test(line))?.[1];
  return new InputError(`line ${number}: ${show(line)} is not valid ${syntax}; ${hint ?? reason}`);
}

function readJson(text: string): unknown {
  checkStructure(text, "json");
  try {
    // The built-in parser is much the faster on a large state, but knows no comments.
    return JSON.parse(text);
  } catch { /* The second parser gives the reason. */ }
  try {
    return parseJsonc(text);
  } catch (error) {
    const { message } = error as Error;
    const position = message.match(/at position (\d+)/)?.[1];
    const line = position ? text.slice(0, Number(position)).split("\n").length : 0;
    throw syntaxError(text, line, "JSON", message.replace(/Cannot parse JSONC: | in JSONC.*/g, "").slice(0, 120));
  }
}

/** Plain objects and numbers, within the limits. */
function withinLimits(data: unknown): unknown {
  let parts = 0;
  const copy = (value: unknown, depth: number): unknown => {
    if (++parts > MAX_TOKENS / 2) {
      throw new InputError(`the problem has over ${MAX_TOKENS / 2} values, which is the limit`);
    }
    if (typeof value === "bigint") return Number(value);
    if (typeof value !== "object" || value instanceof Date) return value;
    if (depth > 2 * MAX_NESTING) {
      throw new InputError(`the problem is nested over ${2 * MAX_NESTING} deep, which is the limit`);
    }
    if (Array.isArray(value)) return value.map((item) => copy(item, depth + 1));
    return Object.fromEntries(
      Object.entries(value!).map(([key, item]) => {
        if (key in Object.prototype) throw new InputError(`there is no key ${show(key)}`);
        return [key, copy(item, depth + 1)];
      }),
    );
  };
  return copy(data, 0);
}

/** Files of format version 1 may bend TOML, as with two keys on one line, and so a lenient parser has a second try. */
function readToml(text: string): unknown {
  try {
    return withinLimits(parseToml(text, { integersAsBigInt: "asNeeded", maxDepth: 2 * MAX_NESTING }));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.split("\n")[0].replace(/^Invalid TOML document: /, "");
    checkStructure(text, "toml");
    try {
      return parseLeniently(text);
    } catch {
      throw syntaxError(text, error.line, "TOML", reason);
    }
  }
}

/** The data of a TOML or JSON problem. Its first character tells which it is. */
export function parseProblem(bytes: Uint8Array): ProblemData {
  if (isOvf(bytes) || isNpy(bytes)) {
    throw new InputError(
      `this is a state in ${
        isNpy(bytes) ? "NPY" : "OVF"
      }, not a problem; name it in a problem's [initial], with type = "file"`,
    );
  }
  const json = /^\s*[{/]/.test(decodeText(bytes.subarray(0, 1024))), limit = json ? MAX_JSON_BYTES : MAX_TOML_BYTES;
  if (bytes.length > limit) {
    throw new InputError(
      `it has ${bytes.length} bytes; the limit for ${json ? "JSON" : "TOML"} is ${limit / 2 ** 20} MiB`,
    );
  }
  // Word processors and web pages put in spaces that do not break, and some that have no width.
  const text = decodeText(bytes).replace(/[\u00a0\u202f]/g, " ").replace(/[\u200b\ufeff]/g, "").replace(/\p{Cc}$/u, "");
  if (text.includes("\0")) throw new InputError("it is not text; give a problem in TOML or JSON");
  if (!text.trim()) throw new InputError("it is empty; `spinfall init` writes a problem to start from");
  const data = json ? readJson(text) : readToml(text);
  if (!isTable(data)) throw new InputError(`it holds ${show(data)}; a problem is a table of keys`);
  return data;
}

/** A value typed on the command line or in a form: as TOML or JSON would read it, or else as text. */
export function parseValue(text: string): unknown {
  const trimmed = text.trim();
  if (!/^(["'[{]|true$|false$)/.test(trimmed)) {
    return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(trimmed) ? Number(trimmed) : trimmed;
  }
  try {
    return /^[[{][^=]*":/.test(trimmed) ? readJson(trimmed) : (readToml(`value = ${trimmed}`) as ProblemData).value;
  } catch (error) {
    // A list may leave out its quotes: [0 T, 0 T, 2 T].
    if (/^\[[^[\]{}]*\]$/.test(trimmed)) return trimmed.slice(1, -1).split(",").map(parseValue);
    throw error;
  }
}
