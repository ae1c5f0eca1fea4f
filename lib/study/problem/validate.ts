import * as v from "valibot";
import { InputError, listOf, show, suggest } from "../../checks.ts";
import {
  type Bound,
  dimensionIn,
  isName,
  isTable,
  type Keys,
  matchName,
  type Scope,
  scopeOf,
  type Type,
  type Variant,
} from "./keys.ts";
import { formatPath, type Path } from "./paths.ts";
import { failAt, ProblemError } from "./problem.ts";
import { hasCrystalFile } from "./schema/meshes.ts";
import { variationKeys, variationOf } from "./schema/varying.ts";
import { PROBLEM, type Problem, PROBLEM_VERSION } from "./schema/root.ts";
import { checkNoComma, parseQuantity, splitQuantity } from "./units.ts";

type Schema = v.GenericSchema;

function wrong(value: unknown, wanted: string): never {
  throw new InputError(`found ${show(value)}; give ${wanted}`);
}

/** A schema from a reader that throws on what it cannot use. */
function leaf(read: (value: unknown) => unknown): Schema {
  return v.pipe(
    v.unknown(),
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      try {
        return read(dataset.value);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        addIssue({ message: error.message });
        return NEVER;
      }
    }),
  );
}

const refusing = (wanted: string) => leaf((value) => wrong(value, wanted));

function bounded(number: number, bound: Bound | undefined, given: unknown): number {
  if (bound === "positive" && !(number > 0)) wrong(given, "a value above 0");
  if (bound === "nonNegative" && number < 0) wrong(given, "0 or more");
  return number;
}

function readNumber(value: unknown, wanted: string): number {
  checkNoComma(value);
  const parts = typeof value === "string" ? splitQuantity(value) : undefined,
    number = parts?.unit === "" ? parts.number : value;
  return Number.isFinite(number) ? number as number : wrong(value, parts?.unit ? `${wanted} with no unit` : wanted);
}

function readName(value: unknown, names: readonly string[]): string {
  const name = matchName(value, names);
  if (name) return name;
  throw new InputError(
    `found ${show(value)}; ${typeof value === "string" ? suggest(value, names) : `use ${listOf(names)}`}`,
  );
}

function tableSchema(keys: Keys, scope: Scope, tag?: [string, Schema]): Schema {
  const entries: Record<string, Schema> = tag ? { [tag[0]]: tag[1] } : {};
  for (const [name, key] of Object.entries(keys)) {
    if (key.model && key.model !== scope.model) continue;
    entries[name] = key.required ? schemaOf(key.type, scope) : v.optional(schemaOf(key.type, scope));
  }
  const table = v.strictObject(entries, ({ expected, path }) => {
    const name = String(path?.at(-1)?.key),
      twin = Object.keys(keys).find((other) => keys[other].model && keys[other].model !== keys[name]?.model);
    if (expected !== "never") return `it is missing. ${keys[name].help}`;
    if (!Object.hasOwn(keys, name)) return `there is no such key; ${suggest(name, Object.keys(entries))}`;
    return `it is for the ${keys[name].model} model, but the material is ${scope.model}; give ${twin} alone`;
  });
  return v.lazy((value) => isTable(value) ? table : refusing("a table"));
}

function variantSchema({ tag, options }: Variant, scope: Scope): Schema {
  const names = Object.keys(options), tagSchema = leaf((value) => readName(value, names));
  return v.lazy((value) => {
    if (!isTable(value)) return refusing(`a table such as { ${tag} = "${names[0]}", … }`);
    const name = matchName(value[tag], names);
    return name
      ? tableSchema(options[name].keys, scope, [tag, tagSchema])
      : v.object({ [tag]: tagSchema }, `it is missing; use ${listOf(names)}`);
  });
}

function listSchema({ item, min, max, single }: Extract<Type, { kind: "list" }>, scope: Scope): Schema {
  const each = schemaOf(item, scope), wanted = `a list of ${min === max ? min : `${min} to ${max}`} items`;
  return v.lazy((value) => {
    if (!Array.isArray(value)) return single ? each : refusing(wanted);
    if (value.length >= min && value.length <= max) return v.array(each);
    return refusing(
      value.length > max && item.kind === "number" ? `${wanted}, with decimal points and not commas` : wanted,
    );
  });
}

function varyingSchema(value: unknown, type: Type, scope: Scope): Schema {
  if (!isTable(value)) return schemaOf({ ...type, varies: undefined }, scope);
  const variation = variationOf(value, type, scope);
  const table = tableSchema(variationKeys(variation, type, scope.regions), scope);
  return variation === "byRegion" ? v.pipe(table, v.transform((byRegion) => ({ byRegion }))) : table;
}

function readText(value: unknown, type: Extract<Type, { kind: "text" }>): string {
  if (typeof value !== "string" || value.length > type.longest) {
    wrong(value, `text of at most ${type.longest} characters`);
  }
  if (type.isName && !isName(value.trim())) {
    wrong(
      value,
      "a name of letters, digits and _ that starts with a letter, and is no word of the format such as shape or mean",
    );
  }
  return value.trim();
}

function schemaOf(type: Type, scope: Scope): Schema {
  if (type.varies) return v.lazy((value) => varyingSchema(value, type, scope));
  switch (type.kind) {
    case "quantity":
      return leaf((value) =>
        bounded(parseQuantity(value, dimensionIn(scope.model, type.dimension)), type.bound, value)
      );
    case "number":
      return leaf((value) => bounded(readNumber(value, "a number"), type.bound, value));
    case "integer": {
      const { min, max = Number.MAX_SAFE_INTEGER } = type,
        wanted = `a whole number ${type.max ? `from ${min} to ${max}` : `of at least ${min}`}`;
      return leaf((value) => {
        const number = readNumber(value, wanted);
        return Number.isInteger(number) && number >= min && number <= max ? number : wrong(value, wanted);
      });
    }
    case "flag":
      return leaf((value) => typeof value === "boolean" ? value : wrong(value, "true or false, without quotes"));
    case "text":
      return leaf((value) => readText(value, type));
    case "choice":
      return leaf((value) => readName(value, type.choices));
    case "list":
      return listSchema(type, scope);
    case "table":
      return tableSchema(type.keys, scope);
    case "variant":
      return variantSchema(type, scope);
    case "sweep":
      return leaf((value) => isTable(value) ? value : wrong(value, "a table from paths to their values"));
  }
}

/** A crystal's file gives these keys. Until it is read, they count as there. */
function withStandIns(data: unknown): unknown {
  if (!isTable(data) || !hasCrystalFile(data)) return data;
  if (scopeOf(data).model === "micromagnetic") failAt("material.Ms", "the mesh's file describes atoms; take it out");
  const { material = {} } = data;
  return {
    interactions: [],
    initial: { type: "random" },
    ...data,
    material: isTable(material) ? { muS: "1 muB", ...material } : material,
  };
}

/** Checks a problem against the schema, and reads its quantities. */
export function validateProblem(data: unknown): Problem {
  if (isTable(data) && Number(data.version) > PROBLEM_VERSION) {
    failAt(
      "version",
      `found ${show(data.version)}, but this Spinfall reads up to version ${PROBLEM_VERSION}; upgrade it`,
    );
  }
  const result = v.safeParse(tableSchema(PROBLEM, scopeOf(data)), withStandIns(data));
  if (result.success) return result.output as Problem;
  // A misspelt key is also a missing one, and the spelling is the cause.
  const issues = result.issues.toSorted((a, b) => Number(b.expected === "never") - Number(a.expected === "never"));
  throw new ProblemError(
    issues.map(({ path = [], message }) => ({ path: formatPath(path.map(({ key }) => key) as Path), message })),
  );
}
