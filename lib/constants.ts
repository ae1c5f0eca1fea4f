// CODATA 2022.

/** One electronvolt, in J. */
export const eV = 1.602176634e-19;

/** One millielectronvolt, in J. */
export const meV = 1.602176634e-22;

/** The Bohr magneton, in J/T. */
export const muB = 9.2740100657e-24;

/** The permeability of vacuum, in T m/A. */
export const mu0 = 1.25663706127e-6;

/** The reduced Planck constant, in J s. */
export const hbar = 1.054571817646e-34;

/** Boltzmann's constant, in J/K. */
export const kB = 1.380649e-23;

/** The size of the electron's gyromagnetic ratio, in rad/(s T). */
export const gammaElectron = 1.76085962784e11;
