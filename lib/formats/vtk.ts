import { CuboidMesh } from "../mesh/cuboid.ts";
import type { Mesh } from "../mesh/mesh.ts";
import type { Simulation } from "../simulation.ts";
import { concatenate, packFloats } from "./bytes.ts";
import { isOccupied, type Snapshot, snapshotOf } from "../snapshot.ts";

const VERTEX = 1;

function packIntegers(count: number, valueAt: (index: number) => number): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * count));
  for (let index = 0; index < count; index++) view.setInt32(4 * index, valueAt(index));
  return new Uint8Array(view.buffer);
}

function geometry(mesh: Mesh): (string | Uint8Array)[] {
  const { size } = mesh;
  const dimensions = `DIMENSIONS ${mesh.nx} ${mesh.ny} ${mesh.nz}\n`;
  if (mesh instanceof CuboidMesh) {
    const origin = mesh.position(0).join(" ");
    return [`DATASET STRUCTURED_POINTS\n${dimensions}ORIGIN ${origin}\nSPACING ${mesh.dx} ${mesh.dy} ${mesh.dz}`];
  }
  const points = [`POINTS ${size} double\n`, packFloats(mesh.coordinates(), 8, false)];
  if (mesh.atoms === 1) return [`DATASET STRUCTURED_GRID\n${dimensions}`, ...points];
  return [
    "DATASET UNSTRUCTURED_GRID\n",
    ...points,
    `\nCELLS ${size} ${2 * size}\n`,
    packIntegers(2 * size, (index) => index % 2 ? index >> 1 : 1),
    `\nCELL_TYPES ${size}\n`,
    packIntegers(size, () => VERTEX),
  ];
}

/**
 * The spins as a binary legacy VTK file for ParaView, with the point data `m`, `occupied` (1 or 0, to threshold on)
 * and, for a basis, `atom`. Lengths are in the mesh's units, which its second line states: ParaView copes badly with
 * sizes like 1e-9.
 */
export function writeVtk(source: Simulation | Snapshot): Uint8Array<ArrayBuffer> {
  const { mesh, spins } = snapshotOf("write VTK", source);
  const { size, atoms } = mesh;
  return concatenate([
    `# vtk DataFile Version 3.0\nSpinfall spins; lengths in units of ${mesh.unitLength} m\nBINARY\n`,
    ...geometry(mesh),
    `\nPOINT_DATA ${size}\nVECTORS m double\n`,
    packFloats(spins, 8, false),
    "\nSCALARS occupied unsigned_char 1\nLOOKUP_TABLE default\n",
    new Uint8Array(size).map((_, site) => Number(isOccupied(spins, site))),
    ...atoms > 1 ? ["\nFIELD crystal 1\n", `atom 1 ${size} int\n`, packIntegers(size, (site) => site % atoms)] : [],
    "\n",
  ]);
}
