import { checkBoolean, checkInteger, checkOptions, isList, refuse, show } from "../../checks.ts";
import { oneLine } from "../bytes.ts";
import { axisMarks, gridMarks, linearTicks, logTicks } from "./axes.ts";
import { stretches } from "./clip.ts";
import { SERIES_COLOURS } from "./colours.ts";
import { label, type Mark, type Rgb, type Scene } from "./scene.ts";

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

/** A line plot, as of profiles or traces. In its texts, `_{…}` is lowered and `^{…}` is raised. */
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
  /** The part of x to show, as [low, high]. Default all. */
  xRange?: ArrayLike<number>;
  /** The same for y. */
  yRange?: ArrayLike<number>;
  /** Values of x to mark with a line, such as the borders of stages. */
  borders?: ArrayLike<number>;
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

/** A range that the user gives, as exponents on a logarithmic axis. */
function givenRange(action: string, name: string, range: ArrayLike<number> | undefined, log: boolean) {
  if (range === undefined) return undefined;
  const ends = isList(range) ? Array.from(range, (end) => log ? Math.log10(end) : end) : [];
  if (ends.length === 2 && ends.every(Number.isFinite) && ends[0] < ends[1]) return ends;
  return refuse(action, `${name} is ${show(range)}; give [low, high]${log ? ", both above 0" : ""}`);
}

const BORDER: Rgb = [140, 147, 155];
const OPTIONS = [
  "series",
  "xLabel",
  "yLabel",
  "title",
  "logX",
  "logY",
  "xRange",
  "yRange",
  "borders",
  "width",
  "height",
];

export function linePlot(plot: Plot): Scene {
  const action = "draw a plot";
  checkOptions(action, plot, OPTIONS);
  const { series } = plot, text = (value: unknown) => oneLine(String(value ?? ""));
  if (!Array.isArray(series) || series.length === 0) {
    refuse(action, `series is ${show(series)}; give a list of { x, y }`);
  }
  for (const curve of series as Series[]) {
    checkOptions(action, curve, ["x", "y", "label", "dashed", "dots", "errors", "colour"]);
    if (isList(curve.x) && isList(curve.y) && curve.x.length === curve.y.length) continue;
    refuse(action, `x is ${show(curve.x)} and y is ${show(curve.y)}; give lists of one length`);
  }
  const width = checkInteger(action, "width", plot.width ?? 720, 240, 4000);
  const height = checkInteger(action, "height", plot.height ?? 440, 160, 4000);
  const logX = checkBoolean(action, "logX", plot.logX ?? false),
    logY = checkBoolean(action, "logY", plot.logY ?? false);
  const along = (values: ArrayLike<number>, log: boolean) =>
    Array.from(values, (value) => log ? Math.log10(value) : value);
  const xs = series.map(({ x }) => along(x, logX)), ys = series.map(({ y }) => along(y, logY));
  const [lows, highs] = [-1, 1].map((sign) =>
    series.map(({ y, errors }: Series) => along(Array.from(y, (value, at) => value + sign * (errors?.[at] ?? 0)), logY))
  );
  const [x0, x1] = givenRange(action, "xRange", plot.xRange, logX) ??
    rangeOf(xs, logX, series.some(({ dots }) => dots) ? 0.03 : 0);
  const inView = [ys, lows, highs].flatMap((all) =>
    all.map((values, index) => values.filter((_, at) => !plot.xRange || (xs[index][at] >= x0 && xs[index][at] <= x1)))
  );
  const [y0, y1] = givenRange(action, "yRange", plot.yRange, logY) ?? rangeOf(inView, logY, 0.05);
  const xTicks = (logX ? logTicks : linearTicks)(x0, x1, width / 100),
    yTicks = (logY ? logTicks : linearTicks)(y0, y1, height / 55);
  const names = series.map((curve) => text(curve.label).slice(0, 24)),
    longest = Math.max(...names.map(({ length }) => length));
  const left = 44 + 8 * Math.max(2, ...yTicks.map((tick) => tick.text.length)), top = plot.title ? 42 : 20;
  const legendWidth = longest > 0 ? Math.min(56 + 8 * longest, width / 3) : 28;
  const frame = { left, top, width: Math.round(width - left - legendWidth), height: height - top - 56 };
  const placeOf = (value: number) => left + frame.width * (value - x0) / (x1 - x0);
  const borders = along(plot.borders ?? [], logX).filter((value) => value > x0 && value < x1).map(placeOf)
    .map((x): Mark => ({
      kind: "line",
      points: [x, top, x, top + frame.height],
      colour: BORDER,
      width: 1,
      dashed: true,
    }));
  const curves = series.flatMap(({ dashed, dots, errors, colour }, index): Mark[] => {
    const style = {
      kind: "line",
      colour: SERIES_COLOURS[(colour ?? index) % SERIES_COLOURS.length],
      width: 2,
      dashed,
    } as const;
    const x = xs[index].map(placeOf);
    const heightOf = (value: number) => top + frame.height * (y1 - value) / (y1 - y0);
    const y = ys[index].map(heightOf);
    const shown = [...dots || errors ? x.keys() : []].filter((at) => stretches([x[at]], [y[at]], frame).length > 0);
    const barAt = (at: number) =>
      stretches([x[at], x[at]], [lows, highs].map((ends) => heightOf(ends[index][at])), frame);
    const bars = errors ? shown.flatMap(barAt) : [];
    const keyX = left + frame.width + 14, keyY = top + 10 + 22 * names.slice(0, index).filter(Boolean).length;
    return [
      ...dots === "only" ? [] : stretches(x, y, frame).map((points) => ({ ...style, points })),
      ...bars.map((points) => ({ ...style, width: 1, points })),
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
    marks: [...gridMarks(frame, xTicks, yTicks), ...borders, ...curves, ...axisMarks(frame, xTicks, yTicks, labels)],
  };
}
