// The field of a film whose bonds along x and y each have a J and a D of their own, with one uniaxial anisotropy.

import * as abi from "./abi";
import { coefficient, fieldScratch, passValue, pointer, rowShift, setChunk, word } from "./context";
import { add, at, dot, minor, mul, sub } from "./simd";

/** a b + c d */
function sumOf(a: v128, b: v128, c: v128, d: v128): v128 {
  return add(mul(a, b), mul(c, d));
}

/** The pass's values are the planes of J along x and y, the anisotropy's K and axis, and the planes of D. */
function granularLoop(pass: usize, j: i32, k: i32, start: usize, end: usize, bulk: bool, scaledD: bool): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), half = pointer(abi.EIGHT);
  const north = rowShift(j, k, 1, 0), south = rowShift(j, k, -1, 0);
  const jx = pointer(pass + abi.PASS_VALUES), jy = pointer(pass + abi.PASS_VALUES + 8);
  const dx = pointer(pass + abi.PASS_VALUES + 48), dy = pointer(pass + abi.PASS_VALUES + 56);
  let wx = at(state + start - 8), wy = at(state + start + plane - 8), wz = at(state + start + 2 * plane - 8);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const px = state + p, py = px + plane, pz = py + plane;
    const ex = at(px + half), ey = at(py + half), ez = at(pz + half);
    const ux = passValue(pass, 3, p), uy = passValue(pass, 4, p), uz = passValue(pass, 5, p);
    const own = dot(f64x2.shuffle(wx, ex, 1, 2), f64x2.shuffle(wy, ey, 1, 2), f64x2.shuffle(wz, ez, 1, 2), ux, uy, uz);
    const along = mul(passValue(pass, 2, p), own);
    let ahead = at(jx + p), behind = at(jx + p - half);
    let bx = add(add(mul(along, ux), coefficient(pass, 0)), sumOf(ahead, ex, behind, wx));
    let by = add(add(mul(along, uy), coefficient(pass, 1)), sumOf(ahead, ey, behind, wy));
    let bz = add(add(mul(along, uz), coefficient(pass, 2)), sumOf(ahead, ez, behind, wz));
    ahead = scaledD ? at(dx + p) : coefficient(pass, 3), behind = scaledD ? at(dx + p - half) : ahead;
    if (bulk) by = add(by, twist(ahead, ez, behind, wz, scaledD)), bz = sub(bz, twist(ahead, ey, behind, wy, scaledD));
    else bx = sub(bx, twist(ahead, ez, behind, wz, scaledD)), bz = add(bz, twist(ahead, ex, behind, wx, scaledD));
    wx = ex, wy = ey, wz = ez;

    const nx = at(px + north), ny = at(py + north), nz = at(pz + north);
    const sx = at(px + south), sy = at(py + south), sz = at(pz + south);
    ahead = at(jy + p), behind = at(jy + p + south);
    bx = add(bx, sumOf(ahead, nx, behind, sx)), by = add(by, sumOf(ahead, ny, behind, sy));
    bz = add(bz, sumOf(ahead, nz, behind, sz));
    ahead = scaledD ? at(dy + p) : coefficient(pass, 4), behind = scaledD ? at(dy + p + south) : ahead;
    if (bulk) bx = sub(bx, twist(ahead, nz, behind, sz, scaledD)), bz = add(bz, twist(ahead, nx, behind, sx, scaledD));
    else by = sub(by, twist(ahead, nz, behind, sz, scaledD)), bz = add(bz, twist(ahead, ny, behind, sy, scaledD));
    setChunk(field, bx, by, bz);
  }
}

function twist(ahead: v128, a: v128, behind: v128, b: v128, scaled: bool): v128 {
  return scaled ? minor(ahead, a, behind, b) : mul(ahead, sub(a, b));
}

export function granular(pass: usize, j: i32, k: i32, start: usize, end: usize): void {
  const flags = word(pass + abi.PASS_FLAGS);
  if (flags == 0) inline.always(granularLoop(pass, j, k, start, end, false, false));
  else if (flags == abi.AXES_BULK) inline.always(granularLoop(pass, j, k, start, end, true, false));
  else if (flags == abi.GRANULAR_D) inline.always(granularLoop(pass, j, k, start, end, false, true));
  else inline.always(granularLoop(pass, j, k, start, end, true, true));
}
