// The first guess of a path: each spin turns along its great circle from one given state to the next.

import { blend, cross, dot, unit, type Vector3, vectorAt } from "../mesh/vector.ts";

// Opposite spins have no great circle of their own. They all turn about the part of one of these axes that is
// perpendicular to them. The axes lie along no symmetry, which could hold the path on a ridge.
const AXES = [[0.6, 0.79, 0.13], [-0.21, 0.14, 0.97]].map(unit);

function angleBetween(a: Vector3, b: Vector3): number {
  return Math.atan2(Math.hypot(...cross(a, b)), dot(a, b));
}

function between(from: Float64Array, to: Float64Array, fraction: number): Float64Array {
  const state = from.slice();
  for (let site = 0; site < from.length / 3; site++) {
    const a = vectorAt(from, site), b = vectorAt(to, site), angle = angleBetween(a, b);
    if (angle === 0) continue;
    const axis = Math.PI - angle > 1e-8 ? cross(a, b) : AXES[Math.abs(dot(a, AXES[0])) < 0.9 ? 0 : 1];
    state.set(blend(Math.cos(fraction * angle), a, Math.sin(fraction * angle), unit(cross(axis, a))), 3 * site);
  }
  return state;
}

export function geodesicDistance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let site = 0; site < a.length / 3; site++) sum += angleBetween(vectorAt(a, site), vectorAt(b, site)) ** 2;
  return Math.sqrt(sum);
}

/** `count` states through the given ones, which are all among them, as evenly spaced as that allows. */
export function firstPath(states: Float64Array[], count: number): Float64Array[] {
  const legs = states.slice(1).map((to, leg) => ({
    from: states[leg],
    to,
    length: geodesicDistance(states[leg], to),
    parts: 1,
  }));
  for (let placed = states.length; placed < count; placed++) {
    legs.reduce((widest, leg) => leg.length / leg.parts > widest.length / widest.parts ? leg : widest).parts++;
  }
  const inner = legs.flatMap(({ from, to, parts }) =>
    Array.from({ length: parts }, (_, part) => part === 0 ? from : between(from, to, part / parts))
  );
  return [...inner, states[states.length - 1]];
}
