// The runs and sweeps in one folder, by id. A run's id is its folder's name, and that of a sweep's point is sweep~number.

import { parse as parseCsv } from "@std/csv";
import { join, sep } from "node:path";
import { namesIn, statOf } from "../../study/files.ts";
import { isLocked } from "../../study/lock.ts";
import { readRun, RUN_FILE } from "../../study/runs/folder.ts";
import { bareName } from "../../study/runs/trace_table.ts";
import { RUN_VERSION } from "../../study/runs/types.ts";
import { isSweep, pointName, SUMMARY_FILE, SweepFolder } from "../../study/sweeps/folder.ts";
import { HttpError } from "./http_error.ts";
import type { ListEntry, RunView, Status, SweepView } from "../messages.ts";

const SWEEP_QUANTITIES = ["energy", "mx", "my", "mz", "charge", "barrier", "unstableModes"];

/** What is known of a run without a folder to read. */
export function bareRun(name: string, status: Status, more: Partial<RunView> = {}): RunView {
  return {
    version: RUN_VERSION,
    spinfall: "",
    name,
    created: new Date().toISOString(),
    status,
    warnings: [],
    problem: null,
    results: [],
    ...more,
  };
}

export function entryOf(id: string, { name, created, status, mesh, results }: RunView): ListEntry {
  const last = results.at(-1), size = mesh ? [mesh.nx, mesh.ny, mesh.nz].join(" × ").replace(/( × 1)+$/, "") : "";
  return {
    id,
    kind: "run",
    name,
    created,
    status,
    size,
    converged: results.every(({ converged }) => converged),
    verdict: last?.verdict,
    energy: last?.energy,
  };
}

export class Catalogue {
  /** Entries that stay as they are until their file changes. */
  #settled = new Map<string, { stamp: string; entry: ListEntry }>();

  constructor(readonly root: string) {}

  /** A path that exists and, with links followed, lies within the folder. */
  inside(...parts: string[]): string | undefined {
    try {
      const path = Deno.realPathSync(join(...parts));
      return path.startsWith(Deno.realPathSync(this.root) + sep) ? path : undefined;
    } catch {
      return undefined;
    }
  }

  #folderOf(id: string): string | undefined {
    if (!/^[^./\\\0][^/\\\0]*$/.test(id)) return undefined;
    const [, sweep, point] = id.match(/^(.+)~(\d+)$/) ?? [];
    return this.inside(this.root, id) ?? (sweep && this.inside(this.root, sweep, "points", point));
  }

  runFolder(id: string): string | undefined {
    const folder = this.#folderOf(id);
    return folder && this.inside(folder, RUN_FILE) && folder;
  }

  /** A damaged folder gives a failed run that says why. */
  run(id: string): RunView | undefined {
    const folder = this.runFolder(id);
    if (!folder) return undefined;
    try {
      return readRun(folder);
    } catch (error) {
      return bareRun(id, "failed", {
        error: (error as Error).message.replace(folder + sep, ""),
        created: statOf(folder)?.mtime?.toISOString() ?? "",
      });
    }
  }

  sweepFolder(id: string): string | undefined {
    const folder = this.#folderOf(id);
    return folder && isSweep(folder) ? folder : undefined;
  }

  sweep(id: string): SweepView {
    const folder = this.sweepFolder(id);
    if (!folder) throw new HttpError(404, "There is no such sweep");
    const { grid, record } = SweepFolder.open(folder), summary = this.inside(folder, SUMMARY_FILE);
    const [header = [], ...rows] = summary ? parseCsv(Deno.readTextFileSync(summary)) as string[][] : [],
      names = header.map(bareName);
    const points = Array.from({ length: grid.size }, (_, point) => {
      const cell = (name: string) => rows[point]?.[names.lastIndexOf(name)] ?? "", status = cell("status") || "missing";
      const values = Object.fromEntries(SWEEP_QUANTITIES.map((name) => [name, cell(name) ? Number(cell(name)) : null]));
      const hasRun = status === "done" || (status !== "missing" && this.runFolder(`${id}~${pointName(point)}`));
      return {
        id: hasRun ? `${id}~${pointName(point)}` : undefined,
        status,
        verdict: cell("verdict"),
        error: cell("error"),
        values,
      };
    });
    return {
      name: record.name,
      running: isLocked(folder),
      parameters: grid.parameters.map(({ name, unit, cells }) => ({ name, unit, cells })),
      points,
    };
  }

  list(): ListEntry[] {
    const known = this.#settled;
    this.#settled = new Map();
    return namesIn(this.root).flatMap((id) => {
      try {
        const folder = join(this.root, id), info = statOf(join(folder, RUN_FILE)) ?? statOf(join(folder, SUMMARY_FILE));
        const stamp = `${info?.mtime?.getTime()} ${info?.size} ${info?.ino}`;
        const entry = known.get(id)?.stamp === stamp ? known.get(id)!.entry : this.#entry(id);
        if (entry?.status === "done") this.#settled.set(id, { stamp, entry });
        return entry ?? [];
      } catch {
        return entryOf(id, bareRun(id, "failed", { created: "" }));
      }
    });
  }

  #entry(id: string): ListEntry | undefined {
    const run = this.run(id), folder = run ? undefined : this.sweepFolder(id);
    if (!folder) return run && entryOf(id, run);
    const { grid, record: { name, created } } = SweepFolder.open(folder), summary = this.inside(folder, SUMMARY_FILE);
    const done = summary && Deno.readTextFileSync(summary).match(/,done,(true|false),/g)?.length || 0;
    const status = isLocked(folder) ? "running" : done === grid.size ? "done" : "stopped";
    return { id, kind: "sweep", name, created, status, size: `${done} of ${grid.size} points` };
  }
}
