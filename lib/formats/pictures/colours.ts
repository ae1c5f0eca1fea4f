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

/** Evenly spaced stops. Viridis is by van der Walt and Smith, and purpleOrange follows Brewer's PuOr. */
const STOPS = {
  redBlue: [[28, 78, 160], [116, 170, 214], [236, 234, 230], [238, 146, 112], [178, 30, 44]],
  purpleOrange: [[84, 39, 136], [178, 171, 210], [240, 240, 240], [253, 184, 99], [179, 88, 6]],
  viridis: [[68, 1, 84], [65, 68, 135], [42, 120, 142], [34, 168, 132], [122, 209, 81], [253, 231, 37]],
  grey: [[20, 20, 20], [235, 235, 235]],
};

/** The colours that stand for the values from -1 to 1. */
export type ColourMap = "redBlue" | "purpleOrange" | "viridis" | "grey";

export const COLOUR_MAPS = Object.keys(STOPS) as ColourMap[];

export function shade(value: number, map: ColourMap = "redBlue"): Rgb {
  const stops = STOPS[map];
  const place = (stops.length - 1) * (Math.max(-1, Math.min(1, value)) + 1) / 2;
  const stop = Math.min(stops.length - 2, Math.floor(place));
  return stops[stop].map((low, at) => Math.round(low + (place - stop) * (stops[stop + 1][at] - low))) as Rgb;
}

export function spinColour(colouring: Colouring, x: number, y: number, z: number, map?: ColourMap): Rgb {
  if (colouring === "direction") return wheel(x, y, Math.max(-1, Math.min(1, z)));
  return shade(colouring === "mx" ? x : colouring === "my" ? y : z, map);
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
