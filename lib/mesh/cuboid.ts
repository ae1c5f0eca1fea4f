import { checkOptions, checkPositive } from "../checks.ts";
import { type Bond, groupShells, Mesh } from "./mesh.ts";
import { dot, type Vector3 } from "./vector.ts";

/** Options of a {@link CuboidMesh}. */
export interface CuboidMeshOptions {
  /** Sites along x. */
  nx: number;
  /** Sites along y. Default 1. */
  ny?: number;
  /** Sites along z. Default 1. */
  nz?: number;
  /** Spacing along x, in units of `unitLength`. Default 1. */
  dx?: number;
  /** Spacing along y. Default `dx`. */
  dy?: number;
  /** Spacing along z. Default `dx`. */
  dz?: number;
  /** In m. Default 1e-9. */
  unitLength?: number;
  /** One flag an axis. Default: open edges. */
  periodic?: readonly boolean[];
}

/**
 * A rectangular grid of atoms or cells. Site (i, j, k) is at ((i + ½) dx, (j + ½) dy, (k + ½) dz).
 *
 * Shells go by index distance along the axes that have neighbours: 1, 2, 3 in a chain; (1,0), (1,1), (2,0) in one
 * layer; (1,0,0), (1,1,0), (1,1,1) in 3D.
 */
export class CuboidMesh extends Mesh {
  /** Spacing along x. */
  readonly dx: number;
  /** Spacing along y. */
  readonly dy: number;
  /** Spacing along z. */
  readonly dz: number;

  /** Describes the grid, and allocates nothing. */
  constructor(options: CuboidMeshOptions) {
    const action = "create a mesh";
    checkOptions(action, options, ["nx", "ny", "nz", "dx", "dy", "dz", "unitLength", "periodic"]);
    const { nx, ny = 1, nz = 1, dx = 1, dy = dx, dz = dx, unitLength = 1e-9, periodic = [false, false, false] } =
      options;
    super([nx, ny, nz], unitLength, periodic);
    this.dx = checkPositive(action, "dx", dx);
    this.dy = checkPositive(action, "dy", dy);
    this.dz = checkPositive(action, "dz", dz);
    Object.freeze(this);
  }

  /** The middle of the box. */
  get centre(): Vector3 {
    return [this.nx * this.dx / 2, this.ny * this.dy / 2, this.nz * this.dz / 2];
  }

  /** @internal */
  place(i: number, j: number, k: number): Vector3 {
    return [(i + 0.5) * this.dx, (j + 0.5) * this.dy, (k + 0.5) * this.dz];
  }

  /** @internal */
  indicesAt([x, y, z]: Vector3): Vector3 {
    return [x / this.dx - 0.5, y / this.dy - 0.5, z / this.dz - 0.5];
  }

  /** @internal */
  shells(count: number): Bond[][] {
    const axes = [this.nx, this.ny, this.nz].map((n, axis) => n > 1 || this.periodic[axis]);
    return groupShells(count, axes, (step) => dot(step, step)).map((shell) => shell.map((step) => this.bond(step)));
  }

  /** @internal */
  bond([i, j, k]: Vector3): Bond {
    return { steps: [i, i, j, k], vector: [i * this.dx, j * this.dy, k * this.dz] };
  }
}
