// Initial states, to pass to `setSpins`. Lengths are in the mesh's units and angles in radians.

import { checkDirection, checkFinite, checkInteger, checkOptions, checkPositive, refuse, show } from "./checks.ts";
import { checkPoint, type Shape } from "./mesh/shapes.ts";
import { blend, cross, dot, perpendicular, unit, type Vector3 } from "./mesh/vector.ts";
import { scramble, uniformAt } from "./random.ts";
import { doubting, doubtsOf, inDegrees, inMetres } from "./slips.ts";

/** The direction of the spin at each position. */
export type State = (position: Vector3) => Vector3;

function checkSign(action: string, name: string, value: number): number {
  if (value !== 1 && value !== -1) refuse(action, `${name} is ${show(value)}; give 1 or -1`);
  return value;
}

/** The way in which a spin that starts along `from` turns in a wall or spiral that runs along `normal`. */
function turning(action: string, kind: string, from: Vector3, normal: Vector3): Vector3 {
  if (kind !== "neel" && kind !== "bloch") refuse(action, `kind is ${show(kind)}; use "neel" or "bloch"`);
  const sideways = cross(from, normal);
  if (dot(sideways, sideways) < 1e-12) return perpendicular(from);
  return kind === "bloch" ? unit(sideways) : unit(cross(sideways, from));
}

/** All spins along one direction. */
export function uniform(options: { direction: ArrayLike<number> }): State {
  checkOptions("create a uniform state", options, ["direction"]);
  const direction = checkDirection("create a uniform state", "direction", options.direction);
  return () => [...direction];
}

/** Spins along `inside` (default down) within a shape, and along `outside` (default up) elsewhere. */
export function domain(options: { shape: Shape; inside?: ArrayLike<number>; outside?: ArrayLike<number> }): State {
  const action = "create a domain";
  checkOptions(action, options, ["shape", "inside", "outside"]);
  const { shape } = options;
  if (typeof shape !== "function") refuse(action, `shape is ${show(shape)}; give one such as disk(…)`);
  const inside = checkDirection(action, "inside", options.inside ?? [0, 0, -1]);
  const outside = checkDirection(action, "outside", options.outside ?? [0, 0, 1]);
  return doubting<State>((position) => {
    const [x, y, z] = shape(position) ? inside : outside;
    return [x, y, z];
  }, ...doubtsOf(shape));
}

/** Options of {@link wall} and {@link spiral}. */
export interface TwistOptions {
  /** The direction in which the spins change. Default x. */
  normal?: ArrayLike<number>;
  /** The spin before a wall, or at the origin of a spiral. Default up. */
  from?: ArrayLike<number>;
  /** The spins turn towards `normal` (`neel`, the default) or towards `from` × `normal` (`bloch`). */
  kind?: "neel" | "bloch";
  /** -1 turns them the other way. Default 1. */
  chirality?: number;
}

function twist(action: string, options: TwistOptions, angle: (distance: number) => number): State {
  const normal = checkDirection(action, "normal", options.normal ?? [1, 0, 0]);
  const from = checkDirection(action, "from", options.from ?? [0, 0, 1]);
  const towards = turning(action, options.kind ?? "neel", from, normal);
  const sense = checkSign(action, "chirality", options.chirality ?? 1);
  return (position) => {
    const turned = angle(dot(position, normal));
    return blend(Math.cos(turned), from, sense * Math.sin(turned), towards);
  };
}

/** A 180° wall at the distance `position` along `normal`, with the profile cos θ = -tanh(x / width). */
export function wall(options: TwistOptions & { position: number; width: number }): State {
  const action = "create a wall";
  checkOptions(action, options, ["position", "width", "normal", "from", "kind", "chirality"]);
  const position = checkFinite(action, "position", options.position),
    width = checkPositive(action, "width", options.width);
  const state = twist(action, options, (distance) => 2 * Math.atan(Math.exp((distance - position) / width)));
  return doubting(state, inMetres("width", width));
}

/** Spins that turn once in each `period` along `normal`. */
export function spiral(options: TwistOptions & { period: number }): State {
  const action = "create a spiral";
  checkOptions(action, options, ["period", "normal", "from", "kind", "chirality"]);
  const period = checkPositive(action, "period", options.period);
  return doubting(twist(action, options, (distance) => 2 * Math.PI * distance / period), inMetres("period", period));
}

/** Options of {@link skyrmion}. */
export interface SkyrmionOptions {
  /** Its x and y. */
  centre: ArrayLike<number>;
  /** Where mz is 0. */
  radius: number;
  /** The width of its wall. Default half the radius. */
  width?: number;
  /** The in-plane angle from the outward direction. The default, π, suits a down core and interfacial D > 0. */
  helicity?: number;
  /** The sign of mz in the core. Default -1. */
  polarity?: number;
  /** Turns of the in-plane part around the core; -1 is an antiskyrmion. Default 1. */
  vorticity?: number;
}

/** A skyrmion with the profile tan(θ/2) = sinh(radius / width) / sinh(r / width). */
export function skyrmion(options: SkyrmionOptions): State {
  const action = "create a skyrmion";
  checkOptions(action, options, ["centre", "radius", "width", "helicity", "polarity", "vorticity"]);
  const [cx, cy] = checkPoint(action, "centre", options.centre, 2),
    radius = checkPositive(action, "radius", options.radius);
  const width = checkPositive(action, "width", options.width ?? radius / 2);
  const helicity = checkFinite(action, "helicity", options.helicity ?? Math.PI);
  const polarity = checkSign(action, "polarity", options.polarity ?? -1);
  const vorticity = checkInteger(action, "vorticity", options.vorticity ?? 1, -100, 100);
  const state: State = ([x, y]) => {
    const r = Math.hypot(x - cx, y - cy), phi = vorticity * Math.atan2(y - cy, x - cx) + helicity;
    // The ratio of the two sinh, in a form that cannot overflow to NaN.
    const theta = 2 *
      Math.atan2(-Math.expm1(-2 * radius / width), -Math.expm1(-2 * r / width) * Math.exp((r - radius) / width));
    return [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), -polarity * Math.cos(theta)];
  };
  return doubting(state, inMetres("radius", radius), inDegrees("helicity", helicity));
}

/** A vortex whose core has mz = polarity × exp(-r² / radius²). Circulation 1, the default, is anticlockwise. */
export function vortex(
  options: { centre: ArrayLike<number>; radius: number; circulation?: number; polarity?: number },
): State {
  const action = "create a vortex";
  checkOptions(action, options, ["centre", "radius", "circulation", "polarity"]);
  const [cx, cy] = checkPoint(action, "centre", options.centre, 2),
    radius = checkPositive(action, "radius", options.radius);
  const circulation = checkSign(action, "circulation", options.circulation ?? 1);
  const polarity = checkSign(action, "polarity", options.polarity ?? 1);
  const state: State = ([x, y]) => {
    const r = Math.hypot(x - cx, y - cy), mz = Math.exp(-((r / radius) ** 2));
    const inPlane = r > 0 ? circulation * Math.sqrt(1 - mz * mz) / r : 0;
    return [-(y - cy) * inPlane, (x - cx) * inPlane, polarity * mz];
  };
  return doubting(state, inMetres("radius", radius));
}

/** Directions uniform on the sphere. Each depends on the seed (default 0) and the position alone. */
export function random(options: { seed?: number } = {}): State {
  checkOptions("create a random state", options, ["seed"]);
  const seed = checkInteger("create a random state", "seed", options.seed ?? 0, 0, 2 ** 32 - 1);
  const exact = new Float64Array(1), words = new Int32Array(exact.buffer);
  return (position) => {
    let key = seed;
    for (const coordinate of position) {
      exact[0] = coordinate;
      key = scramble(scramble(key + 0x9e3779b9) ^ words[0]) ^ words[1];
    }
    const z = 2 * uniformAt(key, 0) - 1, phi = 2 * Math.PI * uniformAt(key, 1), r = Math.sqrt(1 - z * z);
    return [r * Math.cos(phi), r * Math.sin(phi), z];
  };
}
