// The simple energy that the multigrid inverts in place of the Hessian: springs along a few bonds, and a gap at each site.

import { mu0 } from "../../constants.ts";
import { largestSize, type Scalars, valueAt, type Vectors } from "../../mesh/fields.ts";
import type { Bond } from "../../mesh/mesh.ts";
import { blend, dot, scaled, type Vector3 } from "../../mesh/vector.ts";
import { alignment } from "../alignment.ts";
import type { Softness } from "../contract.ts";
import type { Engine, Vector } from "../engine.ts";
import { ofKind, type Part } from "../parts.ts";
import { busiestAtom } from "../stiffness.ts";
import { extremeOf, type Spring, springsOf, strongest } from "./springs.ts";

/** A share of the gap, in T for the largest moment: `sizes` at each site, times one factor for turns about x, y and z. */
export interface Gap {
  sizes: Scalars;
  axes: Vector3;
}

/** Only so many of the strongest bonds of an atom are looked at. */
const SAMPLED_BONDS = 100;

/** The stray field stiffens every wave but the longest, by about this part of μ0 Ms. */
const STRAY_SHARE = 0.1;
/** A texture is softer than the uniform state whose gap is known. */
const TEXTURE = 0.7;
/** A spiral is held at its pitch by about this part of D² / J. */
const SPIRAL_SHARE = 0.5;

/** From the energy's curvature q along each axis: a turn about x swings the spins between y and z. */
function gapsOf([x, y, z]: Vector3): Vector3 {
  const [least, middle, most] = [x, y, z].sort((a, b) => a - b);
  // A turn about the easy axis moves only the spins of a wall.
  const inWalls = Math.sqrt((middle - least) * (most - least));
  return [[x, y, z], [y, z, x], [z, x, y]].map(([own, a, b]) =>
    own === least ? Math.max(inWalls, Math.abs(a - b) * Number(middle === least)) : Math.abs(a - b)
  ) as Vector3;
}

const squares = (axis: Vectors): Vector3 =>
  Array.isArray(axis) ? axis.map((part) => part * part) as Vector3 : [0, 0, 0];

export class StiffnessModel {
  readonly springs: Spring[];
  readonly gaps: Gap[];
  readonly softness: Softness;
  readonly #all: Spring[];

  constructor(readonly engine: Engine, parts: readonly Part[]) {
    this.#all = springsOf(engine, parts);
    this.springs = strongest(this.#all, engine.mesh.atoms);
    const exchange = 4 * busiestAtom(engine.mesh, this.springs, ({ size }) => Math.abs(size));
    this.gaps = this.#gapsOf(parts, exchange);
    const gap = this.gaps.reduce((sum, { sizes, axes }) => sum + leastOf(engine, sizes) * Math.min(...axes), 0);
    this.softness = { gap, exchange };
  }

  /** By how much the bonds that were left out stiffen the state: the mean of their effects on long and short waves. */
  lumping(spins: Vector): number {
    if (this.#all.length === this.springs.length) return 1;
    const { atoms } = this.engine.mesh;
    const sums = (springs: Spring[]) => {
      const held = springs.map(({ bond, size }) => size * alignment(this.engine, spins, bond));
      return {
        short: held.reduce((sum, part) => sum + part, 0),
        long: held.reduce((sum, part, at) => sum + part * dot(springs[at].bond.vector, springs[at].bond.vector), 0),
      };
    };
    const all = sums(this.#all.slice(0, Math.max(this.springs.length, SAMPLED_BONDS * atoms)));
    const kept = sums(this.springs);
    if (kept.short / atoms < this.softness.exchange / 12) return 1;
    return Math.sqrt(Math.max(0.1, all.short / kept.short) * Math.max(0.1, all.long / kept.long));
  }

  /** What a coupling keeps when each cell moves whole, which makes a long wave stiffer than it is. */
  get shareOfCells(): number {
    const { mesh } = this.engine;
    const stiffness = (vectorOf: (bond: Bond) => Vector3) =>
      this.springs.reduce((sum, { bond, size }) => sum + Math.abs(size) * dot(vectorOf(bond), vectorOf(bond)), 0);
    const ofCells = stiffness(({ steps: [i, , j, k] }) => mesh.bond([i, j, k], 0, 0).vector);
    return Math.max(0.05, Math.min(1, stiffness(({ vector }) => vector) / ofCells || 1));
  }

  #gapsOf(parts: readonly Part[], exchange: number): Gap[] {
    const { mesh, momentScale, equalMoments, body: { moments } } = this.engine;
    const weights = equalMoments ? 1 : (moments as Float64Array).map((moment) => moment / momentScale);
    const alike = (sizes: Scalars, factor: number): Gap => ({ sizes, axes: [factor, factor, factor] });
    const gaps: Gap[] = [];
    // Uniform terms are added up first, since they may cancel, as a film's shape and its perpendicular anisotropy do.
    let curvature: Vector3 = [0, 0, 0];
    for (const { K, axis } of ofKind(parts, "uniaxial")) {
      const along = scaled(squares(axis), -2 / momentScale);
      if (largestSize(squares(axis)) < 0.9) gaps.push(alike(K, 2 * TEXTURE / momentScale));
      else if (typeof K === "number" && equalMoments) curvature = blend(1, curvature, K, along);
      else gaps.push({ sizes: K, axes: scaled(gapsOf(scaled(along, Math.sign(extremeOf(K)))), TEXTURE) });
    }
    for (const { K } of ofKind(parts, "cubic")) gaps.push(alike(K, 3 * TEXTURE / momentScale));
    for (const { K } of ofKind(parts, "quartic")) gaps.push(alike(K, 2 * TEXTURE / momentScale));
    for (const { constants } of ofKind(parts, "crystal")) {
      gaps.push(...[3, 1.5, 0.3, 0.3].map((factor, at) => alike(constants[at], factor * TEXTURE / momentScale)));
    }
    let field: Vector3 = [0, 0, 0];
    for (const { B } of ofKind(parts, "applied").filter(({ envelope }) => !envelope)) {
      if (Array.isArray(B)) field = blend(1, field, 1, B);
      else gaps.push(alike(lengthsOf(B, weights), TEXTURE));
    }
    const lengths = [mesh.nx * mesh.dx, mesh.ny * mesh.dy, mesh.nz * mesh.dz];
    const saturation = ofKind(parts, "dipolar").length * mu0 * momentScale / mesh.siteVolume;
    // A box's demagnetising factors are nearly in the ratio of its inverse edges.
    const inverses = lengths.map((length, axis) => mesh.periodic[axis] ? 1e-9 / length : 1 / length) as Vector3;
    curvature = blend(1, curvature, saturation / (inverses[0] + inverses[1] + inverses[2]), inverses);
    const twist = ofKind(parts, "bonds").reduce(
      (sum, { strength, pairs }) => sum + largestSize(strength) * busiestAtom(mesh, pairs, ({ D }) => Math.hypot(...D)),
      0,
    ) / momentScale;
    const spiral = SPIRAL_SHARE * twist * twist / (twist + exchange / 4 || 1);
    const longestWave =
      Math.min(...this.springs.map(({ size, bond }) => Math.abs(size) * dot(bond.vector, bond.vector)), Infinity) /
      Math.max(...lengths) ** 2;
    const matrices = ofKind(parts, "bonds").flatMap(({ pairs }) => pairs).filter(({ matrix }) => matrix);
    const twoIon = busiestAtom(mesh, matrices, ({ matrix }) => spreadOf(matrix!)) / momentScale;
    const floor = Math.max(
      spiral,
      TEXTURE * twoIon,
      STRAY_SHARE * saturation,
      longestWave < Infinity ? longestWave : 0,
    );
    const uniform = gapsOf(curvature).map((gap) => Math.max(floor, TEXTURE * (gap + Math.hypot(...field))));
    return [...gaps, { sizes: weights, axes: uniform as Vector3 }];
  }
}

/** How far a matrix's diagonal is from isotropic. */
function spreadOf(matrix: number[]): number {
  return Math.max(matrix[0], matrix[4], matrix[8]) - Math.min(matrix[0], matrix[4], matrix[8]);
}

function lengthsOf(B: Float64Array, weights: Scalars): Float64Array {
  return new Float64Array(B.length / 3).map((_, site) =>
    valueAt(weights, site) * Math.hypot(B[3 * site], B[3 * site + 1], B[3 * site + 2])
  );
}

/** The least size for a site's own moment. */
function leastOf({ body: { moments }, momentScale }: Engine, sizes: Scalars): number {
  if (typeof sizes === "number") return Math.abs(sizes);
  let least = Infinity;
  for (let site = 0; site < sizes.length; site++) {
    const moment = valueAt(moments, site);
    if (moment > 0) least = Math.min(least, Math.abs(sizes[site]) * momentScale / moment);
  }
  return least;
}
