// A sweep of Monte Carlo moves. Rows go in order within blocks, which threads share. Within a row, the sites of one
// group do not feel each other, so the field's kernels serve them all at once.

import * as abi from "./abi";
import { accumulate, fieldScratch, pointer, rowStart, spanEnd, spanStart, thread, word } from "./context";
import {
  ALLOWANCE,
  cone,
  COST,
  drawAllowances,
  drawNumbers,
  FIELD,
  heatBath,
  LIST,
  NEW,
  OLD,
  PLACES,
  reflection,
} from "./proposals";
import { both } from "./simd";
import { runProgram } from "./sweep";
import { wrapRow } from "./vectors";

/** Lists the group's free sites, with their spins and the fields that begin at `start`. Returns their count. */
function gather(plan: usize, group: usize, lists: usize, origin: usize, start: usize): i32 {
  const plane = pointer(abi.PLANE), spins = pointer(abi.STATE) + origin, free = pointer(abi.FREE) + origin;
  const fields = fieldScratch() + origin - start;
  const coldness = load<f64>(plan + abi.MOVES_COLDNESS);
  let count = 0;
  for (let entry = pointer(group + 4), last = pointer(group + 8); entry < last; entry += 4) {
    const place = pointer(entry);
    const weight = coldness * load<f64>(free + place);
    if (weight == 0) continue;
    const to = lists + 8 * count, m = spins + place, field = fields + place;
    store<usize>(lists + 4 * count++, place, PLACES);
    store<f64>(to, load<f64>(m), OLD);
    store<f64>(to, load<f64>(m + plane), OLD + LIST);
    store<f64>(to, load<f64>(m + 2 * plane), OLD + 2 * LIST);
    store<f64>(to, weight * load<f64>(field), FIELD);
    store<f64>(to, weight * load<f64>(field, abi.CHUNK_BYTES), FIELD + LIST);
    store<f64>(to, weight * load<f64>(field, 2 * abi.CHUNK_BYTES), FIELD + 2 * LIST);
  }
  return count;
}

/** Puts each spin a `share` of the way along the straight line to its new direction. */
function placeBetween(lists: usize, count: i32, origin: usize, share: f64): void {
  for (let site = 0; site < count; site++) {
    const m = pointer(abi.STATE) + origin + pointer(lists + PLACES + 4 * site);
    for (let axis = 0, from = lists + 8 * site; axis < 3; axis++, from += LIST) {
      store<f64>(
        m + axis * pointer(abi.PLANE),
        load<f64>(from, OLD) + share * (load<f64>(from, NEW) - load<f64>(from, OLD)),
      );
    }
  }
}

/** The energy is a polynomial, so Gauss's rule gives its change along that line exactly from a few fields. */
function addWork(lists: usize, count: i32, origin: usize, start: usize, weight: f64): void {
  for (let site = 0; site < count; site++) {
    const place = origin + pointer(lists + PLACES + 4 * site);
    let work: f64 = 0;
    for (let axis = 0, from = lists + 8 * site; axis < 3; axis++, from += LIST) {
      work += load<f64>(fieldScratch() + place - start + axis * abi.CHUNK_BYTES) *
        (load<f64>(from, NEW) - load<f64>(from, OLD));
    }
    const cost = lists + COST + 8 * site;
    store<f64>(cost, load<f64>(cost) - weight * load<f64>(pointer(abi.FREE) + place) * work);
  }
}

/** Returns how many moves were made. */
function settle(lists: usize, count: i32, origin: usize, isTested: bool): i32 {
  const plane = pointer(abi.PLANE), spins = pointer(abi.STATE) + origin;
  let made = 0;
  for (let site = 0; site < count; site++) {
    const own = lists + 8 * site;
    const isMade = i32(!isTested) | i32(load<f64>(own, COST) <= load<f64>(own, ALLOWANCE));
    const from = own + OLD + isMade * (NEW - OLD);
    const m = spins + pointer(lists + PLACES + 4 * site);
    store<f64>(m, load<f64>(from));
    store<f64>(m + plane, load<f64>(from, LIST));
    store<f64>(m + 2 * plane, load<f64>(from, 2 * LIST));
    made += isMade;
  }
  return made;
}

function moveRow(plan: usize, row: i32): void {
  const lists = pointer(plan + abi.MOVES_SCRATCH) + thread * abi.MOVES_SCRATCH_BYTES;
  const k = row / word(abi.NY), j = row - k * word(abi.NY), origin = rowStart(row);
  const kind = word(plan + abi.MOVES_KIND), nodes = word(plan + abi.MOVES_NODE_COUNT);
  const isTested = kind != abi.MOVE_REFLECTION || nodes > 0 || load<f64>(plan + abi.MOVES_EASY) != 0;
  for (let group = pointer(plan + abi.MOVES_GROUPS); group < pointer(plan + abi.MOVES_GROUPS_END); group += 12) {
    const chunk = origin + pointer(group);
    const start = max(chunk, spanStart(row)), end = min(chunk + abi.CHUNK_BYTES, spanEnd(row));
    if (start >= end) continue;
    runProgram(pointer(abi.PROGRAM), fieldScratch(), j, k, start, end);
    const count = gather(plan, group, lists, origin, start);
    if (kind != abi.MOVE_REFLECTION) drawNumbers(lists, count, row * word(abi.NX));
    else if (isTested) drawAllowances(lists, count, row * word(abi.NX));
    if (kind == abi.MOVE_HEAT_BATH) heatBath(plan, lists, count);
    else if (kind == abi.MOVE_CONE) cone(plan, lists, count);
    else reflection(plan, lists, count);
    for (let node = plan + abi.MOVES_NODES, last = node + 16 * nodes; node < last; node += 16) {
      placeBetween(lists, count, origin, load<f64>(node));
      if (word(abi.GHOSTS)) wrapRow(row);
      runProgram(pointer(plan + abi.MOVES_REST), fieldScratch(), j, k, start, end);
      addWork(lists, count, origin, start, load<f64>(node, 8) * load<f64>(plan + abi.MOVES_COLDNESS));
    }
    accumulate(abi.SUM_LENGTH, both(0.5 * f64(settle(lists, count, origin, isTested))));
    if (word(abi.GHOSTS)) wrapRow(row);
  }
}

/** The blocks are spread evenly over the tasks. Those that run at once are more than LAG rows apart. */
export function movesTask(task: i32): void {
  const plan = pointer(abi.MOVES), blocks = word(plan + abi.MOVES_BLOCKS), every = word(abi.TASKS) / blocks;
  if (task % every != 0) return;
  const rows = i64(word(abi.NY) * word(abi.NZ));
  const first = i32(rows * (task / every) / blocks), end = i32(rows * (task / every + 1) / blocks);
  const seam = first + word(abi.LAG);
  const isSeam = word(plan + abi.MOVES_PHASE) != 0;
  const last = isSeam ? seam : end;
  for (let row = isSeam ? first : seam; row < last; row++) moveRow(plan, row);
}
