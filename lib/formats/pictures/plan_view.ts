// One layer seen from above: which site is at a point, and where arrows go. The pictures and the dashboard share it.

import { type Colouring, isDark, spinColour } from "./colours.ts";
import type { Rgb } from "./scene.ts";

/** The geometry of a layer, as plain data. */
export interface Plan {
  nx: number;
  ny: number;
  dx: number;
  dy: number;
  /** For a triangular lattice. */
  alignment?: "diagonal" | "square";
}

/** Left, bottom, right and top, in the mesh's units. */
export type Bounds = [number, number, number, number];

export function placeOf({ dx, dy, alignment }: Plan, i: number, j: number): [number, number] {
  if (!alignment) return [(i + 0.5) * dx, (j + 0.5) * dy];
  return [dx * (i + (alignment === "diagonal" ? (j + 1) / 2 : j % 2 ? 0.5 : 1)), dy * (j + 2 / 3)];
}

export function boundsOf({ nx, ny, dx, dy, alignment }: Plan): Bounds {
  if (!alignment) return [0, 0, nx * dx, ny * dy];
  return [0, 0, dx * (nx + (alignment === "diagonal" ? (ny - 1) / 2 : 0.5)), dy * (ny + 1 / 3)];
}

/** The index within the layer of the site whose cell holds a point, or -1. */
export function siteAt(plan: Plan, x: number, y: number): number {
  let i = Math.floor(x / plan.dx), j = Math.floor(y / plan.dy);
  if (plan.alignment) {
    let least = Infinity;
    for (let row = Math.floor(y / plan.dy - 2 / 3), last = row + 1; row <= last; row++) {
      const [firstX, rowY] = placeOf(plan, 0, row), column = Math.round((x - firstX) / plan.dx);
      const squared = (x - firstX - column * plan.dx) ** 2 + (y - rowY) ** 2;
      if (squared < least) least = squared, i = column, j = row;
    }
  }
  return i < 0 || i >= plan.nx || j < 0 || j >= plan.ny ? -1 : i + plan.nx * j;
}

/** A layer drawn on `width` × `height` pixels. */
export class PlanView {
  readonly #colours = new Map<number, Rgb | undefined>();
  #lastSite = -1;
  #lastColour: Rgb | undefined;

  /** `spins` are those of the layer, 0 at empty sites. */
  constructor(
    readonly plan: Plan,
    readonly spins: ArrayLike<number>,
    readonly colouring: Colouring,
    readonly bounds: Bounds,
    readonly width: number,
    readonly height: number,
  ) {}

  /** The position, in the mesh's units, of a point of the picture. */
  positionAt(x: number, y: number): [number, number] {
    const [left, bottom, right, top] = this.bounds;
    return [left + x / this.width * (right - left), top - y / this.height * (top - bottom)];
  }

  siteAt(x: number, y: number): number {
    const { bounds } = this;
    return siteAt(
      this.plan,
      bounds[0] + x / this.width * (bounds[2] - bounds[0]),
      bounds[3] - y / this.height * (bounds[3] - bounds[1]),
    );
  }

  /** Undefined outside the mesh and at empty sites. */
  colourAt(x: number, y: number): Rgb | undefined {
    const site = this.siteAt(x, y);
    if (site === this.#lastSite) return this.#lastColour;
    if (this.#colours.size > 8192) this.#colours.clear();
    if (!this.#colours.has(site)) this.#colours.set(site, this.#colourOf(site));
    this.#lastSite = site;
    return this.#lastColour = this.#colours.get(site);
  }

  /** The in-plane part of the spins on a grid at least `spacing` pixels wide: a shaft's two points and a head's three. */
  arrows(spacing: number): { shaft: number[]; head: number[]; width: number; dark: boolean }[] {
    const { plan, spins, bounds: [left, bottom, right, top] } = this, arrows = [];
    const scaleX = this.width / (right - left), scaleY = this.height / (top - bottom);
    const everyX = Math.ceil(spacing / (plan.dx * scaleX)), everyY = Math.ceil(spacing / (plan.dy * scaleY));
    const size = 0.92 * Math.min(everyX * plan.dx * scaleX, everyY * plan.dy * scaleY, 5 * spacing);
    for (let j = (plan.ny >> 1) % everyY; j < plan.ny; j += everyY) {
      for (let i = (plan.nx >> 1) % everyX; i < plan.nx; i += everyX) {
        const site = i + plan.nx * j,
          [siteX, siteY] = placeOf(plan, i, j),
          x = (siteX - left) * scaleX,
          y = (top - siteY) * scaleY;
        const u = size * spins[3 * site], v = -size * spins[3 * site + 1], length = Math.hypot(u, v);
        if (
          length < 0.12 * size || x < size / 3 || y < size / 3 || x > this.width - size / 3 ||
          y > this.height - size / 3
        ) continue;
        const neckX = x + 0.08 * u, neckY = y + 0.08 * v;
        arrows.push({
          shaft: [x - u / 2, y - v / 2, neckX, neckY],
          head: [x + u / 2, y + v / 2, neckX - 0.2 * v, neckY + 0.2 * u, neckX + 0.2 * v, neckY - 0.2 * u],
          width: Math.max(0.8, length / 11),
          dark: !isDark(this.#colourOf(site)!),
        });
      }
    }
    return arrows;
  }

  #colourOf(site: number): Rgb | undefined {
    const x = this.spins[3 * site], y = this.spins[3 * site + 1], z = this.spins[3 * site + 2];
    return x || y || z ? spinColour(this.colouring, x, y, z) : undefined;
  }
}
