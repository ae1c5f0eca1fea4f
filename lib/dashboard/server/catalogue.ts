// The runs and sweeps in one folder, by id. A run's id is its folder's name, and that of a sweep's point is sweep~number.

import { join, sep } from "node:path";
import { statOf } from "../../study/files.ts";
import { isLocked } from "../../study/lock.ts";
import { readRun, RUN_FILE } from "../../study/runs/folder.ts";
import { filesOf } from "../../study/runs/inputs.ts";
import { RUN_VERSION } from "../../study/runs/types.ts";
import { isSweep, pointName, SUMMARY_FILE, SWEEP_FILE, SweepFolder } from "../../study/sweeps/folder.ts";
import { numberIn, summaryColumns } from "../../study/sweeps/table.ts";
import { HttpError } from "./http_error.ts";
import type { ListEntry, RunView, Status, SweepView } from "../messages.ts";

const SWEEP_QUANTITIES = ["energy", "mx", "my", "mz", "charge", "barrier", "unstableModes"];
const NOT_QUANTITIES = ["verdict", "status", "converged", "error", "chargeLayer", "chargeOf", "warnings"];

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

/** Of a file or a link itself. */
function entryAt(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.lstatSync(path);
  } catch {
    return undefined;
  }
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

  /** A folder in which no link leads out, so that whatever reads or writes in it stays inside. */
  sound(folder: string | undefined): string {
    if (!folder) throw new HttpError(404, "There is no such run or sweep, or it has not started");
    for (const { name, isDirectory, isSymlink } of Deno.readDirSync(folder)) {
      if (isDirectory) this.sound(join(folder, name));
      else if (isSymlink && !this.inside(folder, name)) {
        throw new HttpError(403, `${name} leads out of the folder of runs`);
      }
    }
    return folder;
  }

  /** The sound folder of a run whose problem names no files but its own copies. */
  soundRun(id: string): string {
    const folder = this.sound(this.runFolder(id));
    if (filesOf(readRun(folder).problem).every(({ file }) => /^input-\d+\.\w+$/.test(file.path ?? ""))) return folder;
    throw new HttpError(403, "The run's problem names a file outside its folder");
  }

  /** That of a run or sweep which lies right in the folder of runs, and is no link. */
  ownFolder(id: string): string {
    const folder = this.runFolder(id) ?? this.sweepFolder(id);
    if (!folder) throw new HttpError(404, "There is no such run or sweep");
    if (folder === join(Deno.realPathSync(this.root), id)) return folder;
    throw new HttpError(409, "It is a link or a sweep's point, so it is left as it is");
  }

  run(id: string): RunView | undefined {
    const folder = this.runFolder(id);
    return folder ? this.#read(id, folder) : undefined;
  }

  /** A damaged folder gives a failed run that says why. */
  #read(id: string, folder: string): RunView {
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
    const columns = summaryColumns(summary ? Deno.readTextFileSync(summary) : "", grid.parameters.length);
    const quantities = [...new Set([...SWEEP_QUANTITIES, ...columns.keys()])].filter((name) =>
      !NOT_QUANTITIES.includes(name)
    );
    const points = Array.from({ length: grid.size }, (_, point) => {
      const cell = (name: string) => columns.get(name)?.cells[point] ?? "";
      const status = cell("status") || "missing";
      const values = Object.fromEntries(quantities.map((name) => [name, cell(name) ? numberIn(cell(name)) : null]));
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
      parent: record.parent,
      headings: Object.fromEntries(quantities.map((name) => [name, columns.get(name)?.heading ?? name])),
      parameters: grid.parameters.map(({ name, unit, cells }) => ({ name, unit, cells })),
      points,
    };
  }

  list(): ListEntry[] {
    const known = this.#settled;
    this.#settled = new Map();
    return Array.from(statOf(this.root) ? Deno.readDirSync(this.root) : []).flatMap(({ name: id, isDirectory }) => {
      try {
        if (id.startsWith(".")) return [];
        const folder = this.root + sep + id;
        const record = entryAt(folder + sep + RUN_FILE);
        const files = record ? [record] : [SUMMARY_FILE, SWEEP_FILE].map((name) => entryAt(folder + sep + name));
        const stamp = files.map((info) => `${info?.mtime?.getTime()} ${info?.size} ${info?.ino}`).join();
        // With no link on the way, there is no need to follow any.
        const read = () => isDirectory && record?.isFile ? entryOf(id, this.#read(id, folder)) : this.#entry(id);
        const entry = known.get(id)?.stamp === stamp ? known.get(id)!.entry : read();
        const isSettled = entry?.status === "done" || (entry?.kind === "run" && entry.status === "stopped");
        if (isSettled) this.#settled.set(id, { stamp, entry });
        return entry ?? [];
      } catch {
        return isDirectory ? entryOf(id, bareRun(id, "failed", { created: "" })) : [];
      }
    });
  }

  #entry(id: string): ListEntry | undefined {
    const run = this.run(id);
    const folder = run ? undefined : this.sweepFolder(id);
    if (!folder) return run && entryOf(id, run);
    const { grid, record: { name, created } } = SweepFolder.open(folder), summary = this.inside(folder, SUMMARY_FILE);
    const done = summary && Deno.readTextFileSync(summary).match(/,done,(true|false),/g)?.length || 0;
    const status = isLocked(folder) ? "running" : done === grid.size ? "done" : "stopped";
    return { id, kind: "sweep", name, created, status, size: `${done} of ${grid.size} points` };
  }
}
