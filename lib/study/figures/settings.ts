// The options of figures, which `spinfall plot` and the dashboard's addresses share.

import { checkChoice, InputError, show } from "../../checks.ts";
import { COLOUR_MAPS, type ColourMap } from "../../formats/pictures/colours.ts";
import type { Plot } from "../../formats/pictures/line_plot.ts";
import type { MapOptions } from "../../formats/pictures/spin_map.ts";
import type { Given, Option } from "../given.ts";
import { type Paper, PIXELS_PER_INCH } from "./figure.ts";
import { type MapRequest, QUANTITIES } from "./quantities.ts";

export const PAPER_OPTIONS: Record<string, Option> = {
  width: { value: "LENGTH", help: "Of the figure, such as 86mm, 3.4in or 800px. On paper its numbers are 8 points." },
  dpi: { value: "N", help: "Dots per inch. Default 300 with a width on paper, and otherwise 120." },
};

export const RANGE_OPTIONS: Record<string, Option> = {
  "x-range": {
    value: "LOW,HIGH",
    help: "For a chart: the part of x to show.",
  },
  "y-range": { value: "LOW,HIGH", help: "The same for y." },
};

export const CONTENT_OPTIONS: Record<string, Option> = {
  quantity: { value: "NAME", help: `For the map: ${QUANTITIES.join(", ")}. For a sweep: a column of its summary.` },
  term: { value: "NAME", help: "For the energy: one term, by name or type. Default all." },
  mode: { value: "N", help: "For softestMode and wave: which, from 0." },
  frame: {
    value: "NAME",
    help: "A run's state: a frame's step, image-STAGE-INDEX of a band, or phase-DEGREES of a wave.",
  },
};

export const MAP_OPTIONS: Record<string, Option> = {
  "colour": { value: "NAME", help: "For the map: mx, my, mz (the default) or direction." },
  "colour-map": { value: "NAME", help: `For the map and a sweep: ${COLOUR_MAPS.join(", ")}.` },
  "cut": { value: "AXIS", help: "For the map: look along x, y or z (the default)." },
  "layer": { value: "K", help: "For the map and the profile: the layer. Default 0, or the fullest if that is empty." },
  "atom": { value: "N", help: "For the map and the profile of a crystal: one atom of the basis, from 0." },
  "region": { value: "L,B,R,T", help: "For the map: the left, bottom, right and top of the part to show, in nm." },
  "arrow-spacing": { value: "N", help: "For the map: the least distance between arrows, in pixels. Default 15." },
  "no-arrows": { help: "For the map: leave the arrows out." },
};

const MILLIMETRES: Record<string, number> = { mm: 1, cm: 10, in: 25.4, pt: 25.4 / 72 };
const PRINT_DPI = 300;

export function paperFrom(given: Given, format: string): Paper {
  if (format === "csv") {
    given.without(
      ["width", "dpi", "title", "colour", "colour-map", "arrow-spacing", "no-arrows", "y-range"],
      "does nothing for CSV",
    );
  }
  const text = given.text("width");
  const dpi = given.count("dpi", 30);
  if (text === undefined) return { dpi };
  const [, number, unit = "px"] = text.match(/^(\d+\.?\d*)\s*(mm|cm|in|pt|px)?$/) ?? [];
  if (!(Number(number) > 0)) {
    throw new InputError(`--width is ${show(text)}; give a length such as 86mm, 3.4in or 800px`);
  }
  if (unit === "px") return { width: Math.round(Number(number)), dpi };
  const millimetres = Number(number) * MILLIMETRES[unit];
  return { width: Math.round(millimetres / 25.4 * PIXELS_PER_INCH), millimetres, dpi: dpi ?? PRINT_DPI };
}

export function withRanges(plot: Plot, given: Given): Plot {
  const xRange = given.numbers("x-range", 2, "0,100") ?? plot.xRange;
  return { ...plot, xRange, yRange: given.numbers("y-range", 2, "0,1") ?? plot.yRange };
}

export function colourMapFrom(given: Given): ColourMap | undefined {
  const name = given.text("colour-map");
  return name === undefined ? name : checkChoice("draw a map", "--colour-map", name, COLOUR_MAPS);
}

/** `unitLength` is that of the mesh, in m. */
export function mapOptionsFrom(given: Given, unitLength: number): MapOptions {
  return {
    title: given.text("title"),
    colour: given.text("colour") as MapOptions["colour"],
    colourMap: colourMapFrom(given),
    cut: given.text("cut") as MapOptions["cut"],
    layer: given.count("layer", 0),
    atom: given.count("atom", 0),
    region: given.numbers("region", 4, "10,10,17,17")?.map((nanometres) => nanometres * (1e-9 / unitLength)),
    arrowSpacing: given.count("arrow-spacing", 4),
    arrows: given.has("no-arrows") ? false : undefined,
  };
}

export function mapRequestFrom(given: Given): MapRequest {
  const quantity = checkChoice("draw a map", "--quantity", given.text("quantity") ?? "spins", QUANTITIES);
  if (quantity !== "energy") given.without(["term"], "is for the energy");
  if (quantity !== "softestMode" && quantity !== "wave") given.without(["mode"], "is for softestMode and wave");
  return { quantity, term: given.text("term"), mode: given.count("mode", 0), frame: given.text("frame") };
}
