// A sweep folder: sweep.json, summary.csv, and a run folder for each point.

import { join, resolve } from "node:path";
import { InputError } from "../../checks.ts";
import { csvRow } from "../../formats/csv.ts";
import { VERSION } from "../../version.ts";
import { inFile, removeIfThere, replaceFile, statOf, toJson } from "../files.ts";
import { Lock } from "../lock.ts";
import type { ProblemData } from "../problem/problem.ts";
import { createFolder, readRun, readVersioned, RUN_FILE } from "../runs/folder.ts";
import type { Request } from "../runs/run_worker.ts";
import { nameOf, type ProblemSource } from "../runs/runner.ts";
import { hasConverged, type RunStatus } from "../runs/types.ts";
import { SweepGrid } from "./grid.ts";
import { type Cells, cellsOf, columnsOf } from "./summary.ts";

const SWEEP_FILE = "sweep.json";
export const SUMMARY_FILE = "summary.csv";
const SWEEP_VERSION = 1;

export interface SweepRecord {
  version: number;
  spinfall: string;
  name: string;
  created: string;
  /** The folder from which the problem's paths count. */
  base: string;
  problem: ProblemData;
}

export type PointStatus = RunStatus | "missing";

/** How many of a sweep's points stand where. */
export interface SweepCounts {
  /** All of them. */
  points: number;
  /** Those that ran to their end. */
  done: number;
  /** Those among them that did not converge. */
  unconverged: number;
  /** Those that ended in an error. */
  failed: number;
  /** Those that have not ended. */
  missing: number;
}

export interface Point {
  status: PointStatus;
  converged: boolean;
  /** Its line of summary.csv. */
  line: string;
}

export const isSweep = (folder: string): boolean => statOf(join(folder, SWEEP_FILE)) !== undefined;

export const pointName = (point: number): string => String(point).padStart(5, "0");

export function countPoints(points: Pick<Point, "status" | "converged">[]): SweepCounts {
  const count = (status: PointStatus) => points.reduce((sum, point) => sum + Number(point.status === status), 0);
  const done = count("done"),
    failed = count("failed"),
    unconverged = done - points.filter(({ converged }) => converged).length;
  return { points: points.length, done, unconverged, failed, missing: points.length - done - failed };
}

export class SweepFolder {
  readonly grid: SweepGrid;
  readonly #columns: string[];

  /** Nothing need be on disk yet. */
  constructor(readonly path: string, readonly record: SweepRecord) {
    this.grid = new SweepGrid(record.problem);
    this.#columns = columnsOf(record.problem);
  }

  static open(path: string): SweepFolder {
    if (!isSweep(path)) throw new InputError(`${path}: it is not a sweep folder, as it has no ${SWEEP_FILE}`);
    const file = join(path, SWEEP_FILE),
      isWhole = ({ name, created, base }: SweepRecord) =>
        [name, created, base].every((text) => typeof text === "string");
    return inFile(file, () => new SweepFolder(path, readVersioned(file, SWEEP_VERSION, isWhole)));
  }

  /** The sweep of a problem in a folder: the one that is there if it is the same, or else a new one. */
  static for({ data, base }: ProblemSource, path: string): SweepFolder {
    const record = {
      version: SWEEP_VERSION,
      spinfall: VERSION,
      name: nameOf(data),
      created: new Date().toISOString(),
      base: resolve(base),
      problem: data,
    };
    if (!isSweep(path)) return new SweepFolder(path, record);
    const existing = SweepFolder.open(path),
      physics = ({ name: _, ...problem }: ProblemData) => JSON.stringify(problem);
    if (physics(existing.record.problem) === physics(data)) {
      return new SweepFolder(path, { ...existing.record, base: record.base });
    }
    throw new InputError(
      `${path}: it holds the sweep of another problem, which is never overwritten; choose another folder`,
    );
  }

  /** Creates the folder if need be, and keeps other writers out of it. */
  lock(): Lock {
    if (isSweep(this.path)) return new Lock(this.path);
    return createFolder(this.path, (place) => {
      Deno.mkdirSync(join(place, "points"));
      replaceFile(join(place, SWEEP_FILE), toJson(this.record), true);
    });
  }

  pointFolder(point: number): string {
    return join(this.path, "points", pointName(point));
  }

  /** The reason for a failure that left no run folder to hold it. */
  #failureFile(point: number): string {
    return `${this.pointFolder(point)}.failed.txt`;
  }

  readPoint(point: number): Point {
    const folder = this.pointFolder(point), failure = this.#failureFile(point);
    const parameters = this.grid.indicesOf(point).map((index, axis) => this.grid.parameters[axis].cells[index]);
    const lineOf = (cells: Cells) => csvRow([point, ...parameters, ...this.#columns.map((name) => cells[name])]);
    const empty = (status: PointStatus, error?: string) => ({
      status,
      converged: false,
      line: lineOf({ status, error }),
    });
    if (statOf(failure)) return empty("failed", Deno.readTextFileSync(failure).trim());
    if (!statOf(join(folder, RUN_FILE))) return empty("missing");
    try {
      const record = readRun(folder), { status, error } = record, converged = hasConverged(record);
      if (status !== "done") return empty(status, error);
      return { status, converged, line: lineOf(cellsOf(record)) };
    } catch (error) {
      return empty("failed", (error as Error).message);
    }
  }

  readPoints(): Point[] {
    return Array.from({ length: this.grid.size }, (_, point) => this.readPoint(point));
  }

  /** The points still to run. One that was cut short starts again, so that its numbers are those of a whole run. */
  toRun(points: Point[], retry: boolean): number[] {
    return points.flatMap(({ status }, point) =>
      status === "done" || status === "running" || (status === "failed" && !retry) ? [] : [point]
    );
  }

  /** Clears a point's place, and describes its run. */
  begin(point: number): Required<Request> {
    const folder = this.pointFolder(point);
    removeIfThere(this.#failureFile(point));
    removeIfThere(folder);
    return { source: { data: this.grid.problemAt(point), base: this.record.base }, folder, threads: 1, film: false };
  }

  noteFailure(point: number, reason: string): void {
    if (this.readPoint(point).status !== "failed") replaceFile(this.#failureFile(point), `${reason}\n`);
  }

  writeSummary(points: Point[]): void {
    const parameters = this.grid.parameters.map(({ name, unit }) => unit ? `${name} (${unit})` : name);
    const header = csvRow(["point", ...parameters, ...this.#columns]);
    replaceFile(join(this.path, SUMMARY_FILE), header + points.map(({ line }) => line).join(""));
  }

  /** Brings summary.csv up to date with the points' folders. */
  collect(): SweepCounts {
    const lock = this.lock();
    try {
      const points = this.readPoints();
      this.writeSummary(points);
      return countPoints(points);
    } finally {
      lock.release();
    }
  }
}
