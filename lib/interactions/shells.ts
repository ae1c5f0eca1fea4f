// Constants that are given shell by shell.

import { refuse } from "../checks.ts";
import { CuboidMesh } from "../mesh/cuboid.ts";
import { keepScalar, type ScalarField } from "../mesh/fields.ts";
import { LatticeMesh } from "../mesh/lattice.ts";
import { shellWarnings } from "../mesh/lattice_shells.ts";
import { type Bond, MAX_SHELLS } from "../mesh/mesh.ts";
import type { Medium } from "./interaction.ts";

/** A crystal of a cell or two stands for an endless one, and so short a list is by shell however many sites there are. */
const FEW_SITES = 8;

/** A plain array is kept as one field a shell, until the mesh shows whether it is one value a site. */
export function keepShells(action: string, name: string, given: ScalarField | readonly ScalarField[]): ScalarField[] {
  const byShell = Array.isArray(given) &&
    (given.length <= MAX_SHELLS || given.some((shell) => typeof shell !== "number"));
  if (byShell && (given.length === 0 || given.length > MAX_SHELLS)) {
    refuse(action, `${name} has ${given.length} shells; give 1 to ${MAX_SHELLS}`);
  }
  return (byShell ? given : [given]).map((shell) => keepScalar(action, name, shell));
}

/** Each shell's bonds, with its field. */
export function shellsOn(medium: Medium, name: string, kept: ScalarField[]): { bonds: Bond[]; field: ScalarField }[] {
  const { mesh } = medium;
  const isCrystal = mesh instanceof LatticeMesh;
  const bySite = kept.length === mesh.size && kept.every((value) => typeof value === "number") &&
    !(isCrystal && mesh.size <= FEW_SITES);
  const fields = bySite ? [kept as number[]] : kept;
  if (fields.length > 1) checkFlatAxes(medium, name);
  if (isCrystal) { for (const warning of shellWarnings(mesh, fields.length)) medium.warn?.(warning); }
  return mesh.shells(fields.length).map((bonds, shell) => ({ bonds, field: fields[shell] }));
}

/** A cuboid counts its shells along the axes that have neighbours, so empty space round a flat sample changes them. */
function checkFlatAxes({ mesh, moments, warn }: Medium, constant: string): void {
  if (typeof moments === "number" || !(mesh instanceof CuboidMesh)) return;
  const strides = [1, mesh.nx, mesh.nx * mesh.ny];
  const first = moments.findIndex((moment) => moment > 0);
  [mesh.nx, mesh.ny, mesh.nz].forEach((count, axis) => {
    const place = (site: number) => Math.floor(site / strides[axis]) % count;
    if (count === 1 || moments.some((moment, site) => moment > 0 && place(site) !== place(first))) return;
    const name = "xyz"[axis];
    warn?.(
      `The sample is one site thick along ${name}, but ${constant} counts its shells as in a thicker one; set n${name} to 1`,
    );
  });
}
