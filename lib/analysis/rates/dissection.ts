// An order of elimination that keeps a factorisation sparse: nested dissection (George, SIAM J. Numer. Anal. 10, 345,
// 1973). A part of the sample is halved, and the sites that join the halves come after both.

import { AXES, dot, type Vector3 } from "../../mesh/vector.ts";
import type { SparseHessian } from "./sparse_hessian.ts";

/** A dense step of the factorisation. */
export interface Front {
  /** The nodes that it eliminates. */
  pivots: number[];
  /** The later nodes that those are joined to by then. */
  boundary: number[];
  /** How many of the latest fronts hand their boundaries on to it. */
  children: number;
}

const LEAF_NODES = 12;
/** Where bonds join only the cells along the axes, a slanted cut parts more sites for its own count. */
const SLANTS: Vector3[] = [[1, 1, 0], [1, -1, 0], [1, 1, 1], [1, 1, -1], [1, -1, 1], [1, -1, -1]];

/** For each normal of a cut, where the nodes lie along it. */
function coordinatesOf({ rows, sites, sample: { medium: { mesh } } }: SparseHessian): Int32Array[] {
  const { atoms, nx, ny, nz } = mesh;
  const cells = sites.map((site): Vector3 => {
    const cell = Math.floor(site / atoms);
    return [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / nx / ny)];
  });
  const dimensions = [nx, ny, nz].filter((count) => count > 1).length;
  const isSimple = atoms === 1 && rows.every(({ nodes }) => nodes.length <= 2 * dimensions + 1);
  const normals = isSimple ? [...AXES, ...SLANTS.filter(([, , z]) => z === 0 || nz > 1)] : AXES;
  return normals.map((normal) => new Int32Array(cells.map((cell) => dot(normal, cell))));
}

/** The fronts, each after its children. */
export function dissect(hessian: SparseHessian): Front[] {
  const { rows, sites } = hessian;
  const coordinates = coordinatesOf(hessian);
  const marks = new Int32Array(sites.length);
  const isEliminated = new Uint8Array(sites.length);
  const fronts: Front[] = [];
  let mark = 0;

  function touchesMarked(nodes: Int32Array): boolean {
    for (let at = 0; at < nodes.length; at++) if (marks[nodes[at]] === mark) return true;
    return false;
  }

  /** The two halves along the longest direction, less the nodes of the first that touch the second, and then those. */
  function halve(nodes: number[]): number[][] {
    const [{ places, mean }] = coordinates.map((places) => {
      let sum = 0;
      let squares = 0;
      for (const node of nodes) {
        const place = places[node] - places[nodes[0]];
        sum += place;
        squares += place * place;
      }
      return { places, mean: places[nodes[0]] + sum / nodes.length, spread: squares - sum * sum / nodes.length };
    }).sort((a, b) => b.spread - a.spread);
    const parts: number[][] = [[], nodes.filter((node) => places[node] > mean), []];
    mark++;
    for (const node of parts[1]) marks[node] = mark;
    for (const node of nodes) {
      if (marks[node] !== mark) parts[touchesMarked(rows[node].nodes) ? 2 : 0].push(node);
    }
    return parts;
  }

  function eliminate(nodes: number[]): Front {
    const [first, second, between] = nodes.length > LEAF_NODES ? halve(nodes) : [[], [], []];
    const children = second.length > 0 ? [first, second].filter((half) => half.length > 0).map(eliminate) : [];
    const pivots = second.length > 0 ? between : nodes;
    for (const node of pivots) isEliminated[node] = 1;
    const boundary: number[] = [];
    mark++;
    for (const joined of [...children.map((child) => child.boundary), ...pivots.map((node) => rows[node].nodes)]) {
      for (const node of joined) {
        if (!isEliminated[node] && marks[node] !== mark) boundary.push(node);
        marks[node] = mark;
      }
    }
    fronts.push({ pivots, boundary, children: children.length });
    return fronts.at(-1)!;
  }

  eliminate([...sites.keys()]);
  return fronts;
}
