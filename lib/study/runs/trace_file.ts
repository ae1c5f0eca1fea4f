import { csvRow, headingOf } from "../../formats/csv.ts";
import type { TraceRow } from "../../drivers/options.ts";
import { COLUMNS, MAX_ROWS, observedNames } from "../../drivers/trace.ts";
import { storing, writeAll } from "../files.ts";

const PEAKED: (keyof TraceRow)[] = ["energy", "maxTorque", "maxDm", "stepSize", "mx", "my", "mz"];

export function traceHeader(observed: Record<string, number>): string {
  return csvRow([...COLUMNS, "stage", ...observedNames(observed)].map(headingOf));
}

/**
 * Appends to trace.csv. It keeps every step at first, and half as many each time that the run doubles in length. A step
 * in between is kept too if it holds the highest or lowest value so far of a column.
 */
export class TraceFile {
  readonly #file: Deno.FsFile;
  #pending = "";
  #limits = PEAKED.flatMap(() => [Infinity, -Infinity]);
  #records: (TraceRow | undefined)[] = [];
  #observed: number[] = [];

  /** Drops what lies beyond `bytes`. */
  constructor(
    readonly path: string,
    public bytes: number,
    readonly observe: (() => Record<string, number>) | undefined,
  ) {
    this.#file = storing(path, () => Deno.openSync(path, { write: true }));
    this.bytes = Math.min(bytes, this.#file.statSync().size);
    this.#file.truncateSync(this.bytes);
    this.#file.seekSync(this.bytes, Deno.SeekMode.Start);
  }

  offer(row: TraceRow, stage: number, always: boolean): void {
    for (let column = 0; column < PEAKED.length; column++) {
      const value = row[PEAKED[column]];
      if (value < this.#limits[2 * column]) this.#limits[2 * column] = value, this.#records[2 * column] = row;
      if (value > this.#limits[2 * column + 1]) {
        this.#limits[2 * column + 1] = value, this.#records[2 * column + 1] = row;
      }
    }
    const stride = row.step < MAX_ROWS ? 1 : 2 ** Math.floor(Math.log2(2 * row.step / MAX_ROWS));
    if (!always && row.step % stride !== 0) return;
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
    storing(this.path, () => writeAll(this.#file, text));
    this.bytes += text.length;
  }

  close(): void {
    this.#file.close();
  }

  #add(row: TraceRow, stage: number, observed: (number | undefined)[]): void {
    this.#pending += csvRow([...COLUMNS.map((name) => row[name]), stage, ...observed]);
  }
}
