// Regions of space, for the outline of a sample, a domain or pinned sites. Lengths are in the mesh's units.

import { checkFinite, checkInteger, checkOptions, checkPositive, isList, refuse, show } from "../checks.ts";
import { doubting, doubtsOf, inMetres } from "../slips.ts";
import { Mesh } from "./mesh.ts";
import type { Vector3 } from "./vector.ts";

/** Tells whether a position is inside. */
export type Shape = (position: Vector3) => boolean;

// A site that lies on a boundary to rounding is outside, so that rounding cannot break a shape's symmetry.
const INSIDE = 1 - 1e-9;

/** The first `least` or more coordinates of a point. */
export function checkPoint(action: string, name: string, point: unknown, least: number): number[] {
  if (!isList(point) || point.length < least || point.length > 3) {
    refuse(action, `${name} is ${show(point)}; give ${least === 3 ? "three" : `${least} to 3`} coordinates`);
  }
  return Array.from(point, (value, axis) => checkFinite(action, `${name}[${axis}]`, value));
}

function ellipsoid(centre: number[], radii: number[]): Shape {
  return doubting<Shape>((position) => {
    let sum = 0;
    for (let axis = 0; axis < radii.length; axis++) sum += ((position[axis] - centre[axis]) / radii[axis]) ** 2;
    return sum < INSIDE;
  }, inMetres("radius", Math.min(...radii)));
}

/** A disk in the xy plane, through all layers. The rim itself is outside. */
export function disk(options: { centre: ArrayLike<number>; radius: number }): Shape {
  const action = "create a disk";
  checkOptions(action, options, ["centre", "radius"]);
  const radius = checkPositive(action, "radius", options.radius);
  return ellipsoid(checkPoint(action, "centre", options.centre, 2), [radius, radius]);
}

/** An ellipse in the xy plane, through all layers, with half-axes `radii` along x and y. */
export function ellipse(options: { centre: ArrayLike<number>; radii: ArrayLike<number> }): Shape {
  const action = "create an ellipse";
  checkOptions(action, options, ["centre", "radii"]);
  if (options.radii?.length !== 2) refuse(action, `radii is ${show(options.radii)}; give two lengths`);
  const radii = Array.from(options.radii, (radius, axis) => checkPositive(action, `radii[${axis}]`, radius));
  return ellipsoid(checkPoint(action, "centre", options.centre, 2), radii);
}

/** A ball. */
export function sphere(options: { centre: ArrayLike<number>; radius: number }): Shape {
  const action = "create a sphere";
  checkOptions(action, options, ["centre", "radius"]);
  const radius = checkPositive(action, "radius", options.radius);
  return ellipsoid(checkPoint(action, "centre", options.centre, 3), [radius, radius, radius]);
}

/** A box with edges `size` along x, then y, then z. It has no bounds along the axes that `size` leaves out. */
export function box(options: { centre: ArrayLike<number>; size: ArrayLike<number> }): Shape {
  const action = "create a box";
  checkOptions(action, options, ["centre", "size"]);
  const size = checkPoint(action, "size", options.size, 1).map((edge, axis) =>
    checkPositive(action, `size[${axis}]`, edge)
  );
  const centre = checkPoint(action, "centre", options.centre, size.length);
  const shape: Shape = (position) =>
    size.every((edge, axis) => Math.abs(position[axis] - centre[axis]) < INSIDE * edge / 2);
  return doubting(shape, inMetres("size", Math.min(...size)));
}

/** A ring in the xy plane, through all layers, between the radii `inner` and `outer`. Both rims are outside. */
export function ring(options: { centre: ArrayLike<number>; inner: number; outer: number }): Shape {
  const action = "create a ring";
  checkOptions(action, options, ["centre", "inner", "outer"]);
  const inner = checkPositive(action, "inner", options.inner);
  const outer = checkPositive(action, "outer", options.outer);
  if (inner >= outer) refuse(action, `inner is ${inner} and outer is ${outer}; make inner the smaller radius`);
  const [x, y] = checkPoint(action, "centre", options.centre, 2);
  return doubting<Shape>((position) => {
    const squared = (position[0] - x) ** 2 + (position[1] - y) ** 2;
    return squared < INSIDE * outer * outer && INSIDE * squared > inner * inner;
  }, inMetres("radius", outer));
}

/** A polygon in the xy plane, through all layers, with its `corners` in order. Its edges are outside. */
export function polygon(options: { corners: readonly ArrayLike<number>[] }): Shape {
  const action = "create a polygon";
  checkOptions(action, options, ["corners"]);
  if (!Array.isArray(options.corners) || options.corners.length < 3) {
    refuse(action, `corners is ${show(options.corners)}; give three or more, each as [x, y]`);
  }
  const corners = options.corners.map((corner, at) => checkPoint(action, `corners[${at}]`, corner, 2));
  const size = corners.reduce((most, [x, y]) => Math.max(most, Math.hypot(x - corners[0][0], y - corners[0][1])), 0);
  const margin = (1 - INSIDE) * size;
  return doubting<Shape>(([x, y]) => {
    let inside = false;
    for (let at = 0; at < corners.length; at++) {
      const [ax, ay] = corners[at];
      const [bx, by] = corners[(at + 1) % corners.length];
      const left = (bx - ax) * (y - ay) - (by - ay) * (x - ax);
      const isBeside = (x - ax) * (x - bx) + (y - ay) * (y - by) <= margin * size;
      if (isBeside && Math.abs(left) <= margin * Math.hypot(bx - ax, by - ay)) return false;
      if (ay > y !== by > y && left > 0 === by > ay) inside = !inside;
    }
    return inside;
  }, inMetres("size", size));
}

/** The layers of a mesh `from` one `to` another, with both, counted along z from 0. By default, the one layer. */
export function layers(options: { mesh: Mesh; from: number; to?: number }): Shape {
  const action = "pick layers";
  checkOptions(action, options, ["mesh", "from", "to"]);
  const { mesh, from, to = from } = options;
  if (!(mesh instanceof Mesh)) refuse(action, `mesh is ${show(mesh)}; give the mesh whose layers they are`);
  for (const [name, layer] of Object.entries({ from, to })) {
    if (checkInteger(action, name, layer, 0) < mesh.nz) continue;
    refuse(action, `${name} is ${layer}, but the mesh's layers run from 0 to ${mesh.nz - 1}`);
  }
  if (to < from) refuse(action, `from is ${from} and to is ${to}; swap them`);
  return (position) => {
    const layer = Math.round(mesh.indicesAt(position)[2]);
    return layer >= from && layer <= to;
  };
}

/** A scalar field that is `value` inside a shape and `outside` elsewhere. As a moment, it cuts the sample to the shape. */
export function within(
  shape: Shape,
  value: number | ((position: Vector3, atom?: number) => number),
  outside = 0,
): (position: Vector3, atom?: number) => number {
  if (typeof shape !== "function") refuse("fill a shape", `the shape is ${show(shape)}; give one such as disk(…)`);
  if (typeof value !== "function") {
    return doubting((position: Vector3) => shape(position) ? value : outside, ...doubtsOf(shape));
  }
  const field = (position: Vector3, atom?: number) => shape(position) ? value(position, atom) : outside;
  return doubting(field, ...doubtsOf(shape), ...doubtsOf(value));
}
