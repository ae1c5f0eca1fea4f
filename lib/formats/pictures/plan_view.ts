// A layer on pixels: the site and the colour at each, and where arrows go. The pictures and the dashboard share it.

import { atomPixels, spacingsOf } from "./atom_pixels.ts";
import { isDark } from "./colours.ts";
import { type Bounds, placeOf, type Plan, siteAt } from "./plan.ts";
import type { Rgb } from "./scene.ts";

/** A shaft's two points and a head's three, in pixels. */
export interface Arrow {
  shaft: number[];
  head: number[];
  width: number;
  dark: boolean;
}

export type Painter = (x: number, y: number, z: number) => Rgb;

/** A layer drawn on `width` × `height` pixels. */
export class PlanView {
  readonly #colours = new Map<number, Rgb | undefined>();
  #pixels: Int32Array | undefined;
  #lastSite = -1;
  #lastColour: Rgb | undefined;

  /** `vectors` are those of the layer, 0 at empty sites. */
  constructor(
    readonly plan: Plan,
    readonly vectors: ArrayLike<number>,
    readonly paint: Painter,
    readonly bounds: Bounds,
    readonly width: number,
    readonly height: number,
  ) {}

  siteAt(x: number, y: number): number {
    const { plan, bounds, width, height } = this;
    if (plan.net) {
      this.#pixels ??= atomPixels(plan, plan.net, (site) => this.#isThere(site), bounds, [width, height]);
      return this.#pixels[Math.floor(x) + width * Math.floor(y)] ?? -1;
    }
    const across = bounds[0] + x / width * (bounds[2] - bounds[0]);
    return siteAt(plan, across, bounds[3] - y / height * (bounds[3] - bounds[1]));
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

  /** The parts of the vectors that lie in the picture, on a grid at least `spacing` pixels wide. */
  arrows(spacing: number): Arrow[] {
    const { plan, bounds: [left, bottom, right, top] } = this;
    const scaleX = this.width / (right - left);
    const scaleY = this.height / (top - bottom);
    const steps = plan.net ? [plan.net.a, plan.net.b] : [[plan.dx, 0], [0, plan.dy]];
    const [stepI, stepJ] = steps.map(([x, y]) => Math.hypot(x * scaleX, y * scaleY));
    const [everyI, everyJ] = [stepI, stepJ].map((step) => Math.ceil(spacing / step));
    const betweenAtoms = plan.net ? spacingsOf(plan.net).nearest * Math.min(scaleX, scaleY) : 0;
    const isEveryAtom = betweenAtoms >= 0.75 * spacing;
    const size = 0.92 * Math.min(5 * spacing, isEveryAtom ? betweenAtoms : Math.min(everyI * stepI, everyJ * stepJ));
    const arrows: Arrow[] = [];
    for (let j = (plan.ny >> 1) % everyJ; j < plan.ny; j += everyJ) {
      for (let i = (plan.nx >> 1) % everyI; i < plan.nx; i += everyI) {
        for (let atom = 0; atom < plan.atoms; atom++) {
          const site = atom + plan.atoms * (i + plan.nx * j);
          if (!this.#isThere(site)) continue;
          const [siteX, siteY] = placeOf(plan, i, j, atom);
          const x = (siteX - left) * scaleX;
          const y = (top - siteY) * scaleY;
          const isInside = Math.min(x, y, this.width - x, this.height - y) >= size / 3;
          if (isInside && (!isEveryAtom || this.siteAt(x, y) === site)) arrows.push(...this.#arrow(site, x, y, size));
          if (!isEveryAtom) break;
        }
      }
    }
    return arrows;
  }

  #arrow(site: number, x: number, y: number, size: number): Arrow[] {
    const u = size * this.vectors[3 * site + this.plan.axes[0]];
    const v = -size * this.vectors[3 * site + this.plan.axes[1]];
    const length = Math.hypot(u, v);
    if (length < 0.12 * size) return [];
    const neckX = x + 0.08 * u;
    const neckY = y + 0.08 * v;
    return [{
      shaft: [x - u / 2, y - v / 2, neckX, neckY],
      head: [x + u / 2, y + v / 2, neckX - 0.2 * v, neckY + 0.2 * u, neckX + 0.2 * v, neckY - 0.2 * u],
      width: Math.max(0.8, length / 11),
      dark: !isDark(this.#colourOf(site)!),
    }];
  }

  #isThere(site: number): boolean {
    return Boolean(this.vectors[3 * site] || this.vectors[3 * site + 1] || this.vectors[3 * site + 2]);
  }

  #colourOf(site: number): Rgb | undefined {
    const { vectors } = this;
    return this.#isThere(site)
      ? this.paint(vectors[3 * site], vectors[3 * site + 1], vectors[3 * site + 2])
      : undefined;
  }
}
