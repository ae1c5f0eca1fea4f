import { join } from "node:path";
import { coreCount } from "../../engine/threads.ts";
import { formatPath } from "../../study/problem/paths.ts";
import { failAt, type ProblemData, ProblemError } from "../../study/problem/problem.ts";
import { hasCrystalFile, sitesOf } from "../../study/problem/schema/meshes.ts";
import { validateProblem } from "../../study/problem/validate.ts";
import { freshName } from "../../study/runs/folder.ts";
import { frameSteps } from "../../study/runs/frames.ts";
import { filesOf, Inputs } from "../../study/runs/inputs.ts";
import { RunWorker } from "../../study/runs/run_worker.ts";
import { nameOf } from "../../study/runs/runner.ts";
import { Catalogue, entryOf } from "./catalogue.ts";
import { HttpError } from "./http_error.ts";
import type { ListEntry, RunNews, RunView } from "../messages.ts";
import { RunQueue } from "./queue.ts";

const MAX_DASHBOARD_SITES = 2 ** 22;
/** A larger sample takes too long to build twice, so what is wrong with it shows in its run. */
const MAX_REHEARSED_SITES = 2 ** 17;
const REHEARSAL_MS = 2000;

/** The server's state: the runs on disk, and those that it has been asked for. */
export class Dashboard {
  readonly catalogue: Catalogue;
  readonly queue: RunQueue;
  readonly #closing = new AbortController();
  readonly #rehearser = new RunWorker();
  #rehearsals: Promise<unknown> = Promise.resolve();
  #rehearsing = 0;

  constructor(root: string, queue = new RunQueue(root, coreCount())) {
    this.catalogue = new Catalogue(root);
    this.queue = queue;
  }

  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  /** Checks a problem and queues it. Gives the run's id. */
  async submit(data: ProblemData): Promise<string> {
    const problem = validateProblem(data);
    if (problem.sweep) failAt("sweep", "run a sweep with `spinfall sweep`; it then appears here");
    for (const { path, file } of filesOf(problem)) {
      if (file.path !== undefined) {
        failAt(formatPath([...path, "path"]), "a request cannot name a file on the server; upload the file");
      }
    }
    const { mesh } = hasCrystalFile(problem) ? new Inputs(data, problem, this.catalogue.root).problem : problem;
    const sites = sitesOf(mesh);
    if (sites > MAX_DASHBOARD_SITES) {
      failAt(
        "mesh",
        `it has ${sites} sites, and the dashboard's limit is ${MAX_DASHBOARD_SITES}; use \`spinfall run\``,
      );
    }
    this.queue.refuseIfFull();
    if (sites <= MAX_REHEARSED_SITES && this.#rehearsing < 4) await this.#rehearse(data);
    const id = freshName(nameOf(problem));
    this.queue.add(id, data);
    return id;
  }

  list(): ListEntry[] {
    const unfiled = [...this.queue.unfiled].map(([id, run]) => entryOf(id, run));
    return [...unfiled, ...this.catalogue.list().filter(({ id }) => !this.queue.unfiled.has(id))].sort((a, b) =>
      b.created.localeCompare(a.created)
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
    return { run, frames: folder ? frameSteps(folder) : [], stoppable: this.queue.has(id) };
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

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#rehearsals;
    this.#rehearser.close();
    await this.queue.close();
  }

  /** Builds the sample in a worker, to find what only the library can. */
  async #rehearse(data: ProblemData): Promise<void> {
    this.#rehearsing++;
    const turn = this.#rehearsals.then(async () => {
      let timer: ReturnType<typeof setTimeout> | undefined;
      const late = new Promise<undefined>((resolve) =>
        timer = setTimeout(() => resolve(void this.#rehearser.close()), REHEARSAL_MS)
      );
      const ending = await Promise.race([this.#rehearser.run({ source: { data, base: this.catalogue.root } }), late]);
      clearTimeout(timer);
      this.#rehearsing--;
      return ending;
    });
    this.#rehearsals = turn;
    const issues = (await turn)?.issues;
    if (issues) throw new ProblemError(issues);
  }
}
