// A state of one mesh on another. The first mesh's box is stretched onto the second's.

import { sublatticeOf } from "./analysis/layers.ts";
import { refuse, show } from "./checks.ts";
import { CuboidMesh } from "./mesh/cuboid.ts";
import { LatticeMesh } from "./mesh/lattice.ts";
import { Mesh } from "./mesh/mesh.ts";
import type { Shape } from "./mesh/shapes.ts";
import { blend, dot, unit, type Vector3, vectorAt } from "./mesh/vector.ts";
import type { Simulation } from "./simulation.ts";
import { isOccupied, type Snapshot, snapshotOf } from "./snapshot.ts";

/** Where a position on `onto` lies among the sites of `from`, as fractions of i, j and k. */
function mapping(action: string, from: Mesh, onto: Mesh): (position: Vector3) => Vector3 {
  if (!(onto instanceof Mesh)) refuse(action, `the mesh is ${show(onto)}; give the mesh to fill`);
  if (from instanceof LatticeMesh || onto instanceof LatticeMesh) {
    const ratios = [from.nx / onto.nx, from.ny / onto.ny, from.nz / onto.nz];
    return (position) => onto.indicesAt(position).map((index, axis) => (index + 0.5) * ratios[axis] - 0.5) as Vector3;
  }
  const own = from.centre;
  const other = onto.centre;
  return (position) =>
    from.indicesAt(position.map((x, axis) => own[axis] * (other[axis] ? x / other[axis] : 1)) as Vector3);
}

/** The mesh onto which a basis is resampled, atom by atom. */
function crystalLike(action: string, { atoms }: Mesh, mesh: Mesh): LatticeMesh {
  if (mesh instanceof LatticeMesh && mesh.atoms === atoms) return mesh;
  return refuse(
    action,
    `the state has ${atoms} atoms a cell, and the mesh ${mesh.atoms}; give a mesh with the same basis`,
  );
}

function clampedCell(mesh: Mesh, indices: number[]): number {
  const [i, j, k] = [mesh.nx, mesh.ny, mesh.nz].map((count, axis) => Math.max(0, Math.min(count - 1, indices[axis])));
  return mesh.index(i, j, k) / mesh.atoms;
}

/** The shape of a state's occupied sites, on its own mesh or stretched onto another. */
export function outline(source: Simulation | Snapshot, mesh?: Mesh): Shape {
  const action = "take an outline";
  const { mesh: own, spins } = snapshotOf(action, source);
  const indicesOf = mapping(action, own, mesh ?? own);
  return (position) => {
    const [i, j, k] = indicesOf(position).map(Math.round);
    const site = own.index(i, j, k, own.atoms > 1 ? crystalLike(action, own, mesh ?? own).atomAt(position) : 0);
    return site >= 0 && isOccupied(spins, site);
  };
}

/** Unit vectors, with each empty site given that of an occupied one nearby. */
function flooded(action: string, { mesh, spins }: Snapshot): Float64Array {
  const filled = new Float64Array(spins.length);
  const queue: number[] = [];
  let alignment = 0;
  for (let site = 0; site < mesh.size; site++) {
    if (!isOccupied(spins, site)) continue;
    filled.set(unit(vectorAt(spins, site)), 3 * site);
    queue.push(site);
    if (site % mesh.nx > 0) alignment += dot(vectorAt(filled, site), vectorAt(filled, site - 1));
  }
  if (queue.length === 0) refuse(action, "all its vectors are 0; give a state with an occupied site");
  if (alignment < -0.2 * queue.length) refuse(action, "its neighbours are opposed, and no mean lies between them");
  const bonds = [mesh.bond([1, 0, 0], 0, 0), mesh.bond([0, 1, 0], 0, 0), mesh.bond([0, 0, 1], 0, 0)];
  for (let next = 0; next < queue.length && queue.length < mesh.size; next++) {
    for (const other of bonds.flatMap((bond) => [1, -1].map((sign) => mesh.neighbour(queue[next], bond, sign)))) {
      if (other < 0 || isOccupied(filled, other)) continue;
      filled.set(vectorAt(filled, queue[next]), 3 * other);
      queue.push(other);
    }
  }
  return filled;
}

/**
 * The spins of a state on another mesh, for `setSpins`. From a cuboid they are interpolated, and otherwise they are
 * those of the nearest site. Where the state is empty they are taken from the nearest occupied sites.
 */
export function resample(source: Simulation | Snapshot, mesh: Mesh): Float64Array {
  const action = "resample a state";
  const snapshot = snapshotOf(action, source);
  const own = snapshot.mesh;
  const indicesOf = mapping(action, own, mesh);
  const atoms = own.atoms > 1 ? crystalLike(action, own, mesh).basis : [0];
  const sublattices = atoms.map((_, atom) => flooded(action, sublatticeOf(action, snapshot, atom)));
  const values = new Float64Array(3 * mesh.size);
  for (let site = 0; site < mesh.size; site++) {
    const spins = sublattices[site % own.atoms];
    const indices = indicesOf(mesh.position(site));
    let sum: Vector3 = [0, 0, 0];
    for (let corner = 0; corner < 8 && own instanceof CuboidMesh; corner++) {
      const cell = indices.map((index, axis) => Math.floor(index) + (corner >> axis & 1));
      const weight = cell.reduce((product, at, axis) => product * (1 - Math.abs(at - indices[axis])), 1);
      sum = blend(1, sum, weight, vectorAt(spins, clampedCell(own, cell)));
    }
    // Across a sharp wall the mean says nothing.
    const isSharp = dot(sum, sum) < 0.01;
    values.set(isSharp ? vectorAt(spins, clampedCell(own, indices.map(Math.round))) : unit(sum), 3 * site);
  }
  return values;
}
