import { checkBoolean, checkOptions, refuse } from "../checks.ts";
import { HexagonalMesh } from "../mesh/hexagonal.ts";
import { sampleOf, type Simulation } from "../simulation.ts";
import { type Snapshot, snapshotOf } from "../snapshot.ts";
import { checkLayer, handednessOf, isObtuse, orderOf, staggering, sublatticeOf } from "./layers.ts";

/** Options of {@link topologicalCharge}. */
export interface ChargeOptions {
  /** Default 0, or if that is empty the fullest layer. */
  layer?: number;
  /** The atom of a basis on whose lattice it is taken. Default 0, or if that is empty the next. */
  atom?: number;
  /** True for the charge of the Néel vector, and false for that of the spins. By default the state decides. */
  neel?: boolean;
}

/** A charge, and what it is the charge of. */
export interface Charge {
  charge: number;
  layer: number;
  /** `frustrated` is that of the spins, in an order for which it means nothing. */
  of: "spins" | "neel" | "frustrated";
}

/** Each cell's share of the layer's charge is put in `shares`. */
function chargeOf(
  { mesh, spins }: Snapshot,
  layer: number,
  signAt: (i: number, j: number) => number,
  shares?: Float64Array,
): number {
  /** The signed area of the spherical triangle of three sites' spins, or 0 if one is missing. */
  const solidAngle = (i: number, j: number, along: number, across: number) => {
    const first = mesh.index(i, j, layer),
      second = mesh.index(i + along, j, layer),
      third = mesh.index(i + across, j + along, layer);
    if (second < 0 || third < 0) return 0;
    const a = signAt(i, j), b = signAt(i + along, j), c = signAt(i + across, j + along);
    const ax = a * spins[3 * first], ay = a * spins[3 * first + 1], az = a * spins[3 * first + 2];
    const bx = b * spins[3 * second], by = b * spins[3 * second + 1], bz = b * spins[3 * second + 2];
    const cx = c * spins[3 * third], cy = c * spins[3 * third + 1], cz = c * spins[3 * third + 2];
    const triple = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
    if (triple === 0) return 0;
    return 2 * Math.atan2(triple, 1 + ax * (bx + cx) + ay * (by + cy) + az * (bz + cz) + bx * cx + by * cy + bz * cz);
  };
  const staggered = mesh instanceof HexagonalMesh && mesh.alignment === "square";
  const obtuse = Number(isObtuse(mesh));
  let sum = 0;
  for (let j = 0; j < mesh.ny; j++) {
    // On a triangular lattice the third corner is the neighbour at 60°.
    const up = staggered ? 1 - j % 2 : obtuse;
    const down = staggered ? j % 2 : obtuse;
    for (let i = 0; i < mesh.nx; i++) {
      const upper = solidAngle(i, j, 1, up);
      const lower = solidAngle(i, j, -1, -down);
      sum = sum + upper + lower;
      if (shares) shares[mesh.index(i, j, layer)] = handednessOf(mesh) * (upper + lower) / (4 * Math.PI);
    }
  }
  return handednessOf(mesh) * sum / (4 * Math.PI);
}

const ACTION = "find the topological charge";

export function describeCharge(sim: Simulation, options: ChargeOptions = {}): Charge {
  sampleOf(sim, ACTION);
  checkOptions(ACTION, options, ["layer", "atom", "neel"]);
  const snapshot = sublatticeOf(ACTION, snapshotOf(ACTION, sim), options.atom);
  const layer = checkLayer(ACTION, snapshot, options.layer);
  const { alternates, frustrated } = orderOf(snapshot, layer);
  const neel = checkBoolean(ACTION, "neel", options.neel ?? (alternates.includes(true) && !frustrated));
  const pattern = neel && !alternates.includes(true) ? [true, true] : alternates;
  const charge = chargeOf(snapshot, layer, neel ? staggering(snapshot, pattern) : () => 1);
  return { charge, layer, of: neel ? "neel" : frustrated ? "frustrated" : "spins" };
}

/** Each site's share of the charge of its layer and atom, and whether that is the charge of the Néel vector. */
export function chargeDensity(whole: Snapshot): { shares: Float64Array; neel: boolean } {
  const { atoms, nz, size } = whole.mesh;
  const shares = new Float64Array(size);
  const own = new Float64Array(size / atoms);
  let neel = false;
  for (let atom = 0; atom < atoms; atom++) {
    const snapshot = sublatticeOf(ACTION, whole, atom);
    for (let layer = 0; layer < nz; layer++) {
      const { alternates, frustrated } = orderOf(snapshot, layer);
      if (frustrated) refuse(ACTION, "neighbours are neither parallel nor opposed, so it would mean nothing");
      neel ||= alternates.includes(true);
      chargeOf(snapshot, layer, staggering(snapshot, alternates), own);
    }
    own.forEach((share, cell) => shares[atom + atoms * cell] = share);
  }
  return { shares, neel };
}

const MAX_ATOMS_CHARGED = 16;

/** For a small basis, the charge on each atom's lattice, or null where it means nothing. */
export function chargesByAtom(sim: Simulation): (number | null)[] | undefined {
  if (sim.mesh.atoms > MAX_ATOMS_CHARGED) return undefined;
  const charges = Array.from({ length: sim.mesh.atoms }, (_, atom) => describeCharge(sim, { atom }));
  return charges.map(({ charge, of }) => of === "frustrated" ? null : charge);
}

/**
 * The topological charge of one layer, after Berg and Lüscher, Nucl. Phys. B 190, 412 (1981): the solid angles of the
 * triangles (site, +x, +y) and (site, -x, -y) over 4π. It counts across periodic seams, and skips triangles with a
 * missing corner. A down core in an up background gives -1.
 *
 * Where the spins alternate, it is the charge of the Néel vector, which points as the spin of site (0, 0) does.
 */
export function topologicalCharge(sim: Simulation, options: ChargeOptions = {}): number {
  const { charge, of } = describeCharge(sim, options);
  if (of !== "frustrated" || options.neel !== undefined) return charge;
  return refuse(
    ACTION,
    "neighbours are neither parallel nor opposed, so it would mean nothing; neel: false gives it anyway",
  );
}
