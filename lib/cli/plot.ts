import { basename, dirname, extname, join } from "node:path";
import { lineProfile, type Plot } from "../../mod.ts";
import { occupiedLayer } from "../analysis/layers.ts";
import { InputError, listOf, show, suggest } from "../checks.ts";
import { decodeText } from "../formats/bytes.ts";
import { titleWithLayer } from "../formats/pictures/spin_map.ts";
import { animate } from "../study/figures/animation.ts";
import { type Figure, type Format, writeFigure } from "../study/figures/figure.ts";
import { mapOfRun, mapOfState, optionsOnFrame } from "../study/figures/maps.ts";
import * as settings from "../study/figures/settings.ts";
import { SWEEP_OPTIONS, sweepFigure } from "../study/figures/sweeps.ts";
import { inFile, readInput, replaceFile, statOf } from "../study/files.ts";
import type { Given } from "../study/given.ts";
import { chartsOf } from "../study/runs/charts.ts";
import { readRun, TRACE_FILE } from "../study/runs/folder.ts";
import { bareName, bordersAlong, continuousTime, thinned, TraceTable } from "../study/runs/trace_table.ts";
import { isSweep } from "../study/sweeps/folder.ts";
import type { Command } from "./command.ts";
import { snapshotFrom, STATE_OPTIONS } from "./states.ts";

const [RANGES, STATE] = [settings.RANGE_OPTIONS, STATE_OPTIONS].map(Object.keys);

/** The options that each kind of figure takes. */
const BELONGING = {
  trace: ["trace", "x", ...RANGES],
  curve: ["curve", "chart", "stage", ...RANGES],
  profile: ["profile", "layer", "atom", ...STATE, ...RANGES],
  map: [...Object.keys({ ...settings.MAP_OPTIONS, ...settings.CONTENT_OPTIONS }), ...STATE],
  sweep: ["quantity", "hold", "colour-map", ...RANGES],
};

function tracePlot(input: string, given: Given, isWhole: boolean): Plot {
  const path = statOf(input)?.isDirectory ? join(input, TRACE_FILE) : input;
  const table = new TraceTable();
  return inFile(path, () => {
    const text = decodeText(readInput(path));
    table.add(`${text}\n`);
    if (table.rows === 0) {
      throw new InputError("it has no rows of a trace; give a run's trace.csv as it was written, with commas");
    }
    const kept = isWhole || given.has("x-range") ? table.columns : thinned(table.columns, 1000);
    const columns: typeof kept = { ...kept, ...kept.time && { time: continuousTime(kept) } };
    const names = (given.text("trace") ?? "maxTorque").split(",");
    const x = given.text("x") ?? "step";
    const heading = (name: string) => {
      const found = table.headings.find((heading) => bareName(heading) === name);
      if (!found) throw new InputError(`it has no column ${show(name)}; ${suggest(name, Object.keys(columns))}`);
      return found;
    };
    const [xLabel, ...headings] = [x, ...names].map(heading), logY = names.every((name) => /^max|stepSize/.test(name));
    const series = names.map((name) => ({
      x: columns[x],
      y: columns[name],
      label: names.length > 1 ? name : undefined,
    }));
    return { series, xLabel, yLabel: headings.join(", "), logY, borders: bordersAlong(columns, columns[x]) };
  });
}

/** By default the first chart of the last stage that has one. */
function curvePlot(folder: string, given: Given): Plot {
  const stage = given.count("stage", 0);
  const name = given.text("chart");
  const all = chartsOf(readRun(folder).results, (file) => readInput(join(folder, file)));
  const fitting = all.filter((chart) => (stage ?? chart.stage) === chart.stage && (name ?? chart.name) === chart.name);
  if (fitting.length > 0) return fitting.find((chart) => chart.stage === fitting.at(-1)!.stage)!.plot;
  if (all.length === 0) {
    throw new InputError(
      `${folder}: it has no gneb, hysteresis or other stage with a chart, so there is no curve to plot`,
    );
  }
  throw new InputError(
    `${folder}: it has no such chart; use ${listOf(all.map(({ name, stage }) => `${name} of stage ${stage}`))}`,
  );
}

function profilePlot(input: string, given: Given): Plot {
  const snapshot = snapshotFrom(input, given, true),
    axis = given.text("profile") as "x" | "z",
    { nx, ny } = snapshot.mesh;
  const layer = given.count("layer", 0) ?? occupiedLayer(snapshot);
  const { position, ...spins } = lineProfile(snapshot, {
    axis,
    atom: given.count("atom", 0),
    through: [nx >> 1, ny >> 1, layer],
  });
  return {
    title: axis === "z" ? undefined : titleWithLayer(given.text("title"), snapshot, layer),
    series: Object.entries(spins).map(([label, y]) => ({ x: position, y, label })),
    xLabel: `${axis} (nm)`,
    yLabel: "spin",
  };
}

function kindOf(input: string, given: Given): keyof typeof BELONGING {
  const asked = (["trace", "curve", "profile"] as const).find((name) => given.has(name));
  const kind = isSweep(input) ? "sweep" : asked ??
    (given.has("chart") || given.has("stage") ? "curve" : /\.csv$/i.test(input) ? "trace" : "map");
  const foreign = Object.values(BELONGING).flat().filter((name) => !BELONGING[kind].includes(name));
  given.without(foreign, `does nothing for a ${kind}`);
  return kind;
}

async function mapFigure(input: string, given: Given): Promise<Figure> {
  const request = settings.mapRequestFrom(given);
  const needsRun = request.frame !== undefined || (request.quantity !== "spins" && statOf(input)?.isDirectory);
  if (needsRun) given.without(STATE, "is for state files");
  const map = needsRun
    ? await mapOfRun(input, request)
    : { ...mapOfState(snapshotFrom(input, given, true), request.quantity), stride: 1 };
  return { map, options: optionsOnFrame(settings.mapOptionsFrom(given, map.mesh.unitLength), map.stride) };
}

async function picture(input: string, format: Format | "gif", given: Given): Promise<Uint8Array | string> {
  const kind = kindOf(input, given);
  if (format === "gif") {
    if (kind !== "map") throw new InputError(`a ${kind} cannot be animated; use .png, .svg or .csv`);
    given.without(STATE, "is for state files");
    return await animate(input, given);
  }
  const paper = settings.paperFrom(given, format);
  if (kind === "sweep") return await writeFigure(sweepFigure(input, given), format, paper);
  if (kind === "map") return await writeFigure(await mapFigure(input, given), format, paper);
  const plot = { trace: tracePlot, curve: curvePlot, profile: profilePlot }[kind](input, given, format === "csv");
  const title = (kind === "profile" && plot.title) || (given.text("title") ?? plot.title);
  return await writeFigure({ plot: settings.withRanges({ ...plot, title }, given) }, format, paper);
}

/** Whether a file is the input, or one of the tables that a run or sweep has written. */
function isRecord(file: string, input: string): boolean {
  if (!statOf(file) || !statOf(input) || !/\.csv$/i.test(file)) return false;
  const [path, source] = [file, input].map((name) => Deno.realPathSync(name));
  return path === source || (dirname(path) === source && /^(trace|summary|.*-\d+)\.csv$/.test(basename(path)));
}

export const plot: Command = {
  help: "Draw a state, a run or a sweep as PNG, SVG or CSV, or a run as an animated GIF.",
  operands: ["IN", "[OUT]"],
  options: {
    out: { value: "FILE", help: "In place of OUT. Default: the input's name with .png, in this folder." },
    trace: { value: "COLUMNS", help: "Plot columns of the trace, such as maxTorque or mx,my,mz." },
    x: { value: "COLUMN", help: "For the trace: the column along x. Default step." },
    profile: { value: "AXIS", help: "Plot the spins along x, y or z through the middle." },
    curve: { help: "Plot what a run's last stage found: an energy path, a loop, a spectrum, a dispersion and so on." },
    chart: { value: "NAME", help: "Another of its curves, such as heatCapacity." },
    stage: { value: "N", help: "The curve of another stage, from 0." },
    title: { value: "TEXT", help: "Text above the picture, in which _{...} is lowered and ^{...} is raised." },
    ...settings.CONTENT_OPTIONS,
    ...settings.MAP_OPTIONS,
    ...SWEEP_OPTIONS,
    ...settings.RANGE_OPTIONS,
    ...settings.PAPER_OPTIONS,
    ...STATE_OPTIONS,
  },
  async run([input, named], given) {
    if (named) given.without(["out"], "names the file a second time");
    const file = named ?? given.text("out") ??
      `${basename(input, statOf(input)?.isFile ? extname(input) : "").replace(/^\.+$/, "spins")}.png`;
    const format = file.match(/\.(png|svg|csv|gif)$/i)?.[1].toLowerCase() as Format | "gif" | undefined;
    if (!format) throw new InputError(`${file}: its ending must tell the format; use .png, .svg, .csv or .gif`);
    if (isRecord(file, input)) {
      throw new InputError(`${file}: it is what the figure is drawn from; choose another name`);
    }
    replaceFile(file, await picture(input, format, given));
    return { lines: [`Wrote ${file}`], data: { file } };
  },
};
