import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { brief } from "../../checks.ts";
import type { Plot } from "../../formats/pictures/line_plot.ts";
import { queryOf } from "./client.ts";
import { SERIES_COUNT, useTheme, useWidth } from "./parts.tsx";
import { SaveFigure } from "./save_figure.tsx";

export interface Curve {
  label: string;
  /** Ascending. */
  x: number[];
  y: number[];
  /** Which of the theme's series colours it has. */
  colour: number;
  /** Of its dots, in pixels. */
  dotSize?: number;
  /** Leaves out the line between its dots. */
  unjoined?: boolean;
  /** Half the length of a bar at each point. */
  errors?: number[];
}

export interface ChartProps {
  title: string;
  /** With its unit. */
  xLabel: string;
  curves: Curve[];
  logX?: boolean;
  logY?: boolean;
  yRange?: [number, number];
  /** Values of x to mark with a line. */
  borders?: number[];
  /** Charts with one key share their cursor and their zoom. */
  link?: string;
  height?: number;
  dots?: boolean;
  /** Names for the whole numbers along x, where the axis is a list. */
  xNames?: string[];
  onPick?(x: number): void;
}

function dataOf({ curves, logX, logY }: ChartProps): uPlot.AlignedData {
  const tables = curves.map(({ x, y }): uPlot.AlignedData => {
    const first = logX ? x.findIndex((value) => value > 0) : 0, from = first < 0 ? x.length : first;
    return [x.slice(from), y.slice(from).map((value) => Number.isFinite(value) && (!logY || value > 0) ? value : null)];
  });
  if (curves.every(({ x }) => x === curves[0].x)) {
    return [
      tables[0]?.[0] ?? [],
      ...tables.map(([, y]) => y),
    ] as uPlot.AlignedData;
  }
  return uPlot.join(tables);
}

/** Powers of ten, at most `count` of them, or the ends and middle of a range too short to hold two. */
function decades(count: number): uPlot.Axis.Splits {
  return (_plot, _axis, min, max) => {
    const low = Math.ceil(Math.log10(min) - 1e-9),
      high = Math.floor(Math.log10(max) + 1e-9),
      step = Math.ceil((high - low + 1) / count);
    if (!(high > low)) return [min, Math.sqrt(min * max), max].map((value) => Number(value.toPrecision(3)));
    return Array.from({ length: high - low + 1 }, (_, at) => low + at).filter((power) => power % step === 0).map((
      power,
    ) => Number(`1e${power}`));
  };
}

/** A spread that is only rounding is drawn flat. uPlot would try to put ticks within it. */
const linearRange: uPlot.Range.Function = (_plot, min, max) => {
  const margin = Math.max(0.08 * (max - min), 1e-6 * Math.abs(max), 1e-9);
  return min === null ? [0, 1] : [min - margin, max + margin];
};

/** Draws what uPlot has no option for: the borders of stages, and error bars. */
function drawExtras(plot: uPlot, { borders = [], curves }: ChartProps, colour: (name: string) => string): void {
  const { ctx, bbox: { left, top, width, height } } = plot;
  const stroke = (x: number, from: number, to: number) => {
    const across = plot.valToPos(x, "x", true);
    if (across > left && across < left + width) ctx.stroke(new Path2D(`M${across} ${from}V${to}`));
  };
  const heightOf = (value: number) => Math.max(top, Math.min(top + height, plot.valToPos(value, "y", true)));
  ctx.save();
  ctx.lineWidth = devicePixelRatio;
  for (const { x, y, errors, colour: index } of curves) {
    ctx.strokeStyle = colour(`--series-${index % SERIES_COUNT}`);
    errors?.forEach((error, at) => stroke(x[at], heightOf(y[at] - error), heightOf(y[at] + error)));
  }
  ctx.strokeStyle = colour("--muted");
  ctx.setLineDash([4, 4]);
  for (const x of borders) stroke(x, top, top + height);
  ctx.restore();
}

/** For the server to draw. */
function plotOf({ title, xLabel, curves, logX, logY, borders, dots }: ChartProps): Plot {
  const series = curves.filter(({ dotSize }) => !dotSize).map(({ x, y, errors, colour, label, unjoined }, _, all) => ({
    x,
    y,
    errors,
    colour,
    label: all.length > 1 ? label : undefined,
    dots: unjoined ? "only" as const : dots,
  }));
  return { series, xLabel, yLabel: title, logX, logY, borders };
}

const MAX_IN_LEGEND = 12;

function optionsOf(latest: { current: ChartProps }, element: HTMLElement, width: number): uPlot.Options {
  const { curves, xLabel, logX, logY, yRange, link, height = 190, dots = false, xNames } = latest.current;
  const style = getComputedStyle(element),
    colour = (name: string) => style.getPropertyValue(name),
    font = `12px ${style.fontFamily}`;
  const axis = (log: boolean | undefined, count: number): uPlot.Axis => ({
    stroke: colour("--muted"),
    font,
    grid: { stroke: colour("--grid"), width: 1 },
    ticks: { show: false },
    values: (_plot, splits) =>
      splits.map((value) =>
        log && value > 0 && value < 1e-2
          ? value.toExponential(value === Number(value.toPrecision(1)) ? 0 : 2)
          : brief(value, 10)
      ),
    ...log && { splits: decades(count), filter: (_plot, splits) => splits },
  });
  const value = (_plot: uPlot, number: number | null) =>
    number === null || number === undefined ? "" : brief(number, 4);
  const named = xNames &&
    { incrs: [1, 2, 5, 10, 20, 50], values: (_plot: uPlot, splits: number[]) => splits.map((at) => xNames[at] ?? "") };
  const size: uPlot.Axis.Size = (_plot, texts) =>
    Math.max(48, 12 + 7 * Math.max(0, ...(texts ?? []).map((text) => text.length)));
  const logRange: uPlot.Range.Function = (_plot, min, max) =>
    min > 0 ? [10 ** Math.floor(Math.log10(min)), 10 ** (Math.floor(Math.log10(max)) + 1)] : [1e-6, 1];
  return {
    width,
    height,
    padding: [8, 16, 0, 0],
    legend: { show: curves.length <= MAX_IN_LEGEND },
    hooks: { draw: [(plot) => drawExtras(plot, latest.current, colour)] },
    scales: {
      x: {
        time: false,
        ...logX && { distr: 3, range: (_plot, min, max) => min > 0 ? [min, Math.max(max, 1.001 * min)] : [1, 10] },
      },
      y: logY ? { distr: 3, range: logRange } : { range: yRange ?? linearRange },
    },
    axes: [
      { ...axis(logX, width / 70), ...named, label: xLabel, labelFont: font, labelSize: 18, size: 24, space: 70 },
      { ...axis(logY, 6), size },
    ],
    cursor: { y: false, drag: { x: true, y: false, dist: 4 }, ...link && { sync: { key: link, scales: ["x", null] } } },
    series: [
      { label: xLabel.replace(/ \(.*/, ""), value },
      ...curves.map(({ label, colour: index, dotSize = 6, unjoined }) => {
        const stroke = colour(`--series-${index % SERIES_COUNT}`);
        return {
          label,
          stroke,
          width: 1.6,
          value,
          ...unjoined && { paths: () => null },
          points: { show: dots || Boolean(unjoined), size: dotSize, fill: stroke },
        };
      }),
    ],
  };
}

/** A uPlot that follows its data. Dragging zooms, and a double click shows all again. */
export function Chart(props: ChartProps): JSX.Element {
  const { title, curves, xLabel, logX, logY, onPick } = props;
  const holder = useRef<HTMLDivElement>(null),
    plot = useRef<uPlot>(),
    pressedAt = useRef(0),
    width = useWidth(holder),
    theme = useTheme();
  const latest = useRef(props);
  latest.current = props;
  useEffect(() => {
    if (width === 0 || curves.length === 0) return;
    const made = plot.current = new uPlot(optionsOf(latest, holder.current!, width), dataOf(props), holder.current!);
    return () => (plot.current = undefined, made.destroy());
  }, [width, theme, xLabel, logX, logY, curves.map(({ label }) => label).join()]);
  useEffect(() => {
    if (!plot.current) return;
    const [xs] = plot.current.data, { min, max } = plot.current.scales.x;
    const zoomed = xs.length > 1 && ((min ?? xs[0]) > xs[0] || (max ?? Infinity) < xs[xs.length - 1]);
    plot.current.setData(dataOf(props), !zoomed);
    if (zoomed) plot.current.redraw();
  }, [curves]);
  const zoomedRange = () => {
    const { min, max } = plot.current?.scales.x ?? {};
    return min! < max! ? `${min},${max}` : undefined;
  };
  const pick = ({ clientX, target }: MouseEvent) => {
    const index = plot.current?.cursor.idx;
    if (
      typeof index !== "number" || Math.abs(clientX - pressedAt.current) > 3 ||
      !plot.current!.over.contains(target as Node)
    ) return;
    onPick?.(plot.current!.data[0][index]);
  };
  return (
    <figure class={`chart${onPick ? " pickable" : ""}`} aria-label={title} data-points={curves[0]?.x.length ?? 0}>
      <figcaption>
        {title}
        <SaveFigure
          of={title}
          boxes={[{ name: "x-range", label: "x from, to" }, { name: "y-range", label: "y from, to" }]}
          request={(
            settings,
          ) => [
            `/api/figures${queryOf({ ...settings, "x-range": settings["x-range"] ?? zoomedRange() })}`,
            JSON.stringify(plotOf(props)),
          ]}
        />
      </figcaption>
      <div
        ref={holder}
        style={{ minHeight: (props.height ?? 190) + 26 }}
        onPointerDown={({ clientX }) => pressedAt.current = clientX}
        onClick={pick}
      />
    </figure>
  );
}
