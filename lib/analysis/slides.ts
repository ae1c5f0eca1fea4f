// In a periodic sample a texture slides at next to no cost, which a preconditioner of springs and gaps cannot know.
// Each slide w adds w w / (w·H w) to it.

import type { Hessian, Preconditioner, Turn, Vector, Workspace } from "../engine/contract.ts";
import type { Mesh } from "../mesh/mesh.ts";

/** A slide counts if its curvature is under this part of the gap. */
const SOFT = 0.1;
/** No texture is resolved by fewer cells, and a uniform state has no slide of this length. */
const FEW_CELLS = 8;
const LEAST_LENGTH = 0.01;

/** The axes along which a texture may slide. */
export function slidingAxes({ nx, ny, nz, periodic }: Mesh): number[] {
  return [0, 1, 2].filter((axis) => periodic[axis] && [nx, ny, nz][axis] >= FEW_CELLS);
}

export class Slides {
  readonly turns: Turn[] = [];
  readonly #curvatures: number[] = [];

  constructor(readonly workspace: Workspace, readonly preconditioner: Preconditioner) {}

  /** Takes the soft slides of H + shift. Returns false at one that leads downhill, which is left in `scratch`. */
  find(hessian: Hessian, shift: number, scratch: Vector, product: Turn): boolean {
    const { preconditioner } = this;
    const { spins, hamiltonian: { engine, softness } } = hessian;
    for (const axis of slidingAxes(engine.mesh)) {
      engine.slide(scratch, spins, axis);
      const { length } = engine;
      if (length < LEAST_LENGTH) continue;
      const turn = preconditioner.turn(this.workspace);
      preconditioner.asTurn(turn, scratch, spins);
      const curvature = preconditioner.bend(hessian, shift, turn, scratch, product);
      if (!(curvature > 0)) return false;
      if (curvature > SOFT * softness.gap * length ** 2) continue;
      this.turns.push(turn);
      this.#curvatures.push(curvature);
    }
    return true;
  }

  /** Adds their share to P r, given the products of r with `turns`. Returns what r·P r gains. */
  addTo(solution: Turn, products: number[]): number {
    if (this.turns.length === 0) return 0;
    const shares = this.#curvatures.map((curvature, index) => products[index] / curvature);
    this.preconditioner.combine(solution, { vectors: [solution, ...this.turns], weights: [1, ...shares] });
    return shares.reduce((sum, share, index) => sum + share * products[index], 0);
  }
}
