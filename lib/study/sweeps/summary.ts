// The columns of summary.csv that follow a point's parameters. New ones go last, so that the others keep their places.

import { matchName, scopeOf } from "../problem/keys.ts";
import { meanColumns } from "../problem/means.ts";
import type { ProblemData } from "../problem/problem.ts";
import { hasConverged, type RunRecord } from "../runs/types.ts";
import { kindNamed, STAGE_KINDS, STAGE_NAMES } from "../stages/kinds.ts";

const FIRST_COLUMNS = [
  "energy (J)",
  "mx",
  "my",
  "mz",
  "charge",
  "verdict",
  "status",
  "converged",
  "barrier (J)",
  "error",
  "chargeLayer",
  "chargeOf",
  "warnings",
  "unstableModes",
];

const STAGE_COLUMNS = STAGE_KINDS.flatMap(({ columns = {} }) => Object.entries(columns));

/** Those of the kinds of stage that a problem has. */
function stageColumnsOf({ stages }: ProblemData): string[] {
  const drivers = Array.isArray(stages) ? stages.map((stage) => matchName(stage?.driver, STAGE_NAMES)) : [];
  const kinds = STAGE_NAMES.filter((name) => drivers.includes(name)).map(kindNamed);
  return kinds.flatMap((kind) => Object.keys(kind?.columns ?? {}));
}

export function columnsOf(problem: ProblemData): string[] {
  const regions = Object.fromEntries(scopeOf(problem).regions.map((name) => [name, [0, 0, 0]]));
  return [
    ...FIRST_COLUMNS,
    "Mx",
    "My",
    "Mz",
    ...stageColumnsOf(problem),
    ...Object.keys(meanColumns({ regions })),
  ];
}

export type Cells = Record<string, string | number | undefined>;

/** Of a run that is done. */
export function cellsOf(record: RunRecord): Cells {
  const { energy, meanSpin: [mx, my, mz], charge, chargeLayer = 0, chargeOf = "spins", verdict } = record.results.at(
    -1,
  )!;
  const band = record.results.findLast(({ barrier }) => barrier !== undefined);
  return {
    "energy (J)": energy,
    mx,
    my,
    mz,
    charge: chargeOf === "frustrated" ? undefined : charge,
    verdict,
    status: record.status,
    converged: String(hasConverged(record)),
    "barrier (J)": band?.barrier,
    unstableModes: band?.unstableModes,
    chargeLayer,
    chargeOf,
    warnings: record.warnings.join(". "),
    ...meanColumns(record.results.at(-1)!),
    ...Object.fromEntries(
      STAGE_COLUMNS.map(([name, cellOf]) => [name, record.results.map(cellOf).findLast((cell) => cell !== undefined)]),
    ),
  };
}
