// The finest level of the multigrid: the sample's own sites, laid out as the engine's vectors are.

import { valueAt } from "../../mesh/fields.ts";
import { modulo } from "../../mesh/mesh.ts";
import { strengthOf } from "../bond_values.ts";
import * as abi from "../kernels/abi.ts";
import { roundUp, rowSteps } from "../layout.ts";
import type { Workspace } from "../workspace.ts";
import { Level } from "./level.ts";
import type { Gap } from "./model.ts";
import { isotropicPart, type Spring } from "./springs.ts";

/** Relative to the unit. A site with no terms at all still needs a diagonal. */
const LEAST_GAP = 1e-12;

function setGaps(level: Level, gaps: Gap[], unit: number): void {
  const { heap: { f32, f64, i32 }, mesh: { nx }, layout, freeSites } = level.workspace.engine;
  const free = i32[abi.FREE / 4] >>> 3;
  const uniform = gaps.filter(({ sizes }) => typeof sizes === "number");
  const varying = gaps.filter((gap) => !uniform.includes(gap));
  const { pitch } = level.frame;
  const [x, y, z] = [0, 1, 2].map((axis) =>
    uniform.reduce((sum, { sizes, axes }) => sum + Math.abs(sizes as number) * axes[axis] / unit, LEAST_GAP)
  );
  for (let row = 0; row < level.rows; row++) {
    const start = level.rowStart(row);
    const first = layout.spans[2 * row] - start;
    const end = Math.min(nx, layout.spans[2 * row + 1] - start);
    const at = level.gapsOf(row, 0);
    level.spans[2 * row] = first & ~3;
    level.spans[2 * row + 1] = roundUp(end, 4);
    f32.fill(x, at + first, at + end);
    f32.fill(y, at + pitch + first, at + pitch + end);
    f32.fill(z, at + 2 * pitch + first, at + 2 * pitch + end);
    for (const { sizes, axes } of varying) {
      for (let i = first; i < end; i++) {
        const size = Math.abs(valueAt(sizes, layout.siteAt(row, i))) / unit;
        f32[at + i] += size * axes[0], f32[at + pitch + i] += size * axes[1], f32[at + 2 * pitch + i] += size * axes[2];
      }
    }
    for (let i = first; freeSites < nx * level.rows && i < end; i++) {
      if (f64[free + start + i] === 0) f32[at + i] = f32[at + pitch + i] = f32[at + 2 * pitch + i] = 0;
    }
  }
}

/** A bond to a pinned site holds the free one as a gap does. */
function setSprings(level: Level, { bond, sources }: Spring, scale: number): void {
  const { engine } = level.workspace;
  const { plane, steps, atom } = level.link(...rowSteps(engine.mesh, bond), bond.from);
  const { heap: { f32, f64, i32 }, mesh: { nx, ny, atoms, periodic, size }, layout, freeSites } = engine;
  const moments = i32[abi.MOMENT / 4] >>> 3;
  const couplingOf = (site: number, other: number) => {
    let sum = 0;
    for (let index = 0; index < sources.length; index++) {
      const { part, pair } = sources[index];
      sum += isotropicPart(pair) * strengthOf(part, pair, site, other);
    }
    return scale * Math.abs(sum);
  };
  const isUniform = sources.every(({ part, pair }) => typeof part.strength === "number" && !pair.scales);
  const uniform = isUniform ? couplingOf(0, 0) : 0;
  for (let row = atom; row < level.rows; row += atoms) {
    const otherRow = level.rowBeside(row, steps[2], steps[3]);
    const di = periodic[0] ? modulo(steps[row % ny & 1], nx) : steps[row % ny & 1];
    if (otherRow < 0 || (otherRow === row && di === 0)) continue;
    const own = level.rowStart(row);
    const other = level.rowStart(otherRow);
    const first = Math.max(0, -di);
    const end = periodic[0] ? nx : Math.max(first, Math.min(nx, nx - di));
    if (isUniform && freeSites === size) {
      f32.fill(uniform, plane + own + first, plane + own + end);
      continue;
    }
    const ownGaps = level.gapsOf(row, 0);
    const otherGaps = level.gapsOf(otherRow, 0);
    for (let i = first; i < end; i++) {
      const to = i + di < nx ? i + di : i + di - nx;
      const ownMoves = f32[ownGaps + i] > 0;
      const otherMoves = f32[otherGaps + to] > 0;
      if (ownMoves && otherMoves) {
        f32[plane + own + i] = uniform || couplingOf(layout.siteAt(row, i), layout.siteAt(otherRow, to));
      } else if (ownMoves !== otherMoves && f64[moments + own + i] * f64[moments + other + to] > 0) {
        const coupling = couplingOf(layout.siteAt(row, i), layout.siteAt(otherRow, to));
        const held = ownMoves ? ownGaps + i : otherGaps + to;
        for (let axis = 0; axis < 3; axis++) f32[held + axis * level.frame.pitch] += coupling;
      }
    }
  }
}

/** Couplings and gaps are in multiples of `unit`, in T. `lumping` scales the springs. */
export function finestLevel(
  workspace: Workspace,
  model: { springs: Spring[]; gaps: Gap[] },
  unit: number,
  lumping: number,
): Level {
  const { mesh: { nx, nz, atoms }, layout: { rowsInLayer, ghosts, pitch, origin, plane }, momentScale } =
    workspace.engine;
  const level = new Level(workspace, { atoms, counts: [nx, rowsInLayer, nz], ghosts, pitch, origin, plane }, false);
  setGaps(level, model.gaps, unit);
  for (const spring of model.springs) setSprings(level, spring, lumping / (momentScale * unit));
  return level;
}
