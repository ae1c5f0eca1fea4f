// A quantity over two parameters, as coloured cells.

import { brief, checkInteger } from "../../checks.ts";
import { oneLine } from "../bytes.ts";
import { axisMarks, colourBar, type Tick } from "./axes.ts";
import { type ColourMap, shade } from "./colours.ts";
import { paintBitmap, type Scene } from "./scene.ts";
import { rangeOf } from "./site_map.ts";

export interface GridAxis {
  name: string;
  cells: (number | string)[];
}

export interface Grid {
  across: GridAxis;
  up: GridAxis;
  name: string;
  /** By column and then row. NaN leaves a cell blank. */
  values: number[][];
  title?: string;
  colourMap?: ColourMap;
}

function ticksOf({ cells }: GridAxis, most: number): Tick[] {
  const ticks = cells.map((cell, at) => ({
    place: (at + 0.5) / cells.length,
    text: typeof cell === "number" ? brief(cell, 4) : oneLine(cell).slice(0, 12),
  }));
  return ticks.filter((_, at) => at % Math.ceil(cells.length / most) === 0);
}

export function gridMap({ across, up, name, values, title = "", colourMap }: Grid, wanted = 720): Scene {
  const [low, high] = rangeOf(values.flat(), colourMap);
  const bar = colourBar({ name: oneLine(name), low, high, map: colourMap });
  const left = 44 + 8 * Math.max(2, ...ticksOf(up, 100).map(({ text }) => text.length));
  const width = checkInteger("draw a sweep", "width", wanted, left + bar.width + 48, 4000) - left - bar.width;
  const frame = { left, top: title ? 42 : 20, width, height: Math.round(0.8 * width) };
  const bitmap = paintBitmap(width, frame.height, (x, y) => {
    const value =
      values[Math.floor(x / width * across.cells.length)][Math.floor((1 - y / frame.height) * up.cells.length)];
    return Number.isNaN(value) ? undefined : shade(2 * (value - low) / (high - low) - 1, colourMap);
  });
  const text = { x: oneLine(across.name), y: oneLine(up.name), title: oneLine(title) };
  return {
    width: wanted,
    height: frame.top + frame.height + 56,
    marks: [
      { kind: "image", x: left, y: frame.top, bitmap },
      ...axisMarks(frame, ticksOf(across, width / 55), ticksOf(up, frame.height / 30), text),
      ...bar.marks(left + width + 20, frame.top, Math.min(frame.height, 280)),
    ],
  };
}
