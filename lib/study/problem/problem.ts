import { InputError } from "../../checks.ts";
import { rewording } from "../errors.ts";

/** A problem as its file gives it: tables, lists, and quantities as text with their units. */
export type ProblemData = Record<string, unknown>;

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

/** A problem, with the folder from which its paths count. */
export interface ProblemSource {
  data: ProblemData;
  base: string;
}
