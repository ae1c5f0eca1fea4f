// The stages of a problem, on one sample.

import { join } from "node:path";
import {
  checkStability,
  GNEB,
  type Interaction,
  LBFGS,
  LLG,
  minimise,
  readOvf,
  type RunOptions,
  type Simulation,
  SteepestDescent,
  type VectorField,
  writeCsv,
  writeOvf,
  Zeeman,
} from "../../../mod.ts";
import { requireRoomToCheck, STATIONARY_TORQUE } from "../../analysis/stability.ts";
import { envelopeWarnings } from "../../drivers/run.ts";
import { sampleOf } from "../../simulation.ts";
import { inFile, readInput, statOf } from "../files.ts";
import { buildState, buildTorque, type FileReader, withFunctions } from "../problem/build.ts";
import { atKey, type Checked, isThermal, type Problem } from "../problem/problem.ts";
import { bandFile, loopFile } from "./folder.ts";
import type { Outcome, Recorder } from "./recorder.ts";
import type { LoopPoint } from "./types.ts";

const RUN_KEYS = ["stoppingTorque", "stoppingDm", "stoppingDmdt", "stoppingSamples", "maxSteps"];
const STAGE_KEYS = ["driver", "B", "checkStability", "until", "torques"];

function split(stage: Checked): { run: RunOptions; options: Checked } {
  const entries = Object.entries(stage).filter(([name]) => !STAGE_KEYS.includes(name));
  const part = (isRun: boolean) => Object.fromEntries(entries.filter(([name]) => RUN_KEYS.includes(name) === isRun));
  return { run: part(true), options: part(false) };
}

/** The fields of a hysteresis stage, in order. */
function loopFields({ from, to, count, back = true }: Checked): number[][] {
  const there = Array.from(
    { length: count },
    (_, at) => from.map((first: number, axis: number) => (first * (count - 1 - at) + to[axis] * at) / (count - 1)),
  );
  return back ? [...there, ...there.toReversed().slice(1)] : there;
}

export class Stages {
  /** The constant Zeeman terms, which a stage's field replaces. */
  #applied: Interaction[];

  constructor(readonly problem: Problem, readonly sim: Simulation, readonly readFile: FileReader) {
    this.#applied = sim.interactions.filter((_, at) =>
      problem.interactions[at].type === "zeeman" && !problem.interactions[at].envelope
    );
  }

  get warnings(): string[] {
    const { stages: [first], interactions } = this.problem;
    const overridden = interactions.some(({ type, envelope, B }) => type === "zeeman" && !envelope && B.some(Boolean));
    return overridden && (first.B || first.driver === "hysteresis")
      ? ["The first stage sets the field, so the Zeeman term's B is never used"]
      : [];
  }

  /** Finds what any stage would refuse, before there is a run to lose, and gives warnings. The spins stay as they are. */
  async rehearse(): Promise<string[]> {
    const own = this.#applied;
    const warnings: string[] = [];
    for (const [index, stage] of this.problem.stages.entries()) {
      warnings.push(...await atKey(`stages[${index}]`, () => this.#rehearseStage(stage)));
    }
    this.#apply(own);
    return warnings;
  }

  async #rehearseStage(stage: Checked): Promise<string[]> {
    const { sim } = this;
    const sample = sampleOf(sim, "rehearse");
    const minimises = ["minimise", "hysteresis", "gneb"].includes(stage.driver);
    for (const B of [stage.B, stage.to, stage.from]) if (B) this.#apply([new Zeeman({ B })]);
    if (stage.driver === "gneb") {
      new GNEB(sim, { path: [([x]) => [0.6, 0.8, x], ...this.#waypoints(stage)], images: stage.images });
    }
    if (minimises || stage.checkStability) requireRoomToCheck("check stability", sample.hamiltonian(), 1);
    if (minimises) return [...sim.warnings, ...envelopeWarnings(sample)];
    return (await this.#drive(stage, { maxSteps: 0 }, 0, 0)).warnings ?? [];
  }

  /** Runs the stages from the recorder's position. Tells whether it got to the end. */
  async run(recorder: Recorder, watch: RunOptions): Promise<boolean> {
    for (const [index, stage] of this.problem.stages.entries()) {
      const B = stage.driver === "hysteresis" ? loopFields(stage).at(-1) : stage.B;
      if (B) this.#apply([new Zeeman({ B })]);
      if (index < recorder.position.stage) continue;
      this.sim.time = 0;
      const outcome = await atKey(`stages[${index}]`, () => this.#runStage(stage, recorder, watch));
      recorder.endStage(stage.driver, outcome);
      if (outcome.reason === "aborted") return false;
    }
    return true;
  }

  #apply(terms: Interaction[]): void {
    if (terms === this.#applied) return;
    this.sim.add(...terms);
    for (const term of this.#applied) this.sim.remove(term);
    this.#applied = terms;
  }

  async #runStage(stage: Checked, recorder: Recorder, watch: RunOptions): Promise<Outcome> {
    if (stage.driver === "hysteresis") {
      return await this.#hysteresis({ ...split(stage).run, ...watch }, loopFields(stage), recorder);
    }
    const done = recorder.stageSteps,
      run = { ...watch, ...stage.maxSteps !== undefined && { maxSteps: Math.max(0, stage.maxSteps - done) } };
    const outcome =
      await (stage.driver === "gneb"
        ? this.#band(stage, run, recorder)
        : this.#drive(stage, run, recorder.position.time, this.#noiseBefore(stage, recorder) + done));
    if (!stage.checkStability || outcome.reason === "aborted") return outcome;
    const { verdict, eigenvalues } = await checkStability(this.sim, {
      signal: watch.signal,
      maxTorque: Math.max(STATIONARY_TORQUE, stage.stoppingTorque ?? 0),
    });
    if (!watch.signal?.aborted) return { ...outcome, verdict, lowestEigenvalue: eigenvalues[0] };
    if (stage.driver === "gneb") this.sim.setSpins(this.#savedBand(recorder)![0]);
    return { ...outcome, converged: false, reason: "aborted" };
  }

  /** The steps for which earlier stages have used this stage's noise. */
  #noiseBefore({ seed = 0 }: Checked, { record, position }: Recorder): number {
    const earlier = record.results.slice(0, position.stage);
    const shares = (stage: Checked) => isThermal(stage) && (stage.seed ?? 0) === seed;
    return earlier.reduce((sum, { steps }, index) => sum + (shares(this.problem.stages[index]) ? steps : 0), 0);
  }

  #drive(stage: Checked, overrides: RunOptions, time: number, noiseStep: number): Promise<Outcome> {
    const { sim } = this,
      parts = split(stage),
      run = { ...parts.run, ...overrides },
      options = withFunctions(parts.options, sim.mesh);
    if (stage.driver === "minimise") return minimise(sim, run);
    if (stage.driver !== "llg") {
      return new (stage.driver === "lbfgs" ? LBFGS : SteepestDescent)(sim, options).minimise(run);
    }
    const torques = stage.torques?.map((torque: Checked) => buildTorque(torque, sim.mesh));
    const llg = new LLG(sim, { ...options, torques }).restore({ time, noiseStep });
    return stage.until === undefined ? llg.relax(run) : llg.runUntil(stage.until, run);
  }

  #waypoints({ via = [], end }: Checked): VectorField[] {
    return [...via, end].map((state) => buildState(state, this.sim.mesh, this.readFile));
  }

  #savedBand({ folder, position }: Recorder): Float64Array[] | undefined {
    const path = join(folder, bandFile(position.stage));
    return statOf(path) && inFile(path, () => readOvf(readInput(path)).map(({ values }) => values));
  }

  async #band(stage: Checked, overrides: RunOptions, recorder: Recorder): Promise<Outcome> {
    const { sim } = this, { images, climbing, checkTop, relaxEnd = true } = stage, saved = this.#savedBand(recorder);
    const start = sim.spins(), path = saved ?? [start, ...this.#waypoints(stage)];
    if (!saved && relaxEnd) {
      // Pinned spins keep the direction that they have in the start.
      const first = new GNEB(sim, { path: [start, path.at(-1)!], images: 3 });
      const relaxed = await minimise(sim.setSpins(first.image(2)), { signal: overrides.signal });
      path[path.length - 1] = sim.spins();
      sim.setSpins(start);
      if (relaxed.reason === "aborted") return relaxed;
    }
    const band = new GNEB(sim, { path, images, climbing, checkTop });
    recorder.onCheckpoint = () => {
      const snapshots = Array.from(
        { length: band.images },
        (_, index) => ({ mesh: sim.mesh, spins: band.image(index) }),
      );
      recorder.save(bandFile(recorder.position.stage), writeOvf(snapshots, { title: recorder.record.name }));
    };
    const result = await band.relax({ ...split(stage).run, ...overrides });
    recorder.onCheckpoint();
    if (result.reason !== "aborted") sim.setSpins(band.image(result.highest));
    return result;
  }

  async #hysteresis(run: RunOptions, fields: number[][], recorder: Recorder): Promise<Outcome> {
    const { sim } = this, { position } = recorder;
    const loop: LoopPoint[] = recorder.record.results[position.stage]?.loop?.slice(0, position.point) ?? [];
    let outcome: Outcome = { converged: false, reason: "aborted", maxTorque: 0, maxDm: 0 };
    recorder.onCheckpoint = () => {
      recorder.setResult("hysteresis", { ...outcome, converged: false, reason: "aborted", loop });
      const column = (name: "B" | "m", axis: number) => [name + "xyz"[axis], loop.map((point) => point[name][axis])];
      const vectors = Object.fromEntries(
        (["B", "m"] as const).flatMap((name) => [0, 1, 2].map((axis) => column(name, axis))),
      );
      const rest = { energy: loop.map(({ energy }) => energy), verdict: loop.map(({ verdict }) => verdict) };
      recorder.save(loopFile(position.stage), writeCsv({ ...vectors, ...rest }));
    };
    // The last value is run again if a kill came between it and the stage's end.
    for (let point = Math.min(loop.length, fields.length - 1); point < fields.length; point++) {
      position.point = loop.length = point;
      this.#apply([new Zeeman({ B: fields[point] })]);
      const result = outcome = await minimise(sim, run);
      if (result.reason === "aborted") return { ...result, loop };
      loop.push({ B: fields[point], m: sim.meanSpin(), energy: result.energy, verdict: result.verdict });
    }
    const short = loop.find(({ verdict }) => verdict === "unconverged" || verdict === "saddle");
    return {
      ...outcome,
      loop,
      ...short && { converged: false, reason: short.verdict === "saddle" ? "saddle" : "maxSteps" },
    };
  }
}
