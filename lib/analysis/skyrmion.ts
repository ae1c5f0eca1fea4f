import { checkOptions, refuse } from "../checks.ts";
import { HexagonalMesh } from "../mesh/hexagonal.ts";
import { type Mesh, modulo } from "../mesh/mesh.ts";
import { checkPoint } from "../mesh/shapes.ts";
import { cross } from "../mesh/vector.ts";
import { sampleOf, type Simulation } from "../simulation.ts";
import { snapshotOf } from "../snapshot.ts";
import { checkLayer, orderOf, staggering, sublatticeOf } from "./layers.ts";

/** Where a skyrmion is and how large, in the mesh's units. */
export interface SkyrmionLocation {
  /** The centre of its core. */
  x: number;
  /** The centre of its core. */
  y: number;
  /** That of a circle with the area within the contour mz = 0. */
  radius: number;
}

type Indices = [number, number];

/** The sites that are reversed and joined to `seed`, with indices that run on across periodic seams. */
function reversedPatch(
  mesh: Mesh,
  depth: (i: number, j: number) => number,
  seed: Indices,
  seen: Uint8Array,
): Indices[] {
  const patch = [seed];
  seen[mesh.index(...seed, 0)] = 1;
  for (const [i, j] of patch) {
    for (let step = 0; step < 9; step++) {
      const toI = i + step % 3 - 1, toJ = j + Math.floor(step / 3) - 1;
      if (!(depth(toI, toJ) > 0) || seen[mesh.index(toI, toJ, 0)]) continue;
      seen[mesh.index(toI, toJ, 0)] = 1;
      patch.push([toI, toJ]);
    }
  }
  return patch;
}

/** The area, and its first moments, of the part of a triangle where the linear blend of its corners' depths is positive. */
function addClipped(sums: number[], corners: number[][]): void {
  const outline = corners.flatMap(([x, y, depth], at) => {
    const [nextX, nextY, nextDepth] = corners[(at + 1) % 3], part = depth / (depth - nextDepth);
    const crossing = depth > 0 !== nextDepth > 0 ? [[x + part * (nextX - x), y + part * (nextY - y)]] : [];
    return depth > 0 ? [[x, y], ...crossing] : crossing;
  });
  outline.forEach(([x, y], at) => {
    const [nextX, nextY] = outline[(at + 1) % outline.length], area = (x * nextY - nextX * y) / 2;
    sums[0] += area, sums[1] += area * (x + nextX) / 3, sums[2] += area * (y + nextY) / 3;
  });
}

/** Moves a position by whole periods of the mesh until it is nearest to `near`. */
function nearestCopy(mesh: Mesh, [x, y]: Indices, near: ArrayLike<number>): Indices {
  const [a, b] = [mesh.period(0), mesh.period(1)];
  const area = a[0] * b[1] - a[1] * b[0];
  const along = mesh.periodic[0] ? Math.round(((x - near[0]) * b[1] - (y - near[1]) * b[0]) / area) : 0;
  const across = mesh.periodic[1] ? Math.round((a[0] * (y - near[1]) - a[1] * (x - near[0])) / area) : 0;
  return [x - across * b[0] - along * a[0], y - across * b[1] - along * a[1]];
}

/**
 * Finds the largest patch of one layer in which mz, or the Néel vector's z, is against that of the majority. The layer
 * is 0 by default, or the fullest if that is empty. The outline is interpolated between sites, also across periodic seams. Gives undefined if no spin is reversed.
 */
export function locateSkyrmion(
  sim: Simulation,
  options: { layer?: number; atom?: number } = {},
): SkyrmionLocation | undefined {
  const action = "locate a skyrmion";
  sampleOf(sim, action);
  checkOptions(action, options, ["layer", "atom"]);
  const snapshot = sublatticeOf(action, snapshotOf(action, sim), options.atom);
  const { mesh, spins } = snapshot;
  if (cross(mesh.period(0), mesh.period(1))[2] === 0) {
    refuse(action, "the mesh's layers stand upright, so it has no x and y");
  }
  const layer = checkLayer(action, snapshot, options.layer);
  const signAt = staggering(snapshot, orderOf(snapshot, layer).alternates);
  const mz = (i: number, j: number) => signAt(i, j) * (spins[3 * mesh.index(i, j, layer) + 2] || 0);
  const sites = mesh.nx * mesh.ny;
  const seen = new Uint8Array(sites);
  let background = 0;
  let core: Indices[] = [];
  for (let site = 0; site < sites; site++) background += mz(site % mesh.nx, Math.floor(site / mesh.nx));
  const depth = (i: number, j: number) => (background < 0 ? 1 : -1) * mz(i, j);
  for (let site = 0; site < sites; site++) {
    if (seen[site] || !(depth(site % mesh.nx, Math.floor(site / mesh.nx)) > 0)) continue;
    const patch = reversedPatch(mesh, depth, [site % mesh.nx, Math.floor(site / mesh.nx)], seen);
    if (patch.length > core.length) core = patch;
  }
  if (core.length === 0) return undefined;

  // Each cell between four sites that touches the core is cut into triangles.
  const cells = new Map(core.flatMap(([i, j]) =>
    [0, 1, 2, 3].map((n): [string, Indices] => {
      const cell: Indices = [i - n % 2, j - (n >> 1)];
      return [cell.join(), cell];
    })
  ));
  const sums = [0, 0, 0];
  for (const [i, j] of cells.values()) {
    const corners = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]].map((
      [i, j],
    ) => [...mesh.place(i, j, 0).slice(0, 2), depth(i, j)]);
    for (const triangle of trianglesOf(mesh, corners, j)) addClipped(sums, triangle);
  }
  const [x, y] = nearestCopy(mesh, [sums[1] / sums[0], sums[2] / sums[0]], mesh.centre);
  return { x, y, radius: Math.sqrt(Math.abs(sums[0]) / Math.PI) };
}

/** The lattice's own two triangles, or for a rectangle four about its middle, which favour no diagonal. */
function trianglesOf(mesh: Mesh, [a, b, c, d]: number[][], row: number): number[][][] {
  if (mesh instanceof HexagonalMesh) {
    return mesh.alignment === "square" && modulo(row, 2) === 0 ? [[a, b, c], [a, c, d]] : [[a, b, d], [b, c, d]];
  }
  const middle = a.map((_, at) => (a[at] + b[at] + c[at] + d[at]) / 4);
  return [[a, b, middle], [b, c, middle], [c, d, middle], [d, a, middle]];
}

/**
 * An `observe` for a run, which adds the columns `skyrmionX`, `skyrmionY` and `skyrmionRadius` in the mesh's units. The
 * position runs on across periodic seams, starting from the copy nearest to `near` (default the mesh's centre). Once
 * the skyrmion is gone, the radius is 0 and the position stays.
 */
export function trackSkyrmion(
  options: { layer?: number; atom?: number; near?: ArrayLike<number> } = {},
): (sim: Simulation) => { skyrmionX: number; skyrmionY: number; skyrmionRadius: number } {
  checkOptions("track a skyrmion", options, ["layer", "atom", "near"]);
  let last = options.near && checkPoint("track a skyrmion", "near", options.near, 2);
  return (sim) => {
    const found = locateSkyrmion(sim, { layer: options.layer, atom: options.atom });
    last ??= sim.mesh.centre;
    if (found) last = nearestCopy(sim.mesh, [found.x, found.y], last);
    return { skyrmionX: last[0], skyrmionY: last[1], skyrmionRadius: found?.radius ?? 0 };
  };
}
