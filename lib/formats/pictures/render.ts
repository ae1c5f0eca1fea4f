import type { Simulation } from "../../simulation.ts";
import { type Snapshot, snapshotOf } from "../../snapshot.ts";
import { linePlot, type Plot } from "./line_plot.ts";
import { encodePng } from "./png.ts";
import { rasterise } from "./raster.ts";
import { type MapOptions, spinMap } from "./spin_map.ts";
import { toSvg } from "./svg.ts";

/** A map of one layer of spins, with arrows, axes and a colour key, as PNG. */
export function renderPng(source: Simulation | Snapshot, options: MapOptions = {}): Uint8Array<ArrayBuffer> {
  return encodePng(rasterise(spinMap(snapshotOf("draw the spins", source), options)));
}

/** The map of {@link renderPng}, as SVG. */
export function renderSvg(source: Simulation | Snapshot, options: MapOptions = {}): string {
  return toSvg(spinMap(snapshotOf("draw the spins", source), options));
}

/** A line plot, as PNG. Its font has Latin letters only; SVG shows any text. */
export function plotPng(plot: Plot): Uint8Array<ArrayBuffer> {
  return encodePng(rasterise(linePlot(plot)));
}

/** A line plot, as SVG. */
export function plotSvg(plot: Plot): string {
  return toSvg(linePlot(plot));
}
