import { basename, extname, join } from "node:path";
import { lineProfile, type MapOptions, meV, type Plot, plotPng, plotSvg, renderPng, renderSvg } from "../../mod.ts";
import { occupiedLayer } from "../analysis/layers.ts";
import { InputError, show, suggest } from "../checks.ts";
import { decodeText } from "../formats/bytes.ts";
import { titleWithLayer } from "../formats/pictures/spin_map.ts";
import { inFile, readInput, replaceFile, statOf } from "../study/files.ts";
import { readRun, TRACE_FILE } from "../study/runs/folder.ts";
import { bareName, thinned, TraceTable } from "../study/runs/trace_table.ts";
import { alongLoop } from "../study/runs/loop.ts";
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

/** The last energy path or hysteresis loop of a run. */
function curvePlot(folder: string): Plot {
  const { loop, energies, distances } =
    readRun(folder).results.findLast(({ loop, energies }) => loop?.length || energies) ?? {};
  if (loop) {
    const { B, m } = alongLoop(loop);
    return { series: [{ x: B, y: m }], xLabel: "B (T)", yLabel: "M / Ms along B" };
  }
  if (!energies) throw new InputError(`${folder}: it has no gneb or hysteresis stage, so there is no curve to plot`);
  const y = energies.map((energy) => (energy - energies[0]) / meV);
  return {
    series: [{ x: distances!, y }],
    xLabel: "distance along the path (rad)",
    yLabel: "energy above the start (meV)",
  };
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
    kind = ["trace", "curve", "profile"].find((name) => given.has(name)) ?? (/\.csv$/i.test(input) ? "trace" : "map");
  const belongs: Record<string, string[]> = {
    trace: ["trace", "x"],
    curve: ["curve"],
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
      ? curvePlot(input)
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
    curve: { help: "Plot a run's energy path or hysteresis loop." },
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
