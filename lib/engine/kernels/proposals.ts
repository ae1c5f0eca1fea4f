// New directions for a group of sites that do not feel each other. The group's numbers lie side by side in lists.
// Fields and costs are in units of kB T.

import * as abi from "./abi";
import { setVector } from "./context";
import {
  angle,
  cosine,
  drawWords,
  firstWords,
  fourthWords,
  secondWords,
  sine,
  thirdWords,
  twiceExponential,
} from "./random";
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

function drawAt(lists: usize, site: i32, firstSite: i32): void {
  inline.always(drawWords(i32x4.add(i32x4.splat(firstSite), i32x4.shr_u(at(lists + PLACES + 4 * site), 3)), STREAM));
}

export function drawNumbers(lists: usize, count: i32, firstSite: i32): void {
  for (let site = 0; site < count; site += 4) {
    const to = lists + 8 * site;
    inline.always(drawAt(lists, site, firstSite));
    const turn = angle(secondWords);
    storeFour(to + ALLOWANCE, inline.always(exponential(thirdWords)));
    storeFour(to + DEPTH, inline.always(exponential(firstWords)));
    storeFour(to + COS, v128.xor(inline.always(cosine(turn)), i32x4.shl(secondWords, 31)));
    storeFour(to + SIN, inline.always(sine(turn)));
  }
}

/** The words of four sites serve sixteen. */
export function drawAllowances(lists: usize, count: i32, firstSite: i32): void {
  for (let site = 0; site < count; site += 16) {
    const to = lists + 8 * site + ALLOWANCE;
    inline.always(drawAt(lists, site, firstSite));
    storeFour(to, inline.always(exponential(firstWords)));
    storeFour(to + 32, inline.always(exponential(secondWords)));
    storeFour(to + 64, inline.always(exponential(thirdWords)));
    storeFour(to + 96, inline.always(exponential(fourthWords)));
  }
}

function part(p: usize, list: usize, axis: usize): v128 {
  return at(p + list + axis * LIST);
}

/** The cost of a uniform easy z axis. */
function easyCost(easy: v128, before: v128, after: v128): v128 {
  return mul(easy, sub(mul(before, before), mul(after, after)));
}

/** A short loop lets the processor work on several sites while one waits for a root. So a move is made in three. */
function chooseAxes(lists: usize, count: i32): void {
  for (let p = lists, end = lists + 8 * count; p < end; p += 16) {
    const x = part(p, FIELD, 0), y = part(p, FIELD, 1), z = part(p, FIELD, 2);
    const size = f64x2.sqrt(dot(x, y, z, x, y, z));
    const inverse = ratio(both(1), size);
    const isThere = positive(sub(size, both(1e-100)));
    const nx = v128.and(mul(x, inverse), isThere), ny = v128.and(mul(y, inverse), isThere);
    setVector(p + NEW, LIST, nx, ny, v128.bitselect(mul(z, inverse), both(1), isThere));
    put(p + DEPTH, mul(at(p + DEPTH), f64x2.pmin(inverse, both(1 / LEAST_FIELD))));
    put(p + COST, f64x2.pmax(both(0), sub(both(LEAST_FIELD), size)));
  }
}

/** 1 - cos θ is exponential, cut off at 2. Wrapping an exponential round gives just that. */
function chooseAngles(lists: usize, count: i32, scale: f64): void {
  for (let p = lists, end = lists + 8 * count; p < end; p += 16) {
    const laps = mul(at(p + DEPTH), both(scale / 2));
    const drop = mul(both(2), sub(laps, f64x2.floor(laps)));
    const across = f64x2.sqrt(mul(drop, sub(both(2), drop)));
    put(p + DEPTH, sub(both(1), drop));
    put(p + COS, mul(across, at(p + COS)));
    put(p + SIN, mul(across, at(p + SIN)));
  }
}

/** (u, v, ∓along) is mirrored in the plane between ∓z and the axis n: the field's for the heat bath, or else the spin. */
function aimLoop(plan: usize, lists: usize, count: i32, isBath: bool): void {
  const easy = broadcast(plan + abi.MOVES_EASY);
  const axes: usize = isBath ? NEW : OLD;
  for (let p = lists, end = lists + 8 * count; p < end; p += 16) {
    const nx = part(p, axes, 0), ny = part(p, axes, 1), nz = part(p, axes, 2);
    const u = at(p + COS), v = at(p + SIN), along = at(p + DEPTH);
    const inPlane = add(mul(u, nx), mul(v, ny));
    const share = sub(along, f64x2.div(inPlane, add(both(1), f64x2.abs(nz))));
    let x = add(u, mul(share, nx)), y = add(v, mul(share, ny));
    let z = sub(mul(along, nz), v128.xor(inPlane, v128.and(nz, both(-0.0))));
    // The sine has only single precision. 1 / √(1 + e) to second order leaves a length that a checkpoint keeps.
    const excess = sub(dot(x, y, z, x, y, z), both(1));
    const scale = add(both(1), mul(excess, sub(mul(both(0.375), excess), both(0.5))));
    x = mul(scale, x), y = mul(scale, y), z = mul(scale, z);
    setVector(p + NEW, LIST, x, y, z);
    const mx = part(p, OLD, 0), my = part(p, OLD, 1), mz = part(p, OLD, 2);
    const cost = isBath
      ? mul(at(p + COST), sub(along, dot(nx, ny, nz, mx, my, mz)))
      : dot(part(p, FIELD, 0), part(p, FIELD, 1), part(p, FIELD, 2), sub(mx, x), sub(my, y), sub(mz, z));
    put(p + COST, add(cost, easyCost(easy, mz, z)));
  }
}

/** Draws from exp(h·m). */
export function heatBath(plan: usize, lists: usize, count: i32): void {
  chooseAxes(lists, count);
  chooseAngles(lists, count, 1);
  inline.always(aimLoop(plan, lists, count, true));
}

/** Draws from exp(κ m·m′), which is as likely to lead back. */
export function cone(plan: usize, lists: usize, count: i32): void {
  chooseAngles(lists, count, 1 / load<f64>(plan + abi.MOVES_CONE));
  inline.always(aimLoop(plan, lists, count, false));
}

/** Over-relaxation: half a turn about the field, which keeps the energy of that field. */
export function reflection(plan: usize, lists: usize, count: i32): void {
  for (let p = lists, end = lists + 8 * count; p < end; p += 16) {
    const hx = part(p, FIELD, 0), hy = part(p, FIELD, 1), hz = part(p, FIELD, 2);
    const mx = part(p, OLD, 0), my = part(p, OLD, 1), mz = part(p, OLD, 2);
    const scale = ratio(mul(both(2), dot(hx, hy, hz, mx, my, mz)), dot(hx, hy, hz, hx, hy, hz));
    const x = sub(mul(scale, hx), mx), y = sub(mul(scale, hy), my), z = sub(mul(scale, hz), mz);
    const toUnit = sub(both(1.5), mul(both(0.5), dot(x, y, z, x, y, z)));
    setVector(p + NEW, LIST, mul(toUnit, x), mul(toUnit, y), mul(toUnit, z));
    put(p + COST, easyCost(broadcast(plan + abi.MOVES_EASY), mz, z));
  }
}
