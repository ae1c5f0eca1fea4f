// Running a problem into a run folder, and going on with one.

import { basename, dirname, extname, join } from "node:path";
import { checkOptions, InputError } from "../../checks.ts";
import type { Progress } from "../../drivers/options.ts";
import { MAX_COUPLING_BYTES } from "../../formats/couplings/lines.ts";
import { rasterise } from "../../formats/pictures/raster.ts";
import { describeSite, type VectorField } from "../../mesh/fields.ts";
import type { Simulation } from "../../simulation.ts";
import { isOccupied } from "../../snapshot.ts";
import { mayTypeset, typeset } from "../figures/typeset.ts";
import { inFile, readInput } from "../files.ts";
import { Lock } from "../lock.ts";
import { buildSample } from "../problem/build.ts";
import { crystalKindOf, problemOfCrystal } from "../problem/crystal_files.ts";
import { isTable } from "../problem/keys.ts";
import { buildObserver } from "../problem/observers.ts";
import { atKey, failAt, type ProblemData, type ProblemSource } from "../problem/problem.ts";
import { MAX_JSON_BYTES, parseProblem } from "../problem/reader.ts";
import { buildState } from "../problem/schema/states.ts";
import { validateProblem } from "../problem/validate.ts";
import { readCheckpoint } from "./checkpoint.ts";
import { readRun, refuseIfTaken, RUN_FILE, TRACE_FILE } from "./folder.ts";
import { Inputs } from "./inputs.ts";
import { Recorder, type Recording } from "./recorder.ts";
import type { Request } from "./run_worker.ts";
import { Stages } from "./stages.ts";
import { RunStore } from "./store.ts";
import { TraceTable } from "./trace_table.ts";
import type { Parent, RunRecord } from "./types.ts";

export type { ProblemSource };

/** Options of {@link resumeRun}. */
export interface ResumeOptions {
  /** The most threads to use. */
  threads?: number;
  /** Called for each state of each stage. */
  onProgress?: (progress: Progress) => void;
  /** Stops the run, which is saved and can be resumed. */
  signal?: AbortSignal;
}

function problemIn(path: string): ProblemData {
  const bytes = readInput(path, /\.(out|cfg)$/i.test(path) ? MAX_COUPLING_BYTES : MAX_JSON_BYTES);
  const kind = /\.(toml|jsonc?)$/i.test(path) ? undefined : crystalKindOf(bytes, path);
  return kind ? problemOfCrystal(kind, bytes, { path: basename(path) }) : parseProblem(bytes);
}

/** The problem in a file, or that of minimising a file of TB2J or Spirit. With no name, it has the file's. */
export function loadProblem(path: string): ProblemSource {
  const data = inFile(path, () => problemIn(path));
  return { data: { ...data, name: data.name ?? basename(path, extname(path)).slice(0, 200) }, base: dirname(path) };
}

export function nameOf({ name }: { name?: unknown }): string {
  return typeof name === "string" && name.trim() || "Untitled";
}

export function assemble(
  { data, base }: ProblemSource,
  threads: number | undefined,
): { stages: Stages; inputs: Inputs } {
  const problem = validateProblem(data);
  if (problem.sweep) failAt("sweep", "this problem is a sweep; run it with `spinfall sweep`, or take the table out");
  if (problem.independentNoise) failAt("independentNoise", "it does nothing without a [sweep] table; take it out");
  const inputs = new Inputs(data, problem, base);
  return { stages: new Stages(buildSample(inputs.problem, inputs.read, threads)), inputs };
}

function refuseEmptyCells(state: VectorField, sim: Simulation): void {
  const site = typeof state === "function"
    ? -1
    : sim.moments().findIndex((moment, site) => moment > 0 && !isOccupied(state, site));
  if (site < 0) return;
  throw new InputError(
    `the vector at ${
      describeSite(sim.mesh, site)
    } is [0, 0, 0]; if that marks empty space, give the material shape = { type = "initial" }`,
  );
}

/** Papers give both Ms and 4π Ms in gauss. */
function gaussWarnings({ material }: ProblemData): string[] {
  const isInGauss = isTable(material) && /\d\s*k?(G|[Gg]auss)\s*"/.test(JSON.stringify(material.Ms ?? ""));
  return isInGauss ? ["Ms in gauss is taken as 4π Ms, so 10 kG is 796 kA/m; for Ms itself write emu/cc"] : [];
}

/** Builds a problem's sample in its initial state, and refuses whatever a run of it would. `isQuick` leaves out the stages. */
export async function prepare(
  source: ProblemSource,
  threads?: number,
  isQuick = false,
): Promise<{ stages: Stages; inputs: Inputs; warnings: string[] }> {
  const { stages, inputs } = assemble(source, threads), { sim, problem } = stages;
  atKey("initial", () => {
    const state = buildState(problem.initial, stages.built.place);
    refuseEmptyCells(state, sim);
    sim.setSpins(state);
  });
  const rehearsed = isQuick ? [] : await stages.rehearse();
  const warnings = new Set([
    ...sim.warnings,
    ...inputs.warnings,
    ...stages.warnings,
    ...rehearsed,
    ...gaussWarnings(source.data),
  ]);
  return { stages, inputs, warnings: [...warnings] };
}

function finish(stages: Stages, recorder: Recorder, { onProgress, signal }: ResumeOptions): Promise<RunRecord> {
  const watch = { signal, onProgress: (progress: Progress) => (recorder.onProgress(progress), onProgress?.(progress)) };
  return recorder.complete(async () => {
    recorder.saveRecord();
    return await stages.run(recorder, watch) ? "done" : "stopped";
  });
}

export interface StartOptions extends ResumeOptions {
  /** False keeps no frames but those at the ends of stages. */
  film?: boolean;
  parent?: Parent;
  /** Called once the folder is there. */
  onStart?: () => void;
}

/**
 * Loading the font takes longer than most relaxations, so a run's own picture has it only for a name beyond ASCII. No
 * run is lost for want of it, as on a node that is offline.
 */
function typesetterFor(name: string): Recording["typeset"] {
  const isWanted = /[^ -~]/.test(name) && mayTypeset();
  return isWanted ? (scene) => typeset(scene).catch(() => rasterise(scene)) : undefined;
}

export async function startRun(source: ProblemSource, folder: string, options: StartOptions): Promise<RunRecord> {
  refuseIfTaken(folder);
  const { stages, inputs, warnings } = await prepare(source, options.threads), { sim, problem } = stages;
  const recording = {
    sim,
    observe: buildObserver(stages.built),
    means: stages.built.means,
    film: options.film ?? true,
    typeset: typesetterFor(nameOf(problem)),
  };
  const recorder = Recorder.create(
    folder,
    { name: nameOf(problem), problem: inputs.stored, warnings, parent: options.parent },
    recording,
    inputs.files,
  );
  options.onStart?.();
  return await finish(stages, recorder, options);
}

/** Where the skyrmion was in the last row of the trace that the checkpoint covers. */
function lastSighting(folder: string, bytes: number): number[] | undefined {
  const table = new TraceTable();
  table.add(new TextDecoder().decode(readInput(join(folder, TRACE_FILE)).subarray(0, bytes)));
  const place = [table.columns.skyrmionX?.at(-1), table.columns.skyrmionY?.at(-1)];
  return place.every(Number.isFinite) ? place as number[] : undefined;
}

/** Goes on with a stopped, interrupted or failed run from its checkpoint. A run that is done is returned as it is. */
export async function resumeRun(folder: string, options: ResumeOptions = {}): Promise<RunRecord> {
  checkOptions("resume a run", options, ["threads", "onProgress", "signal"]);
  return await continueRun(folder, options);
}

async function continueRun(folder: string, options: StartOptions): Promise<RunRecord> {
  const seen = readRun(folder);
  if (seen.status === "done") return seen;
  if (!seen.problem) {
    throw new InputError(`${folder}: a script made this run, so only it can go on; have it start from spins.ovf`);
  }
  const lock = new Lock(folder);
  let stages: Stages, recorder: Recorder;
  try {
    const { position, spins } = readCheckpoint(folder), { error: _, ...record } = readRun(folder);
    ({ stages } = inFile(
      join(folder, RUN_FILE),
      () => assemble({ data: seen.problem!, base: folder }, options.threads),
    ));
    const { sim, problem } = stages,
      observe = buildObserver(stages.built, problem.observe && lastSighting(folder, position.traceBytes));
    inFile(folder, () => sim.setSpins(spins));
    // Of the stage under way, only a loop's points so far are worth keeping.
    const results = record.results.filter(({ loop }, stage) =>
      stage < position.stage || (stage === position.stage && loop)
    );
    recorder = new Recorder(
      new RunStore(folder, { lock, traceBytes: position.traceBytes }),
      { ...record, status: "running", results },
      position,
      {
        sim,
        observe,
        means: stages.built.means,
        film: options.film ?? true,
        typeset: typesetterFor(nameOf(problem)),
      },
    );
  } catch (error) {
    lock.release();
    throw error;
  }
  options.onStart?.();
  return await finish(stages, recorder, options);
}

export async function carryOut(
  { source, folder, ...rest }: Request,
  signal: AbortSignal,
  onStart?: () => void,
): Promise<void> {
  if (source) await startRun(source, folder, { ...rest, signal, onStart });
  else await continueRun(folder, { ...rest, signal, onStart });
}
