// The atoms of a crystal's layer on pixels: as disks where there is room, and otherwise as patches that touch.

import { type Bounds, meanSpacing, type Net, type Plan } from "./plan.ts";

/** In pixels: atoms that are nearer than this are not drawn apart. */
const LEAST_DISK = 7;

/** The least distance between two atoms that do not hide each other, and how many such a cell has. */
export function spacingsOf(net: Net): { nearest: number; visible: number } {
  const { a, b, places } = net;
  const determinant = a[0] * b[1] - a[1] * b[0];
  const hidden = 0.05 * meanSpacing(net, places.length);
  const lengthOf = (u: number, v: number) => Math.hypot(u * a[0] + v * b[0], u * a[1] + v * b[1]);
  let nearest = Math.min(lengthOf(1, 0), lengthOf(0, 1), lengthOf(1, 1), lengthOf(1, -1));
  const visible = places.filter(([x, y], atom) =>
    places.slice(0, atom).every(([otherX, otherY]) => {
      const u = ((x - otherX) * b[1] - (y - otherY) * b[0]) / determinant;
      const v = ((y - otherY) * a[0] - (x - otherX) * a[1]) / determinant;
      const [du, dv] = [u - Math.floor(u), v - Math.floor(v)];
      const apart = Math.min(lengthOf(du, dv), lengthOf(du - 1, dv), lengthOf(du, dv - 1), lengthOf(du - 1, dv - 1));
      if (apart > hidden) nearest = Math.min(nearest, apart);
      return apart > hidden;
    })
  );
  return { nearest, visible: visible.length };
}

/** For each pixel, the site that it shows, or -1. Of atoms that hide each other, the first that is there wins. */
export function atomPixels(
  { nx, ny, atoms }: Plan,
  net: Net,
  isThere: (site: number) => boolean,
  [left, bottom, right, top]: Bounds,
  [width, height]: number[],
): Int32Array {
  const sites = new Int32Array(width * height).fill(-1);
  const distances = new Float32Array(width * height).fill(Infinity);
  const scaleX = width / (right - left);
  const scaleY = height / (top - bottom);
  const { nearest, visible } = spacingsOf(net);
  const spacing = meanSpacing(net, visible);
  const hasRoom = nearest * scaleX >= LEAST_DISK && Math.abs(scaleY / scaleX - 1) < 0.05;
  const radius = hasRoom ? 0.5 * nearest : Math.max(1.05 * spacing, 0.75 / Math.min(scaleX, scaleY));
  const tie = (0.06 * spacing) ** 2;
  const { a, b, places } = net;
  for (let site = 0; site < atoms * nx * ny; site++) {
    const cell = Math.floor(site / atoms);
    const j = Math.floor(cell / nx);
    const i = cell - nx * j;
    const x = (places[site % atoms][0] + i * a[0] + j * b[0] - left) * scaleX;
    const y = (top - places[site % atoms][1] - i * a[1] - j * b[1]) * scaleY;
    const lastRow = Math.min(height - 1, y + radius * scaleY);
    const lastColumn = Math.min(width - 1, x + radius * scaleX);
    const handicap = isThere(site) ? 0 : 2 * tie;
    for (let row = Math.max(0, Math.floor(y - radius * scaleY)); row <= lastRow; row++) {
      for (let column = Math.max(0, Math.floor(x - radius * scaleX)); column <= lastColumn; column++) {
        const squared = ((column + 0.5 - x) / scaleX) ** 2 + ((row + 0.5 - y) / scaleY) ** 2;
        const pixel = column + width * row;
        if (squared > radius * radius || squared + handicap > distances[pixel] - tie) continue;
        distances[pixel] = squared + handicap;
        sites[pixel] = site;
      }
    }
  }
  return sites;
}
