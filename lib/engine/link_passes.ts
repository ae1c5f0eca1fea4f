// Bonds as lists of neighbours, one list for each atom of the basis. No list grows with the sample.

import { groupBy } from "../groups.ts";
import type { Bond, Mesh } from "../mesh/mesh.ts";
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

/** For each atom of the basis, row by row. */
function neighboursOf(mesh: Mesh, pairs: Pair[], hasMatrices: boolean): Neighbour[][] {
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
  return lists.map((list) => list.sort((a, b) => a.steps[3] - b.steps[3] || a.steps[2] - b.steps[2]));
}

function listPasses(workspace: Workspace, kind: number, lists: Neighbour[][]): Pass[] {
  const { heap } = workspace.engine;
  const size = kind === abi.PASS_MATRIX_LINKS ? abi.MATRIX_NEIGHBOUR_BYTES : abi.NEIGHBOUR_BYTES;
  const count = lists.reduce((sum, list) => sum + list.length, 0);
  if (count === 0) return [];
  const table = workspace.bytes(4 * (lists.length + 1));
  let address = workspace.bytes(count * size);
  lists.forEach((list, atom) => {
    heap.setWord(table + 4 * atom, address);
    for (const { steps, numbers } of list) {
      heap.i32.set(steps, (address + abi.NEIGHBOUR_STEPS) / 4);
      heap.f64.set(numbers, (address + abi.NEIGHBOUR_NUMBERS) / 8);
      address += size;
    }
  });
  heap.setWord(table + 4 * lists.length, address);
  return [{ kind, values: [[table, 0]] }];
}

/** The neighbours of one row, from left to right, with a factor for each step between the outer two. */
interface Row {
  neighbours: Neighbour[];
  factors: number[];
}

function rowsOf(list: Neighbour[]): Row[] {
  return [...groupBy(list, ({ steps }) => `${steps[2]} ${steps[3]}`).values()].map((neighbours) => {
    const left = neighbours.sort((a, b) => a.steps[0] - b.steps[0])[0].steps[0];
    const factors = Array(neighbours.at(-1)!.steps[0] - left + 1).fill(0);
    for (const { steps, numbers } of neighbours) factors[steps[0] - left] += numbers[0];
    return { neighbours, factors };
  });
}

/** Costs in the time that a listed neighbour takes: that of a factor of a summed line, and of the pass itself. */
const FACTOR_COST = 0.7;
const PASS_COST = 3;
/** Each row looks at every pass, so a large basis keeps its lists. */
const MAX_ATOMS_WITH_PASSES = 24;

function repaysSumming(rows: Row[]): boolean {
  const [{ factors, neighbours }] = rows;
  if (factors.length > abi.MAX_TAPS || rows.length > abi.MAX_FUSED_NEIGHBOURS) return false;
  return rows.length + FACTOR_COST * factors.length + PASS_COST < rows.length * neighbours.length;
}

function likeRowsPass(workspace: Workspace, atom: number, rows: Row[]): Pass {
  const { heap } = workspace.engine;
  const [{ factors }] = rows;
  const steps = workspace.bytes(16 * rows.length);
  const numbers = workspace.bytes(8 * factors.length);
  heap.i32.set(rows.flatMap(({ neighbours }) => neighbours[0].steps), steps / 4);
  heap.f64.set(factors, numbers / 8);
  return {
    kind: abi.PASS_LIKE_ROWS,
    bond: { steps: [0, 0, 0, 0], vector: [0, 0, 0], from: atom, to: atom },
    values: [[steps, steps + 16 * rows.length], [numbers, numbers + 8 * factors.length]],
  };
}

/** By symmetry several rows have the same factors, and their sum needs those only once. */
function isotropicPasses(workspace: Workspace, lists: Neighbour[][]): Pass[] {
  if (lists.length > MAX_ATOMS_WITH_PASSES) return listPasses(workspace, abi.PASS_LINKS, lists);
  const summed: Pass[] = [];
  const left = lists.map((list, atom) =>
    [...groupBy(rowsOf(list), ({ factors }) => factors.join()).values()].flatMap((rows) => {
      if (!repaysSumming(rows)) return rows.flatMap(({ neighbours }) => neighbours);
      summed.push(likeRowsPass(workspace, atom, rows));
      return [];
    })
  );
  return [...summed, ...listPasses(workspace, abi.PASS_LINKS, left)];
}

export const isIsotropic = ({ D, matrix }: Pair): boolean => !matrix && D.every((part) => part === 0);

/** The passes of some pairs, whose constants are in T. */
export function linkPasses(workspace: Workspace, pairs: Pair[]): Pass[] {
  const { mesh } = workspace.engine;
  const others = pairs.filter((pair) => !isIsotropic(pair));
  return [
    ...isotropicPasses(workspace, neighboursOf(mesh, pairs.filter(isIsotropic), false)),
    ...listPasses(workspace, abi.PASS_MATRIX_LINKS, neighboursOf(mesh, others, true)),
  ];
}
