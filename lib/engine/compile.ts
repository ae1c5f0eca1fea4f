// From the parts of a Hamiltonian to the passes that compute its field.

import { mapScalars } from "../mesh/fields.ts";
import { keyOf } from "../mesh/mesh.ts";
import { blend, scaled, type Vector3 } from "../mesh/vector.ts";
import { bondStrengths, forEachBond, strengthOf } from "./bond_values.ts";
import type { Engine } from "./engine.ts";
import { BULK, follows, granularPass, INTERFACIAL } from "./granular_pass.ts";
import * as abi from "./kernels/abi.ts";
import { isIsotropic, linkPasses } from "./link_passes.ts";
import { type BondsPart, ofKind, type Pair, type Part } from "./parts.ts";
import { fitsIn, type Pass } from "./program.ts";
import type { SiteValue, Workspace } from "./workspace.ts";

/** The bonds that are the same everywhere, in T for the largest moment, with those of one offset added up. */
function uniformPairs({ mesh, momentScale }: Engine, parts: BondsPart[]): Map<string, Pair> {
  const merged = new Map<string, Pair>();
  for (const { pairs, strength } of parts) {
    if (typeof strength !== "number" || strength === 0) continue;
    for (const { bond, J, D, matrix } of pairs.filter(({ bond, scales }) => !scales && fitsIn(mesh, bond))) {
      const scale = strength / momentScale;
      const sum = merged.get(keyOf(bond)) ?? { bond, J: 0, D: [0, 0, 0] };
      merged.set(keyOf(bond), {
        bond,
        J: sum.J + scale * J,
        D: blend(1, sum.D, scale, D),
        matrix: matrix?.map((entry, at) => scale * entry + (sum.matrix?.[at] ?? 0)) ?? sum.matrix,
      });
    }
  }
  return merged;
}

/** Moves the bonds along the axes from `pairs` into the one pass that does them together. */
function takeAxes({ mesh }: Engine, pairs: Map<string, Pair>, easyZ: number): Pass {
  const keys = ["1,1,0,0", mesh.ny > 1 ? "0,0,1,0" : "", "0,0,0,1"];
  const matching = (pattern: Vector3[]) =>
    keys.map((key, axis) => pairs.has(key) && follows(pairs.get(key)!, pattern[axis]));
  const count = (pattern: Vector3[]) => matching(pattern).filter(Boolean).length;
  const pattern = count(BULK) > count(INTERFACIAL) ? BULK : INTERFACIAL;
  const [J, D] = [[0, 0, 0], [0, 0, 0]], matches = matching(pattern);
  keys.forEach((key, axis) => {
    if (!matches[axis]) return;
    const pair = pairs.get(key)!;
    J[axis] = pair.J;
    D[axis] = pair.D.reduce((sum, d, component) => sum + d * pattern[axis][component], 0);
    pairs.delete(key);
  });
  const flags = (pattern === BULK ? abi.AXES_BULK : 0) | (matches[2] ? abi.AXES_LAYERED : 0);
  const used = matches.some(Boolean) || easyZ !== 0;
  return { kind: used ? abi.PASS_AXES : abi.PASS_FILL, flags, numbers: [0, 0, 0, ...J, ...D, easyZ] };
}

function pairPass({ bond, J, D }: Pair, flags = 0, values: SiteValue[] = []): Pass {
  const twisted = D.some((part) => part !== 0) ? abi.PAIR_TWISTED : 0;
  return { kind: abi.PASS_PAIR, bond, flags: flags | twisted, values, numbers: [J, ...D] };
}

/** Up to this many pairs with a D, a pass for each is faster than a matrix for each neighbour. */
const MAX_TWISTED_PAIRS = 3;
/** Beyond the pairs of eight shells, lists of neighbours are faster for all. */
const MAX_PLAIN_PAIRS = 64;

function uniformPasses(workspace: Workspace, pairs: Pair[]): Pass[] {
  const twisted = pairs.filter((pair) => !isIsotropic(pair));
  const isLinked = (pair: Pair) =>
    pairs.length > MAX_PLAIN_PAIRS || pair.bond.from !== undefined || pair.matrix ||
    (twisted.length > MAX_TWISTED_PAIRS && !isIsotropic(pair));
  return [
    ...pairs.filter((pair) => !isLinked(pair)).map((pair) => pairPass(pair)),
    ...linkPasses(workspace, pairs.filter(isLinked)),
  ];
}

/** Up to this many offsets, a part keeps the strength of each bond, which saves taking means at every step. */
const MAX_STORED_OFFSETS = 3;

function varyingPasses(workspace: Workspace, part: BondsPart): Pass[] {
  const { mesh, body, momentScale } = workspace.engine;
  const varying = part.pairs.filter(({ bond, scales }) =>
    (scales || typeof part.strength !== "number") && fitsIn(mesh, bond)
  );
  let bySite: SiteValue[] | undefined;
  return varying.map((pair) => {
    const inTesla = { bond: pair.bond, J: pair.J / momentScale, D: scaled(pair.D, 1 / momentScale) };
    if (pair.scales || varying.length <= MAX_STORED_OFFSETS) {
      return pairPass(inTesla, abi.PAIR_BY_BOND, [workspace.scalar(bondStrengths(body, part, pair))]);
    }
    bySite ??= [workspace.scalar(part.strength)];
    return pairPass(inTesla, abi.PAIR_BY_SITE | (part.continuum ? abi.PAIR_HARMONIC : 0), bySite);
  });
}

/**
 * The passes of all parts that involve a site and its neighbours. The first pass's first three numbers are left for a
 * uniform applied field. The continuum's exchange lacks its part along m, which exerts no torque: see `selfCoupling`.
 */
export function localPasses(workspace: Workspace, all: readonly Part[], extra: Pass[]): Pass[] {
  const granular = granularPass(workspace, all);
  const parts = granular?.rest ?? all;
  const { engine } = workspace, inTesla = (factor: number) => (K: number) => factor * K / engine.momentScale;
  const pairs = uniformPairs(engine, ofKind(parts, "bonds")), onSite: Pass[] = [];
  let easyZ = 0;
  for (const { K, axis } of ofKind(parts, "uniaxial")) {
    const strength = mapScalars(K, inTesla(2));
    if (!granular && typeof strength === "number" && Array.isArray(axis) && axis[0] === 0 && axis[1] === 0) {
      easyZ += strength;
    } else {onSite.push({
        kind: abi.PASS_UNIAXIAL,
        values: [workspace.scalar(strength), ...workspace.components(axis)],
      });}
  }
  for (const { K } of ofKind(parts, "cubic")) {
    onSite.push({ kind: abi.PASS_CUBIC, values: [workspace.scalar(mapScalars(K, inTesla(-4)))] });
  }
  for (const { K, axis } of ofKind(parts, "quartic")) {
    onSite.push({
      kind: abi.PASS_QUARTIC,
      values: [workspace.scalar(mapScalars(K, inTesla(4))), ...workspace.components(axis)],
    });
  }
  for (const { constants, axes } of ofKind(parts, "crystal")) {
    const values = constants.map((K) => workspace.scalar(mapScalars(K, inTesla(1))));
    onSite.push({ kind: abi.PASS_CRYSTAL, values: [...values, ...axes.flatMap((axis) => workspace.components(axis))] });
  }
  for (const { bond, B, scales = 1 } of ofKind(parts, "biquadratic").flatMap(({ pairs }) => pairs)) {
    if (!fitsIn(engine.mesh, bond)) continue;
    onSite.push({ kind: abi.PASS_BIQUADRATIC, bond, values: [workspace.scalar(scales)], numbers: [inTesla(2)(B)] });
  }
  for (const { bonds: [bond, ...others], K } of ofKind(parts, "fourSpin").flatMap(({ corners }) => corners)) {
    if (![bond, ...others].every((bond) => fitsIn(engine.mesh, bond))) continue;
    onSite.push({ kind: abi.PASS_FOUR_SPIN, bond, others, numbers: [inTesla(1)(K)] });
  }
  const first = granular?.pass ?? takeAxes(engine, pairs, easyZ);
  return [
    first,
    ...uniformPasses(workspace, [...pairs.values()]),
    ...ofKind(parts, "bonds").flatMap((part) => varyingPasses(workspace, part)),
    ...onSite,
    ...extra,
    ...engine.equalMoments ? [] : [{ kind: abi.PASS_PER_MOMENT }],
  ];
}

/** Whether the kernel of kernels/film.ts does all that these passes do. */
export function isPlainFilm({ mesh, body }: Engine, passes: Pass[]): boolean {
  const [{ kind, flags, numbers }] = passes, [, , , jx, jy, , dx, dy] = numbers!;
  return passes.length === 1 && kind === abi.PASS_AXES && !(flags! & abi.AXES_LAYERED) && mesh.ny > 1 &&
    mesh.atoms === 1 &&
    mesh.nz === 1 &&
    body.pinned === 0 && Math.abs(jx) > 1e-30 && jx === jy && dx === dy;
}

/** For each site, the sum in J of its bonds of the continuum kind. Their field is this times -m / μ, besides the rest. */
export function selfCoupling({ mesh, body }: Engine, parts: readonly Part[]): Float64Array | undefined {
  const continuum = ofKind(parts, "bonds").filter((part) => part.continuum);
  if (continuum.length === 0) return undefined;
  const sums = new Float64Array(mesh.size);
  for (const part of continuum) {
    for (const pair of part.pairs) {
      forEachBond(body, pair.bond, (site, other) => {
        const coupling = pair.J * strengthOf(part, pair, site, other);
        sums[site] += coupling;
        sums[other] += coupling;
      });
    }
  }
  return sums;
}

/** The sum of many values, without the rounding that builds up when they are alike (Neumaier). */
export function total(values: Float64Array): number {
  let sum = 0, lost = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index], next = sum + value;
    lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
    sum = next;
  }
  return sum + lost;
}

/** The energy, in J, by which anisotropies that count from their axis differ from -Σ K (m·u)ⁿ. */
export function anisotropyOffset(engine: Engine, parts: readonly Part[]): number {
  return [...ofKind(parts, "uniaxial"), ...ofKind(parts, "quartic")].filter(({ fromAxis }) => fromAxis)
    .reduce((sum, { K }) => sum + (typeof K === "number" ? K * engine.occupiedSites : total(K)), 0);
}
