// The field of any number of neighbours, each with a factor or a matrix that is the same in every cell. Many are summed
// for four sites at a time, so that the field stays in registers.

import * as abi from "./abi";
import { chunkY, chunkZ, fieldScratch, pointer, rowShift, setChunk, setVector, shiftAlong, word } from "./context";
import { add, at, broadcast, dot, mul } from "./simd";

function next(address: usize): v128 {
  return v128.load(address, 16);
}

function linksLoop(first: usize, last: usize, start: usize, end: usize, matrices: bool): void {
  const plane = pointer(abi.PLANE);
  const shifts = fieldScratch() + abi.SCRATCH_SHIFTS;
  const size: usize = matrices ? abi.MATRIX_NEIGHBOUR_BYTES : abi.NEIGHBOUR_BYTES;
  for (
    let p = pointer(abi.STATE) + start, stop = p + end - start, field = fieldScratch();
    p < stop;
    p += 32, field += 32
  ) {
    let x = at(field), y = chunkY(field), z = chunkZ(field);
    let u = at(field + 16), v = chunkY(field + 16), w = chunkZ(field + 16);
    for (let link = first, shift = shifts; link < last; link += size, shift += 4) {
      const px = p + pointer(shift), py = px + plane, pz = py + plane;
      if (!matrices) {
        const factor = v128.load64_splat(link, abi.NEIGHBOUR_NUMBERS);
        x = add(x, mul(factor, at(px))), y = add(y, mul(factor, at(py))), z = add(z, mul(factor, at(pz)));
        u = add(u, mul(factor, next(px))), v = add(v, mul(factor, next(py))), w = add(w, mul(factor, next(pz)));
        continue;
      }
      const ax = at(px), ay = at(py), az = at(pz), bx = next(px), by = next(py), bz = next(pz);
      const row = link + abi.NEIGHBOUR_NUMBERS;
      let a = broadcast(row), b = v128.load64_splat(row, 8), c = v128.load64_splat(row, 16);
      x = add(x, dot(a, b, c, ax, ay, az)), u = add(u, dot(a, b, c, bx, by, bz));
      a = v128.load64_splat(row, 24), b = v128.load64_splat(row, 32), c = v128.load64_splat(row, 40);
      y = add(y, dot(a, b, c, ax, ay, az)), v = add(v, dot(a, b, c, bx, by, bz));
      a = v128.load64_splat(row, 48), b = v128.load64_splat(row, 56), c = v128.load64_splat(row, 64);
      z = add(z, dot(a, b, c, ax, ay, az)), w = add(w, dot(a, b, c, bx, by, bz));
    }
    setChunk(field, x, y, z);
    setChunk(field + 16, u, v, w);
  }
}

function byFactors(first: usize, last: usize, start: usize, end: usize): void {
  inline.always(linksLoop(first, last, start, end, false));
}

function byMatrices(first: usize, last: usize, start: usize, end: usize): void {
  inline.always(linksLoop(first, last, start, end, true));
}

/** Neighbours are listed row by row, so that a row is looked up once. */
export function links(pass: usize, matrices: bool, j: i32, k: i32, start: usize, end: usize): void {
  const size: usize = matrices ? abi.MATRIX_NEIGHBOUR_BYTES : abi.NEIGHBOUR_BYTES;
  const table = pointer(pass + abi.PASS_VALUES) + 4 * (j % word(abi.ATOMS));
  const shifts = fieldScratch() + abi.SCRATCH_SHIFTS;
  for (let link = pointer(table), last = pointer(table + 4); link < last;) {
    const first = link;
    let toRow: usize = 0;
    for (let count = 0; count < abi.MAX_FUSED_NEIGHBOURS && link < last; count++, link += size) {
      if (count == 0 || load<i64>(link, 8) != load<i64>(link - size, 8)) {
        toRow = rowShift(j, k, word(link + 8), word(link + 12));
      }
      store<usize>(shifts + 4 * count, toRow + 8 * word(link + 4 * (j & 1)));
    }
    if (matrices) byMatrices(first, link, start, end);
    else byFactors(first, link, start, end);
  }
}

function sumRows(count: i32, start: usize, end: usize): void {
  const plane = pointer(abi.PLANE);
  const first = fieldScratch() + abi.SCRATCH_SHIFTS;
  const last = first + 4 * count;
  let line = fieldScratch() + abi.SCRATCH_LINE;
  for (let p = pointer(abi.STATE) + start, stop = p + end - start; p < stop; p += 32, line += 32) {
    let px = p + pointer(first), py = px + plane, pz = py + plane;
    let x = at(px), y = at(py), z = at(pz);
    let u = next(px), v = next(py), w = next(pz);
    for (let shift = first + 4; shift < last; shift += 4) {
      px = p + pointer(shift), py = px + plane, pz = py + plane;
      x = add(x, at(px)), y = add(y, at(py)), z = add(z, at(pz));
      u = add(u, next(px)), v = add(v, next(py)), w = add(w, next(pz));
    }
    setVector(line, abi.LINE_BYTES, x, y, z);
    setVector(line + 16, abi.LINE_BYTES, u, v, w);
  }
}

/** What one factor takes for the second two sites, the next but one takes for the first two. */
function filterLine(first: usize, last: usize, bytes: usize): void {
  let line = fieldScratch() + abi.SCRATCH_LINE;
  for (let field = fieldScratch(), stop = field + bytes; field < stop; field += 32, line += 32) {
    let x = at(field), y = chunkY(field), z = chunkZ(field);
    let u = at(field + 16), v = chunkY(field + 16), w = chunkZ(field + 16);
    for (let odd: usize = 0; odd < 16; odd += 8) {
      let p = line + odd;
      let a = at(p), b = v128.load(p, abi.LINE_BYTES), c = v128.load(p, 2 * abi.LINE_BYTES);
      for (let tap = first + odd; tap < last; tap += 16) {
        const factor = broadcast(tap);
        x = add(x, mul(factor, a)), y = add(y, mul(factor, b)), z = add(z, mul(factor, c));
        p += 16;
        a = at(p), b = v128.load(p, abi.LINE_BYTES), c = v128.load(p, 2 * abi.LINE_BYTES);
        u = add(u, mul(factor, a)), v = add(v, mul(factor, b)), w = add(w, mul(factor, c));
      }
    }
    setChunk(field, x, y, z);
    setChunk(field + 16, u, v, w);
  }
}

/** Rows whose neighbours have the same factors are summed first. The pass's values span the rows and the factors. */
export function likeRows(pass: usize, j: i32, k: i32, start: usize, end: usize): void {
  const spans = pass + abi.PASS_VALUES;
  let count = 0;
  for (let row = pointer(spans); row < pointer(spans + 4); row += 16, count++) {
    store<usize>(fieldScratch() + abi.SCRATCH_SHIFTS + 4 * count, shiftAlong(row, j, k));
  }
  const first = pointer(spans + 8);
  const last = pointer(spans + 12);
  sumRows(count, start, end + last - first - 8);
  filterLine(first, last, end - start);
}
