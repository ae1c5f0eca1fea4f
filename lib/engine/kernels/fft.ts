// Stockham's self-sorting FFT with radices 2, 3, 4 and 5.
// A point is `width` bytes of complex numbers, each a vector of real parts and a vector of imaginary parts, so that
// several transforms go side by side. The inverse is the same transform with those two vectors swapped.

import * as abi from "./abi";
import { pointer, word } from "./context";
import { add, at, both, broadcast, minor, mul, sub } from "./simd";

export function imaginary(address: usize): v128 {
  return v128.load(address, 16);
}

export function setComplex(address: usize, re: v128, im: v128): void {
  v128.store(address, re);
  v128.store(address, im, 16);
}

/** Stores (re + i im) times the twiddle factor at `twiddle`, or as it is for 0. */
export function setTurned(address: usize, re: v128, im: v128, twiddle: usize, turned: bool): void {
  if (turned) {
    const cos = broadcast(twiddle), sin = v128.load64_splat(twiddle, 8);
    setComplex(address, minor(re, cos, im, sin), add(mul(re, sin), mul(im, cos)));
  } else setComplex(address, re, im);
}

function radix2(x: usize, gap: usize, y: usize, width: usize, table: usize, turn: usize, turned: bool): void {
  for (const end = x + width; x < end; x += 32, y += 32) {
    const ar = at(x), ai = imaginary(x), br = at(x + gap), bi = imaginary(x + gap);
    setComplex(y, add(ar, br), add(ai, bi));
    inline.always(setTurned(y + width, sub(ar, br), sub(ai, bi), table + turn, turned));
  }
}

function radix3(x: usize, gap: usize, y: usize, width: usize, table: usize, turn: usize, turned: bool): void {
  const half = both(0.5), sin = both(0.8660254037844386);
  for (const end = x + width; x < end; x += 32, y += 32) {
    const b = x + gap, c = b + gap, ar = at(x), ai = imaginary(x);
    const sr = add(at(b), at(c)), si = add(imaginary(b), imaginary(c));
    const dr = mul(sin, sub(at(b), at(c))), di = mul(sin, sub(imaginary(b), imaginary(c)));
    const mr = sub(ar, mul(half, sr)), mi = sub(ai, mul(half, si));
    setComplex(y, add(ar, sr), add(ai, si));
    inline.always(setTurned(y + width, add(mr, di), sub(mi, dr), table + turn, turned));
    inline.always(setTurned(y + 2 * width, sub(mr, di), add(mi, dr), table + 2 * turn, turned));
  }
}

function radix4(x: usize, gap: usize, y: usize, width: usize, table: usize, turn: usize, turned: bool): void {
  for (const end = x + width; x < end; x += 32, y += 32) {
    const b = x + gap, c = b + gap, d = c + gap;
    const ar = at(x), ai = imaginary(x), cr = at(c), ci = imaginary(c);
    const pr = add(ar, cr), pi = add(ai, ci), qr = sub(ar, cr), qi = sub(ai, ci);
    const br = at(b), bi = imaginary(b), dr = at(d), di = imaginary(d);
    const sr = add(br, dr), si = add(bi, di), tr = sub(br, dr), ti = sub(bi, di);
    setComplex(y, add(pr, sr), add(pi, si));
    inline.always(setTurned(y + width, add(qr, ti), sub(qi, tr), table + turn, turned));
    inline.always(setTurned(y + 2 * width, sub(pr, sr), sub(pi, si), table + 2 * turn, turned));
    inline.always(setTurned(y + 3 * width, sub(qr, ti), add(qi, tr), table + 3 * turn, turned));
  }
}

function radix5(x: usize, gap: usize, y: usize, width: usize, table: usize, turn: usize, turned: bool): void {
  const quarter = both(0.25), root = both(0.5590169943749475); // √5 / 4
  const sin1 = both(0.9510565162951535), sin2 = both(0.5877852522924731);
  for (const end = x + width; x < end; x += 32, y += 32) {
    const b = x + gap, c = b + gap, d = c + gap, e = d + gap;
    const br = at(b), cr = at(c), dr = at(d), er = at(e), ar = at(x);
    const outerR = add(br, er), innerR = add(cr, dr), sumR = add(outerR, innerR), ur = sub(br, er), vr = sub(cr, dr);
    const midR = sub(ar, mul(quarter, sumR)), splitR = mul(root, sub(outerR, innerR));
    const bi = imaginary(b), ci = imaginary(c), di = imaginary(d), ei = imaginary(e), ai = imaginary(x);
    const outerI = add(bi, ei), innerI = add(ci, di), sumI = add(outerI, innerI), ui = sub(bi, ei), vi = sub(ci, di);
    const midI = sub(ai, mul(quarter, sumI)), splitI = mul(root, sub(outerI, innerI));
    setComplex(y, add(ar, sumR), add(ai, sumI));
    const pr = add(midR, splitR), pi = add(midI, splitI);
    const sr = add(mul(sin1, ur), mul(sin2, vr)), si = add(mul(sin1, ui), mul(sin2, vi));
    inline.always(setTurned(y + width, add(pr, si), sub(pi, sr), table + turn, turned));
    inline.always(setTurned(y + 4 * width, sub(pr, si), add(pi, sr), table + 4 * turn, turned));
    const qr = sub(midR, splitR),
      qi = sub(midI, splitI),
      tr = minor(sin2, ur, sin1, vr),
      ti = minor(sin2, ui, sin1, vi);
    inline.always(setTurned(y + 2 * width, add(qr, ti), sub(qi, tr), table + 2 * turn, turned));
    inline.always(setTurned(y + 3 * width, sub(qr, ti), add(qi, tr), table + 3 * turn, turned));
  }
}

function stage(radix: i32, x: usize, y: usize, groups: i32, width: usize, table: usize, turn: usize): void {
  const gap = groups * width, stride = radix * width;
  if (radix == 4) {
    inline.always(radix4(x, gap, y, width, table, 0, false));
    for (let p = 1; p < groups; p++) {
      inline.always(radix4(x + p * width, gap, y + p * stride, width, table, p * turn, true));
    }
  } else if (radix == 5) {
    inline.always(radix5(x, gap, y, width, table, 0, false));
    for (let p = 1; p < groups; p++) {
      inline.always(radix5(x + p * width, gap, y + p * stride, width, table, p * turn, true));
    }
  } else if (radix == 3) {
    for (let p = 0; p < groups; p++) radix3(x + p * width, gap, y + p * stride, width, table, p * turn, p > 0);
  } else {
    for (let p = 0; p < groups; p++) radix2(x + p * width, gap, y + p * stride, width, table, p * turn, p > 0);
  }
}

/** Runs the plan's radices on `points` points at x, with y as the second buffer. Returns the one that holds the result. */
export function stages(plan: usize, x: usize, y: usize, points: i32, width: usize): usize {
  const table = pointer(plan + abi.FFT_TWIDDLES);
  let turn: usize = 16 * (word(plan + abi.FFT_LENGTH) / points);
  for (let next = plan + abi.FFT_RADICES; word(next) != 0; next += 4) {
    const radix = word(next), result = y;
    points /= radix;
    stage(radix, x, y, points, width, table, turn);
    width *= radix, turn *= radix, y = x, x = result;
  }
  return x;
}
