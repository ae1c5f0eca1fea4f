// The moments of a sample, and whether they make sense for its mesh.

import { brief, refuse } from "./checks.ts";
import { mu0 } from "./constants.ts";
import { ofKind, type Part } from "./engine/parts.ts";
import type { Medium } from "./interactions/interaction.ts";
import { CuboidMesh } from "./mesh/cuboid.ts";
import { largestSize, mapScalars, sampleNonNegative, type ScalarField, valueAt } from "./mesh/fields.ts";
import type { Mesh } from "./mesh/mesh.ts";
import { checkUsual, USUAL, type Warn } from "./slips.ts";

export function createMedium(action: string, mesh: Mesh, warn: Warn, muS?: ScalarField, Ms?: ScalarField): Medium {
  if ((muS === undefined) === (Ms === undefined)) {
    refuse(action, "give either muS (atoms, in J/T) or Ms (cells, in A/m)");
  }
  const micromagnetic = Ms !== undefined, name = micromagnetic ? "Ms" : "muS";
  if (micromagnetic && !(mesh instanceof CuboidMesh)) refuse(action, "Ms needs the cells of a CuboidMesh; give muS");
  const values = sampleNonNegative(action, name, (Ms ?? muS)!, { mesh, moments: 1, warn });
  const size = largestSize(values);
  if (size === 0) {
    refuse(
      action,
      `${name} is 0 everywhere, so no site is occupied; check the shape against the mesh, in units of unitLength`,
    );
  }
  if (!micromagnetic && (size > 1e-12 || size < 1e-32)) {
    refuse(action, `muS is ${brief(size)} J/T, which no atom has; moments are in J/T, as in 3 * muB`);
  }
  if (micromagnetic && (size < 1e-3 || size > 1e9)) {
    refuse(action, `Ms is ${brief(size)} A/m, which no material has; give A/m, as in 8e5, or muS for atoms`);
  }
  if (micromagnetic) checkUsual(warn, "Ms", size, USUAL.Ms);
  checkUsual(warn, "The spacing", mesh.dx * mesh.unitLength, USUAL.spacing);
  for (const spacing of [mesh.dx, mesh.dy, mesh.dz].map((length) => length * mesh.unitLength)) {
    if (spacing > 1e-14 && spacing < 1e3) continue;
    refuse(
      action,
      `the mesh has a spacing of ${brief(spacing)} m; spacings are multiples of unitLength, 1 nm by default`,
    );
  }
  const volume = mesh.siteVolume;
  return {
    mesh,
    micromagnetic,
    volume,
    moments: micromagnetic ? mapScalars(values, (value) => value * volume) : values,
  };
}

/** A warning if the cells are longer than the exchange length √(2A / μ0 Ms²), or than the wall width √(A / Ku). */
export function resolutionWarnings({ mesh, moments, volume }: Medium, parts: Part[]): string[] {
  const exchange = ofKind(parts, "bonds").filter(({ continuum }) => continuum), anisotropy = ofKind(parts, "uniaxial");
  const edges = [[mesh.nx, mesh.dx], [mesh.ny, mesh.dy], [mesh.nz, mesh.dz]].filter(([count]) => count > 1);
  const cell = Math.max(...edges.map(([, edge]) => edge)) * mesh.unitLength;
  let exchangeLength = Infinity, wallWidth = Infinity;
  for (let site = 0; exchange.length > 0 && site < mesh.size; site++) {
    const Ms = valueAt(moments, site) / volume,
      A = exchange.reduce((sum, { strength }) => sum + valueAt(strength, site), 0);
    if (Ms === 0 || A === 0) continue;
    exchangeLength = Math.min(exchangeLength, Math.sqrt(2 * A / (mu0 * Ms * Ms)));
    for (const { K } of anisotropy) wallWidth = Math.min(wallWidth, Math.sqrt(A * volume / Math.abs(valueAt(K, site))));
  }
  const [name, length] = cell > exchangeLength
    ? ["exchange length", exchangeLength]
    : ["wall width √(A/Ku)", wallWidth];
  if (!(cell > length)) return [];
  return [
    `Cells of ${brief(cell * 1e9)} nm are coarser than the ${name}, ${brief(length * 1e9)} nm; use smaller cells`,
  ];
}
