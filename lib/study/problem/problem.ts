import { InputError } from "../../checks.ts";
import { rewording } from "../errors.ts";

/** A problem as its file gives it: tables, lists, and quantities as text with their units. */
export type ProblemData = Record<string, unknown>;

/** A table that the schema has checked, with its quantities as numbers. Its keys are the library's option names. */
// deno-lint-ignore no-explicit-any
export type Checked = Record<string, any>;

/** A checked problem. */
export interface Problem {
  name?: string;
  observe?: ("skyrmion" | "charge")[];
  mesh: Checked;
  material: Checked;
  interactions: Checked[];
  initial: Checked;
  stages: Checked[];
  independentNoise?: boolean;
  sweep?: Record<string, unknown>;
}

export interface Issue {
  /** Such as `interactions[0].J`, or empty for the whole problem. */
  path: string;
  message: string;
}

/** What is wrong with a problem. Its message is that of the first issue. */
export class ProblemError extends InputError {
  constructor(readonly issues: Issue[]) {
    super(issues[0].path ? `${issues[0].path}: ${issues[0].message}` : issues[0].message);
  }
}

export function failAt(path: string, message: string): never {
  throw new ProblemError([{ path, message }]);
}

function located(path: string, error: unknown): unknown {
  return error instanceof InputError && !(error instanceof ProblemError)
    ? new ProblemError([{ path, message: error.message }])
    : error;
}

/** Does some work, and blames a key of the problem for any input that it refuses. */
export function atKey<T>(path: string, work: () => T): T {
  return rewording(work, (error) => located(path, error));
}

/** Whether a stage draws noise. */
export function isThermal({ temperature = 0 }: Checked): boolean {
  return typeof temperature === "number" ? temperature > 0 : temperature.inside > 0 || temperature.outside > 0;
}
