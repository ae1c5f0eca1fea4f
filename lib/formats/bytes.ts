// Bytes and text, for all formats.

import { refuse, show } from "../checks.ts";

export function checkBytes(action: string, bytes: unknown): Uint8Array {
  if (bytes instanceof ArrayBuffer) return new Uint8Array(bytes);
  if (bytes instanceof Uint8Array) return bytes;
  return refuse(action, `the input is ${show(bytes)}; give the file's bytes, as from Deno.readFile`);
}

export function concatenate(parts: (Uint8Array | string)[]): Uint8Array<ArrayBuffer> {
  const pieces = parts.map((part) => typeof part === "string" ? new TextEncoder().encode(part) : part);
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((start, piece) => (whole.set(piece, start), start + piece.length), 0);
  return whole;
}

export function packFloats(values: ArrayLike<number>, size: 4 | 8, littleEndian: boolean): Uint8Array {
  const view = new DataView(new ArrayBuffer(size * values.length));
  for (let index = 0; index < values.length; index++) {
    if (size === 8) view.setFloat64(8 * index, values[index], littleEndian);
    else view.setFloat32(4 * index, values[index], littleEndian);
  }
  return new Uint8Array(view.buffer);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The kind of UTF-16 that a file's mark, or the zeros beside its first letters, show it to be. */
export function wideEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
}

/** Text as people save it: UTF-8 or UTF-16, with or without a mark, or else Windows-1252. Lines end in "\n". */
export function decodeText(bytes: Uint8Array): string {
  let text: string;
  try {
    text = new TextDecoder(wideEncoding(bytes) ?? "utf-8", { fatal: !wideEncoding(bytes) }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return text.replace(/^\uFEFF+/, "").replace(
    /\r+\n?/g,
    (ending) => ending.endsWith("\n") ? "\n" : "\n".repeat(ending.length),
  );
}

/** A user's text on one line, with no character that could control a terminal or end a header. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028\u2029\uFFFE\uFFFF]+/gu, " ").trim();
}

export function toBase64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += 8192) {
    pieces.push(String.fromCharCode(...bytes.subarray(start, start + 8192)));
  }
  return btoa(pieces.join(""));
}
