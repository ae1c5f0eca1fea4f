import { checkBoolean, checkInteger, checkOptions, isList, refuse, show } from "../../checks.ts";
import { oneLine } from "../bytes.ts";
import { axisMarks, gridMarks, linearTicks, logTicks } from "./axes.ts";
import { SERIES_COLOURS } from "./colours.ts";
import { label, type Mark, type Scene } from "./scene.ts";

/** One curve of a {@link Plot}. */
export interface Series {
  /** Its points along x. */
  x: ArrayLike<number>;
  /** Its points along y. The line breaks at a value that the axis cannot show. */
  y: ArrayLike<number>;
  /** Its name in the legend. */
  label?: string;
  /** Lets a curve beneath it show through. */
  dashed?: boolean;
  /** Marks each point with a dot, beside the line or in place of it. */
  dots?: boolean | "only";
  /** Half the length of a bar at each point. */
  errors?: ArrayLike<number>;
  /** The number of its colour, from 0. By default each curve has the next. */
  colour?: number;
}

/** A line plot, as of profiles or traces. */
export interface Plot {
  /** The curves. */
  series: readonly Series[];
  /** Text under the x axis. */
  xLabel?: string;
  /** Text beside the y axis. */
  yLabel?: string;
  /** Text above the plot. */
  title?: string;
  /** Makes the x axis logarithmic. */
  logX?: boolean;
  /** Makes the y axis logarithmic. */
  logY?: boolean;
  /** In pixels. Default 720. */
  width?: number;
  /** In pixels. Default 440. */
  height?: number;
}

function rangeOf(columns: number[][], log: boolean, margin: number): [number, number] {
  let low = Infinity, high = -Infinity;
  for (const value of columns.flat()) {
    if (Number.isFinite(value)) low = Math.min(low, value), high = Math.max(high, value);
  }
  if (low > high) return [0, 1];
  if (log) return [Math.floor(low), Math.max(Math.ceil(high), Math.floor(low) + 1)];
  const flat = high - low <= 1e-12 * Math.abs(high), padding = flat ? Math.abs(high) / 10 || 1 : margin * (high - low);
  return [low - padding, high + padding];
}

/** The unbroken stretches of a curve. A lone point becomes a dot. */
function stretches(xs: number[], ys: number[]): number[][] {
  const all: number[][] = [[]];
  xs.forEach((x, at) => Number.isFinite(x + ys[at]) ? all.at(-1)!.push(x, ys[at]) : all.push([]));
  return all.filter((points) => points.length > 0).map((points) => points.length > 2 ? points : [...points, ...points]);
}

export function linePlot(plot: Plot): Scene {
  const action = "draw a plot";
  checkOptions(action, plot, ["series", "xLabel", "yLabel", "title", "logX", "logY", "width", "height"]);
  const { series } = plot, text = (value: unknown) => oneLine(String(value ?? ""));
  if (!Array.isArray(series) || series.length === 0) {
    refuse(action, `series is ${show(series)}; give a list of { x, y }`);
  }
  for (const curve of series as Series[]) {
    checkOptions(action, curve, ["x", "y", "label", "dashed", "dots", "errors", "colour"]);
    if (isList(curve.x) && isList(curve.y) && curve.x.length === curve.y.length) continue;
    refuse(action, `x is ${show(curve.x)} and y is ${show(curve.y)}; give lists of one length`);
  }
  const width = checkInteger(action, "width", plot.width ?? 720, 300, 4000);
  const height = checkInteger(action, "height", plot.height ?? 440, 200, 4000);
  const logX = checkBoolean(action, "logX", plot.logX ?? false),
    logY = checkBoolean(action, "logY", plot.logY ?? false);
  const along = (values: ArrayLike<number>, log: boolean) =>
    Array.from(values, (value) => log ? Math.log10(value) : value);
  const xs = series.map(({ x }) => along(x, logX)), ys = series.map(({ y }) => along(y, logY));
  const [lows, highs] = [-1, 1].map((sign) =>
    series.map(({ y, errors }: Series) => along(Array.from(y, (value, at) => value + sign * (errors?.[at] ?? 0)), logY))
  );
  const [x0, x1] = rangeOf(xs, logX, series.some(({ dots }) => dots) ? 0.03 : 0);
  const [y0, y1] = rangeOf([...ys, ...lows, ...highs], logY, 0.05);
  const xTicks = (logX ? logTicks : linearTicks)(x0, x1, width / 100),
    yTicks = (logY ? logTicks : linearTicks)(y0, y1, height / 55);
  const names = series.map((curve) => text(curve.label).slice(0, 24)),
    longest = Math.max(...names.map(({ length }) => length));
  const left = 44 + 8 * Math.max(2, ...yTicks.map((tick) => tick.text.length)), top = plot.title ? 42 : 20;
  const legendWidth = longest > 0 ? Math.min(56 + 8 * longest, width / 3) : 28;
  const frame = { left, top, width: Math.round(width - left - legendWidth), height: height - top - 56 };
  const curves = series.flatMap(({ dashed, dots, errors, colour }, index): Mark[] => {
    const style = {
      kind: "line",
      colour: SERIES_COLOURS[(colour ?? index) % SERIES_COLOURS.length],
      width: 2,
      dashed,
    } as const;
    const x = xs[index].map((value) => left + frame.width * (value - x0) / (x1 - x0));
    const heightOf = (value: number) => top + frame.height * (y1 - value) / (y1 - y0);
    const y = ys[index].map(heightOf);
    const shown = [...x.keys()].filter((at) => Number.isFinite(x[at] + y[at]));
    const bars = errors ? shown.map((at) => [x[at], heightOf(lows[index][at]), x[at], heightOf(highs[index][at])]) : [];
    const keyX = left + frame.width + 14, keyY = top + 10 + 22 * names.slice(0, index).filter(Boolean).length;
    return [
      ...dots === "only" ? [] : stretches(x, y).map((points) => ({ ...style, points })),
      ...bars.filter((points) => points.every(Number.isFinite)).map((points) => ({ ...style, width: 1, points })),
      ...dots ? shown.map((at) => ({ ...style, dashed: false, width: 7, points: [x[at], y[at], x[at], y[at]] })) : [],
      ...names[index]
        ? [{ ...style, points: [keyX, keyY, keyX + 21, keyY] }, label(names[index], keyX + 28, keyY + 4.5, "start", 13)]
        : [],
    ];
  });
  const labels = { x: text(plot.xLabel), y: text(plot.yLabel), title: text(plot.title) };
  return {
    width,
    height,
    marks: [...gridMarks(frame, xTicks, yTicks), ...curves, ...axisMarks(frame, xTicks, yTicks, labels)],
  };
}
