import type { Rgb } from "./scene.ts";

/** By direction on mumax3's colour wheel, or by one component. */
export type Colouring = "direction" | "mx" | "my" | "mz";

export const COLOURINGS: readonly Colouring[] = ["direction", "mx", "my", "mz"];

/** Hue is the angle in the plane, with +x red. Up is white and down is black. */
function wheel(x: number, y: number, z: number): Rgb {
  const hue = 6 * Math.atan2(y, x) / Math.PI + 12, lightness = (1 + z) / 2, spread = Math.min(lightness, 1 - lightness);
  const channel = (shift: number) => {
    const sector = (shift + hue) % 12;
    return Math.round(255 * (lightness - spread * Math.max(-1, Math.min(sector - 3, 9 - sector, 1))));
  };
  return [channel(0), channel(8), channel(4)];
}

const BLUE_TO_RED: Rgb[] = [[28, 78, 160], [116, 170, 214], [236, 234, 230], [238, 146, 112], [178, 30, 44]];

/** Blue for -1, pale for 0 and red for 1. */
export function diverging(value: number): Rgb {
  const place = 2 * (Math.max(-1, Math.min(1, value)) + 1), stop = Math.min(3, Math.floor(place));
  return BLUE_TO_RED[stop].map((low, at) =>
    Math.round(low + (place - stop) * (BLUE_TO_RED[stop + 1][at] - low))
  ) as Rgb;
}

export function spinColour(colouring: Colouring, x: number, y: number, z: number): Rgb {
  if (colouring === "direction") return wheel(x, y, Math.max(-1, Math.min(1, z)));
  return diverging(colouring === "mx" ? x : colouring === "my" ? y : z);
}

/** The key of the wheel: up in the middle, in the plane at half the radius, and down at the rim. */
export function wheelKey(x: number, y: number): Rgb | undefined {
  const radius = Math.hypot(x, y);
  return radius > 1 ? undefined : wheel(x, y, Math.cos(Math.PI * radius));
}

export function isDark([red, green, blue]: Rgb): boolean {
  return 0.299 * red + 0.587 * green + 0.114 * blue < 120;
}

/** For lines, told apart also with colour blindness (Okabe and Ito). */
export const SERIES_COLOURS: Rgb[] = [[0, 114, 178], [213, 94, 0], [0, 158, 115], [204, 121, 167], [230, 159, 0], [
  86,
  180,
  233,
]];
