import { checkInteger, checkPositive, refuse, show } from "../checks.ts";
import { blend, type Vector3 } from "./vector.ts";

/** The most sites that a mesh may have. */
export const MAX_SITES = 2 ** 24;

/** The most shells of neighbours that a term may reach. */
export const MAX_SHELLS = 64;

/**
 * One of a pair of opposite bonds.
 * @internal
 */
export interface Bond {
  /** The step in i from an even row and from an odd one, then the steps in j and k. */
  steps: [number, number, number, number];
  /** From the site to its neighbour, in units of `unitLength`. */
  vector: Vector3;
  /** The atoms of the basis at its ends. Without them, it joins every atom to its like. */
  from?: number;
  to?: number;
}

/** The same for bonds that are the same. */
export function keyOf({ steps, from, to }: Bond): string {
  return from === undefined ? steps.join() : `${steps.join()} ${from} ${to}`;
}

/** What all meshes share. An atom of cell (i, j, k) has the index atom + atoms (i + nx (j + ny k)). */
export abstract class Mesh {
  /** Sites along x. */
  readonly nx: number;
  /** Sites along y. */
  readonly ny: number;
  /** Sites along z. */
  readonly nz: number;
  /** The sites in a cell: 1, but for a lattice with a basis. */
  readonly atoms: number;
  /** The number of sites. */
  readonly size: number;
  /** The length, in m, of which spacings and positions are multiples. */
  readonly unitLength: number;
  /** Whether each axis closes on itself. */
  readonly periodic: readonly [boolean, boolean, boolean];
  /** The distance between sites along x. */
  abstract readonly dx: number;
  /** The distance between rows. */
  abstract readonly dy: number;
  /** The distance between layers. */
  abstract readonly dz: number;

  /** @internal */
  protected constructor(counts: Vector3, unitLength: number, periodic: readonly boolean[], atoms = 1) {
    const action = "create a mesh";
    [this.nx, this.ny, this.nz] = counts.map((count, axis) => checkInteger(action, `n${"xyz"[axis]}`, count, 1));
    this.atoms = atoms;
    this.size = atoms * this.nx * this.ny * this.nz;
    if (this.size > MAX_SITES) {
      refuse(
        action,
        `${counts.join(" × ")}${
          atoms > 1 ? ` cells of ${atoms} atoms` : ""
        } is ${this.size} sites; the limit is ${MAX_SITES}, so use fewer`,
      );
    }
    this.unitLength = checkPositive(action, "unitLength", unitLength);
    if (!Array.isArray(periodic) || periodic.length !== 3 || periodic.some((flag) => typeof flag !== "boolean")) {
      refuse(action, `periodic is ${show(periodic)}; give true or false for each axis, as in [true, true, false]`);
    }
    this.periodic = Object.freeze([periodic[0], periodic[1], periodic[2]] as const);
  }

  /**
   * Where site (i, j, k) is, or would be if the mesh reached that far.
   * @internal
   */
  abstract place(i: number, j: number, k: number, atom?: number): Vector3;

  /**
   * The bonds of the first `count` shells, nearest first.
   * @internal
   */
  abstract shells(count: number): Bond[][];

  /**
   * The bond from one atom to another in the cell that is a whole number of each lattice vector further on.
   * @internal
   */
  abstract bond(cell: Vector3, from: number, to: number): Bond;

  /**
   * The reverse of `place`: the i, j and k of a position, as fractions.
   * @internal
   */
  abstract indicesAt(position: Vector3): Vector3;

  /** The middle of the box around the sites. */
  abstract get centre(): Vector3;

  /**
   * From a site to its next copy along an axis.
   * @internal
   */
  period(axis: number): Vector3 {
    const [i, j, k] = [this.nx, this.ny, this.nz].map((count, at) => at === axis ? count : 0);
    return blend(1, this.place(i, j, k), -1, this.place(0, 0, 0));
  }

  /**
   * The volume that belongs to one site, in m³.
   * @internal
   */
  get siteVolume(): number {
    return this.dx * this.dy * this.dz * this.unitLength ** 3 / this.atoms;
  }

  /** The position of a site. */
  position(site: number): Vector3 {
    checkInteger("find a position", "the site", site, 0, this.size - 1);
    const cell = Math.floor(site / this.atoms);
    const row = Math.floor(cell / this.nx);
    return this.place(cell - row * this.nx, row % this.ny, Math.floor(row / this.ny), site % this.atoms);
  }

  /** The positions of all sites, xyz interleaved. */
  coordinates(): Float64Array {
    const all = new Float64Array(3 * this.size);
    for (let site = 0; site < this.size; site++) all.set(this.position(site), 3 * site);
    return all;
  }

  /**
   * The index of site (i, j, k), taken across periodic seams, or -1 beyond an open edge.
   * @internal
   */
  index(i: number, j: number, k: number, atom = 0): number {
    const { nx, ny, nz, periodic } = this;
    if (periodic[0]) i = modulo(i, nx);
    if (periodic[1]) j = modulo(j, ny);
    if (periodic[2]) k = modulo(k, nz);
    return i < 0 || i >= nx || j < 0 || j >= ny || k < 0 || k >= nz ? -1 : atom + this.atoms * (i + nx * (j + ny * k));
  }

  /**
   * The site along a bond (sign 1) or against it (sign -1), or -1 if there is none.
   * @internal
   */
  neighbour(site: number, bond: Bond, sign: number): number {
    const atom = site % this.atoms;
    const { steps, from = atom, to = atom } = bond;
    if (atom !== (sign > 0 ? from : to)) return -1;
    const cell = (site - atom) / this.atoms;
    const row = Math.floor(cell / this.nx);
    const j = row % this.ny;
    const toJ = j + sign * steps[2];
    const di = steps[(sign > 0 ? j : toJ) & 1];
    return this.index(
      cell - row * this.nx + sign * di,
      toJ,
      (row - j) / this.ny + sign * steps[3],
      sign > 0 ? to : from,
    );
  }
}

export function modulo(value: number, period: number): number {
  return value > 0 && value < period ? value : ((value % period) + period) % period;
}

/** In a plane, the last of `MAX_SHELLS` lies within this many steps. */
const REACH_OF_ALL_SHELLS = 18;

/** Groups index steps along some axes into shells by a squared distance, keeping one of each opposite pair. */
export function groupShells(count: number, axes: boolean[], distance: (step: Vector3) => number): Vector3[][] {
  const farthest = axes.filter(Boolean).length > 1 ? Math.min(count, REACH_OF_ALL_SHELLS) : count;
  const reach = axes.map((isUsed) => isUsed ? farthest : 0);
  const shells = new Map<number, Vector3[]>();
  for (let k = 0; k <= reach[2]; k++) {
    for (let j = k ? -reach[1] : 0; j <= reach[1]; j++) {
      for (let i = j || k ? -reach[0] : 1; i <= reach[0]; i++) {
        const key = distance([i, j, k]);
        if (!shells.has(key)) shells.set(key, []);
        shells.get(key)!.push([i, j, k]);
      }
    }
  }
  const sorted = [...shells].sort(([a], [b]) => a - b);
  return Array.from({ length: count }, (_, shell) => sorted[shell]?.[1] ?? []);
}
