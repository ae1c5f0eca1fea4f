import type { Frame } from "./axes.ts";

/** The part of a segment [x0, y0, x1, y1] that lies within a frame, if any. */
function clipped([x0, y0, x1, y1]: number[], { left, top, width, height }: Frame): number[] | undefined {
  let from = 0;
  let to = 1;
  for (const [start, change, low, size] of [[x0, x1 - x0, left, width], [y0, y1 - y0, top, height]]) {
    // The slack keeps a point that lies on the edge but for rounding.
    const ends = [low - 1e-6, low + size + 1e-6].map((edge) => (edge - start) / change);
    from = Math.max(from, Math.min(...ends));
    to = Math.min(to, Math.max(...ends));
  }
  if (!(from <= to)) return undefined;
  return [from, to].flatMap((part) => part === 1 ? [x1, y1] : [x0 + part * (x1 - x0), y0 + part * (y1 - y0)]);
}

/** The unbroken stretches of a curve within a frame, each as x and y in turn. A lone point becomes a dot. */
export function stretches(xs: number[], ys: number[], frame: Frame): number[][] {
  const isThere = (at: number) => Number.isFinite(xs[at] + ys[at]);
  const all: number[][] = [];
  let open: number[] | undefined;
  for (let at = 0; at < xs.length; at++) {
    const next = isThere(at + 1) ? at + 1 : at;
    const begins = isThere(at) && (next > at || !isThere(at - 1));
    const piece = begins ? clipped([xs[at], ys[at], xs[next], ys[next]], frame) : undefined;
    if (piece && open && open.at(-2) === piece[0] && open.at(-1) === piece[1]) open.push(piece[2], piece[3]);
    else if ((open = piece)) all.push(open);
  }
  return all;
}
