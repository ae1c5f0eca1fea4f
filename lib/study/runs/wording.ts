// A stage's result in words, for the command's summary and the dashboard's card.

import type { Verdict } from "../../analysis/stability.ts";
import { brief } from "../../checks.ts";
import { meV } from "../../constants.ts";
import type { StopReason } from "../../drivers/options.ts";
import type { StageResult } from "./types.ts";

const REASONS: Record<StopReason, string> = {
  torque: "converged: the torque is below its limit",
  dm: "converged: the spins have stopped changing",
  dmdt: "converged: the spins have stopped moving",
  time: "reached its end time",
  maxSteps: "not converged: it ran out of steps",
  aborted: "not converged: it was stopped",
  stalled: "not converged: rounding keeps the torque above its limit",
  saddle: "not converged: it is still on a saddle",
};

const VERDICTS: Record<Verdict, string> = {
  minimum: "a minimum",
  marginal: "marginal: it can move at no cost",
  saddle: "a saddle",
  unconverged: "not known: it is not at rest",
};

export const describeEnding = ({ reason }: StageResult): string => REASONS[reason];

export const describeEnergy = (joules: number): string => `${Number((joules / meV).toPrecision(10))} meV`;

/** With no sign on a value that rounds to 0. */
export const fixed = (value: number, digits: number): string => (Number(value.toFixed(digits)) || 0).toFixed(digits);

function describeCharge({ charge, chargeLayer, chargeOf }: StageResult): string {
  if (chargeOf === "frustrated") return "none: neighbours are neither parallel nor opposed";
  const layer = chargeLayer === undefined ? "" : ` in layer ${chargeLayer}`;
  return `${fixed(charge, 6)}${chargeOf === "neel" ? " of the Néel vector" : ""}${layer}`;
}

/** Its figures as pairs of a name and a text. */
export function describeFigures(result: StageResult): [string, string][] {
  const { verdict, lowestEigenvalue, saddlesLeft, barrier, loop, time } = result;
  const rows: [string, string | undefined | false][] = [
    ["state", verdict && VERDICTS[verdict]],
    ["lowest eigenvalue", lowestEigenvalue !== undefined && `${brief(lowestEigenvalue)} T`],
    ["saddles left", !!saddlesLeft && String(saddlesLeft)],
    ["barrier", barrier !== undefined && describeEnergy(barrier)],
    ["unstable modes", barrier !== undefined && String(result.unstableModes ?? "not counted")],
    ["field values", loop && String(loop.length)],
    ["time", time > 0 && `${brief(time * 1e12, 6)} ps`],
    ["energy", describeEnergy(result.energy)],
    ["largest torque", `${brief(result.maxTorque)} T`],
    ["mean spin", result.meanSpin.map((part) => fixed(part, 4)).join(", ")],
    ["topological charge", describeCharge(result)],
    ["steps", String(result.steps)],
    ["evaluations", String(result.evaluations)],
    ["seconds", brief(result.seconds)],
  ];
  return rows.filter((row): row is [string, string] => !!row[1]);
}
