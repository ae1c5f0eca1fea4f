// One V-cycle for (σ + L) z = r on turns, with a damped Jacobi sweep on the way down and one on the way up. Jacobi has
// no order of sites, so it keeps the symmetries of a texture and excites none of the soft modes that break them.
//
// With c the couplings of a site, its diagonal is d = σ + (1 + θ) Σ c, and its pull is T x = Σ c (x′ + θ x). The first
// guess is x = r / d, whose residual is T x. After the coarse correction of x, the solution is z = (r + T x) / d.

import * as abi from "./abi";
import { pointer, thread, word, wrap } from "./context";
import { at, put } from "./simd";
import { accumulateSingles, plus, times, turnDots, updateResidual } from "./turns";

const DAMPING: f32 = 0.2;

const INTO_LINE = 0;
const INTO_PARENT = 1;
const INTO_HALVED_PARENT = 2;
const INTO_SOLUTION = 3;

function rowAt(level: usize, row: i32): usize {
  return pointer(level + abi.LEVEL_ROWS) + row * abi.ROW_BYTES;
}

function addPairs(address: usize, values: v128): void {
  const sums = plus(f32x4.shuffle(values, values, 0, 2, 0, 2), f32x4.shuffle(values, values, 1, 3, 1, 3));
  v128.store64_lane(address, plus(v128.load64_zero(address), sums), 0);
}

function pairOf(first: v128, a: usize, second: v128, b: usize, shift: usize): v128 {
  return plus(times(first, at(a + shift)), times(second, at(b + shift)));
}

/** Takes the pull of four or six links, with what the thread's line holds if `more`, and passes it on. */
function pullLoop(level: usize, row: usize, links: usize, count: i32, more: bool, into: i32, parent: usize): void {
  const pitch = pointer(level + abi.LEVEL_PITCH);
  const guess = pointer(level + abi.LEVEL_GUESS);
  const start = guess + pointer(row + abi.ROW_START);
  const end = guess + pointer(row + abi.ROW_END);
  const toInverse = pointer(level + abi.LEVEL_INVERSE) - guess;
  const toValues = pointer(level + abi.LEVEL_VALUES) - guess;
  const toSolution = pointer(level + abi.LEVEL_SOLUTION) - guess;
  const toLine = pointer(level + abi.LEVEL_LINES) + thread * pointer(level + abi.LEVEL_LINE_BYTES) - start;
  const parentPitch = pointer(pointer(abi.LEVEL) + abi.LEVEL_PITCH);
  const toA = pointer(links), ofA = pointer(links + 4), toB = pointer(links + 8), ofB = pointer(links + 12);
  const toC = pointer(links + 16), ofC = pointer(links + 20), toD = pointer(links + 24), ofD = pointer(links + 28);
  const toE = pointer(links + 32), ofE = pointer(links + 36), toF = pointer(links + 40), ofF = pointer(links + 44);
  let product = f32x4.splat(0);
  for (let p = start, along: usize = 0; p < end; p += 16, along += 16) {
    const a = p + toA, b = p + toB, c = p + toC, d = p + toD;
    const ca = at(ofA + along), cb = at(ofB + along);
    const cc = at(ofC + along), cd = at(ofD + along);
    let own = plus(plus(ca, cb), plus(cc, cd));
    let x = plus(pairOf(ca, a, cb, b, 0), pairOf(cc, c, cd, d, 0));
    let y = plus(pairOf(ca, a, cb, b, pitch), pairOf(cc, c, cd, d, pitch));
    let z = plus(pairOf(ca, a, cb, b, 2 * pitch), pairOf(cc, c, cd, d, 2 * pitch));
    if (count == 6) {
      const e = p + toE, f = p + toF;
      const ce = at(ofE + along), cf = at(ofF + along);
      own = plus(own, plus(ce, cf));
      x = plus(x, pairOf(ce, e, cf, f, 0));
      y = plus(y, pairOf(ce, e, cf, f, pitch));
      z = plus(z, pairOf(ce, e, cf, f, 2 * pitch));
    }
    const py = p + pitch;
    const pz = py + pitch;
    own = times(own, f32x4.splat(DAMPING));
    x = plus(x, times(own, at(p))), y = plus(y, times(own, at(py))), z = plus(z, times(own, at(pz)));
    if (more) x = plus(x, at(p + toLine)), y = plus(y, at(py + toLine)), z = plus(z, at(pz + toLine));
    if (into == INTO_LINE) {
      put(p + toLine, x), put(py + toLine, y), put(pz + toLine, z);
    } else if (into == INTO_SOLUTION) {
      const rx = at(p + toValues), ry = at(py + toValues), rz = at(pz + toValues);
      x = times(at(p + toInverse), plus(rx, x));
      y = times(at(py + toInverse), plus(ry, y));
      z = times(at(pz + toInverse), plus(rz, z));
      product = plus(product, plus(plus(times(x, rx), times(y, ry)), times(z, rz)));
      put(p + toSolution, x), put(py + toSolution, y), put(pz + toSolution, z);
    } else {
      const moves = f32x4.gt(at(p + toInverse), f32x4.splat(0));
      x = v128.and(x, moves), y = v128.and(y, moves), z = v128.and(z, moves);
      const qx = parent + (into == INTO_PARENT ? along : along >> 1), qy = qx + parentPitch, qz = qy + parentPitch;
      if (into == INTO_PARENT) put(qx, plus(at(qx), x)), put(qy, plus(at(qy), y)), put(qz, plus(at(qz), z));
      else addPairs(qx, x), addPairs(qy, y), addPairs(qz, z);
    }
  }
  if (into == INTO_SOLUTION && !pointer(level + abi.LEVEL_FINER)) accumulateSingles(abi.SUM_NORM, product);
}

function pullIntoLine(level: usize, row: usize, links: usize, more: bool): void {
  inline.always(pullLoop(level, row, links, 4, more, INTO_LINE, 0));
}

/** A row has an even count of links, and four at least. */
function pull(level: usize, row: usize, into: i32, parent: usize): void {
  const first = pointer(row + abi.ROW_LINKS);
  let links = first;
  let left = word(row + abi.ROW_LINK_COUNT);
  for (; left > 6; left -= 4, links += 4 * abi.LINK_BYTES) pullIntoLine(level, row, links, links != first);
  if (left == 4) inline.always(pullLoop(level, row, links, 4, links != first, into, parent));
  else inline.always(pullLoop(level, row, links, 6, links != first, into, parent));
}

/** Where a finer row's start lies in the parent's row whose origin is at `origin`. */
function startInParent(row: usize, origin: usize, halved: bool): usize {
  return origin + ((pointer(row + abi.ROW_START) - pointer(row + abi.ROW_ORIGIN)) >> (halved ? 1 : 0));
}

function restrictHalved(level: usize, row: usize, parent: usize): void {
  inline.always(pull(level, row, INTO_HALVED_PARENT, parent));
}

function restrictWhole(level: usize, row: usize, parent: usize): void {
  inline.always(pull(level, row, INTO_PARENT, parent));
}

function solveRow(level: usize, row: usize): void {
  inline.always(pull(level, row, INTO_SOLUTION, 0));
}

function wrapGuess(level: usize, row: usize): void {
  const nx = word(level + abi.LEVEL_NX);
  const pitch = pointer(level + abi.LEVEL_PITCH);
  const origin = pointer(level + abi.LEVEL_GUESS) + pointer(row + abi.ROW_ORIGIN);
  for (let ghost = word(level + abi.LEVEL_GHOSTS); ghost > 0; ghost--) {
    const left = 4 * wrap(-ghost, nx);
    const right = 4 * wrap(ghost - 1, nx);
    for (let line = origin; line < origin + 3 * pitch; line += pitch) {
      store<f32>(line - 4 * ghost, load<f32>(line + left));
      store<f32>(line + 4 * (nx - 1 + ghost), load<f32>(line + right));
    }
  }
}

function firstGuess(level: usize, row: usize): void {
  const guess = pointer(level + abi.LEVEL_GUESS);
  const values = pointer(level + abi.LEVEL_VALUES);
  const inverse = pointer(level + abi.LEVEL_INVERSE);
  const pitch = pointer(level + abi.LEVEL_PITCH);
  for (let p = pointer(row + abi.ROW_START), end = pointer(row + abi.ROW_END); p < end; p += 16) {
    const py = p + pitch;
    const pz = py + pitch;
    put(guess + p, times(at(inverse + p), at(values + p)));
    put(guess + py, times(at(inverse + py), at(values + py)));
    put(guess + pz, times(at(inverse + pz), at(values + pz)));
  }
  wrapGuess(level, row);
}

function doubled(address: usize): v128 {
  const pair = v128.load64_zero(address);
  return f32x4.shuffle(pair, pair, 0, 0, 1, 1);
}

/** Adds the parent's solution to a row's guess. */
function prolong(level: usize, row: usize, parent: usize, halved: bool): void {
  const pitch = pointer(level + abi.LEVEL_PITCH);
  const parentPitch = pointer(pointer(abi.LEVEL) + abi.LEVEL_PITCH);
  const guess = pointer(level + abi.LEVEL_GUESS);
  const end = guess + pointer(row + abi.ROW_END);
  for (let p = guess + pointer(row + abi.ROW_START); p < end; p += 16, parent += halved ? 8 : 16) {
    const py = p + pitch;
    const pz = py + pitch;
    if (halved) {
      put(p, plus(at(p), doubled(parent)));
      put(py, plus(at(py), doubled(parent + parentPitch)));
      put(pz, plus(at(pz), doubled(parent + 2 * parentPitch)));
    } else {
      put(p, plus(at(p), at(parent)));
      put(py, plus(at(py), at(parent + parentPitch)));
      put(pz, plus(at(pz), at(parent + 2 * parentPitch)));
    }
  }
  wrapGuess(level, row);
}

/** Turns a row's gaps into 1 / d, and leaves 0 where a site cannot move. */
function invert(level: usize, row: usize): void {
  const pitch = pointer(level + abi.LEVEL_PITCH);
  const start = pointer(level + abi.LEVEL_INVERSE) + pointer(row + abi.ROW_START);
  const links = pointer(row + abi.ROW_LINKS);
  const count = word(row + abi.ROW_LINK_COUNT);
  for (let along: usize = 0; along < pointer(row + abi.ROW_END) - pointer(row + abi.ROW_START); along += 16) {
    let sum = f32x4.splat(0);
    for (let link = 0; link < count; link++) sum = plus(sum, at(pointer(links + link * abi.LINK_BYTES + 4) + along));
    sum = times(sum, f32x4.splat(1 + DAMPING));
    for (let axis = 0, p = start + along; axis < 3; axis++, p += pitch) {
      put(p, v128.and(f32x4.div(f32x4.splat(1), plus(at(p), sum)), f32x4.gt(at(p), f32x4.splat(0))));
    }
  }
}

function cycleDown(level: usize, row: usize): void {
  const finer = pointer(level + abi.LEVEL_FINER);
  const values = pointer(level + abi.LEVEL_VALUES);
  const start = pointer(row + abi.ROW_START);
  const end = pointer(row + abi.ROW_END);
  const wholeEnd = end + 2 * pointer(level + abi.LEVEL_PITCH);
  if (finer) {
    const halved = word(level + abi.LEVEL_HALVED) != 0;
    for (let p = values + start; p < values + wholeEnd; p += 16) put(p, f32x4.splat(0));
    for (let child = pointer(row + abi.ROW_CHILD); child; child = pointer(child + abi.ROW_SIBLING)) {
      const parent = startInParent(child, values + pointer(row + abi.ROW_ORIGIN), halved);
      if (halved) restrictHalved(finer, child, parent);
      else restrictWhole(finer, child, parent);
    }
  } else {
    if (pointer(abi.OTHER)) updateResidual(values, pointer(row + abi.ROW_ORIGIN), start, end);
    turnDots(values, start, wholeEnd);
  }
  firstGuess(level, row);
}

function cycleUp(level: usize, row: usize): void {
  solveRow(level, row);
  const halved = word(level + abi.LEVEL_HALVED) != 0;
  const origin = pointer(level + abi.LEVEL_SOLUTION) + pointer(row + abi.ROW_ORIGIN);
  for (let child = pointer(row + abi.ROW_CHILD); child; child = pointer(child + abi.ROW_SIBLING)) {
    prolong(pointer(level + abi.LEVEL_FINER), child, startInParent(child, origin, halved), halved);
  }
}

/** Does a job of the multigrid on one task's rows of LEVEL. */
export function levelTask(job: i32, task: i32): void {
  const level = pointer(abi.LEVEL);
  const rows = pointer(level + abi.LEVEL_TASK_ROWS) + 4 * task;
  for (let row = rowAt(level, word(rows)), last = rowAt(level, word(rows + 4)); row < last; row += abi.ROW_BYTES) {
    if (pointer(row + abi.ROW_START) == pointer(row + abi.ROW_END)) continue;
    if (job == abi.JOB_CYCLE_DOWN) cycleDown(level, row);
    else if (job == abi.JOB_CYCLE_UP) cycleUp(level, row);
    else invert(level, row);
  }
}
