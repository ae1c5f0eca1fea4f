// The rows of a trace.csv as columns. The command line, the server and the page share it.

export const TRACE_FILE = "trace.csv";

export type Columns = Record<string, number[]>;

/** A column's name without its unit. */
export const bareName = (heading: string): string => heading.replace(/ \(.*\)$/, "");

/** Takes the text of a trace in any pieces. An empty cell becomes NaN. */
export class TraceTable {
  /** By name without the unit. */
  columns: Columns = Object.create(null);
  headings: string[] = [];
  #rest = "";

  get rows(): number {
    return this.columns.step?.length ?? 0;
  }

  add(text: string): void {
    const lines = (this.#rest + text).split("\n");
    this.#rest = lines.pop()!;
    if (this.headings.length === 0 && lines.length > 0) {
      this.headings = lines.shift()!.match(/"(?:[^"]|"")*"|[^,]+/g)?.map((cell) => cell.replace(/^"|"$/g, "").trim()) ??
        [];
      for (const heading of this.headings) this.columns[bareName(heading)] = [];
    }
    const columns = Object.values(this.columns);
    for (const cells of lines.map((line) => line.split(","))) {
      if (cells.length === columns.length) {
        cells.forEach((cell, at) => columns[at].push(cell.trim() ? Number(cell) : NaN));
      }
    }
  }
}

const NOT_PEAKED = ["step", "time", "evaluations", "seconds", "stage"];

/** Splits the rows into `buckets` stretches, and keeps of each the ends and every column's highest and lowest row. */
export function thinned(columns: Columns, buckets: number): Columns {
  const rows = columns.step?.length ?? 0, size = Math.ceil(rows / buckets), kept = new Set<number>();
  if (size <= 4) return columns;
  const peaked = Object.entries(columns).filter(([name]) => !NOT_PEAKED.includes(name)).map(([, values]) => values);
  for (let start = 0; start < rows; start += size) {
    const end = Math.min(rows, start + size);
    kept.add(start).add(end - 1);
    for (const values of peaked) {
      let low = start, high = start;
      for (let row = start + 1; row < end; row++) {
        if (values[row] < values[low] || Number.isNaN(values[low])) low = row;
        if (values[row] > values[high] || Number.isNaN(values[high])) high = row;
      }
      kept.add(low).add(high);
    }
  }
  const order = [...kept].sort((a, b) => a - b);
  return Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, order.map((row) => values[row])]));
}

/** Each stage has its own clock, so the time before it is added. */
export function continuousTime({ time = [], stage = [] }: Columns): number[] {
  let before = 0;
  return time.map((now, row) => now + (before += row > 0 && stage[row] !== stage[row - 1] ? time[row - 1] : 0));
}

/** The values of `x` at which a stage begins, but for the first. */
export function bordersAlong({ stage = [] }: Columns, x: number[]): number[] {
  return x.filter((_, row) => row > 0 && stage[row] !== stage[row - 1]);
}
