// How a state changes from cell to cell, by central differences.

import type { Vector3 } from "../mesh/vector.ts";
import { borrowing } from "./contract.ts";
import type { Engine, Vector } from "./engine.ts";
import * as abi from "./kernels/abi.ts";
import { rowSteps } from "./layout.ts";

/** The weights of the neighbours 1 to 4 cells away, for an error of the eighth order. */
const STENCIL = [4 / 5, -1 / 5, 4 / 105, -1 / 280];
/** So many sites are enough to tell the kind of order. */
const SAMPLED = 251;

/** Whether spins one cell apart are mostly opposed. */
function alternates({ mesh, layout, heap: { f64 } }: Engine, spins: number, cell: Vector3): boolean {
  const { steps, vector } = mesh.bond(cell, 0, 0);
  let alignment = 0;
  for (let site = 0; site < mesh.size; site += Math.ceil(mesh.size / SAMPLED)) {
    const other = mesh.neighbour(site, { steps, vector }, 1);
    for (let at = spins; other >= 0 && at < spins + 3 * layout.plane; at += layout.plane) {
      alignment += f64[at + layout.placeOf(site)] * f64[at + layout.placeOf(other)];
    }
  }
  return alignment < 0;
}

/** target ← the derivative of `spins` along a lattice vector. Beyond an open edge the spins count as 0. */
export function writeSlope(engine: Engine, target: Vector, spins: Vector, axis: number): void {
  const { mesh, heap } = engine;
  const along = (cells: number) => [0, 1, 2].map((other) => other === axis ? cells : 0) as Vector3;
  const sign = alternates(engine, spins >>> 3, along(1)) ? -1 : 1;
  const distances = STENCIL.flatMap((_, at) => [at + 1, -at - 1]);
  borrowing(engine, (workspace) => {
    const list = workspace.bytes(distances.length * abi.NEIGHBOUR_BYTES);
    distances.forEach((cells, at) => {
      const entry = list + at * abi.NEIGHBOUR_BYTES;
      heap.i32.set(rowSteps(mesh, mesh.bond(along(cells), 0, 0)), (entry + abi.NEIGHBOUR_STEPS) / 4);
      heap.setNumber(entry + abi.NEIGHBOUR_NUMBERS, Math.sign(cells) * sign ** cells * STENCIL[at >> 1]);
    });
    heap.setWord(abi.STATE, spins);
    heap.setWord(abi.OUTPUT, target);
    heap.setWord(abi.OTHER, list);
    heap.setWord(abi.COUNT, distances.length);
    engine.run(abi.JOB_STENCIL);
  });
}
