// The first guess of a path: each spin turns along its great circle from one given state to the next.

import { cross, dot, unit, type Vector3, vectorAt } from "../mesh/vector.ts";

// Opposite spins have no great circle of their own. They all turn about the part of one of these axes that is
// perpendicular to them. The axes lie along no symmetry, which could hold the path on a ridge.
const AXES = [[0.6, 0.79, 0.13], [-0.21, 0.14, 0.97]].map(unit);

function angleBetween(a: Vector3, b: Vector3): number {
  return Math.atan2(Math.hypot(...cross(a, b)), dot(a, b));
}

/** `from`, and the states that divide the way to `to` into equal parts. */
function divide(from: Float64Array, to: Float64Array, parts: number): Float64Array[] {
  const states = Array.from({ length: parts }, () => from.slice());
  for (let site = 0; site < from.length / 3; site++) {
    const a = vectorAt(from, site), b = vectorAt(to, site), angle = angleBetween(a, b);
    if (angle === 0) continue;
    const pivot = Math.PI - angle > 1e-8 ? cross(a, b) : AXES[Math.abs(dot(a, AXES[0])) < 0.9 ? 0 : 1];
    const ahead = unit(cross(pivot, a));
    for (let part = 1; part < parts; part++) {
      const cos = Math.cos(part / parts * angle), sin = Math.sin(part / parts * angle);
      for (let axis = 0; axis < 3; axis++) states[part][3 * site + axis] = cos * a[axis] + sin * ahead[axis];
    }
  }
  return states;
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
  return [...legs.flatMap(({ from, to, parts }) => divide(from, to, parts)), states[states.length - 1]];
}
