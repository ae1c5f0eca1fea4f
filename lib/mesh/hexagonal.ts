import { checkChoice, checkOptions, checkPositive, refuse } from "../checks.ts";
import { type Bond, groupShells, Mesh } from "./mesh.ts";
import type { Vector3 } from "./vector.ts";

/** Options of a {@link HexagonalMesh}. */
export interface HexagonalMeshOptions {
  /** Sites in a row. */
  nx: number;
  /** Rows. */
  ny: number;
  /** The distance between neighbours, in units of `unitLength`. Default 1. */
  a?: number;
  /** Rows form a parallelogram (`diagonal`, the default) or a rectangle (`square`). */
  alignment?: "diagonal" | "square";
  /** In m. Default 1e-9. */
  unitLength?: number;
  /** Flags for x and y. A third, if given, must be false. Default: open edges. */
  periodic?: readonly boolean[];
}

/**
 * One layer of a triangular lattice, with shells at a, √3 a, 2a and so on.
 *
 * Row j is at y = a (j √3/2 + 1/√3). With `diagonal`, x = a (i + j/2 + ½). With `square`, x = a (i + 1) in even rows
 * and a (i + ½) in odd ones.
 */
export class HexagonalMesh extends Mesh {
  /** The distance between neighbours. */
  readonly a: number;
  /** How the rows are stacked. */
  readonly alignment: "diagonal" | "square";
  /** Equal to `a`. */
  readonly dx: number;
  /** The distance between rows, √3 a / 2. */
  readonly dy: number;
  /** The thickness where one is needed, taken as `a`. */
  readonly dz: number;

  /** Describes the lattice, and allocates nothing. */
  constructor(options: HexagonalMeshOptions) {
    const action = "create a mesh";
    checkOptions(action, options, ["nx", "ny", "a", "alignment", "unitLength", "periodic"]);
    const { nx, ny, a = 1, alignment = "diagonal", unitLength = 1e-9, periodic = [false, false] } = options;
    super([nx, ny, 1], unitLength, periodic?.length === 2 ? [...periodic, false] : periodic);
    this.a = this.dx = this.dz = checkPositive(action, "a", a);
    this.dy = a * Math.sqrt(3) / 2;
    this.alignment = checkChoice(action, "alignment", alignment, ["diagonal", "square"]);
    if (this.periodic[2]) refuse(action, "periodic[2] is true, but a hexagonal mesh is one layer; make it false");
    if (alignment === "square" && this.periodic[1] && ny % 2) {
      refuse(action, `ny is ${ny}, and square rows close along y only in pairs; use an even ny`);
    }
    Object.freeze(this);
  }

  /** The middle of the box around the sites. */
  get centre(): Vector3 {
    const first = this.place(0, 0), last = this.place(this.nx - 1, this.ny - 1);
    const x = this.alignment === "square" && this.ny > 1 ? this.a * (this.nx + 0.5) / 2 : (first[0] + last[0]) / 2;
    return [x, (first[1] + last[1]) / 2, 0];
  }

  /** @internal */
  place(i: number, j: number): Vector3 {
    const shift = this.alignment === "diagonal" ? (j + 1) / 2 : j % 2 ? 0.5 : 1;
    return [this.a * (i + shift), this.a * (j * Math.sqrt(3) / 2 + 1 / Math.sqrt(3)), 0];
  }

  /** @internal */
  indicesAt([x, y]: Vector3): Vector3 {
    const j = (y - this.a / Math.sqrt(3)) / this.dy;
    return [(x - this.place(0, Math.round(j))[0]) / this.a, j, 0];
  }

  /** @internal */
  shells(count: number): Bond[][] {
    return groupShells(count, [true, true, false], ([u, v]) => u * u + u * v + v * v)
      .map((shell) => shell.map((cell) => this.bond(cell)));
  }

  /**
   * u and v count the lattice vectors (a, 0) and (a/2, √3 a/2).
   * @internal
   */
  bond([u, v, k]: Vector3): Bond {
    return {
      steps: this.alignment === "diagonal" ? [u, u, v, k] : [u + Math.ceil(v / 2), u + Math.floor(v / 2), v, k],
      vector: [this.a * (u + v / 2), this.dy * v, this.a * k],
    };
  }
}
