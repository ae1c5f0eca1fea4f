// The slope of a state, and its values between the cells, to the eighth order. In an antiferromagnet they are those of
// the Néel vector.

import { AXES, scaled } from "../mesh/vector.ts";
import { alignment } from "./alignment.ts";
import { borrowing } from "./contract.ts";
import type { Engine, Vector } from "./engine.ts";
import * as abi from "./kernels/abi.ts";
import { rowSteps } from "./layout.ts";

type Tap = [cells: number, weight: number];

export const SLOPE = [4 / 5, -1 / 5, 4 / 105, -1 / 280]
  .flatMap((size, at): Tap[] => [[at + 1, size], [-at - 1, -size]]);

/** Half a cell ahead for a `side` of 1, or behind for -1. */
export function halfway(side: number): Tap[] {
  return [1225, -245, 49, -5].flatMap((size, at): Tap[] => [[side * (at + 1), size / 2048], [-side * at, size / 2048]]);
}

/** target ← a weighted sum of `spins` along a lattice vector. Beyond an open edge they count as 0. */
export function applyStencil(engine: Engine, target: Vector, spins: Vector, axis: number, taps: Tap[]): void {
  const { mesh, heap } = engine;
  const bondOver = (cells: number) => mesh.bond(scaled(AXES[axis], cells), 0, 0);
  const sign = alignment(engine, spins, bondOver(1)) < 0 ? -1 : 1;
  borrowing(engine, (workspace) => {
    const list = workspace.bytes(taps.length * abi.NEIGHBOUR_BYTES);
    taps.forEach(([cells, weight], at) => {
      const entry = list + at * abi.NEIGHBOUR_BYTES;
      heap.i32.set(rowSteps(mesh, bondOver(cells)), (entry + abi.NEIGHBOUR_STEPS) / 4);
      heap.setNumber(entry + abi.NEIGHBOUR_NUMBERS, sign ** cells * weight);
    });
    heap.setWord(abi.STATE, spins);
    heap.setWord(abi.OUTPUT, target);
    heap.setWord(abi.OTHER, list);
    heap.setWord(abi.COUNT, taps.length);
    engine.run(abi.JOB_STENCIL);
  });
}
