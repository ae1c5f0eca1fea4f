// What is done with a chunk's field while it is still in the cache.

import * as abi from "./abi";
import {
  accumulate,
  accumulateState,
  chunkY,
  chunkZ,
  driveScratch,
  fieldScratch,
  pointer,
  raise,
  setVector,
  siteValue,
} from "./context";
import { add, at, both, broadcast, dot, minor, mul, positive, put, sub } from "./simd";
import { inTurn, setTurns, turnFloor, turnPitch } from "./turns";

/** Sums the energy and the spin, and finds the largest torque. */
export function measure(start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), moment = pointer(abi.MOMENT), free = pointer(abi.FREE);
  let energy = both(0), sumX = energy, sumY = energy, sumZ = energy, largest = energy;
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const x = at(state + p), y = at(state + p + plane), z = at(state + p + 2 * plane);
    const bx = at(field), by = chunkY(field), bz = chunkZ(field), along = dot(x, y, z, bx, by, bz);
    const gx = sub(mul(along, x), bx), gy = sub(mul(along, y), by), gz = sub(mul(along, z), bz);
    largest = f64x2.pmax(largest, v128.and(dot(gx, gy, gz, gx, gy, gz), positive(at(free + p))));
    energy = add(energy, mul(at(moment + p), along));
    sumX = add(sumX, x), sumY = add(sumY, y), sumZ = add(sumZ, z);
  }
  raise(abi.MAX_TORQUE, largest);
  accumulateState(energy, sumX, sumY, sumZ);
}

export function storeField(start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), output = pointer(abi.OUTPUT);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    setVector(output + p, plane, at(field), chunkY(field), chunkZ(field));
  }
}

/** g = m × (m × B) = (m·B) m - B, with g·g, its overlap with the gradient before, and all that `measure` sums. */
export function gradient(start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), output = pointer(abi.OUTPUT);
  const previous = pointer(abi.OTHER), moment = pointer(abi.MOMENT), free = pointer(abi.FREE);
  let energy = both(0), sumX = energy, sumY = energy, sumZ = energy, norm = energy, overlap = energy, largest = energy;
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const x = at(state + p), y = at(state + p + plane), z = at(state + p + 2 * plane);
    sumX = add(sumX, x), sumY = add(sumY, y), sumZ = add(sumZ, z);
    const bx = at(field), by = chunkY(field), bz = chunkZ(field), along = dot(x, y, z, bx, by, bz);
    energy = add(energy, mul(at(moment + p), along));
    const weight = at(free + p), moves = positive(weight), old = previous + p;
    const gx = v128.and(sub(mul(along, x), bx), moves), gy = v128.and(sub(mul(along, y), by), moves);
    const gz = v128.and(sub(mul(along, z), bz), moves), squared = dot(gx, gy, gz, gx, gy, gz);
    largest = f64x2.pmax(largest, squared);
    norm = add(norm, mul(weight, squared));
    overlap = add(overlap, mul(weight, dot(gx, gy, gz, at(old), at(old + plane), at(old + 2 * plane))));
    setVector(output + p, plane, gx, gy, gz);
  }
  accumulateState(energy, sumX, sumY, sumZ);
  accumulate(abi.SUM_NORM, norm);
  accumulate(abi.SUM_OVERLAP, overlap);
  raise(abi.MAX_TORQUE, largest);
}

/** The gradient as turns, μ m × g = μ B × m times TURN_SCALE, and all that `measure` sums. */
export function torque(origin: usize, start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), moment = pointer(abi.MOMENT), free = pointer(abi.FREE);
  const scale = broadcast(abi.TURN_SCALE), floor = turnFloor();
  let energy = both(0), sumX = energy, sumY = energy, sumZ = energy, largest = energy;
  const pitch = turnPitch();
  let output = pointer(abi.OUTPUT) + inTurn(start, origin);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16, output += 8) {
    const x = at(state + p), y = at(state + p + plane), z = at(state + p + 2 * plane);
    sumX = add(sumX, x), sumY = add(sumY, y), sumZ = add(sumZ, z);
    const bx = at(field), by = chunkY(field), bz = chunkZ(field);
    energy = add(energy, mul(at(moment + p), dot(x, y, z, bx, by, bz)));
    const tx = minor(by, z, bz, y), ty = minor(bz, x, bx, z), tz = minor(bx, y, by, x);
    const weight = mul(scale, at(free + p));
    largest = f64x2.pmax(largest, v128.and(dot(tx, ty, tz, tx, ty, tz), positive(weight)));
    inline.always(setTurns(output, pitch, mul(weight, tx), mul(weight, ty), mul(weight, tz), floor));
  }
  accumulateState(energy, sumX, sumY, sumZ);
  raise(abi.MAX_TORQUE, largest);
}

/** dm/dt = -γ / (1 + α²) [m × B + α m × (m × B)]. The drive's field precesses even where B does not. */
export function rate(start: usize, end: usize, driven: bool, measured: bool): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), output = pointer(abi.OUTPUT), free = pointer(abi.FREE);
  const minusGamma = f64x2.neg(broadcast(abi.GAMMA)), precession = broadcast(abi.PRECESSION);
  let fastest = both(0);
  for (let p = start, field = fieldScratch(), drive = driveScratch(); p < end; p += 16, field += 16, drive += 16) {
    const x = at(state + p), y = at(state + p + plane), z = at(state + p + 2 * plane), moves = positive(at(free + p));
    const bx = at(field), by = chunkY(field), bz = chunkZ(field);
    let tx = minor(y, bz, z, by), ty = minor(z, bx, x, bz), tz = minor(x, by, y, bx);
    let px = mul(precession, tx), py = mul(precession, ty), pz = mul(precession, tz);
    if (driven) {
      const hx = at(drive), hy = chunkY(drive), hz = chunkZ(drive);
      const ux = minor(y, hz, z, hy), uy = minor(z, hx, x, hz), uz = minor(x, hy, y, hx);
      tx = add(tx, ux), ty = add(ty, uy), tz = add(tz, uz);
      px = add(px, ux), py = add(py, uy), pz = add(pz, uz);
    }
    const alpha = siteValue(abi.SITE_VALUE, p);
    const scale = v128.and(f64x2.div(minusGamma, add(both(1), mul(alpha, alpha))), moves);
    const rx = mul(scale, add(px, mul(alpha, minor(y, tz, z, ty))));
    const ry = mul(scale, add(py, mul(alpha, minor(z, tx, x, tz))));
    const rz = mul(scale, add(pz, mul(alpha, minor(x, ty, y, tx))));
    if (measured) fastest = f64x2.pmax(fastest, dot(rx, ry, rz, rx, ry, rz));
    setVector(output + p, plane, rx, ry, rz);
  }
  raise(abi.MAX_RATE, fastest);
}

/** H v = (m·B) v - (the tangent part of the field's change along v), with v·H v. */
export function hessian(start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), output = pointer(abi.OUTPUT);
  const base = pointer(abi.BASE), free = pointer(abi.FREE);
  let overlap = both(0);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const x = at(base + p), y = at(base + p + plane), z = at(base + p + 2 * plane);
    const vx = at(state + p), vy = at(state + p + plane), vz = at(state + p + 2 * plane);
    const bx = at(field), by = chunkY(field), bz = chunkZ(field), normal = dot(x, y, z, bx, by, bz);
    const along = siteValue(abi.SITE_VALUE, p), weight = at(free + p), moves = positive(weight);
    const hx = v128.and(add(mul(along, vx), sub(mul(normal, x), bx)), moves);
    const hy = v128.and(add(mul(along, vy), sub(mul(normal, y), by)), moves);
    const hz = v128.and(add(mul(along, vz), sub(mul(normal, z), bz)), moves);
    overlap = add(overlap, mul(weight, dot(vx, vy, vz, hx, hy, hz)));
    setVector(output + p, plane, hx, hy, hz);
  }
  accumulate(abi.SUM_OVERLAP, overlap);
}

/** As `hessian`, with H v stored as `torque` stores a gradient. SHIFT is added to H. */
export function hessianTurns(origin: usize, start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), base = pointer(abi.BASE), free = pointer(abi.FREE);
  const scale = broadcast(abi.TURN_SCALE);
  const shift = broadcast(abi.SHIFT);
  const pitch = turnPitch();
  const floor = turnFloor();
  let overlap = both(0);
  let output = pointer(abi.OUTPUT) + inTurn(start, origin);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16, output += 8) {
    const vx = at(state + p), vy = at(state + p + plane), vz = at(state + p + 2 * plane);
    const along = add(siteValue(abi.SITE_VALUE, p), shift);
    const weight = mul(scale, at(free + p));
    const hx = mul(weight, sub(mul(along, vx), at(field))), hy = mul(weight, sub(mul(along, vy), chunkY(field)));
    const hz = mul(weight, sub(mul(along, vz), chunkZ(field)));
    overlap = add(overlap, dot(vx, vy, vz, hx, hy, hz));
    const x = at(base + p), y = at(base + p + plane), z = at(base + p + 2 * plane);
    inline.always(setTurns(output, pitch, minor(y, hz, z, hy), minor(z, hx, x, hz), minor(x, hy, y, hx), floor));
  }
  accumulate(abi.SUM_OVERLAP, overlap);
}

/** Stores m·B in the plane OUTPUT, with all that `measure` sums. */
export function storeAlongSpin(start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), output = pointer(abi.OUTPUT);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const x = at(state + p), y = at(state + p + plane), z = at(state + p + 2 * plane);
    put(output + p, dot(x, y, z, at(field), chunkY(field), chunkZ(field)));
  }
  measure(start, end);
}
