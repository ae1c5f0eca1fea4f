// A stage's result in words, for the command's summary and the dashboard's card.

import { brief } from "../../checks.ts";
import { STAGE_KINDS } from "../stages/kinds.ts";
import type { Figure } from "../stages/stage.ts";
import { describeEnergy, fixed } from "./figures.ts";
import type { StageResult } from "./types.ts";

const REASONS: Record<StageResult["reason"], string> = {
  torque: "converged: the torque is below its limit",
  dm: "converged: the spins have stopped changing",
  dmdt: "converged: the spins have stopped moving",
  time: "reached its end time",
  sweeps: "made all its sweeps",
  analysed: "done",
  maxSteps: "not converged: it ran out of steps",
  aborted: "not converged: it was stopped",
  stalled: "not converged: the torque stays above its limit",
  saddle: "not converged: it is still on a saddle",
};

export const describeEnding = ({ reason }: StageResult): string => REASONS[reason];

const MAX_REGIONS_SHOWN = 12;

const describeMean = (mean: number[]) => mean.map((part) => fixed(part, 4)).join(", ");

function describeCharge({ charge, chargeLayer, chargeOf }: StageResult): string {
  if (chargeOf === "frustrated") return "none: neighbours are neither parallel nor opposed";
  const layer = chargeLayer === undefined ? "" : ` in layer ${chargeLayer}`;
  return `${fixed(charge, 6)}${chargeOf === "neel" ? " of the Néel vector" : ""}${layer}`;
}

/** Its figures as pairs of a name and a text. */
export function describeFigures(result: StageResult): [string, string][] {
  const { time, meanSpin, M, regions = {}, atoms = [], charges = [] } = result;
  const rows: Figure[] = [
    ...STAGE_KINDS.flatMap((kind) => kind.figures?.(result) ?? []),
    ["time", time > 0 && `${brief(time * 1e12, 6)} ps`],
    ["energy", describeEnergy(result.energy)],
    ["largest torque", `${brief(result.maxTorque)} T`],
    ["mean spin", describeMean(meanSpin)],
    ["mean by moment", M && describeMean(M) !== describeMean(meanSpin) && describeMean(M)],
    ...Object.entries(regions).slice(0, MAX_REGIONS_SHOWN).map((
      [name, mean],
    ): Figure => [`mean in ${name}`, describeMean(mean)]),
    ...atoms.slice(0, MAX_REGIONS_SHOWN).map((mean, atom): Figure => [`mean of atom ${atom}`, describeMean(mean)]),
    ["topological charge", describeCharge(result)],
    ["charge by atom", charges.map((charge) => charge === null ? "none" : fixed(charge, 4)).join(", ")],
    ["steps", result.reason !== "analysed" && String(result.steps)],
    ["evaluations", result.reason !== "analysed" && String(result.evaluations)],
    ["seconds", brief(result.seconds)],
  ];
  return rows.filter((row): row is [string, string] => !!row[1]);
}
