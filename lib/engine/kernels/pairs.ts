// Fields of any bonds. A pair of opposite bonds adds J (m₊ + m₋) + (m₊ - m₋) × D.
// Many pairs are summed for four sites at a time, so that the field stays in registers.

import * as abi from "./abi";
import { addTo, ahead, behind, chunkY, chunkZ, coefficient, fieldScratch, pointer, setChunk, word } from "./context";
import { add, at, both, minor, mul, ratio, sub } from "./simd";

function bondMean(own: v128, other: v128, harmonic: bool): v128 {
  return harmonic ? ratio(mul(add(own, own), other), add(own, other)) : mul(both(0.5), add(own, other));
}

/** The factor of the bond from the sites at `p` to those `shift` further on, or back if not `forward`. */
function strengthOf(pass: usize, flags: i32, p: usize, shift: usize, forward: bool): v128 {
  const own = pointer(pass + abi.PASS_VALUES) + p;
  if (flags & abi.PAIR_BY_BOND) return at(forward ? own : own + shift);
  return bondMean(at(own), at(own + shift), (flags & abi.PAIR_HARMONIC) != 0);
}

/** Pairs with a J alone, from `first` up to `last`. `shifts` has the distances to the neighbours of each. */
function exchangeLoop(first: usize, last: usize, shifts: usize, start: usize, end: usize, scaled: bool): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE), next = 2 * pointer(abi.EIGHT);
  for (let p = start, field = fieldScratch(); p < end; p += 32, field += 32) {
    let x = at(field), y = chunkY(field), z = chunkZ(field);
    let u = at(field + 16), v = chunkY(field + 16), w = chunkZ(field + 16);
    for (let pass = first, shift = shifts; pass < last; pass += abi.PASS_BYTES, shift += 8) {
      const exchange = coefficient(pass, 0);
      let a = state + p + pointer(shift), b = state + p + pointer(shift + 4);
      if (scaled) {
        const own = pointer(pass + abi.PASS_VALUES) + p, before = own + pointer(shift + 4);
        const toA = at(own), toB = at(before), nextToA = at(own + next), nextToB = at(before + next);
        x = add(x, mul(exchange, add(mul(at(a), toA), mul(at(b), toB))));
        u = add(u, mul(exchange, add(mul(at(a + next), nextToA), mul(at(b + next), nextToB))));
        a += plane, b += plane;
        y = add(y, mul(exchange, add(mul(at(a), toA), mul(at(b), toB))));
        v = add(v, mul(exchange, add(mul(at(a + next), nextToA), mul(at(b + next), nextToB))));
        a += plane, b += plane;
        z = add(z, mul(exchange, add(mul(at(a), toA), mul(at(b), toB))));
        w = add(w, mul(exchange, add(mul(at(a + next), nextToA), mul(at(b + next), nextToB))));
      } else {
        x = add(x, mul(exchange, add(at(a), at(b))));
        u = add(u, mul(exchange, add(v128.load(a, 16), v128.load(b, 16))));
        a += plane, b += plane;
        y = add(y, mul(exchange, add(at(a), at(b))));
        v = add(v, mul(exchange, add(v128.load(a, 16), v128.load(b, 16))));
        a += plane, b += plane;
        z = add(z, mul(exchange, add(at(a), at(b))));
        w = add(w, mul(exchange, add(v128.load(a, 16), v128.load(b, 16))));
      }
    }
    setChunk(field, x, y, z);
    setChunk(field + 16, u, v, w);
  }
}

function uniformExchange(first: usize, last: usize, shifts: usize, start: usize, end: usize): void {
  inline.always(exchangeLoop(first, last, shifts, start, end, false));
}

function scaledExchange(first: usize, last: usize, shifts: usize, start: usize, end: usize): void {
  inline.always(exchangeLoop(first, last, shifts, start, end, true));
}

/** One pair with a J and a D. Each of its bonds may be scaled. */
function twistLoop(pass: usize, shifts: usize, start: usize, end: usize, scaled: bool): void {
  const plane = pointer(abi.PLANE), state = pointer(abi.STATE);
  const forward = pointer(shifts), backward = pointer(shifts + 4);
  const flags = word(pass + abi.PASS_FLAGS);
  const exchange = coefficient(pass, 0);
  const dx = coefficient(pass, 1), dy = coefficient(pass, 2), dz = coefficient(pass, 3);
  for (let p = start, field = fieldScratch(); p < end; p += 16, field += 16) {
    const a = state + p + forward, b = state + p + backward;
    let ax = at(a), ay = at(a + plane), az = at(a + 2 * plane), bx = at(b), by = at(b + plane), bz = at(b + 2 * plane);
    if (scaled) {
      const towardsA = inline.always(strengthOf(pass, flags, p, forward, true));
      const towardsB = inline.always(strengthOf(pass, flags, p, backward, false));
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

function uniformTwist(pass: usize, shifts: usize, start: usize, end: usize): void {
  inline.always(twistLoop(pass, shifts, start, end, false));
}

function scaledTwist(pass: usize, shifts: usize, start: usize, end: usize): void {
  inline.always(twistLoop(pass, shifts, start, end, true));
}

/** Adds the pairs from `first` on that have its flags, and gives the last of them. */
export function pairs(first: usize, j: i32, k: i32, start: usize, end: usize): usize {
  const flags = word(first + abi.PASS_FLAGS);
  const shifts = fieldScratch() + abi.SCRATCH_SHIFTS;
  const isPlain = flags == 0 || flags == abi.PAIR_BY_BOND;
  const most = isPlain ? abi.MAX_FUSED_PAIRS : 1;
  let last = first;
  for (let count = 0; count < most; count++, last += abi.PASS_BYTES) {
    if (word(last) != abi.PASS_PAIR || word(last + abi.PASS_FLAGS) != flags) break;
    store<usize>(shifts + 8 * count, ahead(last, j, k));
    store<usize>(shifts + 8 * count, behind(last, j, k), 4);
  }
  if (flags == 0) uniformExchange(first, last, shifts, start, end);
  else if (flags == abi.PAIR_BY_BOND) scaledExchange(first, last, shifts, start, end);
  else if (flags == abi.PAIR_TWISTED) uniformTwist(first, shifts, start, end);
  else scaledTwist(first, shifts, start, end);
  return last - abi.PASS_BYTES;
}
