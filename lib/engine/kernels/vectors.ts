// Vector operations on one row. Sums are over free sites, weighted by their moments.

import * as abi from "./abi";
import { accumulate, pointer, raise, rowStart, setVector, word, wrap } from "./context";
import { add, at, both, broadcast, dot, minor, mul, positive, ratio, sub } from "./simd";

/**
 * The update of Exl et al., m ← [(4 - τ² d²) m + 4 τ d] / (4 + τ² d²), written as the half turn of m about
 * u = m + τ d / 2. That form keeps the length of m even where rounding has left d a part along m.
 */
function rotateLoop(start: usize, end: usize, keepDisplacement: bool): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), direction = pointer(abi.DIRECTION);
  const displacement = pointer(abi.DISPLACEMENT), half = mul(both(0.5), broadcast(abi.STEP));
  for (let p = start; p < end; p += 16) {
    const m = state + p, d = direction + p, x = at(m), y = at(m + plane), z = at(m + 2 * plane);
    const ux = add(x, mul(half, at(d))), uy = add(y, mul(half, at(d + plane)));
    const uz = add(z, mul(half, at(d + 2 * plane)));
    const along = dot(ux, uy, uz, x, y, z), scale = ratio(add(along, along), dot(ux, uy, uz, ux, uy, uz));
    const newX = sub(mul(scale, ux), x), newY = sub(mul(scale, uy), y), newZ = sub(mul(scale, uz), z);
    setVector(m, plane, newX, newY, newZ);
    if (keepDisplacement) setVector(displacement + p, plane, sub(newX, x), sub(newY, y), sub(newZ, z));
  }
}

export function rotate(start: usize, end: usize): void {
  inline.always(rotateLoop(start, end, false));
}

export function rotateAndKeep(start: usize, end: usize): void {
  inline.always(rotateLoop(start, end, true));
}

/** `few` is the count of terms if they are to be unrolled, and else 0. */
function combineLoop(start: usize, end: usize, finish: i32, few: i32): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), base = pointer(abi.BASE), free = pointer(abi.FREE);
  const count = few ? 0 : word(abi.COUNT);
  const a = pointer(abi.VECTORS), b = pointer(abi.VECTORS + 4), c = pointer(abi.VECTORS + 8);
  const wa = broadcast(abi.WEIGHTS), wb = broadcast(abi.WEIGHTS + 8), wc = broadcast(abi.WEIGHTS + 16);
  let norm = both(0), largest = norm;
  for (let p = start; p < end; p += 16) {
    const py = p + plane, pz = py + plane;
    let x = both(0), y = x, z = x;
    if (few > 1) {
      x = add(mul(wa, at(a + p)), mul(wb, at(b + p))), y = add(mul(wa, at(a + py)), mul(wb, at(b + py)));
      z = add(mul(wa, at(a + pz)), mul(wb, at(b + pz)));
    }
    if (few > 2) x = add(x, mul(wc, at(c + p))), y = add(y, mul(wc, at(c + py))), z = add(z, mul(wc, at(c + pz)));
    for (let term = 0; term < count; term++) {
      const v = load<usize>(term * 4, abi.VECTORS) + p, factor = v128.load64_splat(term * 8, abi.WEIGHTS);
      x = add(x, mul(factor, at(v))),
        y = add(y, mul(factor, at(v + plane))),
        z = add(z, mul(factor, at(v + 2 * plane)));
    }
    const weight = at(free + p), moves = positive(weight);
    if (finish == abi.FINISH_UNIT) {
      const scale = v128.bitselect(ratio(both(1), f64x2.sqrt(dot(x, y, z, x, y, z))), both(1), moves);
      x = mul(scale, x), y = mul(scale, y), z = mul(scale, z);
    } else {
      if (finish == abi.FINISH_TANGENT) {
        const mx = at(base + p), my = at(base + p + plane), mz = at(base + p + 2 * plane);
        const along = dot(x, y, z, mx, my, mz);
        x = v128.and(sub(x, mul(along, mx)), moves), y = v128.and(sub(y, mul(along, my)), moves);
        z = v128.and(sub(z, mul(along, mz)), moves);
      }
      if (finish == abi.FINISH_CROSS) {
        const mx = at(base + p), my = at(base + p + plane), mz = at(base + p + 2 * plane);
        const oldX = x, oldY = y;
        x = minor(my, z, mz, oldY), y = minor(mz, oldX, mx, z), z = minor(mx, oldY, my, oldX);
      }
      const squared = dot(x, y, z, x, y, z);
      norm = add(norm, mul(weight, squared));
      largest = f64x2.pmax(largest, v128.and(squared, moves));
    }
    setVector(state + p, plane, x, y, z);
  }
  accumulate(abi.SUM_LENGTH, norm);
  raise(abi.MAX_LENGTH, largest);
}

function combineTwo(start: usize, end: usize): void {
  inline.always(combineLoop(start, end, abi.NOTHING, 2));
}

function combineThreeTangent(start: usize, end: usize): void {
  inline.always(combineLoop(start, end, abi.FINISH_TANGENT, 3));
}

function combineAny(start: usize, end: usize, finish: i32): void {
  inline.always(combineLoop(start, end, finish, 0));
}

/** A weighted sum of vectors, which `finish` makes of unit length, or tangent to the base spins, or crosses with them. */
export function combine(start: usize, end: usize, finish: i32): void {
  const count = word(abi.COUNT);
  if (count == 2 && finish == abi.NOTHING) combineTwo(start, end);
  else if (count == 3 && finish == abi.FINISH_TANGENT) combineThreeTangent(start, end);
  else combineAny(start, end, finish);
}

function productWith(x: v128, y: v128, z: v128, other: usize, plane: usize): v128 {
  return dot(x, y, z, at(other), at(other + plane), at(other + 2 * plane));
}

function dotsLoop(start: usize, end: usize, term: i32, two: bool): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), free = pointer(abi.FREE);
  const first = pointer(abi.VECTORS + term * 4), second = pointer(abi.VECTORS + term * 4 + 4);
  let firstSum = both(0), secondSum = firstSum;
  for (let p = start; p < end; p += 16) {
    const x = at(state + p), y = at(state + p + plane), z = at(state + p + 2 * plane), weight = at(free + p);
    firstSum = add(firstSum, mul(weight, productWith(x, y, z, first + p, plane)));
    if (two) secondSum = add(secondSum, mul(weight, productWith(x, y, z, second + p, plane)));
  }
  accumulate(abi.SUM_DOTS + term, firstSum);
  if (two) accumulate(abi.SUM_DOTS + term + 1, secondSum);
}

/** The inner products of one vector with several, two at a time so that they share its loads. */
export function dots(start: usize, end: usize): void {
  const count = word(abi.COUNT);
  for (let term = 0; term + 1 < count; term += 2) inline.always(dotsLoop(start, end, term, true));
  if (count & 1) inline.always(dotsLoop(start, end, count - 1, false));
}

function squaredAngle(squaredChord: f64): f64 {
  const angle = 2 * Math.asin(min(1, 0.5 * sqrt(squaredChord)));
  return angle * angle;
}

/** The squared geodesic distance between two states: the sum of the squared angles between their spins. */
export function distance(start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), other = pointer(abi.OTHER), free = pointer(abi.FREE);
  let sum = both(0);
  for (let p = start; p < end; p += 16) {
    const a = state + p, b = other + p;
    const x = sub(at(a), at(b)), y = sub(at(a + plane), at(b + plane)), z = sub(at(a + 2 * plane), at(b + 2 * plane));
    const c = dot(x, y, z, x, y, z);
    // The series of (2 asin(chord / 2))² in c = chord² is exact to rounding below c = 0.003.
    const tail = add(both(1.0 / 90), mul(c, add(both(1.0 / 560), mul(c, both(1.0 / 3150)))));
    let squared = mul(c, add(both(1), mul(c, add(both(1.0 / 12), mul(c, tail)))));
    if (v128.any_true(f64x2.gt(c, both(0.003)))) {
      squared = f64x2.replace_lane(squared, 0, squaredAngle(f64x2.extract_lane(c, 0)));
      squared = f64x2.replace_lane(squared, 1, squaredAngle(f64x2.extract_lane(c, 1)));
    }
    sum = add(sum, mul(at(free + p), squared));
  }
  accumulate(abi.SUM_LENGTH, sum);
}

/** Copies the ends of a periodic row to the ghost sites beyond the opposite ends. */
export function wrapRow(row: i32): void {
  const nx = word(abi.NX), plane = pointer(abi.PLANE), first = pointer(abi.STATE) + rowStart(row);
  for (let ghost = word(abi.GHOSTS); ghost > 0; ghost--) {
    const left = 8 * wrap(-ghost, nx), right = 8 * wrap(ghost - 1, nx);
    for (let component = 0, line = first; component < 3; component++, line += plane) {
      store<f64>(line - 8 * ghost, load<f64>(line + left));
      store<f64>(line + 8 * (nx - 1 + ghost), load<f64>(line + right));
    }
  }
}
