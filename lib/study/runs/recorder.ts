import { chargesByAtom, describeCharge } from "../../analysis/charge.ts";
import { occupiedLayer } from "../../analysis/layers.ts";
import type { Observer, Progress } from "../../drivers/options.ts";
import { writeOvf } from "../../formats/ovf_writer.ts";
import { encodePng } from "../../formats/pictures/png.ts";
import { rasterise } from "../../formats/pictures/raster.ts";
import type { Bitmap, Scene } from "../../formats/pictures/scene.ts";
import { spinMap, thumbnail } from "../../formats/pictures/spin_map.ts";
import { geometryOf } from "../../mesh/geometry.ts";
import type { Simulation } from "../../simulation.ts";
import { VERSION } from "../../version.ts";
import { toJson } from "../files.ts";
import { RegionMeans } from "../problem/means.ts";
import { STAGE_KINDS } from "../stages/kinds.ts";
import type { Outcome } from "../stages/stage.ts";
import { describePosition, type Position, START } from "./checkpoint.ts";
import { PICTURE_FILE, RUN_FILE, SPINS_FILE } from "./folder.ts";
import { FrameKeeper } from "./frames.ts";
import { ProgressFile } from "./progress.ts";
import { RunStore } from "./store.ts";
import { TraceFile, traceHeader } from "./trace_file.ts";
import { RUN_VERSION, type RunRecord, type RunStatus } from "./types.ts";

const FLUSH_MS = 100;
const FEW_SITES = 64;
const CHECKPOINT_MS = 1000;
/** Checkpoints may take this part of a run's time. */
const CHECKPOINT_SHARE = 0.02;

/** What only some stages find. */
const FINDINGS = STAGE_KINDS.flatMap((kind) => kind.findings ?? []);

export interface Recording {
  sim: Simulation;
  observe?: Observer;
  means?: RegionMeans;
  /** Whether to keep frames between the start and the ends of the stages, and to make the folder at once. */
  film: boolean;
  /** Paints the run's picture with a real font. */
  typeset?: (scene: Scene) => Promise<Bitmap>;
}

function checkpointOf(sim: Simulation, title: string, position: Position): Uint8Array {
  return writeOvf(sim, { title, description: describePosition(position) });
}

function shownLayer(sim: Simulation): number {
  return sim.mesh.nz > 1 ? occupiedLayer({ mesh: sim.mesh, spins: sim.spins() }, sim.mesh.nz >> 1) : 0;
}

/**
 * Writes a run folder. Whatever a checkpoint refers to is written before it, so that a kill between any two writes leaves
 * a folder from which the run can go on.
 */
export class Recorder {
  /** Called before each checkpoint, for a stage to save what is its own. */
  onCheckpoint: (() => void) | undefined;
  readonly #trace: TraceFile;
  readonly #frames: FrameKeeper;
  readonly #progress: ProgressFile;
  readonly #openedAt = performance.now();
  /** The totals when the driver's present run began. */
  #base: Position;
  #flushedAt = this.#openedAt;
  #isResuming = true;
  /** The last step of the driver's present run that the trace has. */
  #stepInTrace = -1;
  #checkpointDue = this.#openedAt + CHECKPOINT_MS;

  /** Goes on from the checkpoint at `position`. */
  constructor(
    readonly store: RunStore,
    readonly record: RunRecord,
    readonly position: Position,
    readonly recording: Recording,
  ) {
    const { sim, observe } = recording;
    this.#base = { ...position };
    this.#trace = new TraceFile(store, observe && (() => observe(sim)));
    this.#frames = new FrameKeeper(store, sim, position.step);
    this.#progress = new ProgressFile(store);
  }

  /** Starts a new folder, with the present spins as its first checkpoint and `inputs` as extra files. */
  static create(
    folder: string,
    about: Pick<RunRecord, "name" | "problem" | "warnings" | "parent">,
    recording: Recording,
    inputs = new Map<string, Uint8Array>(),
  ): Recorder {
    const { sim, observe } = recording;
    const { name, problem, warnings, parent } = about;
    const store = new RunStore(folder);
    store.appendToTrace(traceHeader(observe?.(sim) ?? {}));
    const position = { ...START, traceBytes: store.traceBytes };
    const record: RunRecord = {
      version: RUN_VERSION,
      spinfall: VERSION,
      name,
      created: new Date().toISOString(),
      status: "running",
      warnings,
      mesh: geometryOf(sim.mesh),
      layer: shownLayer(sim),
      ...parent && { parent },
      problem,
      results: [],
    };
    for (const [file, bytes] of inputs) store.save(file, bytes);
    store.save(SPINS_FILE, checkpointOf(sim, name, position));
    const recorder = new Recorder(store, record, position, recording);
    recorder.saveRecord();
    recorder.#frames.take(0);
    if (recording.film) store.settle();
    return recorder;
  }

  /** A sweep's point would spend most of its time on a large picture, and one of a few sites on its axes. */
  #picture(): Bitmap | Promise<Bitmap> {
    const { film, sim, typeset = rasterise } = this.recording;
    const { nx, ny, atoms, size } = sim.mesh;
    const layer = shownLayer(sim);
    const snapshot = { mesh: sim.mesh, spins: sim.spins() };
    if (!film && size <= FEW_SITES) return thumbnail(snapshot, layer);
    const pixels = film ? undefined : Math.max(160, Math.min(560, 8 * atoms * Math.max(nx, ny)));
    return typeset(spinMap(snapshot, { title: this.record.name, layer, size: pixels }));
  }

  /** Steps taken in the present stage, also before a resume. */
  get stageSteps(): number {
    return this.position.step - this.position.stageStep;
  }

  readonly onProgress = (progress: Progress): void => {
    const { position } = this, base = this.#base, now = performance.now();
    if (progress.row) return this.#addRow(progress);
    const step = position.step = base.step + progress.step;
    const evaluations = position.evaluations = base.evaluations + progress.evaluations;
    const seconds = position.seconds = base.seconds + progress.seconds;
    position.time = progress.time;
    const isEdge = progress.step === 0 || progress.last;
    if (this.#isResuming && this.#trace.endedIn(position.stage, step)) this.#stepInTrace = step;
    this.#isResuming = false;
    if (progress.row === undefined && step !== this.#stepInTrace) {
      const isKept = this.#trace.offer({ ...progress, step, evaluations, seconds }, position.stage, isEdge);
      if (isKept) this.#stepInTrace = step;
    }
    if (progress.last) this.#stepInTrace = -1;
    if (progress.last) this.#base = { ...position };
    if (this.recording.film) this.#frames.offer(step, progress.maxDm, now);
    if (progress.done !== undefined) this.#progress.note(position.stage, progress.done, now);
    if (now - this.#flushedAt > FLUSH_MS) {
      this.store.settle();
      this.#trace.flush();
      this.#flushedAt = now;
    }
    if (now > this.#checkpointDue) this.checkpoint();
  };

  /** A row at an exact time lies between steps, so no checkpoint is taken there. */
  #addRow(row: Progress): void {
    const base = this.#base;
    const isRepeated = row.step === 0 && this.#trace.endedIn(this.position.stage);
    if (isRepeated) return;
    const totals = {
      step: base.step + row.step,
      evaluations: base.evaluations + row.evaluations,
      seconds: base.seconds + row.seconds,
    };
    this.#trace.add({ ...row, ...totals }, this.position.stage);
  }

  checkpoint(): void {
    const start = performance.now();
    this.#trace.flush();
    this.position.traceBytes = this.store.traceBytes;
    this.onCheckpoint?.();
    this.save(SPINS_FILE, checkpointOf(this.recording.sim, this.record.name, this.position));
    this.#checkpointDue = performance.now() + Math.max(CHECKPOINT_MS, (performance.now() - start) / CHECKPOINT_SHARE);
  }

  save(name: string, data: Uint8Array | string): void {
    this.store.save(name, data);
  }

  saveRecord(): void {
    this.save(RUN_FILE, toJson(this.record));
  }

  /** Describes the present state as the result, so far, of the present stage. */
  setResult(driver: string, outcome: Outcome): void {
    const { position, recording: { sim } } = this, terms: Record<string, number> = {};
    for (const term of sim.interactions) terms[term.type] = (terms[term.type] ?? 0) + sim.energy(term);
    const { converged, reason, maxTorque, maxDm, warnings = [] } = outcome;
    const { charge, layer, of } = describeCharge(sim);
    this.record.warnings = [...new Set([...this.record.warnings, ...warnings])];
    this.record.results[position.stage] = {
      driver,
      converged,
      reason,
      steps: this.stageSteps,
      evaluations: position.evaluations - position.stageEvaluations,
      seconds: position.seconds - position.stageSeconds,
      time: position.time,
      energy: sim.energy(),
      terms,
      maxTorque,
      maxDm,
      meanSpin: sim.meanSpin(),
      ...(this.recording.means ?? new RegionMeans(sim)).take(),
      charge,
      chargeOf: of,
      ...sim.mesh.nz > 1 && { chargeLayer: layer },
      ...sim.mesh.atoms > 1 && { charges: chargesByAtom(sim) },
      ...Object.fromEntries(FINDINGS.map((name) => [name, outcome[name]])),
    };
    this.saveRecord();
  }

  /** Saves the stage's end. One that was aborted stays the present stage. */
  endStage(driver: string, outcome: Outcome): void {
    const { position } = this, { step, evaluations, seconds } = position;
    this.onCheckpoint?.();
    this.onCheckpoint = undefined;
    this.setResult(driver, outcome);
    if (outcome.reason !== "aborted") {
      Object.assign(position, {
        point: 0,
        time: 0,
        nextStep: 0,
        lastError: 0,
        stageStep: step,
        stageEvaluations: evaluations,
        stageSeconds: seconds,
      });
      position.stage++;
    }
    this.#progress.clear();
    this.#frames.take(step);
    this.checkpoint();
  }

  /** Does the run's work, which gives its status, and closes the folder whatever happens. */
  async complete(work: () => Promise<RunStatus>): Promise<RunRecord> {
    const { record } = this;
    try {
      const status = await work();
      this.save(PICTURE_FILE, encodePng(await this.#picture()));
      record.status = status;
      this.saveRecord();
      this.store.settle();
      return record;
    } catch (error) {
      Object.assign(record, { status: "failed", error: error instanceof Error ? error.message : String(error) });
      try {
        this.saveRecord();
        this.store.settle();
      } catch { /* On a full disk the folder is left as it was, and shows as interrupted. */ }
      throw error;
    } finally {
      this.store.close();
    }
  }
}
