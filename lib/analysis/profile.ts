import { checkChoice, checkOptions, refuse, show } from "../checks.ts";
import { LatticeMesh } from "../mesh/lattice.ts";
import { dot, unit } from "../mesh/vector.ts";
import type { Simulation } from "../simulation.ts";
import { isOccupied, type Snapshot, snapshotOf } from "../snapshot.ts";
import { occupiedLayer, sublatticeOf } from "./layers.ts";

/** Options of {@link lineProfile}. */
export interface ProfileOptions {
  /** The index that runs along the line. Default x. */
  axis?: "x" | "y" | "z";
  /** The indices (i, j, k) of a site on the line; k may be left out. Default: the middle site, in a layer that is not empty. */
  through?: ArrayLike<number>;
  /** The atom of a basis. Default 0, or if that is empty the next. */
  atom?: number;
}

/** The spins of the occupied sites on a line. */
export interface Profile {
  /** The coordinate along the line, in the mesh's units. */
  position: number[];
  /** The x component of each spin. */
  mx: number[];
  /** The y component. */
  my: number[];
  /** The z component. */
  mz: number[];
}

/** The spins along a row, a column or a stack of sites. */
export function lineProfile(source: Simulation | Snapshot, options: ProfileOptions = {}): Profile {
  const action = "take a profile";
  checkOptions(action, options, ["axis", "through", "atom"]);
  const snapshot = sublatticeOf(action, snapshotOf(action, source), options.atom);
  const { mesh, spins } = snapshot;
  const counts = [mesh.nx, mesh.ny, mesh.nz], index = counts.map((count) => Math.floor(count / 2));
  index[2] = occupiedLayer(snapshot, index[2]);
  const axis = "xyz".indexOf(checkChoice(action, "axis", options.axis ?? "x", ["x", "y", "z"]));
  const through = Array.from(options.through ?? index);
  if (
    through.length < 2 || !through.every((value, at) => Number.isInteger(value) && value >= 0 && value < counts[at])
  ) {
    refuse(action, `through is ${show(options.through)}; give the indices of a site of the ${counts.join(" × ")} mesh`);
  }
  Object.assign(index, through);
  const profile: Profile = { position: [], mx: [], my: [], mz: [] };
  for (index[axis] = 0; index[axis] < counts[axis]; index[axis]++) {
    const site = mesh.index(index[0], index[1], index[2]), [x, y, z] = spins.subarray(3 * site, 3 * site + 3);
    if (!isOccupied(spins, site)) continue;
    profile.position.push(
      mesh instanceof LatticeMesh ? dot(mesh.position(site), unit(mesh.vectors[axis])) : mesh.position(site)[axis],
    );
    profile.mx.push(x), profile.my.push(y), profile.mz.push(z);
  }
  return profile;
}
