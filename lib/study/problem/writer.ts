// A problem as TOML, with the schema's help as comments.

import { oneLine } from "../../formats/bytes.ts";
import { isTable, type Keys, matchName, type Type } from "./keys.ts";
import type { ProblemData } from "./problem.ts";
import { PROBLEM } from "./schema/root.ts";

const keyText = (key: string) => /^\w+$/.test(key) ? key : JSON.stringify(key);

/** A value as it is written in TOML, on one line. */
export function inlineToml(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inlineToml).join(", ")}]`;
  if (!isTable(value)) return JSON.stringify(value);
  return `{ ${Object.entries(value).map(([key, item]) => `${keyText(key)} = ${inlineToml(item)}`).join(", ")} }`;
}

function body(table: ProblemData, type: Type | undefined): string[] {
  const option = type?.kind === "variant"
    ? type.options[matchName(table[type.tag], Object.keys(type.options)) ?? ""]
    : undefined;
  const keys: Keys = option?.keys ?? (type?.kind === "table" ? type.keys : {});
  return Object.entries(table).map(([name, value]) => {
    const isLong = Array.isArray(value) && value.length > 3 && value.every((item) => typeof item === "object");
    const text = isLong ? `[\n${value.map((item) => `  ${inlineToml(item)},\n`).join("")}]` : inlineToml(value);
    const line = `${keyText(name)} = ${text}`;
    const help = type?.kind === "variant" && name === type.tag ? option?.help : keys[name]?.help;
    return !help ? line : line.length > 40 ? `# ${help}\n${line}` : `${line.padEnd(40)} # ${help}`;
  });
}

export function problemToToml(problem: ProblemData, comment = ""): string {
  const keys: Keys = PROBLEM;
  const isSection = (value: unknown) =>
    isTable(value) || (Array.isArray(value) && value.length > 0 && value.every(isTable));
  const entries = Object.entries(problem), top = Object.fromEntries(entries.filter(([, value]) => !isSection(value)));
  const sections = entries.filter(([, value]) => isSection(value)).flatMap(([name, value]) => {
    const type = keys[name]?.type;
    if (isTable(value)) return [[`[${keyText(name)}]`, ...body(value, type)]];
    return (value as ProblemData[]).map((
      item,
    ) => [`[[${keyText(name)}]]`, ...body(item, type?.kind === "list" ? type.item : undefined)]);
  });
  const opening = comment ? [[`# ${oneLine(comment)}`, "# Every key is described in docs/problem-reference.md."]] : [];
  return [...opening, body(top, { kind: "table", keys: PROBLEM }), ...sections].map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}
