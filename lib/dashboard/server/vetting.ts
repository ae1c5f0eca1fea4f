// What the dashboard refuses to run.

import { formatPath } from "../../study/problem/paths.ts";
import { failAt, type ProblemData, ProblemError } from "../../study/problem/problem.ts";
import { hasCrystalFile, sitesOf } from "../../study/problem/schema/meshes.ts";
import { validateProblem } from "../../study/problem/validate.ts";
import { filesOf, inputsOf } from "../../study/runs/inputs.ts";
import { SweepGrid } from "../../study/sweeps/grid.ts";

const MAX_SITES = 2 ** 22;
const MAX_POINTS = 2500;

/** Refuses a problem that is not valid, or that names a file. Gives its number of sites. */
export function sitesOfSent(data: ProblemData): number {
  const problem = validateProblem(data);
  if (problem.sweep) failAt("sweep", "run a sweep with `spinfall sweep`, or from the form");
  const named = filesOf(problem).find(({ file }) => file.path !== undefined);
  if (named) failAt(formatPath([...named.path, "path"]), "a request cannot name a file on the server; upload the file");
  return sitesOf((hasCrystalFile(problem) ? inputsOf({ data, base: "." }).problem : problem).mesh);
}

/** The same, and refuses one that is too large. */
export function vetRun(data: ProblemData): number {
  const sites = sitesOfSent(data);
  if (sites <= MAX_SITES) return sites;
  return failAt("mesh", `it has ${sites} sites, and the dashboard's limit is ${MAX_SITES}; use \`spinfall run\``);
}

/** Gives a point whose problem is valid. Any point may be the one that names a file, so all are looked at. */
export function vetSweep(data: ProblemData): ProblemData {
  const grid = new SweepGrid(data);
  if (grid.size > MAX_POINTS) {
    failAt("sweep", `it has ${grid.size} points, and the dashboard's limit is ${MAX_POINTS}; use \`spinfall sweep\``);
  }
  const { valid } = grid.check();
  for (let point = 0; point < grid.size; point++) {
    const problem = grid.problemAt(point);
    if (isValid(problem)) vetRun(problem);
  }
  return valid;
}

function isValid(data: ProblemData): boolean {
  try {
    return Boolean(validateProblem(data));
  } catch (error) {
    if (error instanceof ProblemError) return false;
    throw error;
  }
}
