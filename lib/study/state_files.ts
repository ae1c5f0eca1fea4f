// States in files: OVF, NPY, or the last one of a run folder.

import { brief, InputError } from "../checks.ts";
import { isNpy, parseNpy } from "../formats/npy.ts";
import { isOvf, readOvf } from "../formats/ovf_reader.ts";
import { type Lattice, latticeIn } from "../formats/ovf_lattice.ts";
import { checkOrder, describeDoubt, orderFor, plainOrder, rearranged } from "../mesh/array_order.ts";
import { CuboidMesh } from "../mesh/cuboid.ts";
import { HexagonalMesh } from "../mesh/hexagonal.ts";
import { LatticeMesh } from "../mesh/lattice.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { readInput, statOf } from "./files.ts";
import { SPINS_FILE } from "./runs/folder.ts";

/** Vectors from a file, with as much of their mesh as the file tells. */
export interface StoredState extends Lattice {
  values: Float64Array;
  /** Along x, each atom of a basis is a node. */
  nodes?: number[];
  /** In nm. */
  steps?: number[];
}

export function readStateBytes(path: string): Uint8Array {
  return readInput(statOf(path)?.isDirectory ? `${path}/${SPINS_FILE}` : path);
}

/** How a file is to be read. */
export interface Reading {
  segment?: number;
  /** Of an NPY file's axes. Without it, the mesh settles that. */
  order?: string;
  mesh?: Mesh;
  warn?: (warning: string) => void;
}

function parseArray(bytes: Uint8Array, { order: given, mesh, warn }: Reading): StoredState {
  const { shape, values } = parseNpy(bytes);
  if (shape.length === 1 && given === undefined) return { values };
  const found = given === undefined ? mesh && orderFor(shape, mesh) : { order: checkOrder(given, shape) };
  const order = found?.order ?? plainOrder(shape);
  const isOpen = !found && shape.filter((length) => length > 1).length > 2 && shape.length < 5;
  const rival = isOpen ? order.replace(/[xyz]+/, (letters) => "xyz".slice(0, letters.length)) : found?.rival;
  if (rival) warn?.(describeDoubt(shape, order, rival));
  const [nx, ny, nz, atoms] = [..."xyza"].map((letter) => shape[order.indexOf(letter)] ?? 1);
  return { values: rearranged(values, shape, order), nodes: shape.length > 2 ? [atoms * nx, ny, nz] : undefined };
}

export function parseState(bytes: Uint8Array, reading: Reading): StoredState {
  const { segment } = reading;
  if (isNpy(bytes)) {
    if (segment !== undefined) throw new InputError("an NPY file has no segments; leave the segment out");
    return parseArray(bytes, reading);
  }
  if (reading.order !== undefined) throw new InputError("order is for NPY files; leave it out");
  if (!isOvf(bytes)) {
    throw new InputError(bytes.length ? "it is neither OVF nor NPY, the two formats of states" : "it is empty");
  }
  const segments = readOvf(bytes), last = segments.length - 1;
  if (segment === undefined ? last > 0 : segment > last) {
    throw new InputError(`it has ${last + 1} segment${last ? "s" : ""}; pick one with segment, from 0 to ${last}`);
  }
  const { values, nodes, stepSizes, valueDim, description } = segments[segment ?? 0];
  if (valueDim !== 3) {
    throw new InputError(`it has ${valueDim} value${valueDim > 1 ? "s" : ""} a cell, and a spin has 3`);
  }
  const steps = stepSizes.every((step) => step > 0)
    ? stepSizes.map((step) => Number((step * 1e9).toPrecision(14)))
    : undefined;

  return { values, nodes, steps, ...latticeIn(description, nodes[0]) };
}

const describeSizes = (sizes: number[]) => sizes.map((size) => brief(size, 4)).join(" × ");

/** Refuses a state of another mesh. Other spacings are only worth a warning, which is returned. */
export function checkFit({ values, nodes, steps, crystal }: StoredState, mesh: Mesh): string[] {
  const counts = [mesh.atoms * mesh.nx, mesh.ny, mesh.nz];
  const own = [mesh.dx / mesh.atoms, mesh.dy, mesh.dz];
  if (crystal && crystal.basis.length !== mesh.atoms && mesh.atoms > 1) {
    throw new InputError(`it has ${crystal.basis.length} atoms a cell, but the mesh has ${mesh.atoms}`);
  }
  if (nodes ? String(nodes) !== String(counts) : values.length !== 3 * mesh.size) {
    throw new InputError(
      `it has ${nodes?.join(" × ") ?? values.length / 3} sites, but the mesh has ${
        counts.join(" × ")
      }; make them the same, or in a problem set resample = true`,
    );
  }
  // Spirit gives a crystal steps that are not those of its sites.
  if (mesh instanceof LatticeMesh && !crystal) return [];
  if (!steps?.some((step, axis) => counts[axis] > 1 && Math.abs(step / own[axis] - 1) > 1e-3)) return [];
  return [`A state with cells of ${describeSizes(steps)} nm was stretched onto the mesh's ${describeSizes(own)} nm`];
}

/** The mesh that a file describes, with 1 nm for spacings that it does not give. */
export function meshOf({ nodes, steps = [1, 1, 1], alignment, crystal }: StoredState): Mesh | undefined {
  if (!nodes) return undefined;
  const [nx, ny, nz] = nodes;
  const [dx, dy, dz] = steps;
  if (crystal) return new LatticeMesh({ ...crystal, nx: nx / crystal.basis.length, ny, nz });
  return alignment && nz === 1
    ? new HexagonalMesh({ nx, ny, a: dx, alignment })
    : new CuboidMesh({ nx, ny, nz, dx, dy, dz });
}

/** The mesh from which a state is resampled: the problem's own, if a bare list of vectors fits that. */
export function meshToResample(stored: StoredState, mesh: Mesh): Mesh {
  if (mesh instanceof LatticeMesh && mesh.atoms > 1 && stored.nodes && !stored.crystal) {
    const [nodes, ny, nz] = stored.nodes;
    if (nodes % mesh.atoms === 0) {
      return new LatticeMesh({ vectors: mesh.vectors, basis: mesh.basis, nx: nodes / mesh.atoms, ny, nz });
    }
  }
  const own = meshOf(stored) ?? (stored.values.length === 3 * mesh.size ? mesh : undefined);
  if (own) return own;
  throw new InputError(
    "it is a bare list of vectors, with no mesh to resample from; give OVF, or NPY of shape (nz, ny, nx, 3)",
  );
}

/** A warning if a state that is resampled has another size than the mesh. */
export function checkExtent({ nodes, steps }: StoredState, mesh: Mesh): string[] {
  if (!nodes || !steps) return [];
  const theirs = nodes.map((count, axis) => count * steps[axis]);
  const own = [mesh.nx * mesh.dx, mesh.ny * mesh.dy, mesh.nz * mesh.dz];
  if (theirs.every((size, axis) => nodes[axis] === 1 || Math.abs(size / own[axis] - 1) < 1e-3)) return [];
  return [`A state of ${describeSizes(theirs)} nm was stretched onto the mesh's ${describeSizes(own)} nm`];
}

/** Makes them unit vectors in place, with zeros left as they are. */
export function directionsOf(spins: Float64Array): Float64Array {
  for (let at = 0; at < spins.length; at += 3) {
    const length = Math.hypot(spins[at], spins[at + 1], spins[at + 2]);
    if (length > 0 && Math.abs(length - 1) > 1e-12) { for (let axis = 0; axis < 3; axis++) spins[at + axis] /= length; }
  }
  return spins;
}
