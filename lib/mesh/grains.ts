// Poisson-Voronoi grains. Space is cut into tiles, whose centres of grains depend on the seed and the tile alone.

import { checkChoice, checkFunction, checkInteger, checkOptions, checkPositive, refuse, show } from "../checks.ts";
import { scramble, uniformAt } from "../random.ts";
import { LatticeMesh } from "./lattice.ts";
import { Mesh, modulo } from "./mesh.ts";
import { blend, cross, dot, scaled, unit, type Vector3 } from "./vector.ts";

/** Gives the number of the grain at a position: a whole number from 0 up. The numbers have gaps. */
export type Grains = (position: Vector3) => number;

/** Options of {@link grains}. */
export interface GrainsOptions {
  /** The root of a grain's mean area, or the cube root of its mean volume, in the mesh's units. */
  size: number;
  /** Picks the pattern. Default 0. */
  seed?: number;
  /** With it, the pattern closes on itself along the mesh's periodic axes. */
  mesh?: Mesh;
  /** `columns`, the default, run through all layers, as in a sputtered film. `bulk` grains have a size along z too. */
  kind?: "columns" | "bulk";
}

/** A tile's edge, in sizes of a grain. */
const TILE = 1.5;
/** A prime, so that the remainders of the grains' numbers are evenly spread. */
const MOST_IN_TILE = 31;
/** In sizes of a grain. Within this distance of the origin, the grains' numbers are exact. */
const REACH = { columns: 1e6, bulk: 2500 };
const MAX_KEPT_TILES = 2 ** 18;

/** An index of either sign as one from 0 up. `count` is the period, or 0 along an open axis. */
function folded(index: number, count: number): number {
  return count ? modulo(index, count) : index < 0 ? -2 * index - 1 : 2 * index;
}

/** One number for each two, and small for small ones (Szudzik's pairing). */
function paired(a: number, b: number): number {
  return a < b ? b * b + a : a * a + a + b;
}

class Tiling {
  readonly #edges: Vector3[];
  /** Their products with a position count the tiles. */
  readonly #duals: Vector3[];
  readonly #counts: number[];
  readonly #meanInTile: number;
  readonly #centres = new Map<number, Vector3[]>();

  /** `axes` are of unit length, and `periods` has a vector for each axis that closes. */
  constructor(
    size: number,
    readonly seed: number,
    axes: Vector3[],
    periods: (Vector3 | undefined)[],
    readonly isBulk: boolean,
  ) {
    this.#counts = periods.map((period) => period ? Math.ceil(Math.hypot(...period) / (TILE * size)) : 0);
    const edges = this.#edges = periods.map((period, axis) =>
      period ? scaled(period, 1 / this.#counts[axis]) : scaled(axes[axis], axis < 2 || isBulk ? TILE * size : size)
    );
    const volume = dot(edges[0], cross(edges[1], edges[2]));
    this.#duals = edges.map((_, axis) => scaled(cross(edges[(axis + 1) % 3], edges[(axis + 2) % 3]), 1 / volume));
    this.#meanInTile = Math.abs(volume) / size ** 3;
  }

  grainAt(position: Vector3): number {
    const point: Vector3 = [position[0], position[1], this.isBulk ? position[2] : 0];
    const place = this.#duals.map((dual) => dot(dual, point));
    const densities = this.#duals.map((dual, axis) => axis < 2 || this.isBulk ? Math.hypot(...dual) : 0);
    for (let radius = 0.5 / Math.min(densities[0], densities[1]);; radius *= 1.7) {
      const [low, high] = [-1, 1].map((side) =>
        place.map((at, axis) => Math.floor(at + side * radius * densities[axis]))
      );
      const grain = this.#nearest(point, low, high, radius);
      if (grain >= 0) return grain;
    }
  }

  /** Among the tiles from `low` to `high`, or -1 if no centre is within the radius. */
  #nearest(point: Vector3, low: number[], high: number[], radius: number): number {
    const edges = this.#edges;
    const counts = this.#counts;
    let least = radius * radius;
    let grain = -1;
    for (let k = low[2]; k <= high[2]; k++) {
      for (let j = low[1]; j <= high[1]; j++) {
        for (let i = low[0]; i <= high[0]; i++) {
          const inPlane = paired(folded(i, counts[0]), folded(j, counts[1]));
          const tile = this.isBulk ? paired(inPlane, folded(k, counts[2])) : inPlane;
          const [x, y, z] = blend(1, blend(1, point, -i, edges[0]), -1, blend(j, edges[1], k, edges[2]));
          const centres = this.#centresIn(tile);
          for (let at = 0; at < centres.length; at++) {
            const squared = (x - centres[at][0]) ** 2 + (y - centres[at][1]) ** 2 + (z - centres[at][2]) ** 2;
            if (squared >= least) continue;
            least = squared;
            grain = MOST_IN_TILE * tile + at;
          }
        }
      }
    }
    return grain;
  }

  #centresIn(tile: number): Vector3[] {
    let centres = this.#centres.get(tile);
    if (centres) return centres;
    const random = streamOf(this.seed, tile);
    // Knuth's count of a Poisson variable. A mesh that is smaller than a grain still needs one.
    let count = 0;
    for (let left = random(); left > Math.exp(-this.#meanInTile) && count < MOST_IN_TILE; left *= random()) count++;
    centres = Array.from({ length: tile === 0 ? Math.max(1, count) : count }, () => {
      const inPlane = blend(random(), this.#edges[0], random(), this.#edges[1]);
      return blend(1, inPlane, this.isBulk ? random() : 0, this.#edges[2]);
    });
    if (this.#centres.size === MAX_KEPT_TILES) this.#centres.clear();
    this.#centres.set(tile, centres);
    return centres;
  }
}

/** The directions of the tiles' edges, which must span space with any of the mesh's periods. */
function axesOf(mesh: Mesh | undefined, isBulk: boolean): Vector3[] {
  const plain: Vector3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
  if (!(mesh instanceof LatticeMesh) || !mesh.periodic.includes(true)) return plain;
  const own = mesh.vectors.map(unit);
  return isBulk ? own : [...own.slice(0, 2).map(([x, y]): Vector3 => [x, y, 0]), plain[2]];
}

/** Uniform numbers in [0, 1) that depend on a seed and a whole number alone. */
function streamOf(seed: number, number: number): () => number {
  const key = scramble(scramble(scramble(seed + 0x9e3779b9) ^ number) ^ Math.floor(number / 2 ** 32));
  let index = 0;
  return () => uniformAt(key, index++);
}

/**
 * Seeded Voronoi grains.
 *
 * @example
 * ```ts
 * import { Anisotropy, byGrain, Exchange, grains } from "@spinfall/spinfall";
 *
 * const grainAt = grains({ size: 20, seed: 1 });
 * new Exchange({ A: 13e-12, scale: (a, b) => grainAt(a) === grainAt(b) ? 1 : 0.1 });
 * new Anisotropy({ Ku: byGrain(grainAt, (random) => 4e5 + 1e5 * random()) });
 * ```
 */
export function grains(options: GrainsOptions): Grains {
  const action = "create grains";
  checkOptions(action, options, ["size", "seed", "mesh", "kind"]);
  const { mesh, seed = 0, kind = "columns" } = options;
  const size = checkPositive(action, "size", options.size);
  checkInteger(action, "seed", seed, 0, 2 ** 32 - 1);
  const isBulk = checkChoice(action, "kind", kind, ["columns", "bulk"]) === "bulk";
  if (mesh !== undefined && !(mesh instanceof Mesh)) refuse(action, `mesh is ${show(mesh)}; give the sample's mesh`);
  if (mesh && size < Math.min(mesh.dx, mesh.dy) / 4) {
    refuse(action, `size is ${size}, far below the spacing; lengths are multiples of unitLength, ${mesh.unitLength} m`);
  }
  const periods = [0, 1, 2].map((axis) => mesh?.periodic[axis] && (axis < 2 || isBulk) ? mesh.period(axis) : undefined);
  const axes = axesOf(mesh, isBulk);
  if (!isBulk && periods.some((period) => period?.[2])) {
    refuse(action, `columns along z cannot close on a mesh whose periods leave the xy plane; give kind "bulk"`);
  }
  const tiling = new Tiling(size, seed, axes, periods, isBulk);
  return (position) => {
    if (
      position?.length === 3 &&
      Math.max(Math.abs(position[0]), Math.abs(position[1]), Math.abs(position[2])) < REACH[kind] * size
    ) {
      return tiling.grainAt(position);
    }
    return refuse(
      "find a grain",
      `the position is ${show(position)}; give three coordinates in the unit of size, which is ${size}`,
    );
  };
}

/**
 * A field with one value in each grain. `draw` makes it from uniform numbers in [0, 1), which depend on the grain and
 * the `seed` alone. Give each quantity a seed of its own.
 */
export function byGrain<Value>(
  grainAt: Grains,
  draw: (random: () => number, grain: number) => Value,
  seed = 0,
): (position: Vector3) => Value {
  const action = "fill grains";
  checkFunction(action, "the grains", grainAt ?? null);
  checkFunction(action, "draw", draw ?? null);
  checkInteger(action, "seed", seed, 0, 2 ** 32 - 1);
  const values = new Map<number, Value>();
  return (position) => {
    const grain = grainAt(position);
    if (!values.has(grain)) values.set(grain, draw(streamOf(~seed, grain), grain));
    return values.get(grain)!;
  };
}
