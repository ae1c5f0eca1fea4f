import { LLG, type RunOptions, type RunResult, writeOvf } from "../../../mod.ts";
import { InputError } from "../../checks.ts";
import { flag, integer, list, number, optional, quantity, rare, type TableOf } from "../problem/keys.ts";
import { buildTorque, TORQUE } from "../problem/schema/torques.ts";
import { scalarField, valuesOf, varying } from "../problem/schema/varying.ts";
import { rehearseDriver, runOptionsOf, STOPPING, UNCHECKED, withVerdict } from "./relaxing.ts";
import { type Bench, stageKind, type StageRun } from "./stage.ts";

const keys = {
  until: optional(
    quantity("time", "positive"),
    "How long to run. No criterion or step limit then holds unless it is given.",
    "until at rest",
  ),
  every: optional(quantity("time", "positive"), "The trace has a row at each multiple of it, and no others.", "steps"),
  statesEvery: rare(quantity("time", "positive"), "The spins are saved in states/ at each multiple of it."),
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
    alpha: scalarField("alpha", stage.alpha, place),
    temperature: scalarField("temperature", stage.temperature, place),
    torques: stage.torques?.map((torque) => buildTorque(torque, place)),
  });
}

const MAX_STATES = 100_000;

function checkIntervals({ until, every, statesEvery }: Stage): void {
  if (until === undefined && (every ?? statesEvery) !== undefined) {
    throw new InputError(`${every ? "every" : "statesEvery"} needs an end time; give until`);
  }
  if (!statesEvery) return;
  const rows = statesEvery / (every ?? statesEvery);
  if (Math.abs(rows - Math.round(rows)) > 1e-9 * rows) {
    throw new InputError("statesEvery is no multiple of every; make it one");
  }
  if (until! / statesEvery > MAX_STATES) {
    throw new InputError(`statesEvery makes over ${MAX_STATES} files; give a longer interval`);
  }
}

function savingStates({ statesEvery }: Stage, run: StageRun): RunOptions["onProgress"] {
  if (!statesEvery) return run.watch.onProgress;
  return (progress) => {
    const count = Math.round(progress.time / statesEvery);
    if (progress.row && Math.abs(progress.time - count * statesEvery) < 1e-8 * statesEvery) {
      const state = writeOvf(run.sim, { title: run.title, description: `Total simulation time: ${progress.time} s` });
      run.save(`states/${run.index}-${String(count).padStart(6, "0")}.ovf`, state);
    }
    run.watch.onProgress?.(progress);
  };
}

function drive(stage: Stage, llg: LLG, run: RunOptions): Promise<RunResult> {
  const { until, stoppingDmdt, every = stage.statesEvery } = stage;
  checkIntervals(stage);
  return until === undefined
    ? llg.relax({ ...run, stoppingDmdt })
    : llg.runUntil(until, { ...run, stoppingDmdt, every });
}

export const llgStage = stageKind({
  help: "The Landau-Lifshitz-Gilbert equation.",
  keys,
  rehearse: (stage, bench) =>
    rehearseDriver(stage, bench.sim, (options) => drive(stage, driverOf(stage, bench), options)),
  async run(stage, run) {
    const llg = driverOf(stage, run).restore({ time: run.position.time, noiseStep: run.noiseBefore + run.stepsDone });
    llg.control = run.position;
    run.onCheckpoint(() => Object.assign(run.position, llg.control));
    return withVerdict(
      stage,
      run,
      await drive(stage, llg, { ...runOptionsOf(stage, run), onProgress: savingStates(stage, run) }),
    );
  },
  resumesExactly: true,
  seedOf: ({ temperature = 0, seed = 0 }) => valuesOf(temperature).some((kelvin) => kelvin > 0) ? seed : undefined,
});
