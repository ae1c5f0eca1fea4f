// The Hessian of the local terms, written out: a block for each two sites that a term joins.

import { groupBy } from "../groups.ts";
import { strengthOf } from "../engine/bond_values.ts";
import { matrixOf, transposed } from "../engine/link_passes.ts";
import type { BiquadraticPart, BondsPart, CrystalPart, FourSpinPart, Part } from "../engine/parts.ts";
import { factorAt } from "../envelopes.ts";
import { valueAt, vectorOf } from "../mesh/fields.ts";
import type { Bond } from "../mesh/mesh.ts";
import { cross, dot, perpendicular, scaled, type Vector3, vectorAt } from "../mesh/vector.ts";
import type { Sample } from "../sample.ts";

/** ∂²E / ∂m ∂m′ in J, row by row, for the site `other` that lies `apart` further on. The block is only lent. */
type Visit = (other: number, apart: Vector3, block: number[]) => void;

/** Visits the blocks of one site, and returns m·∂E/∂m there. */
type Row = (site: number, visit: Visit) => number;

const HERE: Vector3 = [0, 0, 0];

/** factor (a b + diagonal) */
function outer(factor: number, a: number[], b: number[], diagonal = 0): number[] {
  const block = [];
  for (let at = 0; at < 9; at++) block.push(factor * (a[Math.floor(at / 3)] * b[at % 3] + (at % 4 ? 0 : diagonal)));
  return block;
}

export function sandwich(a: ArrayLike<number>, block: ArrayLike<number>, b: ArrayLike<number>): number {
  return a[0] * (block[0] * b[0] + block[1] * b[1] + block[2] * b[2]) +
    a[1] * (block[3] * b[0] + block[4] * b[1] + block[5] * b[2]) +
    a[2] * (block[6] * b[0] + block[7] * b[1] + block[8] * b[2]);
}

/** Two directions in which a spin can move. With the spin, they are right-handed. */
export function tangentsOf(m: Vector3): [Vector3, Vector3] {
  const first = perpendicular(m);
  return [first, cross(m, first)];
}

export class SecondDerivatives {
  readonly #rows: Row[];

  constructor(readonly sample: Sample, readonly spins: Float64Array) {
    this.#rows = sample.actingParts.map((part) => this.#rowOf(part));
  }

  /** The blocks of a site's row. With the last, their tangent parts are those of the Hessian on the spheres. */
  row(site: number, visit: Visit): void {
    const along = this.#rows.reduce((sum, row) => sum + row(site, visit), 0);
    visit(site, HERE, outer(-along, HERE, HERE, 1));
  }

  #rowOf(part: Part): Row {
    const { spins, sample } = this;
    switch (part.kind) {
      case "bonds":
        return this.#bonds(part);
      case "biquadratic":
        return this.#biquadratic(part);
      case "fourSpin":
        return this.#fourSpin(part);
      case "uniaxial":
      case "quartic":
        return (site, visit) => {
          const power = part.kind === "uniaxial" ? 2 : 4;
          const axis = vectorOf(part.axis, site);
          const along = dot(vectorAt(spins, site), axis);
          const factor = -power * valueAt(part.K, site) * along ** (power - 2);
          visit(site, HERE, outer((power - 1) * factor, axis, axis));
          return factor * along * along;
        };
      case "cubic":
        return this.#crystal({ kind: "crystal", constants: [part.K, 0, 0, 0], axes: [[1, 0, 0], [0, 1, 0]] });
      case "crystal":
        return this.#crystal(part);
      case "applied": {
        const factor = factorAt(part.envelope, sample.time);
        return (site) =>
          -factor * valueAt(sample.medium.moments, site) * dot(vectorAt(spins, site), vectorOf(part.B, site));
      }
      case "dipolar":
        return () => 0;
    }
  }

  /** -1 if it is missing or empty. */
  #neighbour(site: number, bond: Bond, sign: number): number {
    const { mesh, moments } = this.sample.medium;
    const other = mesh.neighbour(site, bond, sign);
    return other >= 0 && valueAt(moments, other) > 0 ? other : -1;
  }

  /** A row that sums over the pairs at a site, each seen from that site's end. */
  #overPairs<Pair extends { bond: Bond }>(
    pairs: Pair[],
    each: (pair: Pair, site: number, other: number, apart: Vector3, sign: number, visit: Visit) => number,
  ): Row {
    const { atoms } = this.sample.medium.mesh;
    const ends = pairs.flatMap((pair) =>
      [1, -1].map((sign) => ({ pair, sign, apart: scaled(pair.bond.vector, sign) }))
    );
    const byAtom = groupBy(ends, ({ pair: { bond }, sign }) => (sign > 0 ? bond.from : bond.to) ?? -1);
    return (site, visit) => {
      let along = 0;
      for (const atom of [-1, site % atoms]) {
        for (const { pair, sign, apart } of byAtom.get(atom) ?? []) {
          const other = this.#neighbour(site, pair.bond, sign);
          if (other >= 0) along += each(pair, site, other, apart, sign, visit);
        }
      }
      return along;
    };
  }

  #bonds(part: BondsPart): Row {
    const pairs = part.pairs.map((pair) => ({ ...pair, forth: matrixOf(pair), back: transposed(matrixOf(pair)) }));
    const block = Array<number>(9).fill(0);
    return this.#overPairs(pairs, (pair, site, other, apart, sign, visit) => {
      const strength = sign > 0 ? strengthOf(part, pair, site, other) : strengthOf(part, pair, other, site);
      const matrix = sign > 0 ? pair.forth : pair.back;
      for (let at = 0; at < 9; at++) block[at] = -strength * matrix[at];
      visit(other, apart, block);
      return sandwich(vectorAt(this.spins, site), block, vectorAt(this.spins, other));
    });
  }

  #biquadratic({ pairs }: BiquadraticPart): Row {
    return this.#overPairs(pairs, ({ B, scales }, site, other, apart, sign, visit) => {
      const factor = -2 * B * (scales?.[sign > 0 ? site : other] ?? 1);
      const [own, theirs] = [vectorAt(this.spins, site), vectorAt(this.spins, other)];
      visit(site, HERE, outer(factor, theirs, theirs));
      visit(other, apart, outer(factor, theirs, own, dot(own, theirs)));
      return factor * dot(own, theirs) ** 2;
    });
  }

  #fourSpin({ corners }: FourSpinPart): Row {
    return (site, visit) => {
      let along = 0;
      for (const { bonds, K } of corners) {
        const others = bonds.map((bond) => this.#neighbour(site, bond, 1));
        if (others.includes(-1)) continue;
        const [second, third, fourth] = others.map((other) => vectorAt(this.spins, other));
        visit(others[0], bonds[0].vector, outer(-K, HERE, HERE, dot(third, fourth)));
        visit(others[1], bonds[1].vector, outer(-K, second, fourth));
        visit(others[2], bonds[2].vector, outer(-K, second, third));
        along -= K * dot(vectorAt(this.spins, site), second) * dot(third, fourth);
      }
      return along;
    };
  }

  /** The energy is a polynomial of A, B and C, the squared parts of m along the axes. */
  #crystal({ constants, axes }: CrystalPart): Row {
    return (site, visit) => {
      const [Kc, K1, K2, K3] = constants.map((K) => valueAt(K, site));
      const frame = axes.map((axis) => vectorOf(axis, site));
      frame.push(cross(frame[0], frame[1]));
      const parts = frame.map((axis) => dot(axis, vectorAt(this.spins, site)));
      let along = 0;
      for (const [p, q, r] of [[0, 1, 2], [1, 2, 0], [2, 0, 1]]) {
        const [A, B, C] = [parts[p] ** 2, parts[q] ** 2, parts[r] ** 2];
        const bend = 2 * (Kc + K3 * (B * B + C * C));
        const rise = K1 * (B + C) + K2 * B * C + A * bend;
        const twist = 4 * parts[p] * parts[q] * (K1 + K2 * C + 4 * K3 * A * B);
        visit(site, HERE, outer(2 * rise + 4 * A * bend, frame[p], frame[p]));
        visit(site, HERE, outer(twist, frame[p], frame[q]));
        visit(site, HERE, outer(twist, frame[q], frame[p]));
        along += 2 * A * rise;
      }
      return along;
    };
  }
}
