import { csvRow, headingOf } from "../../formats/csv.ts";
import type { TraceRow } from "../../drivers/options.ts";
import { COLUMNS, MAX_ROWS, observedNames } from "../../drivers/trace.ts";
import type { RunStore } from "./store.ts";

const PEAKED: (keyof TraceRow)[] = ["energy", "maxTorque", "maxDm", "stepSize", "mx", "my", "mz"];

export function traceHeader(observed: Record<string, number>): string {
  return csvRow([...COLUMNS, "stage", ...observedNames(observed)].map(headingOf));
}

/**
 * Appends to trace.csv. It keeps every step at first, and half as many each time that the run doubles in length. A step
 * in between is kept too if it holds the highest or lowest value so far of a column.
 */
export class TraceFile {
  #pending = "";
  #limits = PEAKED.flatMap(() => [Infinity, -Infinity]);
  #records: (TraceRow | undefined)[] = [];
  #observed: number[] = [];

  constructor(readonly store: RunStore, readonly observe: (() => Record<string, number>) | undefined) {}

  /** Whether the last row that the file had when it was opened is of a stage, and of a step if one is given. */
  endedIn(stage: number, step?: number): boolean {
    const cells = this.store.lastRow.split(",");
    return cells[COLUMNS.length] === String(stage) &&
      (step === undefined || cells[COLUMNS.indexOf("step")] === String(step));
  }

  /** Tells whether the row was kept. */
  offer(row: TraceRow, stage: number, always: boolean): boolean {
    for (let column = 0; column < PEAKED.length; column++) {
      const value = row[PEAKED[column]];
      if (value < this.#limits[2 * column]) this.#limits[2 * column] = value, this.#records[2 * column] = row;
      if (value > this.#limits[2 * column + 1]) {
        this.#limits[2 * column + 1] = value, this.#records[2 * column + 1] = row;
      }
    }
    const stride = row.step < MAX_ROWS ? 1 : 2 ** Math.floor(Math.log2(2 * row.step / MAX_ROWS));
    if (!always && row.step % stride !== 0) return false;
    // The spins of the steps in between are gone, so their observed cells stay empty.
    const between = [...new Set(this.#records)].filter((other) => other && other !== row) as TraceRow[];
    for (const other of between.sort((a, b) => a.step - b.step)) {
      this.#add(
        other,
        stage,
        this.#observed.map(() => undefined),
      );
    }
    this.add(row, stage);
    return true;
  }

  /** Keeps a row of the present spins, whatever the stride. */
  add(row: TraceRow, stage: number): void {
    this.#records.length = 0;
    this.#observed = Object.values(this.observe?.() ?? {});
    this.#add(row, stage, this.#observed);
  }

  flush(): void {
    const text = this.#pending;
    this.#pending = "";
    this.store.appendToTrace(text);
  }

  #add(row: TraceRow, stage: number, observed: (number | undefined)[]): void {
    this.#pending += csvRow([...COLUMNS.map((name) => row[name]), stage, ...observed]);
  }
}
