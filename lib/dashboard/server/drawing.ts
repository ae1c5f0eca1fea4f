// Figures and layers for the page. The keys of a query are the options of `spinfall plot`.

import { checkChoice, InputError, show, suggest } from "../../checks.ts";
import type { Plot } from "../../formats/pictures/line_plot.ts";
import { layerOf } from "../../formats/pictures/site_map.ts";
import { chosenPart } from "../../formats/pictures/spin_map.ts";
import { animate } from "../../study/figures/animation.ts";
import { FORMATS, writeFigure } from "../../study/figures/figure.ts";
import { mapOfRun, optionsOnFrame } from "../../study/figures/maps.ts";
import * as settings from "../../study/figures/settings.ts";
import { SWEEP_OPTIONS, sweepFigure } from "../../study/figures/sweeps.ts";
import { Given } from "../../study/given.ts";
import type { LayerAbout } from "../messages.ts";

export interface Drawn {
  format: string;
  content: Uint8Array<ArrayBuffer> | string;
}

const COMMON = ["format", "title", "token", ...Object.keys(settings.PAPER_OPTIONS)];
const OF_MAPS = Object.keys({ ...settings.CONTENT_OPTIONS, ...settings.MAP_OPTIONS });
const OF_CHARTS = Object.keys(settings.RANGE_OPTIONS);

function givenIn(query: string, known: string[]): Given {
  const entries = [...new URLSearchParams(query)];
  const [stray] = entries.find(([name]) => !known.includes(name)) ?? [];
  if (stray !== undefined) throw new InputError(`there is no setting ${show(stray)}; ${suggest(stray, known)}`);
  return new Given(Object.fromEntries(entries.map(([name, value]) => [name, [value]])));
}

const formatIn = (given: Given) => checkChoice("draw a figure", "format", given.text("format") ?? "png", FORMATS);

async function mapIn(folder: string, given: Given) {
  const map = await mapOfRun(folder, settings.mapRequestFrom(given));
  return { map, options: optionsOnFrame(settings.mapOptionsFrom(given, map.mesh.unitLength), map.stride) };
}

export async function drawLayer(
  folder: string,
  query: string,
): Promise<LayerAbout & { vectors: Float32Array<ArrayBuffer>; stride: number }> {
  const { map, options } = await mapIn(folder, givenIn(query, ["token", ...OF_MAPS]));
  const { vectors, scale } = layerOf(map, chosenPart(map, options).section, options.colourMap);
  return { vectors: new Float32Array(vectors), scale, about: map.about, stride: map.stride };
}

export async function drawRun(folder: string, query: string): Promise<Drawn> {
  const given = givenIn(query, [...COMMON, ...OF_MAPS]);
  if (given.text("format") === "gif") return { format: "gif", content: await animate(folder, given) };
  const format = formatIn(given);
  return { format, content: await writeFigure(await mapIn(folder, given), format, settings.paperFrom(given, format)) };
}

export async function drawSweep(folder: string, query: string): Promise<Drawn> {
  const given = givenIn(query, [...COMMON, ...OF_CHARTS, "quantity", "colour-map", ...Object.keys(SWEEP_OPTIONS)]);
  const format = formatIn(given);
  return { format, content: await writeFigure(sweepFigure(folder, given), format, settings.paperFrom(given, format)) };
}

/** In JSON a gap is null. */
const numbersOf = (values: unknown) =>
  Array.isArray(values) ? values.map((value) => typeof value === "number" ? value : NaN) : undefined;

/** `sent` is a Plot. */
export async function drawChart(sent: Record<string, unknown>, query: string): Promise<Drawn> {
  const given = givenIn(query, [...COMMON, ...OF_CHARTS]);
  const format = formatIn(given);
  const series = Array.isArray(sent.series) &&
    sent.series.map((curve) => ({
      ...curve,
      x: numbersOf(curve?.x),
      y: numbersOf(curve?.y),
      errors: numbersOf(curve?.errors),
    }));
  const [xLabel, yLabel] = [sent.xLabel ?? "x", sent.yLabel ?? "y"].map(String);
  const plot = {
    ...sent,
    series,
    xLabel,
    yLabel,
    borders: numbersOf(sent.borders),
    title: given.text("title"),
  } as Plot;
  return {
    format,
    content: await writeFigure({ plot: settings.withRanges(plot, given) }, format, settings.paperFrom(given, format)),
  };
}
