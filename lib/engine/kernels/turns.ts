// Turns: a rotation vector for each site, in single precision. They serve as directions and history, where seven digits
// are plenty. A row holds its x, y and z one after another, so that sums and products run through memory in one line.

import * as abi from "./abi";
import { accumulate, pointer, raise, setVector, word } from "./context";
import { add, at, both, broadcast, dot, minor, mul, put, sub } from "./simd";

/** Added to each value, so that a tail that decays in space never reaches the slow, subnormal numbers. */
const FLOOR: f32 = 1e-17;

export function plus(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** The offset in a turn of the site at `offset` in a plane, whose row has its origin at `origin`. */
export function inTurn(offset: usize, origin: usize): usize {
  return origin + (offset >> 1);
}

export function turnPitch(): usize {
  return pointer(abi.PITCH) >> 1;
}

export function turnFloor(): v128 {
  return f32x4.splat(FLOOR);
}

function pairAt(address: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(address));
}

function putPair(address: usize, pair: v128, floor: v128): void {
  v128.store64_lane(address, plus(f32x4.demote_f64x2_zero(pair), floor), 0);
}

/** Stores the vectors of a pair of sites. */
export function setTurns(address: usize, pitch: usize, x: v128, y: v128, z: v128, floor: v128): void {
  putPair(address, x, floor), putPair(address + pitch, y, floor), putPair(address + 2 * pitch, z, floor);
}

/** Adds the four lanes of a sum in single precision to a slot. */
export function accumulateSingles(slot: i32, sum: v128): void {
  accumulate(slot, add(f64x2.promote_low_f32x4(sum), f64x2.promote_low_f32x4(f64x2.shuffle(sum, sum, 1, 1))));
}

/** Turns each spin about its vector ω of DIRECTION: the update of `rotate`, with d = step ω × m. */
export function turn(origin: usize, start: usize, end: usize): void {
  const plane = pointer(abi.PLANE);
  const pitch = turnPitch();
  const half = mul(both(0.5), broadcast(abi.STEP));
  const one = both(1);
  let largest = both(0);
  let turns = pointer(abi.DIRECTION) + inTurn(start, origin);
  for (let m = pointer(abi.STATE) + start, last = m + end - start; m < last; m += 16, turns += 8) {
    const wx = pairAt(turns), wy = pairAt(turns + pitch), wz = pairAt(turns + 2 * pitch);
    const x = at(m), y = at(m + plane), z = at(m + 2 * plane);
    const dx = mul(half, minor(wy, z, wz, y)), dy = mul(half, minor(wz, x, wx, z)), dz = mul(half, minor(wx, y, wy, x));
    const squared = dot(dx, dy, dz, dx, dy, dz);
    const sideways = f64x2.div(both(2), add(one, squared));
    const kept = sub(one, mul(sideways, squared));
    largest = f64x2.pmax(largest, squared);
    setVector(
      m,
      plane,
      add(mul(kept, x), mul(sideways, dx)),
      add(mul(kept, y), mul(sideways, dy)),
      add(mul(kept, z), mul(sideways, dz)),
    );
  }
  raise(abi.MAX_LENGTH, mul(both(4), largest));
}

function listed(term: i32): usize {
  return pointer(abi.VECTORS + 4 * min(term, word(abi.COUNT) - 1));
}

function weightOf(term: i32): v128 {
  return f32x4.splat(term < word(abi.COUNT) ? f32(load<f64>(abi.WEIGHTS + 8 * term)) : 0);
}

function addTerms(target: usize, start: usize, end: usize, term: i32, four: bool, fresh: bool): void {
  const a = listed(term), b = listed(term + 1), c = listed(term + 2), d = listed(term + 3);
  const wa = weightOf(term), wb = weightOf(term + 1), wc = weightOf(term + 2), wd = weightOf(term + 3);
  for (let p = start; p < end; p += 16) {
    let sum = plus(times(wa, at(a + p)), times(wb, at(b + p)));
    if (four) sum = plus(sum, plus(times(wc, at(c + p)), times(wd, at(d + p))));
    put(target + p, fresh ? sum : plus(sum, at(target + p)));
  }
}

/** OUTPUT ← a weighted sum of turns, with its greatest length if MEASURE. It may be among the first two of them. */
export function combineTurns(origin: usize, start: usize, end: usize): void {
  const target = pointer(abi.OUTPUT);
  const count = word(abi.COUNT);
  const pitch = turnPitch();
  const first = inTurn(origin + ((start - origin) & ~31), origin);
  const last = inTurn(end, origin);
  const wholeEnd = last + 2 * pitch;
  if (count <= 2) inline.always(addTerms(target, first, wholeEnd, 0, false, true));
  else inline.always(addTerms(target, first, wholeEnd, 0, true, true));
  for (let term = 4; term < count; term += 4) {
    if (term + 2 < count) inline.always(addTerms(target, first, wholeEnd, term, true, false));
    else inline.always(addTerms(target, first, wholeEnd, term, false, false));
  }
  if (!word(abi.MEASURE)) return;
  let largest = f32x4.splat(0);
  for (let p = target + first; p < target + last; p += 16) {
    const x = at(p), y = at(p + pitch), z = at(p + 2 * pitch);
    largest = f32x4.pmax(largest, plus(plus(times(x, x), times(y, y)), times(z, z)));
  }
  raise(abi.MAX_LENGTH, f64x2.promote_low_f32x4(f32x4.pmax(largest, f64x2.shuffle(largest, largest, 1, 1))));
}

function dotsLoop(own: usize, start: usize, end: usize, term: i32, four: bool): void {
  const a = listed(term), b = listed(term + 1), c = listed(term + 2), d = listed(term + 3);
  let sumA = f32x4.splat(0), sumB = sumA, sumC = sumA, sumD = sumA;
  for (let p = start; p < end; p += 16) {
    const value = at(own + p);
    sumA = plus(sumA, times(value, at(a + p))), sumB = plus(sumB, times(value, at(b + p)));
    if (four) sumC = plus(sumC, times(value, at(c + p))), sumD = plus(sumD, times(value, at(d + p)));
  }
  accumulateSingles(abi.SUM_DOTS + term, sumA), accumulateSingles(abi.SUM_DOTS + term + 1, sumB);
  if (four) accumulateSingles(abi.SUM_DOTS + term + 2, sumC), accumulateSingles(abi.SUM_DOTS + term + 3, sumD);
}

/** The products of one turn with those listed. `start` and `end` are offsets in a turn. */
export function turnDots(own: usize, start: usize, end: usize): void {
  const count = word(abi.COUNT);
  for (let term = 0; term < count; term += 4) {
    if (term + 2 < count) inline.always(dotsLoop(own, start, end, term, true));
    else inline.always(dotsLoop(own, start, end, term, false));
  }
}

function quadAt(address: usize): v128 {
  return f64x2.shuffle(f32x4.demote_f64x2_zero(at(address)), f32x4.demote_f64x2_zero(v128.load(address, 16)), 0, 2);
}

/** residual += STEP × OTHER, less the part along BASE that rounding leaves. The arguments are offsets in a turn. */
export function updateResidual(residual: usize, origin: usize, start: usize, end: usize): void {
  const plane = pointer(abi.PLANE);
  const pitch = turnPitch();
  const toOther = pointer(abi.OTHER) - residual;
  const step = f32x4.splat(f32(load<f64>(abi.STEP)));
  let m = pointer(abi.BASE) + 2 * (origin / 3 + start - origin);
  for (let p = residual + start; p < residual + end; p += 16, m += 32) {
    const py = p + pitch;
    const pz = py + pitch;
    const x = plus(at(p), times(step, at(p + toOther)));
    const y = plus(at(py), times(step, at(py + toOther)));
    const z = plus(at(pz), times(step, at(pz + toOther)));
    const mx = quadAt(m), my = quadAt(m + plane), mz = quadAt(m + 2 * plane);
    const along = plus(plus(times(x, mx), times(y, my)), times(z, mz));
    put(p, f32x4.sub(x, times(along, mx))), put(py, f32x4.sub(y, times(along, my)));
    put(pz, f32x4.sub(z, times(along, mz)));
  }
}

/** DIRECTION ← STEP m × (a weighted sum of two vectors), times μ if MEASURE, with the squared length of that sum. */
export function toTurns(origin: usize, start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), base = pointer(abi.BASE), free = pointer(abi.FREE);
  const a = pointer(abi.STATE), b = pointer(abi.OTHER);
  const share = broadcast(abi.WEIGHTS);
  const scale = broadcast(abi.STEP);
  const pitch = turnPitch();
  const floor = turnFloor();
  const leastMoment = both(word(abi.MEASURE) ? 0 : 1);
  let norm = both(0);
  for (let p = start, turns = pointer(abi.DIRECTION) + inTurn(start, origin); p < end; p += 16, turns += 8) {
    const py = p + plane;
    const pz = py + plane;
    const x = add(at(a + p), mul(share, at(b + p))), y = add(at(a + py), mul(share, at(b + py)));
    const z = add(at(a + pz), mul(share, at(b + pz)));
    const mx = at(base + p), my = at(base + py), mz = at(base + pz);
    const tx = minor(my, z, mz, y), ty = minor(mz, x, mx, z), tz = minor(mx, y, my, x);
    norm = add(norm, mul(at(free + p), dot(tx, ty, tz, tx, ty, tz)));
    const weight = mul(scale, f64x2.pmax(at(free + p), leastMoment));
    inline.always(setTurns(turns, pitch, mul(weight, tx), mul(weight, ty), mul(weight, tz), floor));
  }
  accumulate(abi.SUM_LENGTH, norm);
}

/** STATE ← STEP ω × m, for the vectors ω of DIRECTION. */
export function fromTurns(origin: usize, start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), base = pointer(abi.BASE);
  const scale = broadcast(abi.STEP);
  const pitch = turnPitch();
  for (let p = start, turns = pointer(abi.DIRECTION) + inTurn(start, origin); p < end; p += 16, turns += 8) {
    const wx = mul(scale, pairAt(turns)), wy = mul(scale, pairAt(turns + pitch));
    const wz = mul(scale, pairAt(turns + 2 * pitch));
    const x = at(base + p), y = at(base + p + plane), z = at(base + p + 2 * plane);
    setVector(state + p, plane, minor(wy, z, wz, y), minor(wz, x, wx, z), minor(wx, y, wy, x));
  }
}

/** DIRECTION ← STATE over the root of the least of the three inverse diagonals at OTHER, and 0 where they are 0. */
export function weighNoise(origin: usize, start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), target = pointer(abi.DIRECTION);
  const inverse = pointer(abi.OTHER);
  const pitch = turnPitch();
  for (let m = state + start, p = inTurn(start, origin); m < state + end; m += 16, p += 8) {
    const least = f64x2.pmin(
      pairAt(inverse + p),
      f64x2.pmin(pairAt(inverse + p + pitch), pairAt(inverse + p + 2 * pitch)),
    );
    const size = v128.and(f64x2.div(both(1), f64x2.sqrt(least)), f64x2.gt(least, both(0)));
    const x = mul(size, at(m)), y = mul(size, at(m + plane)), z = mul(size, at(m + 2 * plane));
    inline.always(setTurns(target + p, pitch, x, y, z, f32x4.splat(0)));
  }
}
