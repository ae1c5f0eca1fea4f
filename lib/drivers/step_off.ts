// The way off a saddle.

import { slidingAxes } from "../analysis/slides.ts";
import type { Engine, Vector } from "../engine/contract.ts";
import { CuboidMesh } from "../mesh/cuboid.ts";
import type { Context } from "./run.ts";

/** The most that a spin turns, in radians. */
const NUDGE = 0.3;
/** A mode is a slide if the slides explain its squared length within this. */
const UNEXPLAINED = 0.02;
/** The first hop goes along each axis that holds this much of the mode. Later ones take the largest share alone. */
const LEAST_SHARE = 0.01;
/** Hops could go round and round. */
const MAX_HOPS = 3;

/**
 * A rectangular lattice holds a texture at points half a cell apart, on tops and in hollows by turns. Descent follows
 * that curved valley slowly, so a mode that is a slide is taken in one hop. Tells whether it was.
 */
function hop(engine: Engine, mode: Vector, side: number, scratch: Vector, isFirst: boolean): boolean {
  const { mesh, spins } = engine;
  if (!(mesh instanceof CuboidMesh) || engine.freeSites < mesh.size) return false;
  const axes = slidingAxes(mesh);
  const shares = axes.map((axis) => {
    engine.slide(scratch, spins, axis);
    const { length } = engine;
    return engine.dots(mode, [scratch], [])[0] / length || 0;
  });
  if (!(Math.abs(Math.hypot(...shares) ** 2 - 1) < UNEXPLAINED)) return false;
  const least = isFirst ? LEAST_SHARE : Math.max(...shares.map(Math.abs));
  shares.forEach((share, at) => {
    if (Math.abs(share) >= least) engine.slideHalfway(spins, axes[at], side * Math.sign(share));
  });
  return true;
}

/** Moves the spins along a unit mode, to the side where the energy is lower. */
export function stepOff({ hamiltonian, workspace, status }: Context, mode: Vector, saddlesLeft: number): void {
  const { engine } = hamiltonian;
  const trial = workspace.vector();
  engine.combine(trial, { vectors: [mode], weights: [1] });
  const size = NUDGE / engine.maxLength;
  const [ahead, behind] = [size, -size].map((step) => {
    engine.copy(trial, engine.spins);
    engine.rotate(trial, mode, step);
    return hamiltonian.measure(trial).energy;
  });
  const side = ahead <= behind ? 1 : -1;
  const hasHopped = saddlesLeft < MAX_HOPS && hop(engine, mode, side, trial, saddlesLeft === 0);
  if (!hasHopped) engine.rotate(engine.spins, mode, side * size);
  status.evaluations += 2;
  status.maxDm = NUDGE;
}
