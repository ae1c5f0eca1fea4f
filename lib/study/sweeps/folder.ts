// A sweep folder: sweep.json, summary.csv, and a run folder for each point.

import { join, resolve } from "node:path";
import { InputError } from "../../checks.ts";
import { csvRow } from "../../formats/csv.ts";
import { VERSION } from "../../version.ts";
import { inFile, namesIn, removeIfThere, replaceFile, statOf, toJson } from "../files.ts";
import { Lock } from "../lock.ts";
import { meanColumns } from "../problem/means.ts";
import type { ProblemData } from "../problem/problem.ts";
import { validateProblem } from "../problem/validate.ts";
import { readCheckpoint } from "../runs/checkpoint.ts";
import { createFolder, readRun, readVersioned, RUN_FILE } from "../runs/folder.ts";
import { filesOf } from "../runs/inputs.ts";
import type { Request } from "../runs/run_worker.ts";
import { nameOf, type ProblemSource } from "../runs/runner.ts";
import { hasConverged, type Parent, type RunStatus } from "../runs/types.ts";
import { kindOf } from "../stages/kinds.ts";
import { type Copy, keepCopies, readingCopies, refuseChanged } from "./copies.ts";
import { SweepGrid } from "./grid.ts";
import { type Cells, cellsOf, columnsOf } from "./summary.ts";

export const SWEEP_FILE = "sweep.json";
export const SUMMARY_FILE = "summary.csv";
const SWEEP_VERSION = 1;
/** A minimiser that had run for less, in s, starts again, which gives the very bits of a whole run. */
const WORTH_KEEPING = 1;

export interface SweepRecord {
  version: number;
  spinfall: string;
  name: string;
  created: string;
  /** The folder from which the problem's paths count. */
  base: string;
  problem: ProblemData;
  copies?: Copy[];
  parent?: Parent;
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
  /** Its line of summary.csv, and the means by atom that follow it. */
  line: string;
  byAtom?: number[];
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

function isWorthResuming(folder: string): boolean {
  try {
    const { position } = readCheckpoint(folder);
    const stage = validateProblem(readRun(folder).problem).stages[position.stage];
    return !stage || kindOf(stage).resumesExactly || position.seconds >= WORTH_KEEPING;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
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

  /** With the lock held, and before any point runs. */
  keepInputs(): void {
    const { record, path, grid } = this;
    const { copies: known = [] } = SweepFolder.open(path).record;
    if (known.length === 0) this.#compareWithPoints();
    record.copies = keepCopies(path, record.base, grid, known);
    if (record.copies.length > known.length) replaceFile(join(path, SWEEP_FILE), toJson(record), true);
  }

  /** A sweep folder may have no copies of its own, but its points have theirs. */
  #compareWithPoints(): void {
    const [name] = namesIn(join(this.path, "points")).filter((name) => /^\d+$/.test(name));
    if (name === undefined || this.readPoint(Number(name)).status !== "done") return;
    filesOf(validateProblem(this.grid.problemAt(Number(name)))).forEach(({ file }, index) => {
      const folder = this.pointFolder(Number(name));
      const copy = namesIn(folder).find((other) => other.startsWith(`input-${index}.`));
      if (file.path && copy) refuseChanged(resolve(this.record.base, file.path), join(folder, copy));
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
      return { status, converged, line: lineOf(cellsOf(record)), byAtom: record.results.at(-1)!.atoms?.flat() };
    } catch (error) {
      return empty("failed", (error as Error).message);
    }
  }

  readPoints(): Point[] {
    return Array.from({ length: this.grid.size }, (_, point) => this.readPoint(point));
  }

  /** The points still to run. */
  toRun(points: Point[], retry: boolean): number[] {
    return points.flatMap(({ status }, point) =>
      status === "done" || status === "running" || (status === "failed" && !retry) ? [] : [point]
    );
  }

  /** Describes a point's run: on from its checkpoint, or afresh in a cleared place. Undefined if another writer has it. */
  begin(point: number): Request | undefined {
    const folder = this.pointFolder(point);
    const { status } = this.readPoint(point);
    if (status === "done" || status === "running") return undefined;
    const request = { folder, threads: 1, film: false };
    if ((status === "stopped" || status === "interrupted") && isWorthResuming(folder)) return request;
    removeIfThere(this.#failureFile(point));
    removeIfThere(folder);
    const { base, copies = [] } = this.record;
    return { ...request, source: { data: readingCopies(this.grid.problemAt(point), this.path, copies), base } };
  }

  noteFailure(point: number, reason: string): void {
    if (!["failed", "running", "done"].includes(this.readPoint(point).status)) {
      replaceFile(this.#failureFile(point), `${reason}\n`);
    }
  }

  writeSummary(points: Point[]): void {
    const parameters = this.grid.parameters.map(({ name, unit }) => unit ? `${name} (${unit})` : name);
    const atoms = points.reduce((most, { byAtom = [] }) => Math.max(most, byAtom.length / 3), 0);
    const last = Object.keys(meanColumns({ atoms: Array(atoms).fill([0, 0, 0]) }));
    const lines = points.map(({ line, byAtom }) =>
      line.slice(0, -1) + csvRow(["", ...last.map((_, at) => byAtom?.[at])])
    );
    replaceFile(
      join(this.path, SUMMARY_FILE),
      csvRow(["point", ...parameters, ...this.#columns, ...last]) + lines.join(""),
    );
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
