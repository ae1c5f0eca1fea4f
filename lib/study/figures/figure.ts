// A chart or a map, written as SVG, PNG or CSV.

import { csvRow } from "../../formats/csv.ts";
import { type Grid, gridMap } from "../../formats/pictures/grid_map.ts";
import { linePlot, type Plot } from "../../formats/pictures/line_plot.ts";
import { cellOf, indicesOf, placeOf, planOf } from "../../formats/pictures/plan.ts";
import { encodePng } from "../../formats/pictures/png.ts";
import { plainText, type Scene } from "../../formats/pictures/scene.ts";
import type { SiteMap } from "../../formats/pictures/site_map.ts";
import { chosenPart, type MapOptions, spinMap } from "../../formats/pictures/spin_map.ts";
import { toSvg } from "../../formats/pictures/svg.ts";
import { refuseTooManyPixels, typeset } from "./typeset.ts";

export type Figure = { plot: Plot } | { map: SiteMap; options: MapOptions } | { grid: Grid };

export interface Paper {
  /** In the scene's pixels. */
  width?: number;
  /** The same on paper, if it was given so. */
  millimetres?: number;
  dpi?: number;
}

/** At this scale the numbers on an axis are 8 points high. */
export const PIXELS_PER_INCH = 120;

const PLOT_ASPECT = 0.66;
const USUAL_WIDTH = 740;

export function sceneOf(figure: Figure, { width, dpi = PIXELS_PER_INCH }: Paper): Scene {
  if ("grid" in figure) return gridMap(figure.grid, width);
  if ("plot" in figure) {
    return linePlot({ ...figure.plot, ...width && { width, height: Math.round(PLOT_ASPECT * width) } });
  }
  const density = dpi / PIXELS_PER_INCH;
  refuseTooManyPixels(((width ?? USUAL_WIDTH) * density) ** 2);
  return spinMap(figure.map, { ...figure.options, width }, density);
}

/** One row for each point of each curve, within the range of x. */
function plotTable(plot: Plot): string {
  linePlot(plot);
  const { series, xLabel = "x", yLabel = "y", xRange: [from, to] = [-Infinity, Infinity] } = plot as Plot & {
    xRange?: number[];
  };
  const hasErrors = series.some(({ errors }) => errors);
  const rows = series.flatMap(({ x, y, errors, label }, curve) =>
    Array.from(x, (value, at) => [label ?? curve, value, y[at], ...hasErrors ? [errors?.[at]] : []])
      .filter((_, at) => x[at] >= from && x[at] <= to && Number.isFinite(y[at]))
  );
  return [["curve", plainText(xLabel), plainText(yLabel), ...hasErrors ? ["error"] : []], ...rows].map(csvRow).join("");
}

/** One row for each site in view. */
function mapTable(whole: SiteMap, options: MapOptions): string {
  const { map, section, bounds: [left, bottom, right, top] } = chosenPart(whole, options);
  const { mesh, values, vectors = map.spins, symbol = "m", unit } = map;
  const names = (values ? [""] : ["x", "y", "z"]).map((axis) => plainText(symbol) + axis + (unit ? ` (${unit})` : ""));
  const plan = planOf(mesh, section);
  const lines = [csvRow(["x (nm)", "y (nm)", "z (nm)", ...names])];
  const nanometres = (length: number) => Number((length * mesh.unitLength * 1e9).toPrecision(12));
  for (let shown = 0; shown < plan.nx * plan.ny * plan.atoms; shown++) {
    const [i, j, atom] = indicesOf(plan, shown);
    const [x, y] = placeOf(plan, i, j, atom);
    if (x < left || x > right || y < bottom || y > top) continue;
    const site = mesh.index(...cellOf(section, i, j)) + (section.atom ?? atom);
    const cells = values ? [values[site]] : [0, 1, 2].map((axis) => vectors[3 * site + axis]);
    lines.push(csvRow([...mesh.position(site).map(nanometres), ...cells]));
  }
  return lines.join("");
}

function gridTable({ across, up, name, values }: Grid): string {
  const rows = across.cells.flatMap((x, column) =>
    up.cells.map((y, row) => [x, y, values[column][row]].map((cell) => Number.isNaN(cell) ? "" : cell))
  );
  return [[across.name, up.name, name], ...rows].map(csvRow).join("");
}

export const FORMATS = ["png", "svg", "csv"] as const;
export type Format = typeof FORMATS[number];

export async function writeFigure(
  figure: Figure,
  format: Format,
  paper: Paper = {},
): Promise<Uint8Array<ArrayBuffer> | string> {
  if (format === "csv") {
    if ("grid" in figure) return gridTable(figure.grid);
    return "plot" in figure ? plotTable(figure.plot) : mapTable(figure.map, figure.options);
  }
  const scene = sceneOf(figure, paper);
  const { millimetres, dpi } = paper;
  if (format === "svg") return toSvg(scene, millimetres);
  const inches = millimetres ? millimetres / 25.4 : scene.width / PIXELS_PER_INCH;
  return encodePng(await typeset(scene, Math.round(inches * (dpi ?? PIXELS_PER_INCH))), dpi);
}
