// The stages of a problem, on one sample.

import { join } from "node:path";
import { type Interaction, type RunOptions, type Simulation, Zeeman } from "../../../mod.ts";
import { inFile, readInput, statOf } from "../files.ts";
import { atKey } from "../problem/problem.ts";
import type { Place } from "../problem/schema/common.ts";
import type { Problem } from "../problem/schema/root.ts";
import type { TermTable } from "../problem/schema/terms.ts";
import { kindOf, seedOf, type StageTable } from "../stages/kinds.ts";
import type { Bench, StageRun } from "../stages/stage.ts";
import type { Recorder } from "./recorder.ts";

const constantField = (term: TermTable) => term.type === "zeeman" && !term.envelope ? term.B : undefined;

/** The applied field that a stage leaves behind, if it sets one. */
function fieldAfter(stage: StageTable): number[] | undefined {
  return "B" in stage ? stage.B : kindOf(stage).lastField?.(stage);
}

export class Stages implements Bench {
  /** The constant Zeeman terms, which a stage's field replaces. */
  #applied: Interaction[];

  constructor(readonly problem: Problem, readonly sim: Simulation, readonly place: Place) {
    this.#applied = sim.interactions.filter((_, at) => constantField(problem.interactions[at]));
  }

  get warnings(): string[] {
    const { stages: [first], interactions } = this.problem;
    const overridden = fieldAfter(first) && interactions.some((term) => constantField(term)?.some(Boolean));
    return overridden ? ["The first stage sets the field, so the Zeeman term's B is never used"] : [];
  }

  readonly applyField = (B: number[]): void => this.#apply([new Zeeman({ B })]);

  /** Finds what any stage would refuse, before there is a run to lose, and gives warnings. The spins stay as they are. */
  async rehearse(): Promise<string[]> {
    const own = this.#applied;
    const warnings: string[] = [];
    for (const [index, stage] of this.problem.stages.entries()) {
      const rehearsal = () => {
        this.#enter(stage);
        return kindOf(stage).rehearse(stage, this);
      };
      warnings.push(...await atKey(`stages[${index}]`, rehearsal));
    }
    this.#apply(own);
    return warnings;
  }

  /** Runs the stages from the recorder's position. Tells whether it got to the end. */
  async run(recorder: Recorder, watch: RunOptions): Promise<boolean> {
    for (const [index, stage] of this.problem.stages.entries()) {
      this.#enter(stage);
      if (index < recorder.position.stage) continue;
      const outcome = await atKey(`stages[${index}]`, () => kindOf(stage).run(stage, this.#runOf(recorder, watch)));
      recorder.endStage(stage.driver, outcome);
      if (outcome.reason === "aborted") return false;
    }
    return true;
  }

  #enter(stage: StageTable): void {
    const B = fieldAfter(stage);
    if (B) this.applyField(B);
    this.sim.time = 0;
  }

  #apply(terms: Interaction[]): void {
    if (terms === this.#applied) return;
    this.sim.add(...terms);
    for (const term of this.#applied) this.sim.remove(term);
    this.#applied = terms;
  }

  #runOf(recorder: Recorder, watch: RunOptions): StageRun {
    const { sim, place, applyField, problem: { stages } } = this;
    const { position, record } = recorder;
    const index = position.stage;
    const seed = seedOf(stages[index]);
    const sharingNoise = record.results.slice(0, index).filter((_, at) =>
      seed !== undefined && seedOf(stages[at]) === seed
    );
    return {
      sim,
      place,
      applyField,
      index,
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
        const path = join(recorder.folder, name);
        return statOf(path) && inFile(path, () => read(readInput(path)));
      },
    };
  }
}
