import { type RunOptions, type Simulation, SteepestDescent } from "../../../mod.ts";
import { choice, optional, quantity, rare, type TableOf } from "../problem/keys.ts";
import { rehearseDriver, runOptionsOf, STOPPING, UNCHECKED, withVerdict } from "./relaxing.ts";
import { stageKind } from "./stage.ts";

const step = quantity("step", "positive");

const keys = {
  stepRule: optional(
    choice("safeguarded", "alternating", "fixed"),
    "Ours, mumax3's or Fidimag's.",
    "safeguarded",
  ),
  initialStep: rare(step, "The first step, and all of them for the fixed rule.", "from the stiffest mode"),
  minStep: rare(step, "The least size of a step."),
  maxStep: rare(step, "The greatest size of a step."),
  ...STOPPING,
  ...UNCHECKED,
};

function drive({ stepRule, initialStep, minStep, maxStep }: TableOf<typeof keys>, sim: Simulation, run: RunOptions) {
  return new SteepestDescent(sim, { stepRule, initialStep, minStep, maxStep }).minimise(run);
}

export const steepestDescentStage = stageKind({
  help: "Steepest descent after Exl et al.",
  keys,
  rehearse: (stage, { sim }) => rehearseDriver(stage, sim, (options) => drive(stage, sim, options)),
  run: async (stage, run) => withVerdict(stage, run, await drive(stage, run.sim, runOptionsOf(stage, run))),
});
