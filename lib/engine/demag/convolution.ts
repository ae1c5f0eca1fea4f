import { mu0 } from "../../constants.ts";
import { LatticeMesh } from "../../mesh/lattice.ts";
import type { Engine, Vector } from "../engine.ts";
import * as abi from "../kernels/abi.ts";
import type { DipolarPart } from "../parts.ts";
import { Workspace } from "../workspace.ts";
import { Grid } from "./grid.ts";
import { twiddleTable, writePlan } from "./plan.ts";
import { Octant } from "./spectrum.ts";
import { writeSublatticeTensor } from "./sublattices.ts";

const ODD_AXES = [[], [], [], [0, 1], [0, 2], [1, 2]];
const ODD_IN_PLANE = ODD_AXES.map(() => [0, 1]);
const EVEN = ODD_AXES.map(() => []);

/** The stray field of one sample, by FFT. */
export class Convolution {
  /** The field of the last state, in T. */
  readonly field: Vector;
  readonly #workspace: Workspace;
  readonly #plan: number;

  constructor(readonly engine: Engine, part: DipolarPart) {
    const workspace = this.#workspace = new Workspace(engine), { layout, mesh, heap } = engine;
    try {
      const grid = new Grid(mesh, part.uncentred), [lengthX, lengthY, lengthZ] = grid.lengths, half = lengthX / 2;
      const slabs = Math.floor(half / 2) + 1;
      // Odd sizes keep the buffers off each other's cache sets.
      const lineBytes = (Math.max(half + 1, lengthY, lengthZ) + 3) * abi.TRIPLE;
      const isCrystal = mesh instanceof LatticeMesh;
      const layers = isCrystal
        ? mesh.atoms * (mesh.nz * (lengthY + 1) + 2 * lengthZ)
        : mesh.nz > 1
        ? mesh.nz * (lengthY + 1)
        : 0;
      const scratchBytes = 2 * lineBytes + layers * abi.TRIPLE + 128;
      // It gives T, and undoes the factors of the transforms.
      const scale = mu0 * engine.momentScale / (4 * Math.PI * mesh.unitLength ** 3) / (2 * lengthX * lengthY * lengthZ);
      this.field = workspace.vector();
      this.#plan = workspace.bytes(abi.CONV_BYTES);
      const words = [
        [abi.CONV_X, writePlan(workspace, half, false)],
        [abi.CONV_Y, writePlan(workspace, lengthY, grid.padded[1])],
        [abi.CONV_Z, writePlan(workspace, lengthZ, grid.padded[2])],
        [abi.CONV_UNTANGLE, twiddleTable(workspace, lengthX, slabs)],
        [abi.CONV_SPECTRUM, workspace.bytes(slabs * (layout.rows + layout.rows % 2) * abi.TRIPLE)],
        [abi.CONV_MIRRORED, Number(!grid.skewed)],
        [abi.CONV_STAGGERED, Number(grid.staggered)],
        [abi.CONV_FIELD, this.field],
        [abi.CONV_SCRATCH, workspace.bytes(engine.threads * scratchBytes)],
        [abi.CONV_SCRATCH_BYTES, scratchBytes],
        [abi.CONV_LINE_BYTES, lineBytes],
        [abi.CONV_SUBLATTICES, Number(isCrystal)],
        [
          abi.CONV_TENSOR,
          isCrystal
            ? writeSublatticeTensor(workspace, grid, part, slabs, scale)
            : this.#writeTensor(grid, part, slabs, scale),
        ],
      ];
      for (const [offset, value] of words) heap.setWord(this.#plan + offset, value);
    } catch (error) {
      workspace.release();
      throw error;
    }
  }

  /** Updates `field` for the state of the sweep that is under way. */
  run(): void {
    this.engine.heap.setWord(abi.CONVOLUTION, this.#plan);
    this.engine.run(abi.JOB_ROWS_FORWARD, 3);
    this.engine.run(abi.JOB_COLUMNS, 8);
    this.engine.run(abi.JOB_ROWS_BACK, 3);
  }

  release(): void {
    this.#workspace.release();
  }

  /** The spectrum as [pair of kx][ky][kz][component][lane], times `scale`. */
  #writeTensor(grid: Grid, part: DipolarPart, slabs: number, scale: number): number {
    const { engine } = this, { lengths, skewed } = grid, components = engine.mesh.nz > 1 ? 6 : 4;
    const rows = skewed ? lengths[1] : Math.floor(lengths[1] / 2) + 1, layers = Math.floor(lengths[2] / 2) + 1;
    const address = this.#workspace.bytes(slabs * rows * layers * components * 16);
    const add = grid.tensor(part);
    const addSpectrum = (octant: Octant, odd: number[][], mirrorSign: number) => {
      octant.transform(engine, odd);
      const { f64 } = engine.heap, { values, counts: [width, depth] } = octant;
      for (let kz = 0; kz < layers; kz++) {
        for (let ky = 0; ky < rows; ky++) {
          const sign = ky < depth ? 1 : mirrorSign;
          let from = 6 * width * ((ky < depth ? ky : lengths[1] - ky) + depth * kz);
          for (let kx = 0; kx < width; kx++, from += 6) {
            const to = address / 8 + 2 * components * (kz + layers * (ky + rows * (kx >> 1))) + (kx & 1);
            for (let component = 0; component < components; component++) {
              f64[to + 2 * component] += sign * values[from + component];
            }
          }
        }
      }
    };
    if (!skewed) addSpectrum(new Octant(lengths, (sum, i, j, k) => add(sum, i, j, k, scale)), ODD_AXES, 1);
    // With no mirror but T(-r) = T(r), the tensor is a part that is even along both axes plus one that is odd along both.
    for (const sign of skewed ? [1, -1] : []) {
      const octant = new Octant(lengths, (sum, i, j) => {
        add(sum, i, j, 0, scale / 2);
        add(sum, -i, j, 0, sign * scale / 2);
      });
      addSpectrum(octant, sign > 0 ? EVEN : ODD_IN_PLANE, sign);
    }
    return address;
  }
}
