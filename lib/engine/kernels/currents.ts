// Spin torques. The torque of a vector t is what the field (m × t + β t) / γ gives in the LLG equation.
// A pass's numbers are β and the factor of its envelope.

import * as abi from "./abi";
import { addTo, ahead, behind, coefficient, driveScratch, passValue, pointer } from "./context";
import { add, at, both, dot, minor, mul, positive, ratio, sub } from "./simd";

function addTorque(drive: usize, m: usize, beta: v128, tx: v128, ty: v128, tz: v128): void {
  const plane = pointer(abi.PLANE), x = at(m), y = at(m + plane), z = at(m + 2 * plane);
  addTo(
    drive,
    add(minor(y, tz, z, ty), mul(beta, tx)),
    add(minor(z, tx, x, tz), mul(beta, ty)),
    add(minor(x, ty, y, tx), mul(beta, tz)),
  );
}

/** t is given. */
export function slonczewski(pass: usize, start: usize, end: usize): void {
  const state = pointer(abi.STATE), beta = coefficient(pass, 0), factor = coefficient(pass, 1);
  for (let p = start, drive = driveScratch(); p < end; p += 16, drive += 16) {
    const tx = mul(factor, passValue(pass, 0, p)), ty = mul(factor, passValue(pass, 1, p));
    inline.always(addTorque(drive, state + p, beta, tx, ty, mul(factor, passValue(pass, 2, p))));
  }
}

/** t = s p / (1 + c m·p), with s and the unit vector p given. */
export function angularSlonczewski(pass: usize, start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE);
  const beta = coefficient(pass, 0), factor = coefficient(pass, 1), asymmetry = coefficient(pass, 2);
  for (let p = start, drive = driveScratch(); p < end; p += 16, drive += 16) {
    const m = state + p, px = passValue(pass, 0, p), py = passValue(pass, 1, p), pz = passValue(pass, 2, p);
    const along = dot(at(m), at(m + plane), at(m + 2 * plane), px, py, pz);
    const size = f64x2.div(mul(factor, passValue(pass, 3, p)), add(both(1), mul(asymmetry, along)));
    inline.always(addTorque(drive, m, beta, mul(size, px), mul(size, py), mul(size, pz)));
  }
}

/** t is a multiple of the difference of m along one bond: central, or one-sided where a neighbour is missing. */
export function zhangLi(pass: usize, j: i32, k: i32, start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), beta = coefficient(pass, 0);
  const forward = ahead(pass, j, k), backward = behind(pass, j, k);
  for (let p = start, drive = driveScratch(); p < end; p += 16, drive += 16) {
    const m = state + p, a = m + forward, b = m + backward;
    const ax = at(a), ay = at(a + plane), az = at(a + 2 * plane);
    const bx = at(b), by = at(b + plane), bz = at(b + 2 * plane);
    const hasA = v128.and(both(1), positive(dot(ax, ay, az, ax, ay, az)));
    const hasB = v128.and(both(1), positive(dot(bx, by, bz, bx, by, bz)));
    const count = add(hasA, hasB), own = sub(hasB, hasA);
    const scale = ratio(v128.and(mul(coefficient(pass, 1), passValue(pass, 0, p)), positive(count)), count);
    const tx = mul(scale, add(sub(ax, bx), mul(own, at(m))));
    const ty = mul(scale, add(sub(ay, by), mul(own, at(m + plane))));
    const tz = mul(scale, add(sub(az, bz), mul(own, at(m + 2 * plane))));
    inline.always(addTorque(drive, m, beta, tx, ty, tz));
  }
}
