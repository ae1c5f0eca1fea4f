import { stiffnessRatio } from "../analysis/softness.ts";
import type { Hamiltonian, Preconditioner, Turn, Vector, Workspace } from "../engine/contract.ts";
import type { Bundle } from "./quasi_newton.ts";

/** On a stiffer sample than this ratio, a band is faster without. */
const SOFT = 400;
/** The curvature that is assumed along the path, in gaps, and the spring constant as a part of that. */
const GAPS_ALONG_PATH = 2;
const SPRING = 0.3;
/** The levels and the turn take no more than this many vectors. */
const OWN_VECTORS = 4;

/** The multigrid across a band's path, and a fixed curvature along it. */
export class BandPreconditioner {
  /** In T. */
  readonly spring: number;
  /** Where the gradients go, while the search keeps their preconditioned forms. */
  readonly gradients: Bundle;
  readonly #alongPath: number;
  readonly #multigrid: Preconditioner;
  readonly #turn: Turn;

  static repays(hamiltonian: Hamiltonian, images: number): boolean {
    const { engine, softness } = hamiltonian;
    return softness.gap > 0 && stiffnessRatio(hamiltonian) > SOFT && engine.room > images + OWN_VECTORS;
  }

  constructor(readonly hamiltonian: Hamiltonian, workspace: Workspace, images: Bundle) {
    this.#alongPath = GAPS_ALONG_PATH * hamiltonian.softness.gap;
    this.spring = SPRING * this.#alongPath;
    this.gradients = workspace.vectors(images.length);
    this.#multigrid = hamiltonian.preconditioner(workspace, images[0]);
    this.#turn = this.#multigrid.turn(workspace);
  }

  /** into ← the preconditioned gradient, whose part along the tangent of that length is `along`. Returns their product. */
  apply(gradient: Vector, image: Vector, tangent: Vector, length: number, along: number, into: Vector): number {
    const { engine } = this.hamiltonian;
    const { gain } = this.#multigrid.correct(gradient, along / length, tangent, image, this.#turn);
    this.#multigrid.expand(into, this.#turn, image);
    const strayed = engine.dots(into, [tangent], [])[0] / length;
    engine.combine(into, { vectors: [into, tangent], weights: [1, (along / this.#alongPath - strayed) / length] });
    return gain + along * along / this.#alongPath;
  }
}
