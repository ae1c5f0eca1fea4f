import { basename, extname, join } from "node:path";
import { lineProfile, type MapOptions, type Plot, plotPng, plotSvg, renderPng, renderSvg } from "../../mod.ts";
import { occupiedLayer } from "../analysis/layers.ts";
import { InputError, listOf, show, suggest } from "../checks.ts";
import { decodeText } from "../formats/bytes.ts";
import { titleWithLayer } from "../formats/pictures/spin_map.ts";
import { inFile, readInput, replaceFile, statOf } from "../study/files.ts";
import { chartsOf } from "../study/runs/charts.ts";
import { readRun, TRACE_FILE } from "../study/runs/folder.ts";
import { bareName, thinned, TraceTable } from "../study/runs/trace_table.ts";
import type { Command, Given } from "./command.ts";
import { snapshotFrom, STATE_OPTIONS } from "./states.ts";

const MAP_OPTIONS = {
  "colour": { value: "NAME", help: "For the map: mx, my, mz (the default) or direction." },
  "layer": { value: "K", help: "For the map and the profile: the layer. Default 0, or the fullest if that is empty." },
  "atom": { value: "N", help: "For the map and the profile of a crystal: one atom of the basis, from 0." },
  "no-arrows": { help: "For the map: leave the arrows out." },
};

function tracePlot(input: string, given: Given): Plot {
  const path = statOf(input)?.isDirectory ? join(input, TRACE_FILE) : input, table = new TraceTable();
  return inFile(path, () => {
    const text = decodeText(readInput(path));
    table.add(`${text}\n`);
    if (table.rows === 0) {
      throw new InputError("it has no rows of a trace; give a run's trace.csv as it was written, with commas");
    }
    const columns = thinned(table.columns, 1000),
      names = (given.text("trace") ?? "maxTorque").split(","),
      x = given.text("x") ?? "step";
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
    return { series, xLabel, yLabel: headings.join(", "), logY };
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

function picture(input: string, svg: boolean, given: Given): Uint8Array | string {
  const title = given.text("title"),
    kind = ["trace", "curve", "profile"].find((name) => given.has(name)) ??
      (given.has("chart") || given.has("stage") ? "curve" : undefined) ?? (/\.csv$/i.test(input) ? "trace" : "map");
  const belongs: Record<string, string[]> = {
    trace: ["trace", "x"],
    curve: ["curve", "chart", "stage"],
    profile: ["profile", "layer", "atom", ...Object.keys(STATE_OPTIONS)],
    map: [...Object.keys(MAP_OPTIONS), ...Object.keys(STATE_OPTIONS)],
  };
  given.without(
    Object.values(belongs).flat().filter((name) => !belongs[kind].includes(name)),
    `does nothing for a ${kind}`,
  );
  if (kind !== "map") {
    const plot = kind === "trace"
      ? tracePlot(input, given)
      : kind === "curve"
      ? curvePlot(input, given)
      : profilePlot(input, given);
    return (svg ? plotSvg : plotPng)({ ...plot, title: plot.title || title });
  }
  const options = {
    title,
    colour: given.text("colour") as MapOptions["colour"],
    layer: given.count("layer", 0),
    atom: given.count("atom", 0),
    arrows: !given.has("no-arrows"),
  };
  return (svg ? renderSvg : renderPng)(snapshotFrom(input, given, true), options);
}

export const plot: Command = {
  help: "Draw a state or a run as PNG or SVG: its spins, a profile, its trace or its curve.",
  operands: ["IN", "[OUT]"],
  options: {
    out: { value: "FILE", help: "In place of OUT. Default: the input's name with .png, in this folder." },
    trace: { value: "COLUMNS", help: "Plot columns of the trace, such as maxTorque or mx,my,mz." },
    x: { value: "COLUMN", help: "For the trace: the column along x. Default step." },
    profile: { value: "AXIS", help: "Plot the spins along x, y or z through the middle." },
    curve: { help: "Plot what a run's last stage found: an energy path, a loop, a spectrum, a dispersion and so on." },
    chart: { value: "NAME", help: "Another of its curves, such as heatCapacity." },
    stage: { value: "N", help: "The curve of another stage, from 0." },
    title: { value: "TEXT", help: "Text above the picture." },
    ...MAP_OPTIONS,
    ...STATE_OPTIONS,
  },
  run([input, named], given) {
    if (named) given.without(["out"], "names the file a second time");
    const file = named ?? given.text("out") ??
      `${basename(input, statOf(input)?.isFile ? extname(input) : "").replace(/^\.+$/, "spins")}.png`;
    if (!/\.(png|svg)$/i.test(file)) throw new InputError(`${file}: its ending must tell the format; use .png or .svg`);
    replaceFile(file, picture(input, /\.svg$/i.test(file), given));
    return { lines: [`Wrote ${file}`], data: { file } };
  },
};
