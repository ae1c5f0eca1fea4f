import { checkInteger, checkOptions } from "../checks.ts";
import { HexagonalMesh } from "../mesh/hexagonal.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { sampleOf, type Simulation } from "../simulation.ts";

/** The signed area of the spherical triangle of three sites' spins, or 0 if one is missing. */
function solidAngle(spins: Float64Array, first: number, second: number, third: number): number {
  if (second < 0 || third < 0) return 0;
  const ax = spins[3 * first], ay = spins[3 * first + 1], az = spins[3 * first + 2];
  const bx = spins[3 * second], by = spins[3 * second + 1], bz = spins[3 * second + 2];
  const cx = spins[3 * third], cy = spins[3 * third + 1], cz = spins[3 * third + 2];
  const triple = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
  if (triple === 0) return 0;
  return 2 * Math.atan2(triple, 1 + ax * (bx + cx) + ay * (by + cy) + az * (bz + cz) + bx * cx + by * cy + bz * cz);
}

function chargeOf(mesh: Mesh, spins: Float64Array, layer: number): number {
  const staggered = mesh instanceof HexagonalMesh && mesh.alignment === "square";
  let sum = 0;
  for (let j = 0; j < mesh.ny; j++) {
    // On a triangular lattice the second corner is the neighbour at 60°.
    const up = staggered ? 1 - j % 2 : 0, down = staggered ? j % 2 : 0;
    for (let i = 0; i < mesh.nx; i++) {
      const site = mesh.index(i, j, layer);
      sum += solidAngle(spins, site, mesh.index(i + 1, j, layer), mesh.index(i + up, j + 1, layer));
      sum += solidAngle(spins, site, mesh.index(i - 1, j, layer), mesh.index(i - down, j - 1, layer));
    }
  }
  return sum / (4 * Math.PI);
}

/**
 * The topological charge of one layer (default 0), after Berg and Lüscher, Nucl. Phys. B 190, 412 (1981): the solid
 * angles of the triangles (site, +x, +y) and (site, -x, -y) over 4π. It counts across periodic seams, and skips
 * triangles with a missing corner. A down core in an up background gives -1.
 */
export function topologicalCharge(sim: Simulation, options: { layer?: number } = {}): number {
  const action = "find the topological charge";
  sampleOf(sim, action);
  checkOptions(action, options, ["layer"]);
  return chargeOf(sim.mesh, sim.spins(), checkInteger(action, "layer", options.layer ?? 0, 0, sim.mesh.nz - 1));
}
