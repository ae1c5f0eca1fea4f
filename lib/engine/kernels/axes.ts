// The field of uniform bonds along the axes.

import * as abi from "./abi";
import { coefficient, fieldScratch, pointer, rowShift, setChunk, word } from "./context";
import { add, at, mul, sub } from "./simd";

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
