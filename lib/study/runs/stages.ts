// The stages of a problem, on one sample.

import { join } from "node:path";
import type { RunOptions, Simulation } from "../../../mod.ts";
import { InputError } from "../../checks.ts";
import { COLUMNS } from "../../drivers/trace.ts";
import { inFile } from "../files.ts";
import type { Built } from "../problem/build.ts";
import { buildObserver, savedMaps } from "../problem/observers.ts";
import { atKey } from "../problem/problem.ts";
import type { Problem } from "../problem/schema/root.ts";
import { labelOf } from "../problem/schema/terms.ts";
import { kindOf, seedOf, type StageTable } from "../stages/kinds.ts";
import type { Bench, StageRun } from "../stages/stage.ts";
import type { Recorder } from "./recorder.ts";
import { plainField, Switchboard } from "./switchboard.ts";
import { bareName } from "./trace_table.ts";

/** The applied field that a stage leaves behind, if it sets one. */
function fieldAfter(stage: StageTable): number[] | undefined {
  return "B" in stage ? stage.B : kindOf(stage).lastField?.(stage);
}

export class Stages {
  readonly problem: Problem;
  readonly sim: Simulation;
  readonly #switchboard: Switchboard;
  readonly #bench: Omit<Bench, "earlier">;

  constructor(readonly built: Built) {
    const { problem, sim, place, means, gauges } = built;
    this.problem = problem;
    this.sim = sim;
    this.#switchboard = new Switchboard(built);
    const traceColumns = () => [...COLUMNS, ...Object.keys(buildObserver(built)?.(sim) ?? {}).map(bareName)];
    this.#bench = { sim, place, means, gauges, traceColumns, applyField: (B) => this.#switchboard.setField(B) };
  }

  get warnings(): string[] {
    const { stages, interactions } = this.problem;
    const overridden = fieldAfter(stages[0]) && interactions.some((term) => plainField(term)?.some(Boolean));
    const enabled = stages.flatMap(({ enable = [] }) => enable);
    const idle = interactions.filter((term) =>
      term.enabled === false && !enabled.includes(labelOf(term)) && !enabled.includes(term.type)
    );
    return [
      ...this.built.warnings,
      ...overridden ? ["The first stage sets the field, so the Zeeman term's B is never used"] : [],
      ...idle.map((term) => `No stage enables the term ${labelOf(term)}, so it never acts`),
    ];
  }

  /** Finds what any stage would refuse, before there is a run to lose, and gives warnings. The spins stay as they are. */
  async rehearse(): Promise<string[]> {
    const warnings: string[] = [];
    for (const [index, stage] of this.problem.stages.entries()) {
      const rehearsal = () => {
        this.#enter(stage);
        return kindOf(stage).rehearse(stage, { ...this.#bench, earlier: this.problem.stages.slice(0, index) });
      };
      warnings.push(...await atKey(`stages[${index}]`, rehearsal));
    }
    this.#switchboard.reset();
    return warnings;
  }

  /** Runs the stages from the recorder's position. Tells whether it got to the end. */
  async run(recorder: Recorder, watch: RunOptions): Promise<boolean> {
    for (const [index, stage] of this.problem.stages.entries()) {
      this.#enter(stage);
      if (index < recorder.position.stage) continue;
      const outcome = await atKey(`stages[${index}]`, () => kindOf(stage).run(stage, this.#runOf(recorder, watch)));
      if (outcome.reason !== "aborted") {
        for (const [name, data] of savedMaps(this.built, index)) recorder.save(name, data);
      }
      recorder.endStage(stage.driver, outcome);
      if (outcome.reason === "aborted") return false;
    }
    return true;
  }

  /** Sets the terms as a stage leaves them, and runs nothing. */
  enterUpTo(index: number): void {
    for (const stage of this.problem.stages.slice(0, index + 1)) this.#enter(stage);
  }

  #enter(stage: StageTable): void {
    const B = fieldAfter(stage);
    if (B && stage.disable?.includes("zeeman")) throw new InputError("it sets a field and disables zeeman; keep one");
    if (B) this.#switchboard.setField(B);
    this.#switchboard.enter(stage);
    this.sim.time = 0;
    for (const heading of Object.keys(this.#bench.gauges)) delete this.#bench.gauges[heading];
  }

  #runOf(recorder: Recorder, watch: RunOptions): StageRun {
    const { stages } = this.problem;
    const { position, record } = recorder;
    const index = position.stage;
    const seed = seedOf(stages[index]);
    const sharingNoise = record.results.slice(0, index).filter((_, at) =>
      seed !== undefined && seedOf(stages[at]) === seed
    );
    return {
      ...this.#bench,
      index,
      earlier: stages.slice(0, index),
      watch,
      position,
      title: record.name,
      stepsDone: recorder.stageSteps,
      resultSoFar: record.results[index],
      noiseBefore: sharingNoise.reduce((sum, { steps }) => sum + steps, 0),
      onCheckpoint: (save) => recorder.onCheckpoint = save,
      setResult: (outcome) => recorder.setResult(stages[index].driver, outcome),
      save: (name, data) => recorder.save(name, data),
      load(name, read) {
        const bytes = recorder.store.load(name);
        return bytes && inFile(join(recorder.store.folder, name), () => read(bytes));
      },
    };
  }
}
