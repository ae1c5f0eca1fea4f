// PNG (ISO 15948), with its own deflate (RFC 1950 and 1951) so that a picture needs no package and no waiting.

import { concatenate } from "../bytes.ts";
import type { Bitmap } from "./scene.ts";

class BitWriter {
  readonly #bytes: Uint8Array;
  #length = 0;
  #pending = 0;
  #count = 0;

  constructor(capacity: number) {
    this.#bytes = new Uint8Array(capacity);
  }

  put(value: number, bits: number): void {
    this.#pending |= value << this.#count;
    for (this.#count += bits; this.#count >= 8; this.#count -= 8, this.#pending >>>= 8) {
      this.#bytes[this.#length++] = this.#pending;
    }
  }

  /** Huffman codes go in from their highest bit. */
  code(value: number, bits: number): void {
    let reversed = 0;
    for (let bit = 0; bit < bits; bit++) reversed = reversed << 1 | value >> bit & 1;
    this.put(reversed, bits);
  }

  /** In the fixed code. */
  symbol(symbol: number): void {
    if (symbol < 144) this.code(0x30 + symbol, 8);
    else if (symbol < 256) this.code(0x100 + symbol, 9);
    else if (symbol < 280) this.code(symbol - 256, 7);
    else this.code(0xc0 + symbol - 280, 8);
  }

  finish(): Uint8Array {
    this.put(0, 7);
    return this.#bytes.subarray(0, this.#length);
  }
}

/** The only matches looked for are runs that repeat the pixel before: filtered pictures of cells are mostly that. */
function deflate(data: Uint8Array): Uint8Array {
  const out = new BitWriter(Math.ceil(data.length * 9 / 8) + 8);
  out.put(0b011, 3); // The last block, with the fixed code.
  for (let at = 0; at < data.length;) {
    let length = 0;
    while (at >= 3 && length < 258 && at + length < data.length && data[at + length] === data[at + length - 3]) {
      length++;
    }
    if (length < 3) {
      out.symbol(data[at++]);
      continue;
    }
    const excess = length - 3, extraBits = length === 258 ? 0 : Math.max(0, 29 - Math.clz32(excess));
    out.symbol(length === 258 ? 285 : 257 + 4 * extraBits + (excess >> extraBits));
    out.put(excess & (1 << extraBits) - 1, extraBits);
    out.code(2, 5); // The distance 3.
    at += length;
  }
  out.symbol(256);
  return out.finish();
}

function bigEndian(value: number): Uint8Array {
  return new Uint8Array([value >>> 24, value >>> 16, value >>> 8, value]);
}

function adler32(data: Uint8Array): number {
  let low = 1, high = 0;
  for (let start = 0; start < data.length; start += 2048) {
    for (let at = start, end = Math.min(data.length, start + 2048); at < end; at++) high += low += data[at];
    low %= 65521, high %= 65521;
  }
  return high << 16 | low;
}

function chunk(type: string, ...parts: Uint8Array[]): Uint8Array {
  const body = concatenate([type, ...parts]);
  let crc = -1;
  for (let at = 0; at < body.length; at++) {
    crc ^= body[at];
    for (let bit = 0; bit < 8; bit++) crc = crc >>> 1 ^ 0xedb88320 & -(crc & 1);
  }
  return concatenate([bigEndian(body.length - 4), body, bigEndian(~crc)]);
}

export function encodePng({ width, height, pixels }: Bitmap, dotsPerInch?: number): Uint8Array<ArrayBuffer> {
  const dotsPerMetre = bigEndian(Math.round((dotsPerInch ?? 0) / 0.0254));
  const row = 3 * width, filtered = new Uint8Array((row + 1) * height);
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    filtered[to++] = 2; // Each byte less the one above it.
    for (let x = 0; x < row; x++, from++) filtered[to++] = pixels[from] - (y > 0 ? pixels[from - row] : 0);
  }
  return concatenate([
    new Uint8Array([137, 80, 78, 71, 13, 10, 26, 10]),
    chunk("IHDR", bigEndian(width), bigEndian(height), new Uint8Array([8, 2, 0, 0, 0])),
    ...dotsPerInch ? [chunk("pHYs", dotsPerMetre, dotsPerMetre, new Uint8Array([1]))] : [],
    chunk("IDAT", new Uint8Array([0x78, 0x01]), deflate(filtered), bigEndian(adler32(filtered))),
    chunk("IEND"),
  ]);
}
