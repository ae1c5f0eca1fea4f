// Shapes from other shapes: joined, cut, moved, turned and repeated.

import { checkDirection, checkFinite, checkInteger, checkOptions, isList, refuse, show } from "../checks.ts";
import { doubting, doubtsOf, inDegrees } from "../slips.ts";
import { checkPoint, type Shape } from "./shapes.ts";
import { blend, rotated, type Vector3 } from "./vector.ts";

const MAX_COPIES = 10_000;

/** Checks the shapes that another is made of, and passes on what is doubtful about them. */
function madeOf(action: string, shapes: Shape[], made: Shape): Shape {
  if (shapes.length === 0) refuse(action, "there are no shapes; give at least one");
  for (const shape of shapes) {
    if (typeof shape !== "function") refuse(action, `a shape is ${show(shape)}; give one such as disk(…)`);
  }
  return doubting(made, ...shapes.flatMap(doubtsOf));
}

function vectorFrom(action: string, name: string, point: unknown, least: number): Vector3 {
  const [x, y = 0, z = 0] = checkPoint(action, name, point, least);
  return [x, y, z];
}

/** What lies in any of the shapes. */
export function union(...shapes: Shape[]): Shape {
  return madeOf("join shapes", shapes, (position) => shapes.some((shape) => shape(position)));
}

/** What lies in all of the shapes. */
export function intersection(...shapes: Shape[]): Shape {
  return madeOf("intersect shapes", shapes, (position) => shapes.every((shape) => shape(position)));
}

/** What lies in the first shape and in none of the others. */
export function difference(shape: Shape, ...holes: Shape[]): Shape {
  return madeOf(
    "cut a shape",
    [shape, ...holes],
    (position) => shape(position) && !holes.some((hole) => hole(position)),
  );
}

/** What lies outside a shape. */
export function complement(shape: Shape): Shape {
  return madeOf("invert a shape", [shape], (position) => !shape(position));
}

/** A shape, moved `by` a distance along x, then y, then z. */
export function moved(shape: Shape, options: { by: ArrayLike<number> }): Shape {
  const action = "move a shape";
  checkOptions(action, options, ["by"]);
  const by = vectorFrom(action, "by", options.by, 1);
  return madeOf(action, [shape], (position) => shape(blend(1, position, -1, by)));
}

/** A shape, turned anticlockwise by an `angle` in radians about the line through `centre` along `axis`, by default z. */
export function turned(
  shape: Shape,
  options: { angle: number; centre: ArrayLike<number>; axis?: ArrayLike<number> },
): Shape {
  const action = "turn a shape";
  checkOptions(action, options, ["angle", "centre", "axis"]);
  const angle = checkFinite(action, "angle", options.angle);
  const axis = checkDirection(action, "axis", options.axis ?? [0, 0, 1]);
  const centre = vectorFrom(action, "centre", options.centre, Math.abs(axis[2]) === 1 ? 2 : 3);
  const made: Shape = (position) => shape(blend(1, centre, 1, rotated(blend(1, position, -1, centre), axis, -angle)));
  return doubting(madeOf(action, [shape], made), inDegrees("angle", angle));
}

/** A shape with its copies: `counts` in all along x, then y, then z, each `pitch` further on. They may overlap. */
export function repeated(shape: Shape, options: { pitch: ArrayLike<number>; counts: ArrayLike<number> }): Shape {
  const action = "repeat a shape";
  checkOptions(action, options, ["pitch", "counts"]);
  const pitch = vectorFrom(action, "pitch", options.pitch, 1);
  if (!isList(options.counts) || options.counts.length !== options.pitch.length) {
    refuse(action, `counts is ${show(options.counts)}; give one for each length of pitch`);
  }
  const [nx, ny = 1, nz = 1] = Array.from(
    options.counts,
    (count, axis) => checkInteger(action, `counts[${axis}]`, count, 1),
  );
  if (nx * ny * nz > MAX_COPIES) refuse(action, `counts makes ${nx * ny * nz} copies; the limit is ${MAX_COPIES}`);
  const flat = [nx, ny, nz].findIndex((count, axis) => count > 1 && pitch[axis] === 0);
  if (flat >= 0) {
    refuse(action, `pitch[${flat}] is 0, so the copies along ${"xyz"[flat]} coincide; give their distance`);
  }
  return madeOf(action, [shape], ([x, y, z]) => {
    for (let k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) {
        for (let i = 0; i < nx; i++) if (shape([x - i * pitch[0], y - j * pitch[1], z - k * pitch[2]])) return true;
      }
    }
    return false;
  });
}
