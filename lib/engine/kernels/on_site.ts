// Fields that need no neighbour.
// The consumer sums μ m·B, which is -2 E for a quadratic energy. An applied field adds what that misses.

import * as abi from "./abi";
import { accumulate, addTo, chunkY, chunkZ, coefficient, fieldScratch, passValue, pointer, setChunk } from "./context";
import { add, at, both, dot, mul, positive, ratio } from "./simd";

/** Starts a field with one vector. */
export function fill(pass: usize, scratch: usize, start: usize, end: usize): void {
  const x = coefficient(pass, 0), y = coefficient(pass, 1), z = coefficient(pass, 2);
  for (let p = start; p < end; p += 16, scratch += 16) setChunk(scratch, x, y, z);
}

/** B += K (m·u) u */
export function uniaxial(pass: usize, start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const m = state + p, ux = passValue(pass, 1, p), uy = passValue(pass, 2, p), uz = passValue(pass, 3, p);
    const along = mul(passValue(pass, 0, p), dot(at(m), at(m + plane), at(m + 2 * plane), ux, uy, uz));
    addTo(field, mul(along, ux), mul(along, uy), mul(along, uz));
  }
}

/** B += K m */
export function isotropic(pass: usize, start: usize, end: usize): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const m = state + p, strength = passValue(pass, 0, p);
    addTo(field, mul(strength, at(m)), mul(strength, at(m + plane)), mul(strength, at(m + 2 * plane)));
  }
}

/** Turns the field that the largest moment would feel into that of each site's own moment. */
export function perMoment(start: usize, end: usize): void {
  const moments = pointer(abi.MOMENT);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const moment = at(moments + p), scale = ratio(v128.and(both(1), positive(moment)), moment);
    setChunk(field, mul(scale, at(field)), mul(scale, chunkY(field)), mul(scale, chunkZ(field)));
  }
}

/** Adds a multiple of a given vector field. An `applied` one does not depend on the spins. */
export function addVector(pass: usize, scratch: usize, start: usize, end: usize, applied: bool): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), moment = pointer(abi.MOMENT);
  const scale = coefficient(pass, 0);
  let energy = both(0);
  for (let p = start; p < end; p += 16, scratch += 16) {
    const x = mul(scale, passValue(pass, 0, p)), y = mul(scale, passValue(pass, 1, p));
    const z = mul(scale, passValue(pass, 2, p)), m = state + p;
    addTo(scratch, x, y, z);
    if (applied) energy = add(energy, mul(at(moment + p), dot(at(m), at(m + plane), at(m + 2 * plane), x, y, z)));
  }
  if (applied) accumulate(abi.SUM_ENERGY, energy);
}
