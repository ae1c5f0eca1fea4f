// One layer of a mesh, laid flat: which sites it holds, and where they are.

import { CuboidMesh } from "../../mesh/cuboid.ts";
import { HexagonalMesh } from "../../mesh/hexagonal.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import { blend, cross, type Vector3 } from "../../mesh/vector.ts";

export type Point = [number, number];

/** Left, bottom, right and top, in the mesh's units. */
export type Bounds = [number, number, number, number];

export type Cut = "x" | "y" | "z";

export const CUTS: readonly Cut[] = ["x", "y", "z"];

/** The cells whose index along `cut` is `layer`, with all their atoms or with one. */
export interface Section {
  cut: Cut;
  layer: number;
  atom?: number;
}

/** The lattice of a layer of a crystal. */
export interface Net {
  a: Point;
  b: Point;
  /** Those of the first cell's atoms. */
  places: Point[];
}

/** A site of it has the index atom + atoms (i + nx j). */
export interface Plan {
  nx: number;
  ny: number;
  atoms: number;
  dx: number;
  dy: number;
  /** The coordinates that run to the right and upwards. */
  axes: [number, number];
  /** For a triangular lattice. */
  alignment?: "diagonal" | "square";
  net?: Net;
}

const ACROSS: Record<Cut, [number, number]> = { x: [1, 2], y: [0, 2], z: [0, 1] };

export const layersOf = ({ nx, ny, nz }: { nx: number; ny: number; nz: number }, cut: Cut): number =>
  ({ x: nx, y: ny, z: nz })[cut];

/** The indices in the mesh of cell (i, j) of a section. */
export function cellOf({ cut, layer }: Section, i: number, j: number): Vector3 {
  return cut === "z" ? [i, j, layer] : cut === "y" ? [i, layer, j] : [layer, i, j];
}

/** A crystal's layer is seen along the coordinate that is nearest to its normal. */
export function planOf(mesh: Mesh, section: Section): Plan {
  const across = ACROSS[section.cut];
  const [nx, ny] = across.map((axis) => [mesh.nx, mesh.ny, mesh.nz][axis]);
  const [dx, dy] = across.map((axis) => [mesh.dx, mesh.dy, mesh.dz][axis]);
  const grid = { nx, ny, atoms: 1, dx, dy, axes: across };
  if (mesh instanceof CuboidMesh) return grid;
  if (mesh instanceof HexagonalMesh && section.cut === "z") return { ...grid, alignment: mesh.alignment };
  const at = (i: number, j: number, atom = 0) => mesh.place(...cellOf(section, i, j), atom);
  // Over two cells, a zigzag of rows is straight.
  const steps = [at(2, 0), at(0, 2)].map((far) => blend(0.5, far, -0.5, at(0, 0)));
  const normal = cross(steps[0], steps[1]).map((part, axis) =>
    Math.abs(part) * (CUTS[axis] === section.cut ? 1.01 : 1)
  );
  const axes = ACROSS[CUTS[normal.indexOf(Math.max(...normal))]];
  const flat = (vector: Vector3): Point => [vector[axes[0]], vector[axes[1]]];
  const places = atomsOf(mesh, section).map((atom) => flat(at(0, 0, atom)));
  return { ...grid, atoms: places.length, axes, net: { a: flat(steps[0]), b: flat(steps[1]), places } };
}

function atomsOf(mesh: Mesh, { atom }: Section): number[] {
  return atom === undefined ? Array.from({ length: mesh.atoms }, (_, each) => each) : [atom];
}

/** The vectors of a section's sites, out of those of the whole mesh. */
export function vectorsIn(mesh: Mesh, section: Section, vectorPart: (index: number) => number): Float64Array {
  const [nx, ny] = ACROSS[section.cut].map((axis) => [mesh.nx, mesh.ny, mesh.nz][axis]);
  const atoms = atomsOf(mesh, section);
  const values = new Float64Array(3 * atoms.length * nx * ny);
  let to = 0;
  for (let j = 0; j < ny; j++) {
    const first = mesh.index(...cellOf(section, 0, j));
    const stride = mesh.atoms * (section.cut === "x" ? mesh.nx : 1);
    for (let i = 0; i < nx; i++) {
      for (const atom of atoms) {
        for (let axis = 0; axis < 3; axis++) values[to++] = vectorPart(3 * (first + i * stride + atom) + axis);
      }
    }
  }
  return values;
}

export function placeOf({ dx, dy, alignment, net }: Plan, i: number, j: number, atom = 0): Point {
  if (net) {
    const { a, b, places } = net;
    return [places[atom][0] + i * a[0] + j * b[0], places[atom][1] + i * a[1] + j * b[1]];
  }
  if (!alignment) return [(i + 0.5) * dx, (j + 0.5) * dy];
  return [dx * (i + (alignment === "diagonal" ? (j + 1) / 2 : j % 2 ? 0.5 : 1)), dy * (j + 2 / 3)];
}

/** The i, j and atom of a site. */
export function indicesOf({ nx, atoms }: Plan, site: number): Vector3 {
  const cell = Math.floor(site / atoms);
  return [cell % nx, Math.floor(cell / nx), site % atoms];
}

/** The side of a square with the area that falls to each place of a net. */
export function meanSpacing({ a, b }: Net, places: number): number {
  return Math.sqrt(Math.abs(a[0] * b[1] - a[1] * b[0]) / places);
}

export function boundsOf(plan: Plan): Bounds {
  const { nx, ny, dx, dy, alignment, net } = plan;
  if (alignment) return [0, 0, dx * (nx + (alignment === "diagonal" ? (ny - 1) / 2 : 0.5)), dy * (ny + 1 / 3)];
  if (!net) return [0, 0, nx * dx, ny * dy];
  const corners = [[0, 0], [nx - 1, 0], [0, ny - 1], [nx - 1, ny - 1]];
  const points = corners.flatMap(([i, j]) => net.places.map((_, atom) => placeOf(plan, i, j, atom)));
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const margin = 0.6 * meanSpacing(net, plan.atoms);
  return [Math.min(...xs) - margin, Math.min(...ys) - margin, Math.max(...xs) + margin, Math.max(...ys) + margin];
}

/** On a grid or a triangular lattice, the site whose cell holds a point, or -1. */
export function siteAt(plan: Plan, x: number, y: number): number {
  let i = Math.floor(x / plan.dx);
  let j = Math.floor(y / plan.dy);
  if (plan.alignment) {
    let least = Infinity;
    const below = Math.floor(y / plan.dy - 2 / 3);
    for (const row of [below, below + 1]) {
      const [firstX, rowY] = placeOf(plan, 0, row);
      const column = Math.round((x - firstX) / plan.dx);
      const squared = (x - firstX - column * plan.dx) ** 2 + (y - rowY) ** 2;
      if (squared >= least) continue;
      least = squared;
      i = column;
      j = row;
    }
  }
  return i < 0 || i >= plan.nx || j < 0 || j >= plan.ny ? -1 : i + plan.nx * j;
}
