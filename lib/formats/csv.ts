import { refuse, show } from "../checks.ts";

const UNITS: Record<string, string> = {
  time: "s",
  seconds: "s",
  energy: "J",
  maxTorque: "T",
  stepSize: "1/T or s",
  B: "T",
  Bx: "T",
  By: "T",
  Bz: "T",
  distance: "rad",
};

/** A column's name with its unit, if it has one. */
export function headingOf(name: string): string {
  return Object.hasOwn(UNITS, name) ? `${name} (${UNITS[name]})` : name;
}

/** Text that a spreadsheet would run as a formula gets an apostrophe first. */
function cell(value: string | number | undefined): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line, quoted as in RFC 4180. */
export function csvRow(values: readonly (string | number | undefined)[]): string {
  return `${values.map(cell).join(",")}\n`;
}

/** Columns of equal length, such as a trace or a profile, as CSV with one header row. Known quantities carry their unit. */
export function writeCsv<Columns extends { [Name in keyof Columns]: ArrayLike<number | string> }>(
  columns: Columns,
): string {
  const entries = Object.entries<ArrayLike<number | string>>(columns ?? {}), rows = entries[0]?.[1]?.length;
  if (entries.length === 0) refuse("write CSV", `the columns are ${show(columns)}; give a trace, or { name: values }`);
  for (const [name, values] of entries) {
    if (rows === undefined || values?.length !== rows) {
      refuse("write CSV", `"${name}" is ${show(values)}; give lists of one length`);
    }
  }
  const lines = Array.from({ length: rows }, (_, row) => csvRow(entries.map(([, values]) => values[row])));
  return csvRow(entries.map(([name]) => headingOf(name))) + lines.join("");
}
