import { LLG, type RunOptions, type RunResult } from "../../../mod.ts";
import { flag, integer, list, number, optional, quantity, rare, type TableOf } from "../problem/keys.ts";
import { buildTorque, TORQUE } from "../problem/schema/torques.ts";
import { scalarField, valuesOf, varying } from "../problem/schema/varying.ts";
import { rehearseDriver, runOptionsOf, STOPPING, UNCHECKED, withVerdict } from "./relaxing.ts";
import { type Bench, stageKind } from "./stage.ts";

const keys = {
  until: optional(
    quantity("time", "positive"),
    "How long to run. No criterion or step limit then holds unless it is given.",
    "until at rest",
  ),
  alpha: optional(varying(number("nonNegative")), "Gilbert damping.", "0.1"),
  gamma: rare(quantity("gyromagnetic", "positive"), "The gyromagnetic ratio.", "the electron's"),
  precession: rare(flag, "Without it, only damping moves the spins.", "true"),
  tolerance: rare(number("positive"), "The error allowed in one adaptive step.", "1e-6"),
  maxTimeStep: rare(quantity("time", "positive"), "The longest adaptive step."),
  temperature: rare(
    varying(quantity("temperature", "nonNegative")),
    "Above 0 it needs until and timeStep.",
    "0 K",
  ),
  timeStep: rare(quantity("time", "positive"), "A fixed step, in place of adaptive ones."),
  seed: rare(integer(0), "Of the thermal noise.", "0"),
  torques: rare(list(TORQUE, 0, 16), "Spin torques."),
  ...STOPPING,
  stoppingTorque: { ...STOPPING.stoppingTorque, rare: true },
  stoppingDmdt: rare(quantity("rate", "positive"), "Stop when no spin moves faster."),
  ...UNCHECKED,
};

type Stage = TableOf<typeof keys>;

function driverOf(stage: Stage, { sim, place }: Bench): LLG {
  const { gamma, precession, tolerance, maxTimeStep, timeStep, seed } = stage;
  return new LLG(sim, {
    gamma,
    precession,
    tolerance,
    maxTimeStep,
    timeStep,
    seed,
    alpha: scalarField(stage.alpha, place),
    temperature: scalarField(stage.temperature, place),
    torques: stage.torques?.map((torque) => buildTorque(torque, place)),
  });
}

function drive({ until, stoppingDmdt }: Stage, llg: LLG, run: RunOptions): Promise<RunResult> {
  return until === undefined ? llg.relax({ ...run, stoppingDmdt }) : llg.runUntil(until, { ...run, stoppingDmdt });
}

export const llgStage = stageKind({
  help: "The Landau-Lifshitz-Gilbert equation.",
  keys,
  rehearse: (stage, bench) =>
    rehearseDriver(stage, bench.sim, (options) => drive(stage, driverOf(stage, bench), options)),
  async run(stage, run) {
    const llg = driverOf(stage, run).restore({ time: run.position.time, noiseStep: run.noiseBefore + run.stepsDone });
    return withVerdict(stage, run, await drive(stage, llg, runOptionsOf(stage, run)));
  },
  seedOf: ({ temperature = 0, seed = 0 }) => valuesOf(temperature).some((kelvin) => kelvin > 0) ? seed : undefined,
});
