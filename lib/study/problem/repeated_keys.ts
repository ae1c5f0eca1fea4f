// For JSON, and for the lenient TOML parser: both keep one of two equal keys in silence, and nest without end.

import { InputError, show } from "../../checks.ts";

export const MAX_NESTING = 16;
export const MAX_TOKENS = 500_000;

const TEXT = String.raw`"""[^]*?"""|'''[^]*?'''|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\n]*'`;
const TOKENS = {
  toml: new RegExp(String.raw`${TEXT}|#.*|[^\s"'#[\]{}=,]+|[^ \t]`, "g"),
  json: new RegExp(String.raw`${TEXT}|//.*|/\*[^]*?(?:\*/|$)|[^\s"'/[\]{}:,]+|[^ \t]`, "g"),
};

export function checkStructure(text: string, syntax: "toml" | "json"): void {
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
      : (syntax === "toml" && !fresh && !/\.$/.test(words) && !/^\./.test(token) ? "" : words) +
        token.slice(0, 300).replace(/^["']|["']$|\n/g, "");
    if (fresh) line++;
  }
}
