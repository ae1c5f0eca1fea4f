import { LBFGS } from "../../../mod.ts";
import { integer, rare } from "../problem/keys.ts";
import { rehearseDriver, runOptionsOf, STOPPING, UNCHECKED, withVerdict } from "./relaxing.ts";
import { stageKind } from "./stage.ts";

export const lbfgsStage = stageKind({
  help: "L-BFGS.",
  keys: { memory: rare(integer(1, 20), "Pairs of vectors to remember.", "5"), ...STOPPING, ...UNCHECKED },
  rehearse(stage, { sim }) {
    return rehearseDriver(stage, sim, (options) => new LBFGS(sim, { memory: stage.memory }).minimise(options));
  },
  async run(stage, run) {
    const driver = new LBFGS(run.sim, { memory: stage.memory });
    return withVerdict(stage, run, await driver.minimise(runOptionsOf(stage, run)));
  },
});
