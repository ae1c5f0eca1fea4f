import { minimise, type Verdict } from "../../../mod.ts";
import { brief } from "../../checks.ts";
import { B, rehearseMinimise, runOptionsOf, STOPPING } from "./relaxing.ts";
import { stageKind } from "./stage.ts";

const VERDICTS: Record<Verdict, string> = {
  minimum: "a minimum",
  marginal: "marginal: it can move at no cost",
  saddle: "a saddle",
  unconverged: "not known: it is not at rest",
};

export const minimiseStage = stageKind({
  help: "Relaxes by the fastest driver, checks the result, and steps off saddles.",
  keys: { ...STOPPING, B },
  rehearse: (_stage, { sim }) => rehearseMinimise(sim),
  run: (stage, run) => minimise(run.sim, runOptionsOf(stage, run)),
  findings: ["verdict", "lowestEigenvalue", "saddlesLeft"],
  figures: ({ verdict, lowestEigenvalue, saddlesLeft }) => [
    ["state", verdict && VERDICTS[verdict]],
    ["lowest eigenvalue", lowestEigenvalue !== undefined && `${brief(lowestEigenvalue)} T`],
    ["saddles left", !!saddlesLeft && String(saddlesLeft)],
  ],
});
