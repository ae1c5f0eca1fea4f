import { brief, refuse } from "../checks.ts";
import type { Part } from "../engine/parts.ts";
import { largestSize, mapScalars, sampleScalar, type ScalarField, type Scalars, type Sites } from "../mesh/fields.ts";
import { checkUsual, USUAL } from "../slips.ts";

/**
 * The sample to which a term is added.
 * @internal
 */
export interface Medium extends Sites {
  /** Whether sites are cells of a continuum, and not atoms. */
  micromagnetic: boolean;
  /** Of one site, in m³. */
  volume: number;
}

/** A term of the energy. Terms are immutable, and one may serve several simulations. */
export abstract class Interaction {
  /** The kind of term, as in problem files: "exchange", "dmi" and so on. */
  abstract readonly type: string;

  /**
   * What the term adds to the Hamiltonian of a sample.
   * @internal
   */
  abstract parts(medium: Medium): Part[];
}

/** In J. No site or bond has this much, but a figure in eV or meV without its unit does. */
const MAX_SITE_ENERGY = 1e-13;
/** The figures that may have been meant in meV. */
const LEAST_IN_MEV = 1e-6;
const MOST_IN_MEV = 5e3;

/** Catches an energy that was typed without its unit. */
export function checkAtomicEnergy(action: string, name: string, values: ScalarField): void {
  if (typeof values === "function" || largestSize(values) <= MAX_SITE_ENERGY) return;
  const size = largestSize(values);
  const value = brief(typeof values === "number" ? values : size, 6);
  const fix = size >= LEAST_IN_MEV && size < MOST_IN_MEV
    ? `energies are in joules, so write ${value} * meV`
    : name === "J" && size < LEAST_IN_MEV
    ? "it has the size of a stiffness in J/m, so give it as A, on a sample with Ms"
    : "give it in joules, or if it is a constant of a continuum give the sample Ms";
  refuse(action, `${name} is ${value} J, far too large for an atom; ${fix}`);
}

export function sampleAtomicEnergy(action: string, name: string, field: ScalarField, medium: Medium): Scalars {
  const values = sampleScalar(action, name, field, medium);
  checkAtomicEnergy(action, name, values);
  checkUsual(medium.warn, name, largestSize(values) / largestSize(medium.moments), USUAL.atomicField);
  return values;
}

/**
 * A constant that is an energy for atoms, and has the `usual` unit and stays below `most` for cells. For cells it is returned
 * times their volume.
 */
export function sampleConstant(
  action: string,
  name: string,
  field: ScalarField,
  medium: Medium,
  { usual, most }: typeof ENERGY_DENSITY | typeof SURFACE_ENERGY,
): Scalars {
  if (!medium.micromagnetic) return sampleAtomicEnergy(action, name, field, medium);
  const values = sampleScalar(action, name, field, medium);
  const size = largestSize(values);
  const { unit } = usual;
  if (size > most) {
    refuse(action, `${name} is ${brief(size)} ${unit}, far more than in any material; give it in ${unit}`);
  }
  if (size > 0 && size < 1e-16) {
    refuse(
      action,
      `${name} is ${brief(size)}, an atom's energy, but Ms makes this sample micromagnetic; give it in ${unit}`,
    );
  }
  checkUsual(medium.warn, name, size, usual);
  return mapScalars(values, (value) => value * medium.volume);
}

export const ENERGY_DENSITY = { usual: USUAL.energyDensity, most: 1e12 };
export const SURFACE_ENERGY = { usual: USUAL.surfaceEnergy, most: 0.2 };
