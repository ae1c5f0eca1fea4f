// The stray field as a convolution, in three jobs: real transforms of the rows, the other axes there and back with the
// tensor in between, and the rows back. Rows of padding are never stored or transformed.
// The spectrum is indexed [pair of kx][row], with the two kx in the two lanes.

import * as abi from "./abi";
import { pointer, rowStart, spanEnd, spanStart, thread, word, wrap } from "./context";
import { imaginary, setComplex, setTurned, stages } from "./fft";
import { add, at, both, broadcast, dot, minor, mul, sub } from "./simd";

export function setting(offset: usize): usize {
  return pointer(pointer(abi.CONVOLUTION) + offset);
}

export function lineBuffer(index: i32): usize {
  return setting(abi.CONV_SCRATCH) + thread * setting(abi.CONV_SCRATCH_BYTES) + index * setting(abi.CONV_LINE_BYTES);
}

export function share(items: i32, task: i32): i32 {
  return i32(i64(items) * task / word(abi.TASKS));
}

function rowCount(): i32 {
  return word(abi.NY) * word(abi.NZ);
}

/** Rows are stored in pairs, so an odd count is rounded up. */
export function slabBytes(): usize {
  return ((rowCount() + 1) & ~1) * abi.TRIPLE;
}

/** Copies a row's moments into a lane of a line, or its field out of one. Even sites are real parts. */
function exchangeRow(row: i32, line: usize, length: i32, inward: bool): void {
  const plane = pointer(abi.PLANE), moment = pointer(abi.MOMENT), first = rowStart(row), start = spanStart(row);
  const end = min(spanEnd(row), first + 8 * word(abi.NX)), state = pointer(abi.STATE), field = setting(abi.CONV_FIELD);
  let place = wrap(i32(start - first) / 8 - (setting(abi.CONV_STAGGERED) ? (row + 1) / 2 : 0), length);
  for (let p = start; p < end; p += 8, place = place + 1 == length ? 0 : place + 1) {
    const point = line + (place >> 1) * abi.TRIPLE, part = 16 * (place & 1);
    if (inward) {
      const weight = load<f64>(moment + p);
      store<f64>(point + part, weight * load<f64>(state + p));
      store<f64>(point + part, weight * load<f64>(state + p + plane), 32);
      store<f64>(point + part, weight * load<f64>(state + p + 2 * plane), 64);
    } else {
      store<f64>(field + p, load<f64>(point + 16 - part));
      store<f64>(field + p + plane, load<f64>(point + 16 - part, 32));
      store<f64>(field + p + 2 * plane, load<f64>(point + 16 - part, 64));
    }
  }
}

function scatter(address: usize, value: v128): void {
  v128.store64_lane(address, value, 0);
  v128.store64_lane(address, value, 1, abi.TRIPLE);
}

function gather(address: usize): v128 {
  return v128.load64_lane(address, v128.load64_zero(address), 1, abi.TRIPLE);
}

/**
 * Between the transform Z of a packed real row and its spectrum X, each way up to a factor 2:
 * X(k) = S - i w^k D, with S and D the sum and difference of Z(k) and the conjugate of Z(half - k).
 */
function untangle(row: i32, line: usize, half: i32, forward: bool): void {
  const spectrum = setting(abi.CONV_SPECTRUM) + row * abi.TRIPLE,
    slab = slabBytes(),
    table = setting(abi.CONV_UNTANGLE);
  for (let k = 0; 2 * k <= half; k++) {
    const cos = broadcast(table + 16 * k), sin = broadcast(table + 16 * k + 8), mirror = half - k;
    let low = spectrum + (k >> 1) * slab + 8 * (k & 1), high = spectrum + (mirror >> 1) * slab + 8 * (mirror & 1);
    let a = line + k * abi.TRIPLE, b = line + (forward && k == 0 ? 0 : mirror) * abi.TRIPLE;
    for (const end = a + abi.TRIPLE; a < end; a += 32, b += 32, low += 32, high += 32) {
      const ar = forward ? at(a) : gather(low), ai = forward ? imaginary(a) : gather(low + 16);
      const br = forward ? at(b) : gather(high), bi = forward ? imaginary(b) : gather(high + 16);
      const sr = add(ar, br), si = sub(ai, bi), dr = sub(ar, br), di = add(ai, bi);
      if (forward) {
        const tr = add(mul(cos, di), mul(sin, dr)), ti = minor(sin, di, cos, dr);
        scatter(low, add(sr, tr)), scatter(low + 16, add(si, ti));
        scatter(high, sub(sr, tr)), scatter(high + 16, sub(ti, si));
      } else {
        const tr = minor(sin, dr, cos, di), ti = add(mul(cos, dr), mul(sin, di));
        setComplex(a, add(si, ti), add(sr, tr));
        setComplex(b, sub(ti, si), sub(sr, tr));
      }
    }
  }
}

export function rowsForward(task: i32): void {
  const plan = setting(abi.CONV_X), half = word(plan + abi.FFT_LENGTH), rows = rowCount(), line = lineBuffer(0);
  for (let row = 2 * share((rows + 1) / 2, task), end = 2 * share((rows + 1) / 2, task + 1); row < end; row += 2) {
    memory.fill(line, 0, half * abi.TRIPLE);
    for (let lane = 0; lane < 2 && row + lane < rows; lane++) {
      inline.always(exchangeRow(row + lane, line + 8 * lane, 2 * half, true));
    }
    const result = stages(plan, line, lineBuffer(1), half, abi.TRIPLE);
    inline.always(untangle(row, result, half, true));
  }
}

export function rowsBack(task: i32): void {
  const plan = setting(abi.CONV_X), half = word(plan + abi.FFT_LENGTH), rows = rowCount(), line = lineBuffer(0);
  for (let row = 2 * share((rows + 1) / 2, task), end = 2 * share((rows + 1) / 2, task + 1); row < end; row += 2) {
    inline.always(untangle(row, line, half, false));
    const result = stages(plan, line, lineBuffer(1), half, abi.TRIPLE);
    for (let lane = 0; lane < 2 && row + lane < rows; lane++) {
      inline.always(exchangeRow(row + lane, result + 8 * lane, 2 * half, false));
    }
  }
}

/** Transforms `count` points, `stride` bytes apart. On a padded axis the first radix-2 stage is done while copying. */
export function columnForward(plan: usize, source: usize, count: i32, stride: usize): usize {
  const length = word(plan + abi.FFT_LENGTH), padded = word(plan + abi.FFT_PADDED) != 0, line = lineBuffer(0);
  const width: usize = padded ? 2 * abi.TRIPLE : abi.TRIPLE, points = padded ? length / 2 : length;
  let twiddle = pointer(plan + abi.FFT_TWIDDLES), to = line;
  for (let point = 0; point < count; point++, source += stride, to += width, twiddle += 16) {
    for (let offset = 0; offset < abi.TRIPLE; offset += 32) {
      const re = at(source + offset), im = imaginary(source + offset);
      setComplex(to + offset, re, im);
      if (padded) inline.always(setTurned(to + offset + abi.TRIPLE, re, im, twiddle, true));
    }
  }
  if (points > count) memory.fill(to, 0, (points - count) * width);
  return stages(plan, line, lineBuffer(1), points, width);
}

/** The reverse, from a line with its parts swapped. On a padded axis the last radix-2 stage is done while copying. */
export function columnBack(plan: usize, line: usize, target: usize, count: i32, stride: usize, swapBack: bool): void {
  const length = word(plan + abi.FFT_LENGTH), upper = word(plan + abi.FFT_PADDED) * (length / 2) * abi.TRIPLE;
  let from = stages(plan, line, line == lineBuffer(0) ? lineBuffer(1) : lineBuffer(0), length, abi.TRIPLE);
  for (let point = 0; point < count; point++, target += stride) {
    for (let offset = 0; offset < abi.TRIPLE; offset += 32, from += 32) {
      let first = at(from), second = imaginary(from);
      if (upper) first = add(first, at(from + upper)), second = add(second, imaginary(from + upper));
      if (swapBack) setComplex(target + offset, second, first);
      else setComplex(target + offset, first, second);
    }
  }
}

/** Multiplies a point by the tensor (xx, yy, zz, xy, xz, yz), and swaps its parts for the way back. */
function applyTensor(point: usize, tensor: usize, signY: v128, signZ: v128, layered: bool): void {
  const xx = at(tensor), yy = at(tensor + 16), zz = at(tensor + 32), xy = mul(signY, at(tensor + 48));
  const xr = at(point), yr = at(point + 32), zr = at(point + 64);
  const xi = imaginary(point), yi = imaginary(point + 32), zi = imaginary(point + 64);
  if (layered) {
    const xz = mul(signZ, at(tensor + 64)), yz = mul(mul(signY, signZ), at(tensor + 80));
    setComplex(point, dot(xx, xy, xz, xi, yi, zi), dot(xx, xy, xz, xr, yr, zr));
    setComplex(point + 32, dot(xy, yy, yz, xi, yi, zi), dot(xy, yy, yz, xr, yr, zr));
    setComplex(point + 64, dot(xz, yz, zz, xi, yi, zi), dot(xz, yz, zz, xr, yr, zr));
  } else {
    setComplex(point, add(mul(xx, xi), mul(xy, yi)), add(mul(xx, xr), mul(xy, yr)));
    setComplex(point + 32, add(mul(xy, xi), mul(yy, yi)), add(mul(xy, xr), mul(yy, yr)));
    setComplex(point + 64, mul(zz, zi), mul(zz, zr));
  }
}

function singleLayer(slab: usize, tensor: usize): void {
  const plan = setting(abi.CONV_Y), length = word(plan + abi.FFT_LENGTH), mirrored = setting(abi.CONV_MIRRORED) != 0;
  const line = columnForward(plan, slab, word(abi.NY), abi.TRIPLE);
  for (let ky = 0; ky < length; ky++) {
    const negative = mirrored && 2 * ky > length, entry = tensor + 64 * (negative ? length - ky : ky);
    inline.always(applyTensor(line + ky * abi.TRIPLE, entry, both(negative ? -1 : 1), both(1), false));
  }
  columnBack(plan, line, slab, word(abi.NY), abi.TRIPLE, true);
}

function manyLayers(slab: usize, tensor: usize): void {
  const planY = setting(abi.CONV_Y), planZ = setting(abi.CONV_Z), ny = word(abi.NY), nz = word(abi.NZ);
  const lengthY = word(planY + abi.FFT_LENGTH), lengthZ = word(planZ + abi.FFT_LENGTH);
  // One spare point a layer keeps the layers off each other's cache sets.
  const layers = lineBuffer(2), layerBytes: usize = (lengthY + 1) * abi.TRIPLE;
  for (let k = 0; k < nz; k++) {
    const line = columnForward(planY, slab + k * ny * abi.TRIPLE, ny, abi.TRIPLE);
    memory.copy(layers + k * layerBytes, line, lengthY * abi.TRIPLE);
  }
  for (let ky = 0; ky < lengthY; ky++) {
    const column = layers + ky * abi.TRIPLE, line = columnForward(planZ, column, nz, layerBytes);
    const entries = tensor + 96 * (lengthZ / 2 + 1) * min(ky, lengthY - ky), signY = both(2 * ky > lengthY ? -1 : 1);
    for (let kz = 0; kz < lengthZ; kz++) {
      const signZ = both(2 * kz > lengthZ ? -1 : 1);
      inline.always(applyTensor(line + kz * abi.TRIPLE, entries + 96 * min(kz, lengthZ - kz), signY, signZ, true));
    }
    columnBack(planZ, line, column, nz, layerBytes, false);
  }
  for (let k = 0; k < nz; k++) {
    columnBack(planY, layers + k * layerBytes, slab + k * ny * abi.TRIPLE, ny, abi.TRIPLE, true);
  }
}

export function columns(task: i32): void {
  const slabs = word(setting(abi.CONV_X) + abi.FFT_LENGTH) / 2 + 1, layered = word(abi.NZ) > 1;
  const lengthY = word(setting(abi.CONV_Y) + abi.FFT_LENGTH), lengthZ = word(setting(abi.CONV_Z) + abi.FFT_LENGTH);
  const tensorBytes = (setting(abi.CONV_MIRRORED) ? lengthY / 2 + 1 : lengthY) *
    (layered ? 96 * (lengthZ / 2 + 1) : 64);
  for (let index = share(slabs, task), end = share(slabs, task + 1); index < end; index++) {
    const slab = setting(abi.CONV_SPECTRUM) + index * slabBytes(),
      tensor = setting(abi.CONV_TENSOR) + index * tensorBytes;
    if (layered) manyLayers(slab, tensor);
    else singleLayer(slab, tensor);
  }
}
