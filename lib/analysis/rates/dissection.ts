// An order of elimination that keeps a factorisation sparse: nested dissection (George, SIAM J. Numer. Anal. 10, 345,
// 1973). A part of the sample is halved, and the sites that join the halves come after both.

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

/** The fronts, each after its children. */
export function dissect({ rows, sites, sample: { medium: { mesh } } }: SparseHessian): Front[] {
  const { atoms, nx, ny } = mesh;
  const cells = sites.map((site) => Math.floor(site / atoms));
  const coordinates = [
    cells.map((cell) => cell % nx),
    cells.map((cell) => Math.floor(cell / nx) % ny),
    cells.map((cell) => Math.floor(cell / nx / ny)),
  ];
  const marks = new Int32Array(sites.length);
  const isEliminated = new Uint8Array(sites.length);
  const fronts: Front[] = [];
  let mark = 0;

  function touchesMarked(nodes: Int32Array): boolean {
    for (let at = 0; at < nodes.length; at++) if (marks[nodes[at]] === mark) return true;
    return false;
  }

  /** The two halves along the longest axis, less the nodes of the first that touch the second, and then those. */
  function halve(nodes: number[]): number[][] {
    const [{ places, least, most }] = coordinates.map((places) => {
      let least = Infinity, most = -Infinity;
      for (const node of nodes) least = Math.min(least, places[node]), most = Math.max(most, places[node]);
      return { places, least, most };
    }).sort((a, b) => b.most - b.least - a.most + a.least);
    const parts: number[][] = [[], nodes.filter((node) => 2 * places[node] > least + most), []];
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
