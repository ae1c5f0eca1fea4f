// What the highest image of a relaxed band really is, and what to do if it is no first-order saddle.

import { modeFinder } from "../analysis/softness.ts";
import { blurOf } from "../analysis/stability.ts";
import { borrowing, type Engine, type Hamiltonian, type Vector, type Workspace } from "../engine/contract.ts";
import type { Pausable } from "../pacing.ts";

export interface Top {
  /** The modes that lead downhill, steepest first. */
  unstable: Vector[];
  /** Whether the mode after those costs nothing. */
  hasZeroMode: boolean;
}

/** Each mode must be this exact, or the next one takes on some of its curvature. */
const TOLERANCE = 1e-4;
/** The most that a spin turns in leaving a ridge, in radians. */
const PUSH = 0.5;

/** Finds up to `most` unstable modes. `force`, in T, is what the band has left on the image. */
export function* examine(
  hamiltonian: Hamiltonian,
  workspace: Workspace,
  spins: Vector,
  force: number,
  most: number,
): Pausable<Top> {
  // An image that does not climb keeps a torque along the path, which shifts zero modes by as much.
  const hessian = hamiltonian.hessian(workspace, spins);
  const { maxTorque } = hessian;
  let blur = blurOf(hamiltonian, Math.min(maxTorque, force)) + 2 * maxTorque;
  const finder = modeFinder(workspace, hessian, { tolerance: TOLERANCE, blur }, most);
  while (finder.modes.length < Math.min(most, 2 * hamiltonian.engine.freeSites) && hamiltonian.engine.room > 1) {
    const count = finder.modes.length;
    const { value, residual } = yield* finder.next(({ value }) => value < -blur);
    if (value >= -blur) {
      return {
        unstable: finder.modes.slice(0, count),
        hasZeroMode: value <= blur + residual && maxTorque <= 10 * force + blurOf(hamiltonian, 0),
      };
    }
    blur += residual * residual / -value;
  }
  return { unstable: finder.modes, hasZeroMode: false };
}

/** The states, pushed along that mix of the top's two steepest modes which lies across the path. */
export function offRidge(
  engine: Engine,
  states: Float64Array[],
  top: number,
  [first, second]: Vector[],
): Float64Array[] {
  return borrowing(engine, (workspace) => {
    const [image, other, across] = workspace.vectors(3);
    engine.write(image, states[top + 1]);
    engine.write(other, states[top - 1]);
    engine.combine(other, { vectors: [image, other], weights: [1, -1] });
    const [alongFirst, alongSecond] = engine.dots(other, [first, second], []);
    const angle = Math.atan2(alongSecond, alongFirst);
    engine.combine(across, { vectors: [first, second], weights: [-Math.sin(angle), Math.cos(angle)] });
    const size = PUSH / engine.maxLength;
    const last = states.length - 1;
    return states.map((state, index) => {
      if (index === 0 || index === last) return state;
      const nearness = index <= top ? index / top : (last - index) / (last - top);
      engine.write(image, state);
      engine.combineTangent(other, { vectors: [across], weights: [1] }, image);
      engine.rotate(image, other, size * Math.sin(nearness * Math.PI / 2));
      return engine.read(image);
    });
  });
}
