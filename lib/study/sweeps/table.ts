import { parse } from "@std/csv";
import { bareName } from "../runs/trace_table.ts";

/** The cells of a summary.csv, by the bare names of the columns that follow the `parameters`. */
export function summaryColumns(text: string, parameters: number): Map<string, { heading: string; cells: string[] }> {
  const [header = [], ...rows] = parse(text) as string[][];
  const columns = header.map((heading, at) => ({ heading, cells: rows.map((row) => row[at] ?? "") }));
  return new Map(columns.slice(1 + parameters).map((column) => [bareName(column.heading), column]));
}

/** NaN where a cell is empty or text. */
export const numberIn = (cell = ""): number => cell === "" ? NaN : Number(cell);
