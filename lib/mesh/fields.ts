// Quantities that may vary in space: how users give them, and their values on a mesh.

import { brief, checkFinite, checkVector, isList, refuse, show } from "../checks.ts";
import { raiseDoubts, type Warn } from "../slips.ts";
import { copyOrder, settled } from "./array_order.ts";
import type { Mesh } from "./mesh.ts";
import { type Vector3, vectorAt } from "./vector.ts";

/** A number, one value a site, or a function of position and, in a basis of several, of the atom. */
export type ScalarField = number | ArrayLike<number> | ((position: Vector3, atom?: number) => number);

/** One vector, three values a site (xyz interleaved), or a function of position. */
export type VectorField = ArrayLike<number> | ((position: Vector3, atom?: number) => ArrayLike<number>);

/** A flag, one flag a site, or a function of position. The numbers 0 and 1 serve as flags. */
export type FlagField =
  | boolean
  | ArrayLike<boolean | number>
  | ((position: Vector3, atom?: number) => boolean | number);

/** One value for all sites, or one for each. */
export type Scalars = number | Float64Array;

/** One vector for all sites (a plain array), or one for each (interleaved). */
export type Vectors = Vector3 | Float64Array;

/** Where a field is wanted: on a mesh, but not where `moments` is 0. */
export interface Sites {
  mesh: Mesh;
  moments: Scalars;
  /** Takes what is doubtful about a field. */
  warn?: Warn;
}

export function valueAt(values: Scalars, site: number): number {
  return typeof values === "number" ? values : values[site];
}

export function vectorOf(values: Vectors, site: number): Vector3 {
  return Array.isArray(values) ? values : vectorAt(values, site);
}

export function largestSize(values: number | ArrayLike<number>): number {
  if (typeof values === "number") return Math.abs(values);
  let largest = 0;
  for (let index = 0; index < values.length; index++) largest = Math.max(largest, Math.abs(values[index]));
  return largest;
}

export function mapScalars(values: Scalars, change: (value: number) => number): Scalars {
  return typeof values === "number" ? change(values) : values.map(change);
}

export function describeSite(mesh: Mesh, site: number): string {
  return `site ${site} (${mesh.position(site).map((x) => brief(x)).join(", ")})`;
}

function copyList(action: string, name: string, field: unknown, forms: string): ArrayLike<number> {
  if (!isList(field)) refuse(action, `${name} is ${show(field)}; give ${forms} or a function of position`);
  const copy = new Float64Array(field.length);
  for (let index = 0; index < field.length; index++) {
    if (!Number.isFinite(field[index])) checkFinite(action, `${name}[${index}]`, field[index]);
    copy[index] = field[index] as number;
  }
  return copy;
}

/** Checks what can be checked without a mesh, and copies a list so that later changes to it do not count. */
export function keepScalar(action: string, name: string, field: ScalarField): ScalarField {
  if (typeof field === "function") return field;
  if (typeof field === "number") return checkFinite(action, name, field);
  return copyList(action, name, field, "a number, one value a site");
}

/** As {@link keepScalar}, for vectors. */
export function keepVector(action: string, name: string, field: VectorField): VectorField {
  if (typeof field === "function") return field;
  const copy = copyList(action, name, field, "a vector, three values a site");
  return copy.length === 3 || copy.length % 3
    ? Object.freeze(checkVector(action, name, field))
    : copyOrder(field, copy);
}

function forOccupied({ mesh, moments }: Sites, visit: (site: number, i: number, j: number, k: number) => void): void {
  for (let k = 0, site = 0; k < mesh.nz; k++) {
    for (let j = 0; j < mesh.ny; j++) {
      for (let i = 0; i < mesh.nx; i++) {
        for (let atom = 0; atom < mesh.atoms; atom++, site++) if (valueAt(moments, site) > 0) visit(site, i, j, k);
      }
    }
  }
}

function callAt<Value>(
  field: (position: Vector3, atom?: number) => Value,
  mesh: Mesh,
  site: number,
  i: number,
  j: number,
  k: number,
): Value {
  const atom = site % mesh.atoms;
  return mesh.atoms > 1 ? field(mesh.place(i, j, k, atom), atom) : field(mesh.place(i, j, k));
}

/** The values of a scalar field: one number if they are all the same, or else 0 at empty sites. */
export function sampleScalar(action: string, name: string, field: ScalarField, sites: Sites): Scalars {
  const { mesh } = sites;
  if (typeof field === "number") return checkFinite(action, name, field);
  if (typeof field !== "function" && field?.length !== mesh.size) {
    refuse(action, `${name} is ${show(field)}; give a number, ${mesh.size} values (one a site) or a function`);
  }
  raiseDoubts(sites.warn, field, mesh);
  const values = new Float64Array(mesh.size);
  let first: number | undefined, uniform = true;
  forOccupied(sites, (site, i, j, k) => {
    const value = typeof field === "function" ? callAt(field, mesh, site, i, j, k) : field[site];
    if (!Number.isFinite(value)) checkFinite(action, `${name} at ${describeSite(mesh, site)}`, value);
    values[site] = value;
    uniform &&= value === (first ??= value);
  });
  return uniform ? first ?? 0 : values;
}

/** As {@link sampleScalar}, for a quantity that cannot be negative. */
export function sampleNonNegative(action: string, name: string, field: ScalarField, sites: Sites): Scalars {
  const values = sampleScalar(action, name, field, sites);
  const site = typeof values === "number" ? (values < 0 ? 0 : -1) : values.findIndex((value) => value < 0);
  if (site < 0) return values;
  const where = typeof values === "number" ? "" : ` at ${describeSite(sites.mesh, site)}`;
  return refuse(action, `${name}${where} is ${valueAt(values, site)}; it cannot be negative, so give 0 or more`);
}

export function sampleFlags(action: string, name: string, field: FlagField, sites: Sites): Scalars {
  const toNumber = (flag: unknown): number => {
    if (flag === true || flag === false || flag === 0 || flag === 1) return Number(flag);
    return refuse(action, `${name} holds ${show(flag)}; give true or false (or 1 or 0) for each site`);
  };
  if (typeof field === "function") {
    raiseDoubts(sites.warn, field, sites.mesh);
    return sampleScalar(action, name, (...place) => toNumber(field(...place)), sites);
  }
  return isList(field) ? sampleScalar(action, name, Float64Array.from(field, toNumber), sites) : toNumber(field);
}

/** The values of a vector field: a plain array for one vector, or else 0 at empty sites. */
export function sampleVector(action: string, name: string, field: VectorField, sites: Sites): Vectors {
  const { mesh } = sites, given = typeof field === "function" ? undefined : field;
  if (given?.length === 3) return checkVector(action, name, given);
  if (typeof field !== "function" && given?.length !== 3 * mesh.size) {
    refuse(action, `${name} is ${show(field)}; give one vector, ${3 * mesh.size} values (three a site) or a function`);
  }
  raiseDoubts(sites.warn, field, mesh);
  const list = given && settled(given, mesh, sites.warn);
  const values = new Float64Array(3 * mesh.size);
  forOccupied(sites, (site, i, j, k) => {
    const source = typeof field === "function" ? callAt(field, mesh, site, i, j, k) : list!;
    const from = given ? 3 * site : 0;
    if (!given && source?.length !== 3) checkVector(action, `${name} at ${describeSite(mesh, site)}`, source);
    const x = source[from], y = source[from + 1], z = source[from + 2];
    if (!(Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z))) {
      checkVector(action, `${name} at ${describeSite(mesh, site)}`, [x, y, z]);
    }
    values[3 * site] = x, values[3 * site + 1] = y, values[3 * site + 2] = z;
  });
  return values;
}

/** Scales a vector to unit length. One that has it to rounding keeps its bits, so that a saved state is restored exactly. */
function normaliseAt(values: Vectors, start: number): boolean {
  const x = values[start], y = values[start + 1], z = values[start + 2], squared = x * x + y * y + z * z;
  if (Math.abs(squared - 1) < 2e-15) return true;
  const length = squared > 1e-200 && squared < 1e200 ? Math.sqrt(squared) : Math.hypot(x, y, z);
  values[start] /= length, values[start + 1] /= length, values[start + 2] /= length;
  return length > 0 && length < Infinity;
}

/** As {@link sampleVector}, with each vector scaled to unit length. */
export function sampleDirections(action: string, name: string, field: VectorField, sites: Sites): Vectors {
  const values = sampleVector(action, name, field, sites);
  if (Array.isArray(values)) {
    if (!normaliseAt(values, 0)) refuse(action, `${name} is [0, 0, 0]; give a direction`);
    return values;
  }
  forOccupied(sites, (site) => {
    if (normaliseAt(values, 3 * site)) return;
    refuse(action, `${name} at ${describeSite(sites.mesh, site)} is [0, 0, 0]; give occupied sites a direction`);
  });
  return values;
}
