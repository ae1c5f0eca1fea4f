import { brief, checkOptions, checkVector, refuse, show } from "../checks.ts";
import { shellsByDistance } from "./lattice_shells.ts";
import { type Bond, Mesh } from "./mesh.ts";
import { blend, cross, dot, scaled, type Vector3 } from "./vector.ts";

/** A crystal: three lattice vectors, and the places of the atoms in a cell. */
export interface Crystal {
  /** In units of `unitLength`. */
  vectors: readonly ArrayLike<number>[];
  /** For each atom, its place as fractions of the three vectors. */
  basis: readonly ArrayLike<number>[];
}

/** Options of a {@link LatticeMesh}. */
export interface LatticeMeshOptions extends Crystal {
  /** Cells along the first vector. */
  nx: number;
  /** Cells along the second. Default 1. */
  ny?: number;
  /** Cells along the third. Default 1. */
  nz?: number;
  /** One flag a vector. Default: open edges. */
  periodic?: readonly boolean[];
  /** In m. Default 1e-9. */
  unitLength?: number;
}

export const MAX_ATOMS = 2000;

const ACTION = "create a mesh";
/** Below this part of the product of its edges, a cell's volume counts as none. */
const FLAT = 1e-6;
/** Atoms nearer than this part of the mean spacing are in one place. */
const TOUCHING = 1e-3;
/** A place may lie outside its cell, by this many cells at most. */
const FARTHEST = 20;

const lengthOf = (vector: Vector3) => Math.hypot(...vector);

function frozenVectors(name: string, list: unknown, least: number, most: number): readonly Vector3[] {
  if (!Array.isArray(list) || list.length < least || list.length > most) {
    refuse(
      ACTION,
      `${name} is ${show(list)}; give a list of ${least === most ? least : `${least} to ${most}`} vectors`,
    );
  }
  return Object.freeze(
    list.map((vector, at) => Object.freeze(checkVector(ACTION, `${name}[${at}]`, vector)) as Vector3),
  );
}

/** Their products with a position give its fractions of the three vectors. */
export function dualsOf(vectors: readonly Vector3[]): Vector3[] {
  const volume = dot(vectors[0], cross(vectors[1], vectors[2]));
  return vectors.map((_, axis) => scaled(cross(vectors[(axis + 1) % 3], vectors[(axis + 2) % 3]), 1 / volume));
}

/**
 * Any crystal. An atom of cell (i, j, k) is at (cell + its place in the basis) · vectors, and has the index
 * atom + atoms (i + nx (j + ny k)).
 *
 * Shells go by true distance. A lattice vector along which there is one cell and no period leads to no neighbour.
 *
 * @example
 * ```ts
 * import { byAtom, Exchange, honeycomb, LatticeMesh, meV, muB, Simulation } from "@spinfall/spinfall";
 *
 * const mesh = new LatticeMesh({ ...honeycomb({ a: 0.687 }), nx: 20, ny: 20 });
 * const sim = new Simulation(mesh, { muS: byAtom([3 * muB, 2 * muB]) });
 * sim.add(new Exchange({ J: [2 * meV, 0.3 * meV] }));
 * ```
 */
export class LatticeMesh extends Mesh {
  /** The three lattice vectors. */
  readonly vectors: readonly Vector3[];
  /** The atoms' places, as fractions of those. */
  readonly basis: readonly Vector3[];
  /** The length of the first vector. */
  readonly dx: number;
  /** The distance between rows of cells. */
  readonly dy: number;
  /** The distance between layers of cells. */
  readonly dz: number;
  readonly #duals: Vector3[];

  /** Describes the crystal, and allocates nothing. */
  constructor(options: LatticeMeshOptions) {
    checkOptions(ACTION, options, ["vectors", "basis", "nx", "ny", "nz", "periodic", "unitLength"]);
    const { nx, ny = 1, nz = 1, unitLength = 1e-9, periodic = [false, false, false] } = options;
    const vectors = frozenVectors("vectors", options.vectors, 3, 3);
    const basis = frozenVectors("basis", options.basis, 1, MAX_ATOMS);
    super([nx, ny, nz], unitLength, periodic, basis.length);
    const [a, b, c] = this.vectors = vectors;
    this.basis = basis;
    const volume = Math.abs(dot(a, cross(b, c)));
    if (!(volume > FLAT * lengthOf(a) * lengthOf(b) * lengthOf(c))) {
      refuse(
        ACTION,
        "the vectors lie in one plane, so the cell is flat; give three that span space, also for a single layer",
      );
    }
    this.dx = lengthOf(a);
    this.dy = lengthOf(cross(a, b)) / this.dx;
    this.dz = volume / (this.dx * this.dy);
    this.#duals = dualsOf(vectors);
    this.#checkBasis(TOUCHING * Math.min(this.dx, this.dy, this.dz, Math.cbrt(volume / basis.length)));
    Object.freeze(this);
  }

  /** The middle of the box around the sites. */
  get centre(): Vector3 {
    const middle = this.#along([(this.nx - 1) / 2, (this.ny - 1) / 2, (this.nz - 1) / 2]);
    const places = this.basis.map((place) => this.#along(place));
    return middle.map((x, axis) => {
      const coordinates = places.map((place) => place[axis]);
      return x + (Math.min(...coordinates) + Math.max(...coordinates)) / 2;
    }) as Vector3;
  }

  /** @internal */
  place(i: number, j: number, k: number, atom = 0): Vector3 {
    const place = this.basis[atom];
    return this.#along([i + place[0], j + place[1], k + place[2]]);
  }

  /** @internal */
  bond(cell: Vector3, from: number, to: number): Bond {
    const vector = this.#along(blend(1, cell, 1, blend(1, this.basis[to], -1, this.basis[from])));
    return { steps: [cell[0], cell[0], cell[1], cell[2]], vector, ...this.atoms > 1 && { from, to } };
  }

  /** @internal */
  shells(count: number): Bond[][] {
    return shellsByDistance(this, count, [this.nx, this.ny, this.nz].map((n, axis) => n > 1 || this.periodic[axis]));
  }

  /** @internal */
  indicesAt(position: Vector3): Vector3 {
    return blend(1, this.#fractionsOf(position), -1, this.basis[this.atomAt(position)]);
  }

  /** The atom of the basis that is at a position, or nearest to it. */
  atomAt(position: Vector3): number {
    const fractions = this.#fractionsOf(position);
    const distances = this.basis.map((place) => this.#wrappedDistance(fractions, place));
    return distances.indexOf(Math.min(...distances));
  }

  #fractionsOf(position: Vector3): Vector3 {
    return this.#duals.map((dual) => dot(dual, position)) as Vector3;
  }

  #along([u, v, w]: Vector3): Vector3 {
    const [a, b, c] = this.vectors;
    return [u * a[0] + v * b[0] + w * c[0], u * a[1] + v * b[1] + w * c[1], u * a[2] + v * b[2] + w * c[2]];
  }

  #wrappedDistance(first: Vector3, second: Vector3): number {
    const wrapped = (axis: number) => first[axis] - second[axis] - Math.round(first[axis] - second[axis]);
    const apart = this.#along([wrapped(0), wrapped(1), wrapped(2)]);
    return Math.sqrt(dot(apart, apart));
  }

  #checkBasis(least: number): void {
    this.basis.forEach((place, atom) => {
      const far = place.find((fraction) => Math.abs(fraction) > FARTHEST);
      if (far) refuse(ACTION, `basis[${atom}] has ${brief(far)}; give fractions of the vectors, and not lengths`);
      const twin = this.basis.findIndex((other, at) => at < atom && this.#wrappedDistance(place, other) < least);
      if (twin >= 0) {
        refuse(ACTION, `basis[${twin}] and basis[${atom}] are in one place, up to a lattice vector; keep one`);
      }
    });
  }
}
