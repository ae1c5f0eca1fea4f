import { refuse, show } from "./checks.ts";
import { Mesh } from "./mesh/mesh.ts";
import { Simulation } from "./simulation.ts";

/** Spins on a mesh, xyz interleaved and 0 at empty sites. Writers, pictures and profiles take one in place of a simulation. */
export interface Snapshot {
  /** Where the sites are. */
  mesh: Mesh;
  /** Three values a site. */
  spins: Float64Array;
}

export function snapshotOf(action: string, source: Simulation | Snapshot): Snapshot {
  if (source instanceof Simulation) return { mesh: source.mesh, spins: source.spins() };
  if (source?.mesh instanceof Mesh && source.spins?.length === 3 * source.mesh.size) return source;
  return refuse(
    action,
    `the first argument is ${show(source)}; give a Simulation, or { mesh, spins } with three values a site`,
  );
}

export function isOccupied(spins: ArrayLike<number>, site: number): boolean {
  return spins[3 * site] !== 0 || spins[3 * site + 1] !== 0 || spins[3 * site + 2] !== 0;
}
