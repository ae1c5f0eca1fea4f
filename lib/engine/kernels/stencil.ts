// A weighted sum of neighbours that may lie further off than the ghost sites reach.

import * as abi from "./abi";
import { fieldScratch, pointer, rowStart, setVector, shiftAlong, spanEnd, spanStart, word, wrap } from "./context";
import { add, at, both, mul } from "./simd";

/** Beyond an open end it is 0. */
function valueIn(line: usize, i: i32): f64 {
  const nx = word(abi.NX);
  const column = word(abi.GHOSTS) ? wrap(i, nx) : i;
  return u32(column) < u32(nx) ? load<f64>(line + 8 * column) : 0;
}

function pairIn(line: usize, i: i32): v128 {
  return f64x2.replace_lane(both(valueIn(line, i)), 1, valueIn(line, i + 1));
}

/** Unless `nearEnd`, every neighbour lies within its row. */
function stencilLoop(j: i32, origin: usize, start: usize, end: usize, nearEnd: bool): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), output = pointer(abi.OUTPUT);
  const first = pointer(abi.OTHER);
  const last = first + word(abi.COUNT) * abi.NEIGHBOUR_BYTES;
  const shifts = fieldScratch() + abi.SCRATCH_SHIFTS;
  for (let p = start; p < end; p += 16) {
    let x = both(0), y = x, z = x;
    for (let link = first, shift = shifts; link < last; link += abi.NEIGHBOUR_BYTES, shift += 4) {
      const weight = v128.load64_splat(link, abi.NEIGHBOUR_NUMBERS);
      const m = state + p + pointer(shift);
      const i = nearEnd ? i32((p - origin) >> 3) + word(link + 4 * (j & 1)) : 0;
      x = add(x, mul(weight, nearEnd ? pairIn(m - 8 * i, i) : at(m)));
      y = add(y, mul(weight, nearEnd ? pairIn(m + plane - 8 * i, i) : at(m + plane)));
      z = add(z, mul(weight, nearEnd ? pairIn(m + 2 * plane - 8 * i, i) : at(m + 2 * plane)));
    }
    setVector(output + p, plane, x, y, z);
  }
}

function sumNearEnd(j: i32, origin: usize, start: usize, end: usize): void {
  inline.always(stencilLoop(j, origin, start, end, true));
}

function sumInside(start: usize, end: usize): void {
  inline.always(stencilLoop(0, 0, start, end, false));
}

/** OUTPUT ← the sum over the COUNT neighbours that are listed at OTHER, in STATE. */
export function stencilRow(row: i32): void {
  const k = row / word(abi.NY), j = row - k * word(abi.NY);
  let reach = 0;
  for (let tap = 0; tap < word(abi.COUNT); tap++) {
    const link = pointer(abi.OTHER) + tap * abi.NEIGHBOUR_BYTES;
    store<usize>(fieldScratch() + abi.SCRATCH_SHIFTS + 4 * tap, shiftAlong(link, j, k));
    reach = max(reach, abs(word(link + 4 * (j & 1))));
  }
  const origin = rowStart(row);
  const start = spanStart(row), end = spanEnd(row);
  const insideStart = min(end, max(start, origin + 8 * ((reach + 1) & ~1)));
  const insideEnd = max(insideStart, min(end, origin + 8 * (max(0, word(abi.NX) - reach) & ~1)));
  sumNearEnd(j, origin, start, insideStart);
  sumInside(insideStart, insideEnd);
  sumNearEnd(j, origin, insideEnd, end);
}
