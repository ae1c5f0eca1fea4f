// New directions for a group of sites that do not feel each other. The group's numbers lie side by side in lists.
// Fields and costs are in units of kB T.

import * as abi from "./abi";
import { setVector } from "./context";
import { angle, cosine, drawWords, firstWords, secondWords, sine, thirdWords, twiceExponential } from "./random";
import { add, at, both, broadcast, dot, mul, positive, put, ratio, sub } from "./simd";

export const LIST = abi.MOVES_LIST_BYTES;
/** Offsets in a row, 32 bits each. */
export const PLACES = 0;
export const OLD = LIST;
export const FIELD = 4 * LIST;
export const NEW = 7 * LIST;
/** A move is made if its cost is within its allowance, an exponential random number. */
export const COST = 10 * LIST;
export const ALLOWANCE = 11 * LIST;
const DEPTH = 12 * LIST;
const COS = 13 * LIST;
const SIN = 14 * LIST;

/** The stream of thermal LLG is 0. */
const STREAM = 1;
/** A weaker field would use up the digits of the random number, so the cost makes up the difference. */
const LEAST_FIELD = 0.02;

function storeFour(address: usize, values: v128): void {
  put(address, f64x2.promote_low_f32x4(values));
  put(address + 16, f64x2.promote_low_f32x4(f32x4.shuffle(values, values, 2, 3, 2, 3)));
}

function exponential(bits: v128): v128 {
  return f32x4.mul(f32x4.splat(0.5), inline.always(twiceExponential(bits)));
}

export function drawNumbers(lists: usize, count: i32, firstSite: i32, turns: bool): void {
  for (let site = 0; site < count; site += 4) {
    const to = lists + 8 * site;
    inline.always(drawWords(i32x4.add(i32x4.splat(firstSite), i32x4.shr_u(at(lists + PLACES + 4 * site), 3)), STREAM));
    storeFour(to + ALLOWANCE, inline.always(exponential(thirdWords)));
    if (!turns) continue;
    const turn = angle(secondWords);
    storeFour(to + DEPTH, inline.always(exponential(firstWords)));
    storeFour(to + COS, v128.xor(inline.always(cosine(turn)), i32x4.shl(secondWords, 31)));
    storeFour(to + SIN, inline.always(sine(turn)));
  }
}

function part(p: usize, list: usize, axis: usize): v128 {
  return at(p + list + axis * LIST);
}

/** The cost of a uniform easy z axis. */
function easyCost(easy: v128, before: v128, after: v128): v128 {
  return mul(easy, sub(mul(before, before), mul(after, after)));
}

/** Draws from exp(κ n·m): about the field for the heat bath, and else about the spin itself. */
function drawLoop(plan: usize, lists: usize, count: i32, isBath: bool): void {
  const one = both(1), two = both(2);
  for (let p = lists, end = lists + 8 * count; p < end; p += 16) {
    const hx = part(p, FIELD, 0), hy = part(p, FIELD, 1), hz = part(p, FIELD, 2);
    const mx = part(p, OLD, 0), my = part(p, OLD, 1), mz = part(p, OLD, 2);
    let nx = mx, ny = my, nz = mz;
    let kappa = broadcast(plan + abi.MOVES_CONE);
    if (isBath) {
      const size = f64x2.sqrt(dot(hx, hy, hz, hx, hy, hz));
      const inverse = ratio(one, size);
      const isThere = positive(sub(size, both(1e-100)));
      nx = v128.and(mul(hx, inverse), isThere), ny = v128.and(mul(hy, inverse), isThere);
      nz = v128.bitselect(mul(hz, inverse), one, isThere);
      kappa = f64x2.pmax(size, both(LEAST_FIELD));
    }
    // 1 - cos θ is exponential, cut off at 2. Wrapping an exponential round gives just that.
    const laps = f64x2.div(at(p + DEPTH), add(kappa, kappa));
    const drop = mul(two, sub(laps, f64x2.floor(laps)));
    const along = sub(one, drop);
    const across = f64x2.sqrt(mul(drop, sub(two, drop)));
    // (u, v, ∓along) is mirrored in the plane between ∓z and n.
    const u = mul(across, at(p + COS)), v = mul(across, at(p + SIN));
    const sign = v128.or(one, v128.and(nz, both(-0.0)));
    const inPlane = add(mul(u, nx), mul(v, ny));
    const share = sub(along, f64x2.div(inPlane, add(one, f64x2.abs(nz))));
    let x = add(u, mul(share, nx)), y = add(v, mul(share, ny)), z = sub(mul(along, nz), mul(sign, inPlane));
    const scale = sub(both(1.5), mul(both(0.5), dot(x, y, z, x, y, z)));
    x = mul(scale, x), y = mul(scale, y), z = mul(scale, z);
    setVector(p + NEW, LIST, x, y, z);
    const dx = sub(mx, x), dy = sub(my, y), dz = sub(mz, z);
    let cost = dot(hx, hy, hz, dx, dy, dz);
    if (isBath) cost = sub(cost, mul(kappa, dot(nx, ny, nz, dx, dy, dz)));
    put(p + COST, add(cost, easyCost(broadcast(plan + abi.MOVES_EASY), mz, z)));
  }
}

export function heatBath(plan: usize, lists: usize, count: i32): void {
  inline.always(drawLoop(plan, lists, count, true));
}

export function cone(plan: usize, lists: usize, count: i32): void {
  inline.always(drawLoop(plan, lists, count, false));
}

/** Over-relaxation: half a turn about the field, which keeps the energy of that field. */
export function reflection(plan: usize, lists: usize, count: i32): void {
  for (let p = lists, end = lists + 8 * count; p < end; p += 16) {
    const hx = part(p, FIELD, 0), hy = part(p, FIELD, 1), hz = part(p, FIELD, 2);
    const mx = part(p, OLD, 0), my = part(p, OLD, 1), mz = part(p, OLD, 2);
    const scale = ratio(mul(both(2), dot(hx, hy, hz, mx, my, mz)), dot(hx, hy, hz, hx, hy, hz));
    const z = sub(mul(scale, hz), mz);
    setVector(p + NEW, LIST, sub(mul(scale, hx), mx), sub(mul(scale, hy), my), z);
    put(p + COST, easyCost(broadcast(plan + abi.MOVES_EASY), mz, z));
  }
}
