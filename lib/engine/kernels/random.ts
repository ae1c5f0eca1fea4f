// Random numbers that depend on the seed, the step and the site alone: Threefry-4x32 with 12 rounds (Salmon et al., SC11).

import * as abi from "./abi";
import { word } from "./context";

/** What `drawWords` gave four sites. */
export let firstWords = i32x4(0, 0, 0, 0);
export let secondWords = i32x4(0, 0, 0, 0);
export let thirdWords = i32x4(0, 0, 0, 0);
export let fourthWords = i32x4(0, 0, 0, 0);

function mix(value: v128, bits: i32, sum: v128): v128 {
  return v128.xor(v128.or(i32x4.shl(value, bits), i32x4.shr_u(value, 32 - bits)), sum);
}

function horner(x: v128, rest: v128, constant: f32): v128 {
  return f32x4.add(f32x4.mul(x, rest), f32x4.splat(constant));
}

/** -2 ln u for the uniform u in (0, 1] that 31 of the bits stand for. */
export function twiceExponential(bits: v128): v128 {
  const scaled = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_u(bits, 1)), f32x4.splat(0.5));
  // Split u into 2^exponent and a mantissa between √½ and √2.
  const exponent = i32x4.shr_s(i32x4.sub(scaled, i32x4.splat(0x3f3504f3)), 23);
  const mantissa = i32x4.sub(scaled, i32x4.shl(exponent, 23)), one = f32x4.splat(1);
  const s = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one)), s2 = f32x4.mul(s, s);
  const series = horner(s2, horner(s2, horner(s2, f32x4.splat(4.0 / 7), 4.0 / 5), 4.0 / 3), 4);
  const halvings = f32x4.convert_i32x4_s(i32x4.sub(i32x4.splat(31), exponent));
  return (f32x4.abs(f32x4.sub(f32x4.mul(halvings, f32x4.splat(1.3862943611)), f32x4.mul(s, series))));
}

/** An angle within ±π/2 from the upper bits. The lowest bit picks the half of the circle. */
export function angle(bits: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(bits), f32x4.splat(7.3145903963e-10));
}

export function sine(x: v128): v128 {
  const x2 = f32x4.mul(x, x);
  const tail = horner(x2, horner(x2, f32x4.splat(-1.0 / 39916800), 1.0 / 362880), -1.0 / 5040);
  return f32x4.mul(x, horner(x2, horner(x2, horner(x2, tail, 1.0 / 120), -1.0 / 6), 1));
}

export function cosine(x: v128): v128 {
  const x2 = f32x4.mul(x, x);
  const tail = horner(x2, horner(x2, f32x4.splat(-1.0 / 3628800), 1.0 / 40320), -1.0 / 720);
  return horner(x2, horner(x2, horner(x2, tail, 1.0 / 24), -0.5), 1);
}

export function drawWords(sites: v128, stream: i32): void {
  const seedLow = word(abi.NOISE_KEY), seedHigh = word(abi.NOISE_KEY + 4), parity = 0x1bd11bda ^ seedLow ^ seedHigh;
  // The key is (seedLow, seedHigh, 0, 0) and the counter (site, stream, stepLow, stepHigh).
  let a = i32x4.add(sites, i32x4.splat(seedLow)), b = i32x4.splat(seedHigh + stream);
  let c = v128.load32_splat(abi.NOISE_KEY + 8), d = v128.load32_splat(abi.NOISE_KEY + 12);
  a = i32x4.add(a, b), b = mix(b, 10, a), c = i32x4.add(c, d), d = mix(d, 26, c);
  a = i32x4.add(a, d), d = mix(d, 11, a), c = i32x4.add(c, b), b = mix(b, 21, c);
  a = i32x4.add(a, b), b = mix(b, 13, a), c = i32x4.add(c, d), d = mix(d, 27, c);
  a = i32x4.add(a, d), d = mix(d, 23, a), c = i32x4.add(c, b), b = mix(b, 5, c);
  a = i32x4.add(a, i32x4.splat(seedHigh)), d = i32x4.add(d, i32x4.splat(parity + 1));
  a = i32x4.add(a, b), b = mix(b, 6, a), c = i32x4.add(c, d), d = mix(d, 20, c);
  a = i32x4.add(a, d), d = mix(d, 17, a), c = i32x4.add(c, b), b = mix(b, 11, c);
  a = i32x4.add(a, b), b = mix(b, 25, a), c = i32x4.add(c, d), d = mix(d, 10, c);
  a = i32x4.add(a, d), d = mix(d, 18, a), c = i32x4.add(c, b), b = mix(b, 20, c);
  c = i32x4.add(c, i32x4.splat(parity)), d = i32x4.add(d, i32x4.splat(seedLow + 2));
  a = i32x4.add(a, b), b = mix(b, 10, a), c = i32x4.add(c, d), d = mix(d, 26, c);
  a = i32x4.add(a, d), d = mix(d, 11, a), c = i32x4.add(c, b), b = mix(b, 21, c);
  a = i32x4.add(a, b), b = mix(b, 13, a), c = i32x4.add(c, d), d = mix(d, 27, c);
  a = i32x4.add(a, d), d = mix(d, 23, a), c = i32x4.add(c, b), b = mix(b, 5, c);
  b = i32x4.add(b, i32x4.splat(parity)), c = i32x4.add(c, i32x4.splat(seedLow));
  d = i32x4.add(d, i32x4.splat(seedHigh + 3));
  firstWords = a, secondWords = b, thirdWords = c, fourthWords = d;
}
