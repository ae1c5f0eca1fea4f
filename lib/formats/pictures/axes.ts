import { brief } from "../../checks.ts";
import { type ColourMap, shade } from "./colours.ts";
import { label, line, type Mark, paintBitmap, plainText, type Rgb } from "./scene.ts";

export interface Tick {
  /** From 0 to 1 along the axis. */
  place: number;
  text: string;
}

export interface Frame {
  left: number;
  top: number;
  width: number;
  height: number;
}

const GRID: Rgb = [226, 229, 233];

/** About `count` round values between two bounds. */
export function linearTicks(low: number, high: number, count: number): Tick[] {
  const rough = (high - low) / Math.max(1, count), decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= 0.99 * rough)!,
    first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, index) => {
    const value = (first + index) * step;
    return { place: (value - low) / (high - low), text: brief(value, 13) };
  });
}

/** Whole powers of ten, between two bounds that are given as exponents. Round values where there are not two. */
export function logTicks(low: number, high: number, count: number): Tick[] {
  if (Math.floor(high) - Math.ceil(low) < 1) {
    const ticks = linearTicks(10 ** low, 10 ** high, count);
    return ticks.map(({ text }) => ({ place: (Math.log10(Number(text)) - low) / (high - low), text }));
  }
  const step = Math.ceil((high - low) / count), first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => {
    const exponent = (first + index) * step;
    return { place: (exponent - low) / (high - low), text: brief(Number(`1e${exponent}`)) };
  });
}

export function gridMarks({ left, top, width, height }: Frame, xTicks: Tick[], yTicks: Tick[]): Mark[] {
  return [
    ...xTicks.map(({ place }) => crisp(left + place * width)).map((x) => line([x, top, x, top + height], GRID)),
    ...yTicks.map(({ place }) => crisp(top + (1 - place) * height)).map((y) => line([left, y, left + width, y], GRID)),
  ];
}

/** The middle of a pixel, where a thin line is sharp. */
function crisp(coordinate: number): number {
  return Math.round(coordinate - 0.5) + 0.5;
}

export function outline({ left, top, width, height }: Frame): Mark {
  const [x0, y0, x1, y1] = [left - 0.5, top - 0.5, left + width + 0.5, top + height + 0.5];
  return line([x0, y0, x1, y0, x1, y1, x0, y1, x0, y0]);
}

/** A frame with its ticks, its labels and the title above it. */
export function axisMarks(
  frame: Frame,
  xTicks: Tick[],
  yTicks: Tick[],
  text: { x: string; y: string; title: string },
): Mark[] {
  const { left, top, width, height } = frame, bottom = top + height, room = Math.floor((width + left) / 9);
  return [
    outline(frame),
    ...xTicks.flatMap(({ place, text }) => {
      const x = crisp(left + place * width);
      return [line([x, bottom + 1, x, bottom + 5]), label(text, x, bottom + 21, "middle", 13)];
    }),
    ...yTicks.flatMap(({ place, text }) => {
      const y = crisp(bottom - place * height);
      return [line([left - 5, y, left - 1, y]), label(text, left - 9, y + 4.5, "end", 13)];
    }),
    label(text.x, left + width / 2, bottom + 43, "middle"),
    { ...label(text.y, 20, top + height / 2, "middle"), turned: true },
    label(
      plainText(text.title).length > room ? `${plainText(text.title).slice(0, room - 3)}...` : text.title,
      left + width / 2,
      top - 13,
      "middle",
      16,
    ),
  ];
}

/** A colour bar from `low` to `high`, with the room that it takes. A long name stands on end. */
export function colourBar(
  { name, low, high, map }: { name: string; low: number; high: number; map?: ColourMap },
): { width: number; marks(left: number, top: number, height: number): Mark[] } {
  const digits = Math.min(12, 3 + Math.max(0, Math.ceil(Math.log10(Math.abs(high + low) / (high - low) || 1))));
  const texts = [high, (low + high) / 2, low].map((value) => brief(value, digits));
  const right = 20 + 8 * Math.max(2, ...texts.map(({ length }) => length));
  const turned = plainText(name).length > 3;
  return {
    width: right + (turned ? 54 : 69),
    marks: (left, top, height) => [
      { kind: "image", x: left, y: top, bitmap: paintBitmap(16, height, (_, y) => shade(1 - 2 * y / height, map)) },
      outline({ left, top, width: 16, height }),
      ...texts.map((text, at) => label(text, left + right, top + at * height / 2 + 4.5, "end", 13)),
      turned
        ? {
          ...label(name, left + right + 22, top + Math.max(height, 8 * plainText(name).length - 20) / 2, "middle"),
          turned,
        }
        : label(name, left + right + 10, top + height / 2 + 4.5, "start"),
    ],
  };
}
