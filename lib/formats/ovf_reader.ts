// OVF 1.0 and 2.0, as specified in the OOMMF user's guide, with the habits of mumax3, MicroMagnum, Ubermag and Spirit.

import { InputError, refuse, show } from "../checks.ts";
import { MAX_SITES } from "../mesh/mesh.ts";
import type { Vector3 } from "../mesh/vector.ts";
import { checkBytes, decodeText, viewOf, wideEncoding } from "./bytes.ts";
import { onGrid } from "./ovf_points.ts";

/** One field of an OVF file. */
export interface OvfSegment {
  /** Its title. */
  title: string;
  /** Its lines of description. */
  description: string[];
  /** Cells along x, y and z. */
  nodes: Vector3;
  /** The size of a cell, in m, or 0 where the file does not say. */
  stepSizes: Vector3;
  /** Values a cell. */
  valueDim: number;
  /** Interleaved, x fastest, then y, then z, with the file's multiplier applied. */
  values: Float64Array;
}

const ACTION = "read OVF";
const MAX_LINE = 1 << 16;
const METRES: Record<string, number> = {
  m: 1,
  cm: 1e-2,
  mm: 1e-3,
  um: 1e-6,
  µm: 1e-6,
  nm: 1e-9,
  å: 1e-10,
  angstrom: 1e-10,
  pm: 1e-12,
};
const UNKNOWN_UNITS = ["unspecified", "unknown", "none", "1", ""];
const CONTROL_NUMBERS: Record<number, number> = { 4: 1234567, 8: 123456789012345 };
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

class Lines {
  /** Where the next line starts. */
  at = 0;
  number = 0;

  constructor(readonly bytes: Uint8Array) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  /** The next line that is not blank, trimmed. */
  next(limit = MAX_LINE): string | undefined {
    const { bytes } = this;
    while (this.at < bytes.length) {
      let end = this.at, ascii = true;
      for (; end < bytes.length && bytes[end] !== 10 && bytes[end] !== 13; end++) ascii &&= bytes[end] < 128;
      this.number++;
      if (end - this.at > limit) this.fail("it is too long to be text; the file is damaged or not OVF");
      const raw = bytes.subarray(this.at, end);
      const line =
        (ascii && raw.length < 1024 ? String.fromCharCode.apply(null, raw as unknown as number[]) : decodeText(raw))
          .trim();
      this.at = Math.min(bytes.length, end + (bytes[end] === 13 && bytes[end + 1] === 10 ? 2 : 1));
      if (line) return line;
    }
  }

  fail(reason: string): never {
    return refuse(ACTION, `line ${this.number}: ${reason}`);
  }

  parse(word: string, what: string): number {
    const value = DECIMAL.test(word) ? Number(word) : NaN;
    if (Number.isFinite(value)) return value;
    if (/\d,\d/.test(word)) {
      this.fail(`${what} is ${show(word)}, with a comma; write decimals with a point, and put spaces between values`);
    }
    return this.fail(`${what} is ${show(word)}; it must be a finite number`);
  }
}

/** The key of a header line, in lower case and without spaces, and its value. Comments have no key. */
function entryOf(line: string): [string, string] {
  const colon = line.indexOf(":");
  if (colon < 0 || line.slice(0, colon).includes("##")) return ["", ""];
  const key = line.slice(1, colon).replace(/\s/g, "").toLowerCase(), value = line.slice(colon + 1);
  return [key, (key === "desc" ? value : value.split("##")[0]).trim()];
}

function truncated(detail: string): never {
  return refuse(ACTION, `${detail}; the file is truncated`);
}

function readText(lines: Lines, count: number, csv: boolean): Float64Array {
  if (2 * count > lines.left) truncated(`the header promises ${count} values, but only ${lines.left} bytes follow`);
  const values = new Float64Array(count), hint = csv ? " (a decimal comma would split a value in two)" : "";
  for (let filled = 0;;) {
    const line = lines.next(2 ** 28) ??
      truncated(`the data ends after ${filled} of ${count} values, with no "End: Data"`);
    if (line.startsWith("#")) {
      if (entryOf(line)[0] !== "end") continue;
      return filled === count
        ? values
        : lines.fail(`the data ends after ${filled} values, but the header promises ${count}`);
    }
    for (const word of line.split("#")[0].split(csv ? /[\s,]+/ : /\s+/)) {
      if (!word) continue;
      if (filled === count) lines.fail(`there are more than the ${count} values that the header promises${hint}`);
      values[filled++] = lines.parse(word, "a value");
    }
  }
}

function readBinary(lines: Lines, count: number, size: number): Float64Array {
  const needed = size * (count + 1), view = viewOf(lines.bytes.subarray(lines.at));
  if (needed > lines.left) truncated(`the header promises ${needed} bytes of data, but only ${lines.left} follow`);
  const read = (index: number, little: boolean) =>
    size === 4 ? view.getFloat32(4 * index, little) : view.getFloat64(8 * index, little);
  const little = read(0, true) === CONTROL_NUMBERS[size], values = new Float64Array(count);
  if (read(0, little) !== CONTROL_NUMBERS[size]) {
    lines.fail(`the data does not start with ${CONTROL_NUMBERS[size]}; the file is damaged`);
  }
  if (little && size === 8) new Uint8Array(values.buffer).set(lines.bytes.subarray(lines.at + 8, lines.at + needed));
  else for (let index = 0; index < count; index++) values[index] = read(index + 1, little);
  lines.at += needed;
  const closing = lines.next() ?? truncated(`the data has no "End: Data"`);
  if (!/^#\s*end\s*:/i.test(closing)) {
    refuse(
      ACTION,
      "the binary data is not as long as the header says; the file is damaged, as by a change of line endings",
    );
  }
  return values;
}

function readSegment(
  lines: Lines,
  header: Map<string, string>,
  description: string[],
  encoding: string,
  old: boolean,
): OvfSegment {
  const number = (key: string, otherwise?: number) =>
    header.has(key) ? lines.parse(header.get(key)!, key) : otherwise ?? lines.fail(`the header above has no "${key}"`);
  const whole = (key: string, otherwise?: number) => {
    const value = number(key, otherwise);
    return Number.isInteger(value) && value > 0
      ? value
      : lines.fail(`${key} is ${value}; it must be a whole number above 0`);
  };
  const type = header.get("meshtype")?.toLowerCase() ?? "rectangular",
    unit = header.get("meshunit")?.toLowerCase() ?? "m";
  const isIrregular = type === "irregular";
  if (type !== "rectangular" && !isIrregular) {
    lines.fail(`meshtype is ${show(type)}; it must be rectangular or irregular`);
  }
  if (!Object.hasOwn(METRES, unit) && !UNKNOWN_UNITS.includes(unit)) {
    lines.fail(`meshunit is ${show(unit)}; use m or nm`);
  }
  const nodes = [..."xyz"].map((axis) => isIrregular ? 1 : whole(`${axis}nodes`)) as Vector3;
  const valueDim = whole("valuedim", old ? 3 : undefined);
  const steps = [..."xyz"].map((axis) => Math.abs(number(`${axis}stepsize`, 0)));
  const multiplier = number("valuemultiplier", 1);
  const count = isIrregular ? whole("pointcount") * (3 + valueDim) : nodes[0] * nodes[1] * nodes[2] * valueDim;
  if (count > 6 * MAX_SITES) lines.fail(`the header promises ${count} values; the limit is ${6 * MAX_SITES}`);
  let values: Float64Array;
  if (encoding === "text" || encoding === "csv") values = readText(lines, count, encoding === "csv");
  else if (/^binary[48]$/.test(encoding)) values = readBinary(lines, count, Number(encoding.at(-1)));
  else lines.fail(`the data is ${show(encoding)}; it must be Text, CSV, Binary 4 or Binary 8`);
  const bounds = [..."xyz"].map((axis, at) => ({
    step: steps[at],
    min: Number(header.get(`${axis}min`)),
    max: Number(header.get(`${axis}max`)),
  }));
  let grid = { nodes, steps, values };
  try {
    if (isIrregular) grid = onGrid(values, valueDim, bounds);
  } catch (error) {
    if (error instanceof InputError) refuse(ACTION, error.message);
    throw error;
  }
  for (let index = 0; index < grid.values.length; index++) {
    if (!Number.isFinite(grid.values[index] *= multiplier)) {
      refuse(ACTION, `cell ${Math.floor(index / valueDim)} holds ${grid.values[index]}`);
    }
  }
  const stepSizes = grid.steps.map((step) => step * (METRES[unit] ?? 0)) as Vector3;
  return { title: header.get("title") ?? "", description, nodes: grid.nodes, stepSizes, valueDim, values: grid.values };
}

/** Whether a file starts as OVF does. */
export function isOvf(bytes: Uint8Array): boolean {
  return /^\s*#\s*OOMMF\s*(:\s*\w+\s+mesh|OVF\s*\d)/i.test(decodeText(bytes.subarray(0, 256)));
}

/** The segments of an OVF 1.0 or 2.0 file whose points lie on a grid: text, CSV, or binary 4 or 8. */
export function readOvf(bytes: Uint8Array | ArrayBuffer): OvfSegment[] {
  let data = checkBytes(ACTION, bytes);
  if (wideEncoding(data)) data = new TextEncoder().encode(decodeText(data));
  if (!isOvf(data)) {
    refuse(ACTION, data.length ? `the file does not start with "# OOMMF OVF 2.0" or its like` : "the file is empty");
  }
  const lines = new Lines(data), first = lines.next()!, segments: OvfSegment[] = [];
  if (/OVF\s*[3-9]/i.test(first)) lines.fail(`the file is ${show(first)}; only OVF 1.0 and 2.0 can be read`);
  let header = new Map<string, string>(), description: string[] = [], promised = 0;
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    // Some editors end a file with Ctrl-Z.
    if (line === "\x1a") break;
    if (!line.startsWith("#")) lines.fail(`found ${show(line)} outside the data; header lines start with #`);
    const [key, value] = entryOf(line), section = value.replace(/\s/g, "").toLowerCase();
    if (key === "segmentcount") promised += lines.parse(value, "Segment count");
    else if (key === "desc") description.push(value);
    else if (key === "begin" && section.startsWith("data")) {
      segments.push(readSegment(lines, header, description, section.slice(4), !/OVF\s*2/i.test(first)));
      header = new Map(), description = [];
    } else if (key !== "begin" && key !== "end" && key) header.set(key, value);
  }
  if (segments.length < Math.max(1, promised)) {
    truncated(`it holds ${segments.length} of ${Math.max(1, promised)} segments`);
  }
  return segments;
}
