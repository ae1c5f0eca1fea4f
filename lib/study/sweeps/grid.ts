// The points of a problem's [sweep] table.

import { InputError, show } from "../../checks.ts";
import { isTable } from "../problem/keys.ts";
import { formatPath, parsePath, type Path, withValue } from "../problem/paths.ts";
import { atKey, failAt, type ProblemData, ProblemError } from "../problem/problem.ts";
import { checkNoComma, type Dimension, DIMENSIONS, factorOf, splitQuantity } from "../problem/units.ts";
import { validateProblem } from "../problem/validate.ts";
import { seedOf } from "../stages/kinds.ts";
import { inlineToml } from "../problem/writer.ts";

const MAX_POINTS = 100_000;

export interface Parameter {
  name: string;
  path: Path;
  /** As they go into the problem. */
  values: unknown[];
  /** As they go into a table: numbers in one `unit` where that can be done, and otherwise text. */
  cells: (number | string)[];
  unit: string;
}

/** Some quantities or numbers in the unit of the first, or undefined if they are not all of one kind. */
function inOneUnit(values: unknown[]): { numbers: number[]; unit: string } | undefined {
  const parts = values.map((value) =>
    typeof value === "string" || typeof value === "number" ? splitQuantity(String(value)) : undefined
  );
  if (!parts.every((part) => part !== undefined)) return undefined;
  // A bare 0 is of any kind.
  const { unit } = parts.find((part) => part.unit !== "") ?? parts[0];
  for (const part of parts) if (part.number === 0) part.unit ||= unit;
  if (unit === "") {
    return parts.every((part) => part.unit === "") ? { numbers: parts.map(({ number }) => number), unit } : undefined;
  }
  const dimension = (Object.keys(DIMENSIONS) as Dimension[]).find((each) =>
    parts.every((part) => factorOf(part.unit, each))
  );
  return dimension &&
    {
      unit,
      numbers: parts.map((part) => tidy(part.number * factorOf(part.unit, dimension)! / factorOf(unit, dimension)!)),
    };
}

const tidy = (value: number) => Number(value.toPrecision(14));

function valuesOf(given: unknown): unknown[] {
  if (Array.isArray(given) && given.length > 0) return given;
  if (!isTable(given) || Object.keys(given).sort().join() !== "count,from,to") {
    throw new InputError(`found ${show(given)}; give a list of values or { from, to, count }, under a path in quotes`);
  }
  const { from, to } = given, count = given.count as number, ends = inOneUnit([from, to]);
  if (!Number.isInteger(count) || count < 2 || count > MAX_POINTS) {
    throw new InputError(`count is ${show(count)}; give a whole number from 2 to ${MAX_POINTS}`);
  }
  checkNoComma(from), checkNoComma(to);
  if (!ends) {
    throw new InputError(
      `from is ${show(from)} and to is ${show(to)}; give two numbers, or two quantities of one kind`,
    );
  }
  const [first, last] = ends.numbers;
  return Array.from({ length: count }, (_, at) => tidy((first * (count - 1 - at) + last * at) / (count - 1)))
    .map((number) => ends.unit ? `${number} ${ends.unit}` : number);
}

/** The problem with the point's number in the upper bits of each seed, so that its folder repeats it alone. */
function withOwnSeeds(data: ProblemData, point: number): ProblemData {
  try {
    return validateProblem(data).stages.reduce((seeded: ProblemData, stage, index) => {
      const seed = seedOf(stage);
      if (seed === undefined) return seeded;
      return withValue(seeded, ["stages", index, "seed"], Number((BigInt(seed) + (BigInt(point) << 32n)) % 2n ** 53n));
    }, data);
  } catch (error) {
    // The point's own run reports what is wrong with it.
    if (error instanceof ProblemError) return data;
    throw error;
  }
}

/** All combinations of the parameters' values. The last parameter changes fastest. */
export class SweepGrid {
  readonly parameters: Parameter[];
  readonly size: number;
  readonly #problem: ProblemData;
  readonly #independentNoise: boolean | undefined;

  constructor(data: ProblemData) {
    const { sweep, independentNoise, ...problem } = data;
    if (!isTable(sweep) || Object.keys(sweep).length === 0) {
      failAt("sweep", `it is missing; add a [sweep] table with a line such as "interactions[3].B[2]" = ["1 T", "2 T"]`);
    }
    if (independentNoise !== undefined && typeof independentNoise !== "boolean") {
      failAt("independentNoise", `found ${show(independentNoise)}; give true or false, without quotes`);
    }
    this.#problem = problem;
    this.#independentNoise = independentNoise;
    this.parameters = Object.entries(sweep).map(([key, given]) =>
      atKey(`sweep.${show(key)}`, () => {
        const path = parsePath(key), values = valuesOf(given), numeric = inOneUnit(values);
        withValue(problem, path, values[0]);
        const cells = numeric?.numbers ?? values.map((value) => typeof value === "string" ? value : inlineToml(value));
        return { name: formatPath(path), path, values, cells, unit: numeric?.unit ?? "" };
      })
    );
    for (const { name, path } of this.parameters) {
      const other = this.parameters.find((other) =>
        other.path !== path && path.every((part, at) => other.path[at] === part)
      );
      if (other) failAt("sweep", `${name} and ${other.name} set the same value; keep one`);
    }
    this.size = this.parameters.reduce((product, { values }) => product * values.length, 1);
    if (this.size > MAX_POINTS) failAt("sweep", `it has ${this.size} points; the limit is ${MAX_POINTS}`);
  }

  /** Which value of each parameter a point has. */
  indicesOf(point: number): number[] {
    let stride = this.size;
    return this.parameters.map(({ values }) => Math.floor(point / (stride /= values.length)) % values.length);
  }

  problemAt(point: number): ProblemData {
    const data = this.#withValues(this.indicesOf(point));
    return this.#independentNoise ? withOwnSeeds(data, point) : data;
  }

  /**
   * Refuses a sweep that no point could run, as with a misspelt path. A value that is wrong among good ones only fails
   * its own points, and gives a warning. Also returns a point whose problem is valid.
   */
  check(): { warnings: string[]; valid: ProblemData } {
    const chosen = this.parameters.map(() => 0), warnings: string[] = [];
    const issuesWith = (axis: number, index: number) => {
      try {
        validateProblem(this.#withValues(chosen.with(axis, index)));
        return [];
      } catch (error) {
        if (!(error instanceof ProblemError)) throw error;
        return error.issues.filter(({ path }) => path.startsWith(this.parameters[axis].name));
      }
    };
    this.parameters.forEach(({ values }, axis) => {
      const issues = values.slice(0, 1000).map((_, index) => issuesWith(axis, index)[0]), wrong = issues.find(Boolean);
      chosen[axis] = Math.max(0, issues.findIndex((issue) => !issue));
      if (wrong) warnings.push(`Some points will fail: ${wrong.path}: ${wrong.message}`);
    });
    const valid = this.#withValues(chosen);
    const thermal = validateProblem(valid).stages.some((stage) => seedOf(stage) !== undefined);
    const seedsSwept = this.parameters.some(({ path }) => path.at(-1) === "seed" && path[0] === "stages");
    if (thermal && !seedsSwept && this.#independentNoise === undefined) {
      warnings.push(
        "All points get the same thermal noise; set independentNoise to true, or to false if that is meant",
      );
    }
    return { warnings, valid };
  }

  #withValues(indices: number[]): ProblemData {
    return this.parameters.reduce(
      (data, { path, values }, axis) => withValue(data, path, values[indices[axis]]),
      this.#problem,
    );
  }
}
