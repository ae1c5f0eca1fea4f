// The few bonds that the multigrid keeps.

import type { Scalars } from "../../mesh/fields.ts";
import { type Bond, keyOf } from "../../mesh/mesh.ts";
import { blend, dot, type Vector3 } from "../../mesh/vector.ts";
import type { Engine } from "../engine.ts";
import { type BondsPart, ofKind, type Pair, type Part } from "../parts.ts";
import { fitsIn } from "../program.ts";

/** All exchange along one offset. */
export interface Spring {
  bond: Bond;
  sources: { part: BondsPart; pair: Pair }[];
  /** Their largest coupling, with its sign, in T for the largest moment. */
  size: number;
}

/** A bond below this part of the strongest of its atoms is left out, unless it alone leads in its direction. */
const WEAK = 0.35;
const MAX_NEIGHBOURS = 14;

export function extremeOf(values: Scalars): number {
  if (typeof values === "number") return values;
  let extreme = 0;
  for (let site = 0; site < values.length; site++) {
    if (Math.abs(values[site]) > Math.abs(extreme)) extreme = values[site];
  }
  return extreme;
}

/** J with the mean of the matrix's diagonal. */
export function isotropicPart({ J, matrix }: Pair): number {
  return matrix ? J + (matrix[0] + matrix[4] + matrix[8]) / 3 : J;
}

/** Strongest first. */
export function springsOf({ mesh, momentScale }: Engine, parts: readonly Part[]): Spring[] {
  const springs = new Map<string, Spring>();
  for (const part of ofKind(parts, "bonds")) {
    const pairs = part.pairs.filter((pair) => isotropicPart(pair) !== 0 && fitsIn(mesh, pair.bond));
    const strength = pairs.length > 0 ? extremeOf(part.strength) / momentScale : 0;
    for (const pair of strength === 0 ? [] : pairs) {
      const key = keyOf(pair.bond);
      if (!springs.has(key)) springs.set(key, { bond: pair.bond, sources: [], size: 0 });
      springs.get(key)!.sources.push({ part, pair });
      springs.get(key)!.size += strength * isotropicPart(pair) * extremeOf(pair.scales ?? 1);
    }
  }
  return [...springs.values()].sort((a, b) => Math.abs(b.size) - Math.abs(a.size));
}

/** The atoms that some bonds join, and the directions in which they lead on through the crystal. */
class Network {
  readonly #groups: number[];
  /** Where each atom is, seen from one of its group. */
  readonly #places: Vector3[];
  readonly #directions: Vector3[][];

  constructor(atoms: number) {
    this.#groups = Array.from({ length: atoms }, (_, atom) => atom);
    this.#places = this.#groups.map(() => [0, 0, 0]);
    this.#directions = this.#groups.map(() => []);
  }

  /** Tells whether the bond joins two groups, or leads in a new direction. */
  add({ vector, from = 0, to = 0 }: Bond): boolean {
    const [own, other] = [this.#groups[from], this.#groups[to]];
    const loop = blend(1, vector, 1, blend(1, this.#places[from], -1, this.#places[to]));
    if (own === other) return this.#span(own, loop, dot(vector, vector));
    this.#groups.forEach((group, atom) => {
      if (group !== other) return;
      this.#groups[atom] = own;
      this.#places[atom] = blend(1, this.#places[atom], 1, loop);
    });
    for (const direction of this.#directions[other]) this.#span(own, direction, dot(direction, direction));
    return true;
  }

  #span(group: number, loop: Vector3, scale: number): boolean {
    const spanned = this.#directions[group];
    const rest = spanned.reduce((left, axis) => blend(1, left, -dot(left, axis) / dot(axis, axis), axis), loop);
    return dot(rest, rest) > 1e-9 * scale && spanned.push(rest) > 0;
  }
}

export function strongest(springs: Spring[], atoms: number): Spring[] {
  const network = new Network(atoms);
  const largest = new Float64Array(atoms);
  const neighbours = new Int32Array(atoms);
  return springs.filter(({ bond, size, sources }) => {
    const ends = [bond.from ?? 0, bond.to ?? 0];
    for (const end of ends) largest[end] ||= Math.abs(size);
    const matters = ends.some((end) => Math.abs(size) >= WEAK * largest[end] && neighbours[end] < MAX_NEIGHBOURS);
    const isKept = network.add(bond) || matters ||
      sources.some(({ part, pair }) => part.continuum || (pair.scales && part.pairs.length === 1));
    for (const end of isKept ? ends : []) neighbours[end]++;
    return isKept;
  });
}
