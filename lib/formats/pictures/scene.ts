// A picture as a list of marks, which is then written as SVG or painted for PNG. Lengths are in pixels, y downwards.

export type Rgb = [number, number, number];

export interface Bitmap {
  width: number;
  height: number;
  /** Red, green and blue, row by row from the top. */
  pixels: Uint8Array;
}

export interface TextMark {
  kind: "text";
  text: string;
  /** Of the anchor, on the baseline. */
  x: number;
  y: number;
  size: number;
  anchor: "start" | "middle" | "end";
  /** It reads upwards. */
  turned?: boolean;
}

export type Mark =
  | TextMark
  /** `points` holds x and y in turn. */
  | { kind: "line"; points: number[]; width: number; colour: Rgb; dashed?: boolean }
  | { kind: "triangle"; points: number[]; colour: Rgb }
  /** It has `density` of its own pixels along each of the scene's, by default 1. */
  | { kind: "image"; x: number; y: number; bitmap: Bitmap; density?: number };

export interface Scene {
  width: number;
  height: number;
  marks: Mark[];
}

export const INK: Rgb = [33, 37, 41];
export const DASH = 7;

export function label(text: string, x: number, y: number, anchor: TextMark["anchor"], size = 14): TextMark {
  return { kind: "text", text, x, y, size, anchor };
}

/** The pieces of a text in which _{…} is lowered and ^{…} is raised. */
export function piecesOf(text: string): { text: string; rise: -1 | 0 | 1 }[] {
  return text.split(/([_^]\{[^{}]*\})/).map((piece, at) =>
    at % 2
      ? { text: piece.slice(2, -1), rise: piece[0] === "^" ? 1 as const : -1 as const }
      : { text: piece, rise: 0 as const }
  ).filter(({ text }) => text !== "");
}

export const plainText = (text: string): string => piecesOf(text).map((piece) => piece.text).join("");

export function line(points: number[], colour = INK, width = 1): Mark {
  return { kind: "line", points, colour, width };
}

/** A white bitmap, coloured wherever `colourAt` gives a colour for the middle of a pixel. */
export function paintBitmap(
  width: number,
  height: number,
  colourAt: (x: number, y: number) => Rgb | undefined,
): Bitmap {
  const pixels = new Uint8Array(3 * width * height).fill(255);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 3) {
      const colour = colourAt(x + 0.5, y + 0.5);
      if (colour) pixels[at] = colour[0], pixels[at + 1] = colour[1], pixels[at + 2] = colour[2];
    }
  }
  return { width, height, pixels };
}
