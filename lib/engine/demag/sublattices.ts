// The tensor of a crystal. It has no mirror, so its spectrum is complex, with a block for each two atoms of the basis.

import { blend, type Vector3 } from "../../mesh/vector.ts";
import { borrowing } from "../contract.ts";
import type { Engine } from "../engine.ts";
import { TRIPLE } from "../kernels/abi.ts";
import type { DipolarPart } from "../parts.ts";
import type { Workspace } from "../workspace.ts";
import { centred, type Grid, nearest, singleTensor } from "./grid.ts";
import { imageTable } from "./images.ts";
import { writePlan } from "./plan.ts";

/** Six complex numbers, laid out as a point of the kernels' transforms. */
const POINT = TRIPLE / 8;

const realAt = (component: number) => 2 * component - (component & 1);

/** Sets `values` to the field at the atom `to` of each cell, from the atom `from` of cell 0. */
function tensorFiller({ mesh, lengths }: Grid, { images, uncentred }: DipolarPart) {
  const add = singleTensor(mesh, false, !images && mesh.periodic.includes(true));
  const table = imageTable(mesh, images ?? [0, 0, 0]);
  const counts = [mesh.nx, mesh.ny, mesh.nz];
  const copies = lengths.map((length, axis) =>
    Array.from({ length }, (_, index) => centred(index, length)).map((cells) =>
      Math.abs(cells) >= counts[axis] ? [] : nearest(cells, counts[axis], mesh.periodic[axis] && !!images && !uncentred)
    )
  );
  const sum = new Float64Array(6);
  return (values: Float64Array, from: number, to: number, weight: number) => {
    const source = mesh.place(0, 0, 0, from);
    const addCell = (cell: Vector3, share: number) => {
      const [x, y, z] = blend(1, mesh.place(...cell, to), -1, source);
      for (let at = 0; at < table.length; at += 3) add(sum, x + table[at], y + table[at + 1], z + table[at + 2], share);
    };
    let point = 0;
    values.fill(0);
    for (const ks of copies[2]) {
      for (const js of copies[1]) {
        for (const is of copies[0]) {
          sum.fill(0);
          for (const k of ks) {
            for (const j of js) for (const i of is) addCell([i, j, k], weight / (is.length * js.length * ks.length));
          }
          for (let component = 0; component < 6; component++) values[point + realAt(component)] = sum[component];
          point += POINT;
        }
      }
    }
  };
}

function transform(engine: Engine, values: Float64Array, lengths: Vector3): void {
  let stride = POINT;
  for (const length of lengths) {
    borrowing(engine, (workspace) => {
      const plan = writePlan(workspace, length, false);
      const [line, spare] = [0, 1].map(() => workspace.bytes(length * TRIPLE));
      const { f64 } = engine.heap;
      for (let block = 0; length > 1 && block < values.length; block += stride * length) {
        for (let first = block; first < block + stride; first += POINT) {
          for (let point = 0; point < length; point++) {
            for (let at = 0; at < POINT; at++) f64[line / 8 + POINT * point + at] = values[first + stride * point + at];
          }
          const result = (engine.kernels.stages(plan, line, spare, length, TRIPLE) >>> 0) / 8;
          for (let point = 0; point < length; point++) {
            for (let at = 0; at < POINT; at++) values[first + stride * point + at] = f64[result + POINT * point + at];
          }
        }
      }
    });
    stride *= length;
  }
}

/** The spectrum as [pair of kx][ky][kz][to, and from up to it][component][real, imaginary][lane], times `scale`. */
export function writeSublatticeTensor(
  workspace: Workspace,
  grid: Grid,
  part: DipolarPart,
  slabs: number,
  scale: number,
): number {
  const { engine } = workspace;
  const { atoms } = engine.mesh;
  const [lengthX, lengthY, lengthZ] = grid.lengths;
  const blocks = atoms * (atoms + 1) / 2;
  const address = workspace.bytes(slabs * lengthY * lengthZ * blocks * 2 * TRIPLE);
  const values = new Float64Array(POINT * lengthX * lengthY * lengthZ);
  const fill = tensorFiller(grid, part);
  for (let to = 0, block = 0; to < atoms; to++) {
    for (let from = 0; from <= to; from++, block++) {
      fill(values, from, to, scale);
      transform(engine, values, grid.lengths);
      const { f64 } = engine.heap;
      for (let line = 0; line < lengthY * lengthZ; line++) {
        const inSlab = Math.floor(line / lengthY) + lengthZ * (line % lengthY);
        for (let kx = 0; 2 * kx <= lengthX; kx++) {
          const source = POINT * (kx + lengthX * line);
          const target = address / 8 + 2 * POINT * (block + blocks * (inSlab + lengthY * lengthZ * (kx >> 1))) +
            (kx & 1);
          for (let component = 0; component < 6; component++) {
            f64[target + 4 * component] = values[source + realAt(component)];
            f64[target + 4 * component + 2] = values[source + realAt(component) + 2];
          }
        }
      }
    }
  }
  return address;
}
