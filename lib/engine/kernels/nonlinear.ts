// Fields that are not linear in the spins, and their slopes: the change along a vector v, at the base spins.
// The consumer sums μ m·B, which is -2 E for a quadratic energy. Each of these adds what that misses.

import * as abi from "./abi";
import {
  accumulate,
  addTo,
  ahead,
  behind,
  coefficient,
  fieldScratch,
  isEnd,
  passValue,
  pointer,
  shiftAlong,
} from "./context";
import { add, at, both, dot, minor, mul, positive, sub } from "./simd";

/** B += K m³, component by component. */
function cubic(pass: usize, start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), moment = pointer(abi.MOMENT);
  let energy = both(0);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const x = at(state + p), y = at(state + p + plane), z = at(state + p + 2 * plane), strength = passValue(pass, 0, p);
    const bx = mul(mul(strength, x), mul(x, x)), by = mul(mul(strength, y), mul(y, y));
    const bz = mul(mul(strength, z), mul(z, z));
    addTo(field, bx, by, bz);
    energy = add(energy, v128.and(dot(x, y, z, bx, by, bz), positive(at(moment + p))));
  }
  accumulate(abi.SUM_ENERGY, mul(both(-0.5), energy));
}

/** The change of the cubic field along a vector v: B += 3 K m² v. */
function cubicSlope(pass: usize, start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), base = pointer(abi.BASE);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const v = state + p, x = at(base + p), y = at(base + p + plane), z = at(base + p + 2 * plane);
    const strength = mul(both(3), passValue(pass, 0, p));
    addTo(
      field,
      mul(mul(strength, at(v)), mul(x, x)),
      mul(mul(strength, at(v + plane)), mul(y, y)),
      mul(mul(strength, at(v + 2 * plane)), mul(z, z)),
    );
  }
}

/** B += K (m·u)³ u */
function quarticLoop(pass: usize, start: usize, end: usize, slope: bool): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), base = pointer(abi.BASE), moment = pointer(abi.MOMENT);
  let energy = both(0);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const ux = passValue(pass, 1, p), uy = passValue(pass, 2, p), uz = passValue(pass, 3, p);
    const own = dot(at(state + p), at(state + p + plane), at(state + p + 2 * plane), ux, uy, uz);
    const along = slope ? dot(at(base + p), at(base + p + plane), at(base + p + 2 * plane), ux, uy, uz) : own;
    const size = mul(mul(passValue(pass, 0, p), slope ? mul(both(3), own) : own), mul(along, along));
    addTo(field, mul(size, ux), mul(size, uy), mul(size, uz));
    energy = add(energy, v128.and(mul(size, own), positive(at(moment + p))));
  }
  if (!slope) accumulate(abi.SUM_ENERGY, mul(both(-0.5), energy));
}

/** ∂E/∂A of the crystal's energy, where A, B and C are the squared parts of m along its axes. */
function crystalRise(kc: v128, k1: v128, k2: v128, k3: v128, a: v128, b: v128, c: v128): v128 {
  return add(add(mul(k1, add(b, c)), mul(k2, mul(b, c))), mul(a, crystalBend(kc, k3, b, c)));
}

/** ∂²E/∂A² */
function crystalBend(kc: v128, k3: v128, b: v128, c: v128): v128 {
  return mul(both(2), add(kc, mul(k3, add(mul(b, b), mul(c, c)))));
}

/** ∂²E/∂A∂B */
function crystalTwist(k1: v128, k2: v128, k3: v128, a: v128, b: v128, c: v128): v128 {
  return add(add(k1, mul(k2, c)), mul(mul(both(4), k3), mul(a, b)));
}

/** E = Kc (A² + B² + C²) + K1 (AB + BC + CA) + K2 ABC + K3 (A²B² + B²C² + C²A²), on the axes u, v and u × v. */
function crystalLoop(pass: usize, start: usize, end: usize, slope: bool): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), moment = pointer(abi.MOMENT);
  const spins = slope ? pointer(abi.BASE) : state;
  let energy = both(0);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const kc = passValue(pass, 0, p),
      k1 = passValue(pass, 1, p),
      k2 = passValue(pass, 2, p),
      k3 = passValue(pass, 3, p);
    const ux = passValue(pass, 4, p), uy = passValue(pass, 5, p), uz = passValue(pass, 6, p);
    const vx = passValue(pass, 7, p), vy = passValue(pass, 8, p), vz = passValue(pass, 9, p);
    const wx = minor(uy, vz, uz, vy), wy = minor(uz, vx, ux, vz), wz = minor(ux, vy, uy, vx);
    const x = at(spins + p), y = at(spins + p + plane), z = at(spins + p + 2 * plane);
    const mu = dot(x, y, z, ux, uy, uz), mv = dot(x, y, z, vx, vy, vz), mw = dot(x, y, z, wx, wy, wz);
    const a = mul(mu, mu), b = mul(mv, mv), c = mul(mw, mw);
    const byA = inline.always(crystalRise(kc, k1, k2, k3, a, b, c));
    const byB = inline.always(crystalRise(kc, k1, k2, k3, b, c, a));
    const byC = inline.always(crystalRise(kc, k1, k2, k3, c, a, b));
    let gu = mul(mu, byA), gv = mul(mv, byB), gw = mul(mw, byC);
    if (slope) {
      const dx = at(state + p), dy = at(state + p + plane), dz = at(state + p + 2 * plane);
      const du = dot(dx, dy, dz, ux, uy, uz), dv = dot(dx, dy, dz, vx, vy, vz), dw = dot(dx, dy, dz, wx, wy, wz);
      const da = mul(add(mu, mu), du), db = mul(add(mv, mv), dv), dc = mul(add(mw, mw), dw);
      const ab = crystalTwist(k1, k2, k3, a, b, c), bc = crystalTwist(k1, k2, k3, b, c, a);
      const ca = crystalTwist(k1, k2, k3, c, a, b);
      gu = add(mul(du, byA), mul(mu, dot(crystalBend(kc, k3, b, c), ab, ca, da, db, dc)));
      gv = add(mul(dv, byB), mul(mv, dot(ab, crystalBend(kc, k3, c, a), bc, da, db, dc)));
      gw = add(mul(dw, byC), mul(mw, dot(ca, bc, crystalBend(kc, k3, a, b), da, db, dc)));
    } else {
      const ab = mul(a, b), bc = mul(b, c), ca = mul(c, a);
      const fourth = add(mul(kc, dot(a, b, c, a, b, c)), mul(k1, add(add(ab, bc), ca)));
      const own = add(fourth, add(mul(k2, mul(ab, c)), mul(k3, dot(ab, bc, ca, ab, bc, ca))));
      energy = add(energy, v128.and(sub(dot(mu, mv, mw, gu, gv, gw), own), positive(at(moment + p))));
    }
    gu = mul(both(-2), gu), gv = mul(both(-2), gv), gw = mul(both(-2), gw);
    addTo(field, dot(gu, gv, gw, ux, vx, wx), dot(gu, gv, gw, uy, vy, wy), dot(gu, gv, gw, uz, vz, wz));
  }
  if (!slope) accumulate(abi.SUM_ENERGY, mul(both(2), energy));
}

/** B += K s (m·m′) m′ for the neighbour m′ that is `shift` away, whose bond has the factor s at `factorShift`. */
function biquadraticLoop(pass: usize, shift: usize, factorShift: usize, start: usize, end: usize, slope: bool): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), moment = pointer(abi.MOMENT);
  const spins = slope ? pointer(abi.BASE) : state;
  let energy = both(0);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const m = spins + p, x = at(m), y = at(m + plane), z = at(m + 2 * plane);
    const n = m + shift, nx = at(n), ny = at(n + plane), nz = at(n + 2 * plane);
    const strength = mul(coefficient(pass, 0), passValue(pass, 0, p + factorShift));
    const along = dot(x, y, z, nx, ny, nz);
    const size = mul(strength, along);
    if (slope) {
      const v = state + p, w = v + shift, wx = at(w), wy = at(w + plane), wz = at(w + 2 * plane);
      const change = mul(
        strength,
        add(dot(at(v), at(v + plane), at(v + 2 * plane), nx, ny, nz), dot(x, y, z, wx, wy, wz)),
      );
      addTo(
        field,
        add(mul(change, nx), mul(size, wx)),
        add(mul(change, ny), mul(size, wy)),
        add(mul(change, nz), mul(size, wz)),
      );
    } else {
      addTo(field, mul(size, nx), mul(size, ny), mul(size, nz));
      energy = add(energy, v128.and(mul(size, along), positive(at(moment + p))));
    }
  }
  if (!slope) accumulate(abi.SUM_ENERGY, mul(both(-0.5), energy));
}

function biquadratic(pass: usize, shift: usize, factorShift: usize, start: usize, end: usize, slope: bool): void {
  if (slope) inline.always(biquadraticLoop(pass, shift, factorShift, start, end, true));
  else inline.always(biquadraticLoop(pass, shift, factorShift, start, end, false));
}

/** B += K (m₃·m₄) m₂, for the sites that are `second`, `third` and `fourth` away. */
function fourSpinLoop(pass: usize, j: i32, k: i32, start: usize, end: usize, slope: bool): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), moment = pointer(abi.MOMENT);
  const spins = slope ? pointer(abi.BASE) : state;
  const second = shiftAlong(pass + abi.PASS_BOND, j, k);
  const third = shiftAlong(pass + abi.PASS_OTHER_BONDS, j, k);
  const fourth = shiftAlong(pass + abi.PASS_OTHER_BONDS + 16, j, k);
  const strength = coefficient(pass, 0);
  let energy = both(0);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const m = spins + p, n = m + second, x = at(n), y = at(n + plane), z = at(n + 2 * plane);
    const size = mul(strength, inline.always(productOf(m + third, m + fourth, plane)));
    if (slope) {
      const v = state + p, w = v + second;
      const ofThird = inline.always(productOf(v + third, m + fourth, plane));
      const change = mul(strength, add(ofThird, inline.always(productOf(m + third, v + fourth, plane))));
      const bx = add(mul(change, x), mul(size, at(w))), by = add(mul(change, y), mul(size, at(w + plane)));
      addTo(field, bx, by, add(mul(change, z), mul(size, at(w + 2 * plane))));
    } else {
      addTo(field, mul(size, x), mul(size, y), mul(size, z));
      const own = mul(size, dot(x, y, z, at(m), at(m + plane), at(m + 2 * plane)));
      energy = add(energy, v128.and(own, positive(at(moment + p))));
    }
  }
  if (!slope) accumulate(abi.SUM_ENERGY, mul(both(-0.5), energy));
}

function productOf(a: usize, b: usize, plane: usize): v128 {
  return dot(at(a), at(a + plane), at(a + 2 * plane), at(b), at(b + plane), at(b + 2 * plane));
}

function fourSpin(pass: usize, j: i32, k: i32, start: usize, end: usize, slope: bool): void {
  if (slope) inline.always(fourSpinLoop(pass, j, k, start, end, true));
  else inline.always(fourSpinLoop(pass, j, k, start, end, false));
}

function quartic(pass: usize, start: usize, end: usize, slope: bool): void {
  if (slope) inline.always(quarticLoop(pass, start, end, true));
  else inline.always(quarticLoop(pass, start, end, false));
}

function crystal(pass: usize, start: usize, end: usize, slope: bool): void {
  if (slope) inline.always(crystalLoop(pass, start, end, true));
  else inline.always(crystalLoop(pass, start, end, false));
}

export function nonlinear(pass: usize, kind: i32, j: i32, k: i32, start: usize, end: usize): void {
  const slope = (kind & abi.SLOPE) != 0;
  const term = kind & ~abi.SLOPE;
  if (kind == abi.PASS_CUBIC) cubic(pass, start, end);
  else if (term == abi.PASS_CUBIC) cubicSlope(pass, start, end);
  else if (term == abi.PASS_QUARTIC) quartic(pass, start, end, slope);
  else if (term == abi.PASS_CRYSTAL) crystal(pass, start, end, slope);
  else if (term == abi.PASS_FOUR_SPIN) {
    if (isEnd(pass, 0, j)) fourSpin(pass, j, k, start, end, slope);
  } else {
    const back = behind(pass, j, k);
    if (isEnd(pass, 0, j)) biquadratic(pass, ahead(pass, j, k), 0, start, end, slope);
    if (isEnd(pass, 1, j)) biquadratic(pass, back, back, start, end, slope);
  }
}
