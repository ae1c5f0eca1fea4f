// Field and gradient in one loop for the most common sample: a film of equal, unpinned moments with one J and one D.
// A step is bound by its count of instructions, a bounds check for each address among them, so this loop keeps the field
// in registers, reuses each east neighbour as the next west one, and needs no weights.

import * as abi from "./abi";
import { accumulate, accumulateState, coefficient, pointer, raise, rowShift, rowStart, word } from "./context";
import { add, at, both, broadcast, dot, minor, mul, put, sub } from "./simd";
import { inTurn, setTurns, turnFloor, turnPitch } from "./turns";

const GRADIENT = 0;
const TORQUE = 1;
const HESSIAN = 2;
const HESSIAN_TURNS = 3;

function filmLoop(pass: usize, j: i32, start: usize, end: usize, bulk: bool, tilted: bool, wanted: i32): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE);
  const toGradient = pointer(abi.OUTPUT) - state, toMoment = pointer(abi.MOMENT) - state;
  const north = rowShift(j, 0, 1, 0), south = rowShift(j, 0, -1, 0), half = pointer(abi.EIGHT);
  // The field is summed in units of J, and scaled once.
  const exchange = coefficient(pass, 3), unit = f64x2.div(both(1), exchange);
  const appliedX = mul(unit, coefficient(pass, 0)), appliedY = mul(unit, coefficient(pass, 1));
  const appliedZ = mul(unit, coefficient(pass, 2));
  const twist = mul(unit, coefficient(pass, 6)), easy = mul(unit, coefficient(pass, 9));
  let energy = both(0), sumX = energy, sumY = energy, sumZ = energy, norm = energy, overlap = energy, largest = energy;
  let px = state + start;
  let turns = pointer(abi.OUTPUT) + inTurn(start, rowStart(j));
  const pitch = turnPitch();
  const toBase = pointer(abi.BASE) - state, toAlongSpin = pointer(abi.SITE_VALUE) - state;
  const shift = wanted == HESSIAN ? both(0) : broadcast(abi.SHIFT);
  const turnScale = broadcast(abi.TURN_SCALE), floor = turnFloor();
  let wx = at(px - 8), wy = at(px + plane - 8), wz = at(px + 2 * plane - 8);
  for (const last = state + end; px < last; px += 16) {
    const py = px + plane, pz = py + plane, scale = mul(exchange, at(px + toMoment));
    const ez = at(pz + half), nz = at(pz + north), sz = at(pz + south), z = f64x2.shuffle(wz, ez, 1, 2);
    let bz = add(add(add(ez, wz), add(nz, sz)), wanted >= HESSIAN ? mul(easy, z) : add(mul(easy, z), appliedZ));
    const zAlongX = mul(twist, sub(ez, wz)), zAlongY = mul(twist, sub(nz, sz));
    const ex = at(px + half), nx = at(px + north), sx = at(px + south), x = f64x2.shuffle(wx, ex, 1, 2);
    let bx = sub(add(add(ex, wx), add(nx, sx)), bulk ? zAlongY : zAlongX);
    const xChange = bulk ? sub(nx, sx) : sub(ex, wx);
    const ey = at(py + half), ny = at(py + north), sy = at(py + south), y = f64x2.shuffle(wy, ey, 1, 2);
    let by = add(add(ey, wy), add(ny, sy));
    by = bulk ? add(by, zAlongX) : sub(by, zAlongY);
    bz = add(bz, mul(twist, bulk ? sub(xChange, sub(ey, wy)) : add(xChange, sub(ny, sy))));
    if (tilted) bx = add(bx, appliedX), by = add(by, appliedY);
    bx = mul(scale, bx), by = mul(scale, by), bz = mul(scale, bz);
    wx = ex, wy = ey, wz = ez;

    if (wanted >= HESSIAN) {
      const own = add(at(px + toAlongSpin), shift), m = px + toBase;
      const hx = sub(mul(own, x), bx), hy = sub(mul(own, y), by), hz = sub(mul(own, z), bz);
      const mx = at(m), my = at(m + plane), mz = at(m + 2 * plane);
      const weight = mul(wanted == HESSIAN ? unit : mul(unit, turnScale), scale);
      overlap = add(overlap, mul(weight, dot(x, y, z, hx, hy, hz)));
      if (wanted == HESSIAN) {
        const normal = dot(mx, my, mz, hx, hy, hz);
        put(px + toGradient, sub(hx, mul(normal, mx))), put(py + toGradient, sub(hy, mul(normal, my)));
        put(pz + toGradient, sub(hz, mul(normal, mz)));
      } else {
        const tx = mul(weight, minor(my, hz, mz, hy)), ty = mul(weight, minor(mz, hx, mx, hz));
        inline.always(setTurns(turns, pitch, tx, ty, mul(weight, minor(mx, hy, my, hx)), floor));
        turns += 8;
      }
      continue;
    }
    const along = dot(x, y, z, bx, by, bz);
    energy = add(energy, along), sumX = add(sumX, x), sumY = add(sumY, y), sumZ = add(sumZ, z);
    if (wanted == TORQUE) {
      const tx = minor(by, z, bz, y), ty = minor(bz, x, bx, z), tz = minor(bx, y, by, x);
      largest = f64x2.pmax(largest, dot(tx, ty, tz, tx, ty, tz));
      inline.always(setTurns(turns, pitch, mul(turnScale, tx), mul(turnScale, ty), mul(turnScale, tz), floor));
      turns += 8;
      continue;
    }
    const gx = sub(mul(along, x), bx), gy = sub(mul(along, y), by), gz = sub(mul(along, z), bz);
    const squared = dot(gx, gy, gz, gx, gy, gz), qx = px + toGradient, qy = py + toGradient, qz = pz + toGradient;
    norm = add(norm, squared), largest = f64x2.pmax(largest, squared);
    overlap = add(overlap, dot(gx, gy, gz, at(qx), at(qy), at(qz)));
    put(qx, gx), put(qy, gy), put(qz, gz);
  }
  accumulateState(energy, sumX, sumY, sumZ);
  accumulate(abi.SUM_NORM, norm);
  accumulate(abi.SUM_OVERLAP, overlap);
  raise(abi.MAX_TORQUE, largest);
}

function interfacialUpright(pass: usize, j: i32, start: usize, end: usize): void {
  inline.always(filmLoop(pass, j, start, end, false, false, GRADIENT));
}

function interfacialTilted(pass: usize, j: i32, start: usize, end: usize): void {
  inline.always(filmLoop(pass, j, start, end, false, true, GRADIENT));
}

function bulkTilted(pass: usize, j: i32, start: usize, end: usize): void {
  inline.always(filmLoop(pass, j, start, end, true, true, GRADIENT));
}

/** Replaces a row's gradient with that of the present spins. */
export function filmGradient(pass: usize, j: i32, start: usize, end: usize): void {
  if (word(pass + abi.PASS_FLAGS) & abi.AXES_BULK) bulkTilted(pass, j, start, end);
  else if (v128.any_true(at(pass + abi.PASS_NUMBERS))) interfacialTilted(pass, j, start, end);
  else interfacialUpright(pass, j, start, end);
}

function eitherKind(pass: usize, j: i32, start: usize, end: usize, wanted: i32): void {
  const tilted = wanted == TORQUE;
  if (word(pass + abi.PASS_FLAGS) & abi.AXES_BULK) inline.always(filmLoop(pass, j, start, end, true, tilted, wanted));
  else inline.always(filmLoop(pass, j, start, end, false, tilted, wanted));
}

/** As the consumer `torque`. */
export function filmTorque(pass: usize, j: i32, start: usize, end: usize): void {
  inline.always(eitherKind(pass, j, start, end, TORQUE));
}

/** As the consumer `hessian`. */
export function filmHessian(pass: usize, j: i32, start: usize, end: usize): void {
  inline.always(eitherKind(pass, j, start, end, HESSIAN));
}

/** As the consumer `hessianTurns`. */
export function filmHessianTurns(pass: usize, j: i32, start: usize, end: usize): void {
  inline.always(eitherKind(pass, j, start, end, HESSIAN_TURNS));
}
