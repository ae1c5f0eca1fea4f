// The columns of summary.csv that follow a point's parameters. New ones go last, so that the others keep their places.

import { hasConverged, type RunRecord } from "../runs/types.ts";

export const COLUMNS = [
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
] as const;

export type Cells = Partial<Record<typeof COLUMNS[number], string | number>>;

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
  };
}
