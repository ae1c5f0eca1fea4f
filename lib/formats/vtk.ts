import { CuboidMesh } from "../mesh/cuboid.ts";
import type { Simulation } from "../simulation.ts";
import { concatenate, packFloats } from "./bytes.ts";
import { isOccupied, type Snapshot, snapshotOf } from "../snapshot.ts";

/**
 * The spins as a binary legacy VTK file for ParaView, with the point data `m` and `occupied` (1 or 0, to threshold on).
 * Lengths are in the mesh's units, which its second line states: ParaView copes badly with sizes like 1e-9.
 */
export function writeVtk(source: Simulation | Snapshot): Uint8Array<ArrayBuffer> {
  const { mesh, spins } = snapshotOf("write VTK", source), dimensions = `DIMENSIONS ${mesh.nx} ${mesh.ny} ${mesh.nz}\n`;
  const geometry = mesh instanceof CuboidMesh
    ? [
      `DATASET STRUCTURED_POINTS\n${dimensions}ORIGIN ${
        mesh.position(0).join(" ")
      }\nSPACING ${mesh.dx} ${mesh.dy} ${mesh.dz}`,
    ]
    : [`DATASET STRUCTURED_GRID\n${dimensions}POINTS ${mesh.size} double\n`, packFloats(mesh.coordinates(), 8, false)];
  return concatenate([
    `# vtk DataFile Version 3.0\nSpinfall spins; lengths in units of ${mesh.unitLength} m\nBINARY\n`,
    ...geometry,
    `\nPOINT_DATA ${mesh.size}\nVECTORS m double\n`,
    packFloats(spins, 8, false),
    "\nSCALARS occupied unsigned_char 1\nLOOKUP_TABLE default\n",
    new Uint8Array(mesh.size).map((_, site) => Number(isOccupied(spins, site))),
    "\n",
  ]);
}
