// Gaussian noise that depends on the seed, the step and the site alone.
// Box-Muller in single precision, for four sites at once.

import * as abi from "./abi";
import { pointer, rowStart, setVector, siteValue, spanEnd, spanStart, word } from "./context";
import {
  angle,
  cosine,
  drawWords,
  firstWords,
  fourthWords,
  secondWords,
  sine,
  thirdWords,
  twiceExponential,
} from "./random";
import { mul } from "./simd";

function radius(bits: v128): v128 {
  return f32x4.sqrt(inline.always(twiceExponential(bits)));
}

function storePair(offset: usize, x: v128, y: v128, z: v128): void {
  const amplitude = siteValue(abi.SITE_VALUE, offset);
  setVector(
    pointer(abi.OUTPUT) + offset,
    pointer(abi.PLANE),
    mul(amplitude, f64x2.promote_low_f32x4(x)),
    mul(amplitude, f64x2.promote_low_f32x4(y)),
    mul(amplitude, f64x2.promote_low_f32x4(z)),
  );
}

function upper(values: v128): v128 {
  return f32x4.shuffle(values, values, 2, 3, 2, 3);
}

export function noiseRow(row: i32): void {
  const start = spanStart(row), end = spanEnd(row);
  let sites = i32x4.add(i32x4.splat(row * word(abi.NX) + i32(start - rowStart(row)) / 8), i32x4(0, 1, 2, 3));
  for (let p = start; p < end; p += 32, sites = i32x4.add(sites, i32x4.splat(4))) {
    inline.always(drawWords(sites, 0));
    const inPlane = v128.xor(inline.always(radius(firstWords)), i32x4.shl(secondWords, 31));
    const turn = angle(secondWords);
    const x = f32x4.mul(inPlane, inline.always(cosine(turn))), y = f32x4.mul(inPlane, inline.always(sine(turn)));
    const z = f32x4.mul(inline.always(radius(thirdWords)), inline.always(sine(angle(fourthWords))));
    inline.always(storePair(p, x, y, z));
    if (p + 16 < end) inline.always(storePair(p + 16, upper(x), upper(y), upper(z)));
  }
}
