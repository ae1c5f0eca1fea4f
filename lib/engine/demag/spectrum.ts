// The Fourier transform of the tensor. Each component is even or odd along each axis, so one octant of the grid gives
// one octant of a real spectrum.

import type { Vector3 } from "../../mesh/vector.ts";
import { borrowing } from "../contract.ts";
import type { Engine } from "../engine.ts";
import { TRIPLE } from "../kernels/abi.ts";
import type { Workspace } from "../workspace.ts";
import { writePlan } from "./plan.ts";

/** Six values at each point of an octant, x fastest. */
export class Octant {
  readonly counts: Vector3;
  readonly values: Float64Array;

  constructor(readonly lengths: Vector3, fill: (sum: Float64Array, i: number, j: number, k: number) => void) {
    const [width, depth, height] = this.counts = lengths.map((length) => Math.floor(length / 2) + 1) as Vector3;
    const values = this.values = new Float64Array(6 * width * depth * height), sum = new Float64Array(6);
    for (let k = 0, at = 0; k < height; k++) {
      for (let j = 0; j < depth; j++) {
        for (let i = 0; i < width; i++) {
          fill(sum, i, j, k);
          for (let component = 0; component < 6; component++) values[at++] = sum[component], sum[component] = 0;
        }
      }
    }
  }

  /** Transforms all axes. `odd` holds, for each component, the two axes along which it is odd, or none. */
  transform(engine: Engine, odd: number[][]): void {
    let stride = 6;
    this.lengths.forEach((length, axis) => {
      const signs = odd.map((axes) => axes.includes(axis) ? -1 : 1);
      if (length > 1) borrowing(engine, (workspace) => this.#transformAxis(workspace, axis, stride, signs));
      stride *= this.counts[axis];
    });
    // An odd axis leaves a factor i, and they come in pairs.
    for (let at = 0; at < this.values.length; at++) if (odd[at % 6].length > 0) this.values[at] = -this.values[at];
  }

  #transformAxis(workspace: Workspace, axis: number, stride: number, signs: number[]): void {
    const { values } = this, length = this.lengths[axis], count = this.counts[axis], { engine } = workspace;
    const plan = writePlan(workspace, length, false),
      [line, spare] = [0, 1].map(() => workspace.bytes(length * TRIPLE));
    const { f64 } = engine.heap;
    for (let block = 0; block < values.length; block += stride * count) {
      for (let first = block; first < block + stride; first += 6) {
        for (let point = 0; point < length; point++) {
          const mirrored = point >= count, from = first + stride * (mirrored ? length - point : point);
          for (let component = 0, to = line / 8 + 12 * point; component < 6; component++) {
            const real = to + 2 * component - (component & 1);
            f64[real] = (mirrored ? signs[component] : 1) * values[from + component], f64[real + 2] = 0;
          }
        }
        const result = (engine.kernels.stages(plan, line, spare, length, TRIPLE) >>> 0) / 8;
        for (let point = 0; point < count; point++) {
          for (let component = 0, from = result + 12 * point; component < 6; component++) {
            values[first + stride * point + component] =
              f64[from + 2 * component - (component & 1) + 1 - signs[component]];
          }
        }
      }
    }
  }
}
