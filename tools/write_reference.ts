// Writes docs/problem-reference.md from the schema. With `--check`, fails if the page is out of date.

import type { Key, Keys, Type, Variant } from "../lib/study/problem/keys.ts";
import { variationKeys } from "../lib/study/problem/schema/varying.ts";
import { PROBLEM } from "../lib/study/problem/schema/root.ts";
import { type Dimension, DIMENSIONS, unitsOf } from "../lib/study/problem/units.ts";
import { writeGenerated } from "./generated.ts";

/** Sections by title, in the order in which they are first linked to. */
const sections = new Map<string, Variant | Keys>([["Top level", PROBLEM]]);

const code = (text: string) => `\`${text}\``;
const isVariant = (section: Variant | Keys): section is Variant => section.kind === "variant";

function link(title: string, section: Variant | Keys): string {
  if (!sections.has(title)) sections.set(title, section);
  const isTaken = String(Object.keys(sections.get(title)!)) !== String(Object.keys(section));
  if (isTaken) return link(`${title} with ${Object.keys(section).at(-1)}`, section);
  return `[${title[0].toLowerCase() + title.slice(1)}](#${title.toLowerCase().replaceAll(" ", "-")})`;
}

function describeValue(type: Extract<Type, { kind: "quantity" | "number" }>): string {
  const dimension = type.kind === "quantity" ? type.dimension : undefined;
  const name = dimension === undefined
    ? "a number"
    : typeof dimension === "string"
    ? DIMENSIONS[dimension].name
    : `${DIMENSIONS[dimension.atomistic].name} (atoms) or ${DIMENSIONS[dimension.micromagnetic].name} (cells)`;
  const bound = type.bound ? { positive: " > 0", nonNegative: " ≥ 0" }[type.bound] : "";
  return name + bound;
}

function describe(type: Type, name: string): string {
  if (type.varies) return `${describe({ ...type, varies: undefined }, name)}; it [may vary](#values-that-vary)`;
  switch (type.kind) {
    case "quantity":
    case "number":
      return describeValue(type);
    case "integer":
      if (type.min === type.max) return String(type.min);
      return `a whole number from ${type.min}${type.max === undefined ? "" : ` to ${type.max}`}`;
    case "flag":
      return "true or false";
    case "text":
      return type.isName ? "a name" : "text";
    case "choice":
      return type.choices.map(code).join(" or ");
    case "list": {
      const count = type.min === type.max ? type.min : `${type.min} to ${type.max}`;
      return `${type.single ? "one, or " : ""}a list of ${count}: ${describe(type.item, name)}`;
    }
    case "table":
      return `see ${link(name[0].toUpperCase() + name.slice(1), type.keys)}`;
    case "variant":
      return `see ${link(type.title, type)}`;
    case "sweep":
      return "see [sweeps](sweeps.md)";
  }
}

function table(keys: Keys, describeKey = (name: string, key: Key) => describe(key.type, name)): string {
  const rows = Object.entries(keys).map(([name, key]) => {
    const meaning = key.help + (key.model ? ` In the ${key.model} model only.` : "");
    return [code(name), describeKey(name, key), key.required ? "required" : key.otherwise ?? "", meaning];
  });
  return markdownTable(["Key", "Value", "Default", "Meaning"], rows);
}

function markdownTable(head: string[], rows: string[][]): string {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

const parts = [
  "<!-- deno-fmt-ignore-file -->\n<!-- Generated from lib/study/problem/schema/ by `deno task reference`. -->",
  "# Problem reference",
  "Every key of a [problem file](problem-files.md). Directions are lists of three numbers, of any length.",
];
for (const [title, section] of sections) {
  parts.push(`## ${title}`);
  if (!isVariant(section)) parts.push(table(section));
  else {
    for (const [name, { help, keys }] of Object.entries(section.options)) {
      parts.push(
        `### ${code(`${section.tag} = "${name}"`)}`,
        help,
        ...Object.keys(keys).length > 0 ? [table(keys)] : [],
      );
    }
  }
}
const VARIATIONS = [
  ["By shape", variationKeys("byShape", { kind: "number" }, [])],
  ["By region", variationKeys("byRegion", { kind: "number" }, ["NAME"])],
  ["By atom", variationKeys("byAtom", { kind: "number" }, [])],
  ["By grain, for a constant", variationKeys("byGrain", { kind: "number", varies: "size" }, [])],
  ["By grain, for a direction or axes", variationKeys("byGrain", { kind: "number", varies: "direction" }, [])],
] as const;
parts.push(
  "## Values that vary",
  "One of these tables stands in place of the value. A region's value may itself vary.",
);
for (const [title, keys] of VARIATIONS) {
  const own = ["shape", "spread", "about"];
  parts.push(
    `### ${title}`,
    table(
      keys,
      (name, key) =>
        own.includes(name)
          ? describe(key.type, name)
          : `${name === "byAtom" ? "a list of " : ""}what the table replaces`,
    ),
  );
}
const units = (Object.keys(DIMENSIONS) as Dimension[])
  .map((dimension) => [DIMENSIONS[dimension].name, unitsOf(dimension).map(code).join(", ")]);
parts.push("## Units", markdownTable(["Quantity", "Units"], units));

writeGenerated("docs/problem-reference.md", parts.join("\n\n") + "\n", "reference");
