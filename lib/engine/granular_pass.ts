// The one pass that serves a film whose bonds along x and y are scaled one by one, as between grains.

import { mapScalars } from "../mesh/fields.ts";
import { keyOf } from "../mesh/mesh.ts";
import { dot, type Vector3 } from "../mesh/vector.ts";
import { bondStrengths } from "./bond_values.ts";
import * as abi from "./kernels/abi.ts";
import { type BondsPart, ofKind, type Pair, type Part } from "./parts.ts";
import type { Pass } from "./program.ts";
import type { Workspace } from "./workspace.ts";

// The direction of D on bonds along x, y and z.
export const INTERFACIAL: Vector3[] = [[0, 1, 0], [-1, 0, 0], [0, 0, 0]];
export const BULK: Vector3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

const IN_PLANE = ["1,1,0,0", "0,0,1,0"];

const axisOf = ({ bond }: Pair) => IN_PLANE.indexOf(keyOf(bond));

export function follows({ D, matrix }: Pair, direction: Vector3): boolean {
  return !matrix && D.every((part, axis) => part === 0 || direction[axis] !== 0);
}

/** The pass, and the parts that it leaves to others. Undefined if no such bond is scaled. */
export function granularPass(workspace: Workspace, parts: readonly Part[]): { pass: Pass; rest: Part[] } | undefined {
  const { mesh, body, momentScale } = workspace.engine;
  const bonds = ofKind(parts, "bonds").flatMap((part) =>
    part.pairs.map((pair) => ({ part, pair, axis: axisOf(pair) }))
  );
  const matching = (pattern: Vector3[]) => bonds.filter(({ pair, axis }) => axis >= 0 && follows(pair, pattern[axis]));
  const pattern = matching(BULK).length > matching(INTERFACIAL).length ? BULK : INTERFACIAL;
  const taken = matching(pattern);
  if (mesh.ny === 1 || !taken.some(({ pair }) => pair.scales)) return undefined;

  const along = (wanted: number) => taken.filter(({ axis }) => axis === wanted);
  const twistOf = (pair: Pair) => dot(pair.D, pattern[axisOf(pair)]);
  const planeOf = (axis: number, sizeOf: (pair: Pair) => number) => {
    const sums = new Float64Array(mesh.size);
    for (const { part, pair } of along(axis).filter(({ pair }) => sizeOf(pair) !== 0)) {
      const factor = sizeOf(pair) / momentScale;
      bondStrengths(body, part, pair).forEach((strength, site) => sums[site] += factor * strength);
    }
    return workspace.scalar(sums);
  };
  const isScaled = ({ strength }: BondsPart, pair: Pair) => pair.scales || typeof strength !== "number";
  const twistVaries = taken.some(({ part, pair }) => twistOf(pair) !== 0 && isScaled(part, pair));
  const uniformTwist = (axis: number) =>
    along(axis).reduce(
      (sum, { part, pair }) => sum + (isScaled(part, pair) ? 0 : twistOf(pair) * Number(part.strength)),
      0,
    ) / momentScale;
  const [anisotropy] = ofKind(parts, "uniaxial");
  const pass = {
    kind: abi.PASS_GRANULAR,
    flags: (pattern === BULK ? abi.AXES_BULK : 0) | (twistVaries ? abi.GRANULAR_D : 0),
    numbers: [0, 0, 0, uniformTwist(0), uniformTwist(1)],
    values: [
      ...[0, 1].map((axis) => planeOf(axis, ({ J }) => J)),
      workspace.scalar(mapScalars(anisotropy?.K ?? 0, (K) => 2 * K / momentScale)),
      ...workspace.components(anisotropy?.axis ?? [0, 0, 1]),
      ...twistVaries ? [0, 1].map((axis) => planeOf(axis, twistOf)) : [],
    ],
  };
  const done = new Set(taken.map(({ pair }) => pair));
  const rest = parts.filter((part) => part !== anisotropy)
    .map((part) => part.kind === "bonds" ? { ...part, pairs: part.pairs.filter((pair) => !done.has(pair)) } : part);
  return { pass, rest };
}
