import { strokesOf } from "./font.ts";
import { type Bitmap, DASH, INK, plainText, type Rgb, type Scene, type TextMark } from "./scene.ts";

/** Paints smooth shapes. Each is first gathered as a coverage, so that its joints are not painted twice. */
class Canvas implements Bitmap {
  readonly pixels: Uint8Array;
  readonly #coverage: Uint8Array;
  #touched: number[] = [];

  constructor(readonly width: number, readonly height: number) {
    this.pixels = new Uint8Array(3 * width * height).fill(255);
    this.#coverage = new Uint8Array(width * height);
  }

  image(left: number, top: number, { width, height, pixels }: Bitmap): void {
    for (let row = 0; row < height; row++) {
      this.pixels.set(pixels.subarray(3 * width * row, 3 * width * (row + 1)), 3 * (left + this.width * (top + row)));
    }
  }

  line(points: number[], width: number, dashed = false): void {
    for (let at = 2, travelled = 0; at < points.length; at += 2) {
      const x0 = points[at - 2], y0 = points[at - 1], dx = points[at] - x0, dy = points[at + 1] - y0;
      const length = Math.hypot(dx, dy) || 1e-9, before = travelled;
      this.#cover(points.slice(at - 2, at + 2), width / 2, (x, y) => {
        const along = Math.max(0, Math.min(1, ((x - x0) * dx + (y - y0) * dy) / length / length));
        if (dashed && (before + along * length) % (2 * DASH) > DASH) return -1;
        return width / 2 - Math.sqrt((x - x0 - along * dx) ** 2 + (y - y0 - along * dy) ** 2);
      });
      travelled += length;
    }
  }

  triangle(points: number[]): void {
    const [ax, ay, bx, by, cx, cy] = points, sense = Math.sign((bx - ax) * (cy - ay) - (by - ay) * (cx - ax));
    const edge = (x0: number, y0: number, x1: number, y1: number) => {
      const scale = sense / Math.hypot(x1 - x0, y1 - y0);
      return (x: number, y: number) => scale * ((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0));
    };
    const first = edge(ax, ay, bx, by), second = edge(bx, by, cx, cy), third = edge(cx, cy, ax, ay);
    this.#cover(points, 0, (x, y) => Math.min(first(x, y), second(x, y), third(x, y)));
  }

  text({ text, x, y, size, anchor, turned }: TextMark): void {
    const { strokes, width } = strokesOf(plainText(text), size),
      start = -width * { start: 0, middle: 0.5, end: 1 }[anchor];
    for (const points of strokes) {
      const placed = points.map((value, at) => {
        if (turned) return at % 2 ? y - start - points[at - 1] : x - points[at + 1];
        return at % 2 ? y - value : x + start + value;
      });
      this.line(placed, size / 11.5);
    }
  }

  /** Lays a colour on what has been covered since the last time. */
  fill(colour: Rgb): void {
    for (const pixel of this.#touched) {
      for (let channel = 0, at = 3 * pixel; channel < 3; channel++, at++) {
        this.pixels[at] += Math.round((colour[channel] - this.pixels[at]) * this.#coverage[pixel] / 255);
      }
      this.#coverage[pixel] = 0;
    }
    this.#touched = [];
  }

  /** `depth` is how far a point lies within the shape, which stays within `margin` of the box around `points`. */
  #cover(points: number[], margin: number, depth: (x: number, y: number) => number): void {
    const range = (axis: number, size: number) => {
      const values = points.filter((_, at) => at % 2 === axis);
      return [
        Math.max(0, Math.floor(Math.min(...values) - margin - 0.5)),
        Math.min(size, Math.ceil(Math.max(...values) + margin + 0.5)),
      ];
    };
    const [left, right] = range(0, this.width), [top, bottom] = range(1, this.height);
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) {
        const pixel = x + this.width * y, covered = Math.floor(255 * Math.min(1, depth(x + 0.5, y + 0.5) + 0.5));
        if (!(covered > this.#coverage[pixel])) continue;
        if (this.#coverage[pixel] === 0) this.#touched.push(pixel);
        this.#coverage[pixel] = covered;
      }
    }
  }
}

export function rasterise({ width, height, marks }: Scene): Bitmap {
  const canvas = new Canvas(width, height);
  for (const mark of marks) {
    if (mark.kind === "image") canvas.image(mark.x, mark.y, mark.bitmap);
    else if (mark.kind === "line") canvas.line(mark.points, mark.width, mark.dashed);
    else if (mark.kind === "triangle") canvas.triangle(mark.points);
    else canvas.text(mark);
    canvas.fill("colour" in mark ? mark.colour : INK);
  }
  return canvas;
}
