import { join } from "node:path";
import { coreCount } from "../../engine/threads.ts";
import { type ProblemData, ProblemError } from "../../study/problem/problem.ts";
import { freshName, readRun } from "../../study/runs/folder.ts";
import { frameSteps } from "../../study/runs/frames.ts";
import { readProgress } from "../../study/runs/progress.ts";
import { nameOf } from "../../study/runs/runner.ts";
import type { Parent } from "../../study/runs/types.ts";
import { SweepFolder } from "../../study/sweeps/folder.ts";
import { SweepGrid } from "../../study/sweeps/grid.ts";
import type { ListEntry, Preview, RunNews, RunView } from "../messages.ts";
import type { Access } from "./access.ts";
import { Catalogue, entryOf } from "./catalogue.ts";
import { Errands } from "./errands.ts";
import { putAside, refuseIfLive, renameIn } from "./housekeeping.ts";
import { HttpError } from "./http_error.ts";
import type { PreviewRequest } from "./preview.ts";
import { RunQueue } from "./queue.ts";
import { Sweeper } from "./sweeper.ts";
import { sitesOfSent, vetRun, vetSweep } from "./vetting.ts";

/** A larger sample takes too long to build twice, so what is wrong with it shows in its run. */
const MAX_REHEARSED_SITES = 2 ** 17;
const REHEARSAL_SECONDS = 2;
const PREVIEW_SECONDS = 10;

/** The server's state: the runs on disk, and those that it has been asked for. */
export class Dashboard {
  readonly catalogue: Catalogue;
  readonly queue: RunQueue;
  readonly sweeper: Sweeper = new Sweeper(coreCount());
  /** Apart from the builder, so that a slow figure holds up no form. */
  readonly painter: Errands = new Errands();
  readonly #builder = new Errands();
  readonly #closing = new AbortController();

  constructor(root: string, readonly access: Access) {
    this.catalogue = new Catalogue(root);
    this.queue = new RunQueue(root, coreCount());
  }

  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  /** Checks a problem and queues it. Gives the run's id. */
  async submit(data: ProblemData, parent?: Parent): Promise<string> {
    if (parent) this.run(parent.id);
    this.queue.refuseIfFull();
    await this.#rehearse(data);
    const id = freshName(nameOf(data));
    this.queue.add(id, data, parent);
    return id;
  }

  async submitSweep(data: ProblemData, parent?: Parent): Promise<string> {
    if (parent) this.run(parent.id);
    await this.#rehearse(vetSweep(data));
    const id = freshName(nameOf(data));
    const folder = join(this.catalogue.root, id);
    const sweep = SweepFolder.for({ data, base: folder }, folder);
    sweep.record.parent = parent;
    this.sweeper.start(id, sweep);
    return id;
  }

  /** A sweep is shown by one of its points. */
  async preview(data: ProblemData, wanted: PreviewRequest): Promise<Preview> {
    const { valid, warnings } = data.sweep === undefined ? { valid: data, warnings: [] } : new SweepGrid(data).check();
    sitesOfSent(valid);
    const preview = await this.#builder.run("preview", PREVIEW_SECONDS, valid, wanted);
    return { ...preview, warnings: [...preview.warnings, ...warnings] };
  }

  list(): ListEntry[] {
    const unfiled = [...this.queue.unfiled].map(([id, run]) => entryOf(id, run));
    return [...unfiled, ...this.catalogue.list().filter(({ id }) => !this.queue.unfiled.has(id))].sort((a, b) =>
      Number(b.created > a.created) - Number(b.created < a.created)
    );
  }

  find(id: string): RunView | undefined {
    return this.queue.unfiled.get(id) ?? this.catalogue.run(id);
  }

  run(id: string): RunView {
    const run = this.find(id);
    if (!run) throw new HttpError(404, "There is no such run");
    return run;
  }

  news(id: string): RunNews {
    const run = this.run(id), folder = this.catalogue.runFolder(id);
    const progress = folder && run.status === "running" ? readProgress(folder) : undefined;
    return { run, frames: folder ? frameSteps(folder) : [], stoppable: this.queue.has(id), progress };
  }

  /** The path of one of a run's files. */
  file(id: string, name: string): string {
    const folder = this.catalogue.runFolder(id), path = folder && this.catalogue.inside(join(folder, name));
    if (!path) {
      throw new HttpError(404, folder ? "The run has no such file" : "There is no such run, or it has not started");
    }
    return path;
  }

  stop(id: string): void {
    if (this.queue.has(id)) return this.queue.stop(id);
    if (this.run(id).status === "running") {
      throw new HttpError(409, "A script or the command line started this run; stop it there");
    }
  }

  /** Goes on with a run or a sweep. */
  resume(id: string): void {
    const folder = this.catalogue.sound(this.#idle(id));
    refuseIfLive(folder);
    if (this.catalogue.sweepFolder(id)) {
      const sweep = SweepFolder.open(folder);
      if (sweep.record.copies?.length) throw new HttpError(409, "It reads files, so go on with it by `spinfall sweep`");
      vetSweep(sweep.record.problem);
      return this.sweeper.start(id, sweep);
    }
    const run = readRun(this.catalogue.soundRun(id));
    if (run.status === "done") throw new HttpError(409, "The run is done; start another from its state");
    if (!run.problem) throw new HttpError(409, "A script made this run, so only it can go on");
    this.queue.resume(id, folder, run);
  }

  rename(id: string, name: unknown): string {
    const renamed = renameIn(this.catalogue.sound(this.#idle(id)), name);
    this.queue.unfiled.delete(id);
    return renamed;
  }

  /** Gives the ticket that undoes it. A run that never had a folder is only forgotten. */
  remove(id: string): string | undefined {
    const isBare = !this.queue.has(id) && this.queue.unfiled.delete(id) && !this.catalogue.runFolder(id);
    if (isBare) return undefined;
    this.#idle(id);
    return putAside(this.catalogue, id);
  }

  async close(): Promise<void> {
    this.#closing.abort();
    this.#builder.close();
    this.painter.close();
    await Promise.all([this.queue.close(), this.sweeper.stop()]);
  }

  /** The folder of a run or sweep that this server has no work for. */
  #idle(id: string): string {
    if (this.queue.has(id)) throw new HttpError(409, "It is running or waiting; stop it first");
    return this.catalogue.ownFolder(id);
  }

  async #rehearse(data: ProblemData): Promise<void> {
    if (vetRun(data) > MAX_REHEARSED_SITES) return;
    try {
      await this.#builder.run("rehearse", REHEARSAL_SECONDS, data);
    } catch (error) {
      if (error instanceof ProblemError) throw error;
    }
  }
}
