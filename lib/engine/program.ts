import type { Bond, Mesh } from "../mesh/mesh.ts";
import * as abi from "./kernels/abi.ts";
import { rowSteps } from "./layout.ts";
import type { SiteValue, Workspace } from "./workspace.ts";

/** One pass of a kernel over a chunk of sites. */
export interface Pass {
  kind: number;
  bond?: Bond;
  /** The further bonds of a pass over four sites. */
  others?: Bond[];
  flags?: number;
  values?: SiteValue[];
  numbers?: number[];
}

/** Passes written where the kernels can read them. */
export class Program {
  readonly address: number;

  constructor(readonly workspace: Workspace, readonly passes: Pass[]) {
    const { heap, mesh } = workspace.engine;
    this.address = workspace.bytes((passes.length + 1) * abi.PASS_BYTES);
    passes.forEach((pass, index) => {
      const start = this.address + index * abi.PASS_BYTES;
      heap.setWord(start, pass.kind);
      heap.setWord(start + abi.PASS_FLAGS, pass.flags ?? 0);
      heap.i32.set([pass.bond?.from ?? -1, pass.bond?.to ?? -1], (start + abi.PASS_ATOMS) / 4);
      if (pass.bond) heap.i32.set(rowSteps(mesh, pass.bond), (start + abi.PASS_BOND) / 4);
      heap.i32.set(pass.others?.flatMap((bond) => rowSteps(mesh, bond)) ?? [], (start + abi.PASS_OTHER_BONDS) / 4);
      heap.i32.set(pass.values?.flat() ?? [], (start + abi.PASS_VALUES) / 4);
      heap.f64.set(pass.numbers ?? [], (start + abi.PASS_NUMBERS) / 8);
    });
  }

  setNumber(pass: number, index: number, value: number): void {
    this.workspace.engine.heap.setNumber(this.address + pass * abi.PASS_BYTES + abi.PASS_NUMBERS + 8 * index, value);
  }
}

/** Whether any site of the mesh has a neighbour along a bond. */
export function fitsIn(mesh: Mesh, { steps }: Bond): boolean {
  const lengths = [Math.min(Math.abs(steps[0]), Math.abs(steps[1])), Math.abs(steps[2]), Math.abs(steps[3])];
  return [mesh.nx, mesh.ny, mesh.nz].every((count, axis) => mesh.periodic[axis] || lengths[axis] < count);
}
