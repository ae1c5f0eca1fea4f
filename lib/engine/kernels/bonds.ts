// Fields of bonds. A pair of opposite bonds adds J (m₊ + m₋) + (m₊ - m₋) × D.

import * as abi from "./abi";
import { addTo, ahead, behind, coefficient, fieldScratch, pointer, rowShift, setChunk, word } from "./context";
import { add, at, both, minor, mul, ratio, sub } from "./simd";

function axesLoop(pass: usize, j: i32, k: i32, start: usize, end: usize, bulk: bool, layered: bool): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE);
  const dj = word(abi.NY) > 1 ? 1 : 0;
  const north = rowShift(j, k, dj, 0), south = rowShift(j, k, -dj, 0);
  const up = layered ? rowShift(j, k, 0, 1) : 0, down = layered ? rowShift(j, k, 0, -1) : 0;
  const appliedX = coefficient(pass, 0), appliedY = coefficient(pass, 1), appliedZ = coefficient(pass, 2);
  const jx = coefficient(pass, 3), jy = coefficient(pass, 4), jz = coefficient(pass, 5);
  const dx = coefficient(pass, 6), dy = coefficient(pass, 7), dz = coefficient(pass, 8), easy = coefficient(pass, 9);
  const half = pointer(abi.EIGHT);
  let field = fieldScratch(), x = state + start, wx = at(x - 8), wy = at(x + plane - 8), wz = at(x + 2 * plane - 8);
  for (const last = state + end; x < last; x += 16, field += 16) {
    const y = x + plane, z = y + plane;
    const ez = at(z + half), nz = at(z + north), sz = at(z + south);
    let bz = add(
      add(mul(jx, add(ez, wz)), mul(jy, add(nz, sz))),
      add(mul(easy, f64x2.shuffle(wz, ez, 1, 2)), appliedZ),
    );
    const zAlongX = mul(dx, sub(ez, wz)), zAlongY = mul(dy, sub(nz, sz));

    const ex = at(x + half), nx = at(x + north), sx = at(x + south);
    let bx = add(add(mul(jx, add(ex, wx)), mul(jy, add(nx, sx))), sub(appliedX, bulk ? zAlongY : zAlongX));
    bz = add(bz, bulk ? mul(dy, sub(nx, sx)) : mul(dx, sub(ex, wx)));

    const ey = at(y + half), ny = at(y + north), sy = at(y + south);
    let by = add(
      add(mul(jx, add(ey, wy)), mul(jy, add(ny, sy))),
      bulk ? add(appliedY, zAlongX) : sub(appliedY, zAlongY),
    );
    bz = bulk ? sub(bz, mul(dx, sub(ey, wy))) : add(bz, mul(dy, sub(ny, sy)));

    if (layered) {
      const ux = at(x + up), lx = at(x + down), uy = at(y + up), ly = at(y + down);
      bx = add(bx, mul(jz, add(ux, lx)));
      by = add(by, mul(jz, add(uy, ly)));
      bz = add(bz, mul(jz, add(at(z + up), at(z + down))));
      if (bulk) {
        bx = add(bx, mul(dz, sub(uy, ly)));
        by = sub(by, mul(dz, sub(ux, lx)));
      }
    }
    setChunk(field, bx, by, bz);
    wx = ex, wy = ey, wz = ez;
  }
}

function interfacialLayer(pass: usize, j: i32, k: i32, start: usize, end: usize): void {
  inline.always(axesLoop(pass, j, k, start, end, false, false));
}

function bulkLayer(pass: usize, j: i32, k: i32, start: usize, end: usize): void {
  inline.always(axesLoop(pass, j, k, start, end, true, false));
}

function interfacialLayers(pass: usize, j: i32, k: i32, start: usize, end: usize): void {
  inline.always(axesLoop(pass, j, k, start, end, false, true));
}

function bulkLayers(pass: usize, j: i32, k: i32, start: usize, end: usize): void {
  inline.always(axesLoop(pass, j, k, start, end, true, true));
}

/** Starts a field with the common case in one pass: uniform bonds along the axes, an easy z axis and an applied field. */
export function axes(pass: usize, j: i32, k: i32, start: usize, end: usize): void {
  const flags = word(pass + abi.PASS_FLAGS);
  if (flags == 0) interfacialLayer(pass, j, k, start, end);
  else if (flags == abi.AXES_BULK) bulkLayer(pass, j, k, start, end);
  else if (flags == abi.AXES_LAYERED) interfacialLayers(pass, j, k, start, end);
  else bulkLayers(pass, j, k, start, end);
}

function bondMean(own: v128, other: v128, harmonic: bool): v128 {
  return harmonic ? ratio(mul(add(own, own), other), add(own, other)) : mul(both(0.5), add(own, other));
}

const UNIFORM = 0;
const BY_SITE = 1;
const BY_BOND = 2;

/** Adds a pair of opposite bonds. Each may be scaled by the mean strength of its two sites, or by one of its own. */
function pairLoop(pass: usize, j: i32, k: i32, start: usize, end: usize, strengths: i32): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), strength = pointer(pass + abi.PASS_VALUES);
  const forward = ahead(pass, j, k), backward = behind(pass, j, k), harmonic = word(pass + abi.PASS_FLAGS) != 0;
  const exchange = coefficient(pass, 0),
    dx = coefficient(pass, 1),
    dy = coefficient(pass, 2),
    dz = coefficient(pass, 3);
  let field = fieldScratch();
  for (let p = start; p < end; p += 16, field += 16) {
    const a = state + p + forward, b = state + p + backward;
    let ax = at(a), ay = at(a + plane), az = at(a + 2 * plane), bx = at(b), by = at(b + plane), bz = at(b + 2 * plane);
    if (strengths != UNIFORM) {
      const own = at(strength + p);
      const towardsA = strengths == BY_BOND ? own : bondMean(own, at(strength + p + forward), harmonic);
      const behindIt = at(strength + p + backward);
      const towardsB = strengths == BY_BOND ? behindIt : bondMean(own, behindIt, harmonic);
      ax = mul(ax, towardsA), ay = mul(ay, towardsA), az = mul(az, towardsA);
      bx = mul(bx, towardsB), by = mul(by, towardsB), bz = mul(bz, towardsB);
    }
    const x = sub(ax, bx), y = sub(ay, by), z = sub(az, bz);
    addTo(
      field,
      add(mul(exchange, add(ax, bx)), minor(y, dz, z, dy)),
      add(mul(exchange, add(ay, by)), minor(z, dx, x, dz)),
      add(mul(exchange, add(az, bz)), minor(x, dy, y, dx)),
    );
  }
}

export function uniformPair(pass: usize, j: i32, k: i32, start: usize, end: usize): void {
  inline.always(pairLoop(pass, j, k, start, end, UNIFORM));
}

export function varyingPair(pass: usize, j: i32, k: i32, start: usize, end: usize): void {
  inline.always(pairLoop(pass, j, k, start, end, BY_SITE));
}

export function scaledPair(pass: usize, j: i32, k: i32, start: usize, end: usize): void {
  inline.always(pairLoop(pass, j, k, start, end, BY_BOND));
}
