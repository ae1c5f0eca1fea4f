// What a map shows of each site, and one layer of that on the scale of its colours.

import type { Snapshot } from "../../snapshot.ts";
import type { Colouring, ColourMap } from "./colours.ts";
import { type Section, vectorsIn } from "./plan.ts";

/** Unit vectors, or else `vectors` or `values` at the sites that they occupy. */
export interface SiteMap extends Snapshot {
  /** Of any length. They may fill empty sites too. */
  vectors?: ArrayLike<number>;
  /** One for each site. */
  values?: ArrayLike<number>;
  /** Default m. */
  symbol?: string;
  unit?: string;
  /** For the title. */
  about?: string;
}

/** What the ends of the colours stand for. */
export interface Scale {
  symbol: string;
  unit: string;
  low: number;
  high: number;
  /** Its values lie in the z part of the vectors. */
  isScalar: boolean;
}

/** A site that is there must not be 0, even in single precision. */
const PRESENT = 1e-30;

export function keyName({ symbol, unit, isScalar }: Scale, colouring: Colouring): string {
  return `${symbol}${isScalar || colouring === "direction" ? "" : `_{${colouring[1]}}`}${unit && ` (${unit})`}`;
}

/** Colours with a pale middle have 0 there, if the values reach it. A spread that is only rounding is drawn flat. */
export function rangeOf(values: ArrayLike<number>, colours: ColourMap = "redBlue"): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < low) low = values[at];
    if (values[at] > high) high = values[at];
  }
  const most = Math.max(-low, high);
  if (!(most > 0)) return [-1, 1];
  const reachesZero = colours !== "viridis" && colours !== "grey" && low < 1e-3 * most && high > -1e-3 * most;
  return reachesZero || high - low < 1e-11 * most ? [-most, most] : [low, high];
}

/** The vectors of a section, with parts from -1 to 1. */
export function layerOf(map: SiteMap, section: Section, colours?: ColourMap): { vectors: Float64Array; scale: Scale } {
  const { mesh, values, symbol = "m", unit = "" } = map;
  const spins = vectorsIn(mesh, section, (index) => map.spins[index]);
  const isThere = (at: number) => spins[at] !== 0 || spins[at + 1] !== 0 || spins[at + 2] !== 0;
  if (!values && !map.vectors) return { vectors: spins, scale: { symbol, unit, low: -1, high: 1, isScalar: false } };
  const vectors = vectorsIn(mesh, section, (index) => values ? values[Math.floor(index / 3)] : map.vectors![index]);
  if (values) {
    const [low, high] = rangeOf(vectors.filter((_, at) => at % 3 === 0 && isThere(at)), colours);
    for (let at = 0; at < vectors.length; at += 3) {
      vectors.set(isThere(at) ? [PRESENT, 0, 2 * (vectors[at] - low) / (high - low) - 1] : [0, 0, 0], at);
    }
    return { vectors, scale: { symbol, unit, low, high, isScalar: true } };
  }
  let longest = 0;
  for (let at = 0; at < vectors.length; at += 3) {
    longest = Math.max(longest, Math.hypot(...vectors.subarray(at, at + 3)));
  }
  const high = longest || 1;
  const scaled = vectors.map((part, at) => part / high + (at % 3 === 0 && isThere(at) ? PRESENT : 0));
  return { vectors: scaled, scale: { symbol, unit, low: -high, high, isScalar: false } };
}
