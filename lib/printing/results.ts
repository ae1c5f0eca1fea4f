// The results of drivers and analyses, in a few lines with units.

import { brief } from "../checks.ts";
import { meV } from "../constants.ts";
import { linePlot, type Plot } from "../formats/pictures/line_plot.ts";
import { toSvg } from "../formats/pictures/svg.ts";
import { type Summary, withSummary } from "./summary.ts";

type Result = Record<string, unknown>;
type Columns = Record<string, number[]>;

const MOST_LISTED = 6;

/** By a result's key: the unit that it is shown in, that unit in SI, and the digits. */
const UNITS: Record<string, [string, number, number]> = {
  energy: ["meV", meV, 10],
  energies: ["meV", meV, 7],
  barrier: ["meV", meV, 7],
  maxTorque: ["T", 1, 3],
  threshold: ["T", 1, 3],
  lowestEigenvalue: ["T", 1, 4],
  eigenvalues: ["T", 1, 4],
  seconds: ["s", 1, 3],
  frequencies: ["GHz", 1e9, 6],
  peaks: ["GHz", 1e9, 6],
  resolution: ["GHz", 1e9, 3],
  prefactor: ["/s", 1, 4],
  heatCapacity: ["J/K", 1, 4],
  susceptibility: ["/T", 1, 4],
};

function describe(key: string, value: unknown): string {
  const [unit, size, digits] = UNITS[key] ?? ["", 1, 4];
  const number = (value: number) =>
    size === 1 && Number.isInteger(value) && Math.abs(value) < 1e9 ? String(value) : brief(value / size, digits);
  if (typeof value === "number") return `${number(value)} ${unit}`;
  if (typeof value === "function") return "a function of the temperature in K";
  if (typeof value !== "object" || value === null) return String(value);
  if (key === "trace") return `${(value as Columns).step.length} rows of ${Object.keys(value).length} columns`;
  if ("error" in value && "value" in value) {
    return `${number(value.value as number)} ± ${brief(value.error as number / size, 2)} ${unit}`;
  }
  if (!Array.isArray(value)) return Object.entries(value).map(([name, part]) => `${name} ${part}`).join(", ");
  const items = value.map((item) => item?.frequency ?? item);
  if (!unit || typeof items[0] !== "number") return `a list of ${items.length}`;
  const more = items.length > MOST_LISTED ? `, … (${items.length} in all)` : "";
  return `${items.slice(0, MOST_LISTED).map(number).join(", ")} ${unit}${more}`;
}

function plotOf(result: Result): Plot | undefined {
  const { energies, distances, frequencies, power } = result as Columns;
  const trace = result.trace as Columns | undefined;
  const inGHz = (values: number[]) => values.map((frequency) => frequency / 1e9);
  if (energies) {
    const series = [{ x: distances, y: energies.map((energy) => (energy - energies[0]) / meV), dots: true }];
    return { series, xLabel: "distance (rad)", yLabel: "energy (meV)" };
  }
  if (power) {
    return { series: [{ x: inGHz(frequencies), y: power }], xLabel: "frequency (GHz)", yLabel: "power", logY: true };
  }
  if (!trace) return undefined;
  const isTimed = trace.time.at(-1)! > trace.time[0];
  if (!isTimed && result.reason !== "sweeps") {
    return { series: [{ x: trace.step, y: trace.maxTorque }], xLabel: "step", yLabel: "torque (T)", logY: true };
  }
  const x = isTimed ? trace.time.map((time) => 1e12 * time) : trace.step;
  return {
    series: ["mx", "my", "mz"].map((label) => ({ x, y: trace[label], label })),
    xLabel: isTimed ? "time (ps)" : "sweep",
    yLabel: "mean spin",
  };
}

function summaryOf(heading: string, result: Result): Summary {
  const { warnings = [], ...figures } = result;
  const known = Object.entries(figures).filter(([, value]) => value !== undefined);
  const rows = known.map(([key, value]) => [key, describe(key, value).trim()]);
  const plot = plotOf(result);
  return {
    heading,
    rows: [...rows, ...(warnings as string[]).map((warning) => ["warning", warning])],
    picture: plot && (() => toSvg(linePlot({ ...plot, width: 480, height: 300 }))),
  };
}

/** The same object, which now prints briefly. */
export function printable<T extends object>(heading: string, result: T): T {
  return withSummary(result, (it) => summaryOf(heading, it as Result));
}
