// From the bytes of a problem file to its data.

import { parse as parseJsonc } from "@std/jsonc";
import { parse as parseToml } from "@std/toml";
import { InputError, show } from "../../checks.ts";
import { decodeText } from "../../formats/bytes.ts";
import { isNpy } from "../../formats/npy.ts";
import { isOvf } from "../../formats/ovf_reader.ts";
import { isTable } from "./keys.ts";
import type { ProblemData } from "./problem.ts";

/** JSON may carry a state in base64. */
export const MAX_JSON_BYTES = 48 * 2 ** 20;
const MAX_TOML_BYTES = 2 ** 20;
const MAX_NESTING = 16;
const MAX_TOKENS = 500_000;

const TEXT = String.raw`"""[^]*?"""|'''[^]*?'''|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\n]*'`;
const TOKENS = {
  toml: new RegExp(String.raw`${TEXT}|#.*|[^\s"'#[\]{}=,]+|[^ \t]`, "g"),
  json: new RegExp(String.raw`${TEXT}|//.*|/\*[^]*?(?:\*/|$)|[^\s"'/[\]{}:,]+|[^ \t]`, "g"),
};

/** Refuses what the parsers would let through: a key given twice, of which they keep one, and nesting without end. */
function checkStructure(text: string, syntax: "toml" | "json"): void {
  const scopes = [new Set<string>()], headers = new Set<string>();
  let line = 1, words = "", header: string | undefined, fresh = true, count = 0;
  const fail = (reason: string): never => {
    throw new InputError(`line ${line}: ${reason}`);
  };
  const note = (seen: Set<string>, key: string) => {
    if (seen.has(key)) fail(`${show(key)} is given twice; keep one`);
    if (key.split(".").length > MAX_NESTING) fail(`the key is nested over ${MAX_NESTING} deep, which is the limit`);
    if (key.split(".").some((part) => part in Object.prototype)) fail(`there is no key ${show(key)}`);
    seen.add(key);
  };
  for (const [token] of text.matchAll(TOKENS[syntax])) {
    if (++count > MAX_TOKENS) fail(`the problem has over ${MAX_TOKENS} parts, which is the limit`);
    if (/^(#|\/[/*])/.test(token)) continue;
    if (token === "[" && syntax === "toml" && fresh && scopes.length === 1) header = "";
    fresh = token === "\n";
    if (token === "[" || token === "{") scopes.push(new Set());
    if (scopes.length > MAX_NESTING) fail(`the problem is nested over ${MAX_NESTING} deep, which is the limit`);
    if (token === "]" && header === "") {
      header = words, scopes[0] = new Set();
      // A new item of a list of tables may have again the tables that the last one had.
      if (scopes.length > 2) {
        headers.forEach((name) => (name === header || name.startsWith(`${header}.`)) && headers.delete(name));
      }
      note(headers, header);
    }
    if ((token === "]" || token === "}") && scopes.length > 1) scopes.pop();
    if (token === (syntax === "toml" ? "=" : ":")) note(scopes[scopes.length - 1], words);
    words = /^[[\]{}=:,]$/.test(token) || (fresh && syntax === "toml")
      ? ""
      : words + token.slice(0, 300).replace(/^["']|["']$|\n/g, "");
    if (fresh) line++;
  }
}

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

function syntaxError(error: Error, text: string, syntax: string): InputError {
  const position = error.message.match(/at position (\d+)/)?.[1], lines = text.split("\n");
  const reported = position
    ? text.slice(0, Number(position)).split("\n").length
    : Number(error.message.match(/line (\d+)/)?.[1]);
  const reason = error.message.replace(
    /(Parse error on line \d+, column \d+|Cannot parse (JSONC|the TOML)): | in JSONC.*/g,
    "",
  ).slice(0, 120);
  if (!reported) return new InputError(`it is not valid ${syntax}: ${reason}`);
  const line = (lines[reported - 1] ?? "").trim().slice(0, 200),
    hint = HINTS.find(([pattern]) => pattern.test(line))?.[1];
  return new InputError(`line ${reported}: ${show(line)} is not valid ${syntax}; ${hint ?? reason}`);
}

function parse(text: string, syntax: "toml" | "json"): unknown {
  checkStructure(text, syntax);
  try {
    // The built-in parser is much the faster on a large state, but knows no comments.
    if (syntax === "json") return JSON.parse(text);
  } catch { /* The second parser gives the reason. */ }
  try {
    return syntax === "json" ? parseJsonc(text) : parseToml(text);
  } catch (error) {
    throw syntaxError(error as Error, text, syntax.toUpperCase());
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
  const data = parse(text, json ? "json" : "toml");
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
    return /^[[{][^=]*":/.test(trimmed)
      ? parse(trimmed, "json")
      : (parse(`value = ${trimmed}`, "toml") as ProblemData).value;
  } catch (error) {
    // A list may leave out its quotes: [0 T, 0 T, 2 T].
    if (/^\[[^[\]{}]*\]$/.test(trimmed)) return trimmed.slice(1, -1).split(",").map(parseValue);
    throw error;
  }
}
