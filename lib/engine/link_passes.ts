// Bonds as lists of neighbours, one list for each atom of the basis. No list grows with the sample.

import type { Bond } from "../mesh/mesh.ts";
import * as abi from "./kernels/abi.ts";
import { rowSteps } from "./layout.ts";
import type { Pair } from "./parts.ts";
import type { Pass } from "./program.ts";
import type { Workspace } from "./workspace.ts";

interface Neighbour {
  steps: Bond["steps"];
  numbers: number[];
}

/** A, row by row, of a pair's energy -m·A m′. */
export function matrixOf({ J, D: [x, y, z], matrix }: Pair): number[] {
  return [J, z, -y, -z, J, x, y, -x, J].map((entry, at) => entry + (matrix?.[at] ?? 0));
}

export function transposed(matrix: number[]): number[] {
  return matrix.map((_, at) => matrix[3 * (at % 3) + Math.floor(at / 3)]);
}

function linkPass(workspace: Workspace, kind: number, pairs: Pair[]): Pass {
  const { heap, mesh } = workspace.engine;
  const hasMatrices = kind === abi.PASS_MATRIX_LINKS;
  const size = hasMatrices ? abi.MATRIX_NEIGHBOUR_BYTES : abi.NEIGHBOUR_BYTES;
  const lists = Array.from({ length: mesh.atoms }, (): Neighbour[] => []);
  for (const pair of pairs) {
    const steps = rowSteps(mesh, pair.bond);
    const numbers = hasMatrices ? matrixOf(pair) : [pair.J];
    const odd = steps[2] & 1;
    lists[pair.bond.from ?? 0].push({ steps, numbers });
    lists[pair.bond.to ?? 0].push({
      steps: [-steps[odd], -steps[1 - odd], -steps[2], -steps[3]],
      numbers: hasMatrices ? transposed(numbers) : numbers,
    });
  }
  const table = workspace.bytes(4 * (mesh.atoms + 1));
  let address = workspace.bytes(2 * pairs.length * size);
  lists.forEach((list, atom) => {
    heap.setWord(table + 4 * atom, address);
    for (const { steps, numbers } of list.sort((a, b) => a.steps[3] - b.steps[3] || a.steps[2] - b.steps[2])) {
      heap.i32.set(steps, (address + abi.NEIGHBOUR_STEPS) / 4);
      heap.f64.set(numbers, (address + abi.NEIGHBOUR_NUMBERS) / 8);
      address += size;
    }
  });
  heap.setWord(table + 4 * mesh.atoms, address);
  return { kind, values: [[table, 0]] };
}

export const isIsotropic = ({ D, matrix }: Pair): boolean => !matrix && D.every((part) => part === 0);

/** The passes of some pairs, whose constants are in T. */
export function linkPasses(workspace: Workspace, pairs: Pair[]): Pass[] {
  return [abi.PASS_LINKS, abi.PASS_MATRIX_LINKS].flatMap((kind) => {
    const group = pairs.filter((pair) => isIsotropic(pair) === (kind === abi.PASS_LINKS));
    return group.length > 0 ? [linkPass(workspace, kind, group)] : [];
  });
}
