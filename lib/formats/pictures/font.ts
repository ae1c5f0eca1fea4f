// A stroke font, so that a PNG can carry text with no font installed.
// A glyph is strokes separated by spaces. A point is two base-36 digits, x and y, with the baseline at y = 3, small
// letters up to a and capitals up to d. A point after ~ is the control point of a curve.

const BOWL_LEFT = "68~5a3a~0a06~0333~5365";
const BOWL_RIGHT = "08~1a3a~6a66~6333~1305";
const BIG_O = "4d~0d08~0343~8388~8d4d";

const GLYPHS: Record<string, string> = {
  "0": "3d~0d08~0333~6368~6d3d",
  "1": "0b3d33 0363",
  "2": "0b~1d3d~6d6a~68460363",
  "3": "0c~1d3d~6d6b~6828~6865~6333~1304",
  "4": "535d0676",
  "5": "6d1d08~2939~6966~6333~1304",
  "6": "5d~0d07~0333~6366~6939~1907",
  "7": "0d6d23",
  "8": "38~080b~0d3d~6d6b~6838~0805~0333~6365~6838",
  "9": "13~6369~6d3d~0d0a~0737~5769",
  A: "034d83 1676",
  B: "08030d3d~6d6b~6838 0848~7875~734303",
  C: "7c~6d4d~0d08~0343~6374",
  D: "030d3d~7d78~733303",
  E: "6d0d0363 0858",
  F: "6d0d03 0858",
  G: "7c~6d4d~0d08~0343~63747848",
  H: "030d 737d 0878",
  I: "030d",
  J: "4d46~4323~0305",
  K: "030d 6d07 2963",
  L: "0d0353",
  M: "030d458d83",
  N: "030d737d",
  O: BIG_O,
  P: "030d3d~6d6a~673707",
  Q: `${BIG_O} 5582`,
  R: "030d3d~6d6a~673707 3763",
  S: "6c~5d3d~0d0b~0938~6765~6333~1304",
  T: "0d8d 4d43",
  U: "0d07~0343~73777d",
  V: "0d438d",
  W: "0d235c83ad",
  X: "037d 0d73",
  Y: "0d488d 4843",
  Z: "0d7d0373",
  a: "19~2a3a~6a6763 6737~0705~0323~5365",
  b: `0d03 ${BOWL_RIGHT}`,
  c: "59~4a3a~0a06~0333~4354",
  d: `6d63 ${BOWL_LEFT}`,
  e: "0767~6a3a~0a06~0333~5364",
  f: "131b~1d3d4d 0a4a",
  g: `6a63~6030~2011 ${BOWL_LEFT}`,
  h: "0d03 08~1a3a~6a6763",
  i: "030a 0d0d",
  j: "2a22~2000 2d2d",
  k: "0d03 5a06 2753",
  l: "030d",
  m: "030a 08~1a3a~5a5753 58~6a8a~aaa7a3",
  n: "030a 08~1a3a~6a6763",
  o: "3a~0a06~0333~6366~6a3a",
  p: `0a00 ${BOWL_RIGHT}`,
  q: `6a60 ${BOWL_LEFT}`,
  r: "030a 07~1a4a",
  s: "59~4a3a~0a08~0737~5655~5323~1304",
  t: "1c15~133343 0a4a",
  u: "0a06~0333~5365 6a63",
  v: "0a336a",
  w: "0a234a638a",
  x: "036a 0a63",
  y: "0a33 6a33~2000",
  z: "0a5a0353",
  µ: "0a00 06~0333~5365 6a63",
  ".": "0304",
  ",": "1401",
  ":": "0304 090a",
  ";": "1401 191a",
  "-": "0747",
  "+": "0767 343a",
  "=": "0666 0969",
  "(": "3e~0b07~0331",
  ")": "0e~3b37~3301",
  "[": "3e0e0131",
  "]": "0e3e3101",
  "/": "024d",
  "\\": "0d42",
  "|": "000e",
  _: "0161",
  "<": "6a0764",
  ">": "0a6704",
  "^": "0a3d6a",
  "*": "1b57 175b 363c",
  "'": "0d0a",
  '"': "0d0a 2d2a",
  "!": "0d06 0303",
  "?": "0c~1d3d~5d5b~5a49~2826 2323",
  "%": "038d 1d~0d0b~0919~392b~2d1d 77~6765~6373~8385~8777",
  "#": "233d 536d 0676 1a8a",
  "&": "832a~0d3d~6d39~0705~0333~6378",
  "°": "2d~0d0b~0929~494b~4d2d",
  "·": "0708",
  "×": "0459 0954",
};

const UNKNOWN = "0353590903";
/** The font's size in its own units. */
const EM = 14;

function flatten(stroke: string): number[] {
  const points: number[] = [], digit = (at: number) => parseInt(stroke[at], 36);
  for (let at = 0; at < stroke.length; at += 2) {
    if (stroke[at] !== "~") {
      points.push(digit(at), digit(at + 1));
      continue;
    }
    const from = points.slice(-2);
    for (let part = 1; part <= 5; part++) {
      const t = part / 5;
      for (const axis of [0, 1]) {
        points.push((1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * digit(at + 1 + axis) + t * t * digit(at + 3 + axis));
      }
    }
    at += 3;
  }
  return points;
}

/** The strokes of some text, from the start of its baseline with y upwards, and its width. Accents are dropped. */
export function strokesOf(text: string, size: number): { strokes: number[][]; width: number } {
  const strokes: number[][] = [], scale = size / EM;
  let cursor = 0;
  for (const character of text.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("μ", "µ").replace(/[−–—]/g, "-")) {
    const glyph = character === " " ? [] : (GLYPHS[character] ?? UNKNOWN).split(" ").map(flatten);
    for (const points of glyph) strokes.push(points.map((value, at) => scale * (at % 2 ? value - 3 : value + cursor)));
    cursor += 2.4 + (glyph.length ? Math.max(...glyph.flat().filter((_, at) => at % 2 === 0)) : 2.5);
  }
  return { strokes, width: scale * (cursor - 2.4) };
}
