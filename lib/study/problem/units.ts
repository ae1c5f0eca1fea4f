// Quantities as people type them. They are read into SI, but lengths into nm, the unit of a problem's mesh.

import { InputError, listOf, show } from "../../checks.ts";
import { eV, kB, meV, mu0, muB } from "../../constants.ts";

const RYDBERG = 2.179872361103e-18;

/** The first unit of each is the one that messages suggest. */
export const DIMENSIONS = {
  energy: { name: "an energy", units: { meV, eV, µeV: 1e-6 * eV, mRy: 1e-3 * RYDBERG, Ry: RYDBERG, K: kB, J: 1 } },
  moment: { name: "a moment", units: { muB, µB: muB, "J/T": 1, "A m^2": 1 } },
  length: { name: "a length", units: { nm: 1, Å: 0.1, angstrom: 0.1, pm: 1e-3, µm: 1e3, mm: 1e6, m: 1e9 } },
  field: {
    name: "a field",
    units: { T: 1, mT: 1e-3, µT: 1e-6, "A/m": mu0, "kA/m": 1e3 * mu0, Oe: 1e-4, kOe: 0.1, G: 1e-4, kG: 0.1 },
  },
  magnetisation: {
    name: "a magnetisation",
    units: {
      "kA/m": 1e3,
      "A/m": 1,
      "MA/m": 1e6,
      "emu/cm^3": 1e3,
      "emu/cc": 1e3,
      T: 1 / mu0,
      G: 1e-4 / mu0,
      kG: 0.1 / mu0,
    },
  },
  stiffness: { name: "an exchange stiffness", units: { "pJ/m": 1e-12, "J/m": 1, "erg/cm": 1e-5 } },
  surfaceEnergy: { name: "an energy per area", units: { "mJ/m^2": 1e-3, "J/m^2": 1, "erg/cm^2": 1e-3 } },
  energyDensity: {
    name: "an energy density",
    units: { "kJ/m^3": 1e3, "J/m^3": 1, "MJ/m^3": 1e6, "erg/cm^3": 0.1, "erg/cc": 0.1 },
  },
  time: { name: "a time", units: { ps: 1e-12, fs: 1e-15, ns: 1e-9, µs: 1e-6, ms: 1e-3, s: 1 } },
  temperature: { name: "a temperature", units: { K: 1, mK: 1e-3 } },
  step: { name: "a step size", units: { "1/T": 1, "1/mT": 1e3 } },
  rate: { name: "a rate", units: { "1/s": 1, "1/ns": 1e9, "rad/s": 1, "rad/ns": 1e9, "deg/ns": 1e9 * Math.PI / 180 } },
  frequency: { name: "a frequency", units: { GHz: 1e9, THz: 1e12, MHz: 1e6, kHz: 1e3, Hz: 1 } },
  wavenumber: { name: "a wavenumber", units: { "rad/nm": 1, "rad/µm": 1e-3, "rad/Å": 10, "rad/m": 1e-9 } },
  gyromagnetic: { name: "a gyromagnetic ratio", units: { "rad/(s T)": 1, "m/(A s)": 1 / mu0 } },
  current: { name: "a current density", units: { "A/m^2": 1, "A/cm^2": 1e4, "MA/cm^2": 1e10 } },
  angle: { name: "an angle", units: { deg: Math.PI / 180, "°": Math.PI / 180, rad: 1 } },
} satisfies Record<string, { name: string; units: Record<string, number> }>;

export type Dimension = keyof typeof DIMENSIONS;

export function unitsOf(dimension: Dimension): string[] {
  return Object.keys(DIMENSIONS[dimension].units);
}

/** One spelling for the many ways to type a unit. Letter case stays. */
function spelling(unit: string): string {
  return unit.normalize("NFKC").replace(/[\s^*·_()]/g, "").replace(/^(μ|mu|u)/, "µ").replace(/^1\//, "/").replace(
    /^gauss$/i,
    "G",
  );
}

export function factorOf(unit: string, dimension: Dimension): number | undefined {
  const units: Record<string, number> = DIMENSIONS[dimension].units;
  if (Object.hasOwn(units, unit)) return units[unit];
  return Object.entries(units).find(([name]) => spelling(name) === spelling(unit))?.[1];
}

const SUPERSCRIPTS = /[⁺⁻]?[⁰¹²³⁴-⁹]+/;
const NUMBER =
  /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[eE]([+-]?\d+)|\s*[×xX*·⋅]\s*10\s*(?:\^|\*\*)\s*[({]?([+-]?\d+)[)}]?)?(.*)$/s;

/** The number at the start of some text and what follows it, or undefined if there is none. */
export function splitQuantity(text: string): { number: number; unit: string } | undefined {
  const plain = text.trim().replace(
    new RegExp(`(?<=10)${SUPERSCRIPTS.source}`),
    (power) => `^${power.normalize("NFKC")}`,
  )
    .replace(/[−–‐‑]/g, "-").replace(/^([+-]?)(?=10\s*\^)/, "$11×");
  const [, digits, exponent, power, unit] = plain.match(NUMBER) ?? [];
  return digits === undefined
    ? undefined
    : { number: Number(`${digits}e${exponent ?? power ?? 0}`), unit: unit.trim() };
}

/** A usual size in the first unit, where that is not 1. */
const USUAL_SIZES: Partial<Record<Dimension, number>> = {
  magnetisation: 600,
  energyDensity: 200,
  stiffness: 10,
  time: 100,
};
/** A reading this many powers of ten from the usual size is not what was meant. */
const UNLIKELY = 5;

/** The unit that a bare number is most likely in: the first one, or that of SI. */
function likelyUnit(number: number, dimension: Dimension): string | undefined {
  const units: Record<string, number> = DIMENSIONS[dimension].units;
  const [first] = Object.keys(units);
  const base = { length: "m", wavenumber: "rad/m" }[dimension as string] ??
    Object.keys(units).find((unit) => units[unit] === 1)!;
  const distance = (unit: string) =>
    Math.abs(Math.log10(Math.abs(number) * units[unit] / units[first] / (USUAL_SIZES[dimension] ?? 1)));
  const nearer = distance(base) < distance(first) && dimension !== "angle" ? base : first;
  return base === first || distance(nearer) < UNLIKELY ? nearer : undefined;
}

export function checkNoComma(value: unknown): void {
  if (typeof value !== "string" || !/^\s*[+\-−]?[\d.]*,\d/.test(value)) return;
  throw new InputError(
    `${show(value)} has a comma, which may mean decimals or thousands; write decimals with a point, as in 5.88`,
  );
}

export function parseQuantity(value: unknown, dimension: Dimension): number {
  checkNoComma(value);
  const { name } = DIMENSIONS[dimension], units = unitsOf(dimension);
  const parts = typeof value === "string" || typeof value === "number" ? splitQuantity(String(value)) : undefined;
  if (!parts) throw new InputError(`${show(value)} is not ${name}; give a number and a unit, as in "1 ${units[0]}"`);
  if (!parts.unit) {
    if (parts.number === 0) return 0;
    const unit = likelyUnit(parts.number, dimension);
    const example = unit ? ` as in "${parts.number} ${unit}",` : "";
    const isStiffness = dimension === "energy" && likelyUnit(parts.number, "stiffness") === "J/m";
    const aside = !unit && isStiffness ? ". It has the size of a stiffness A in J/m, which goes with Ms" : "";
    throw new InputError(`${show(value)} has no unit; write ${name}${example} with ${listOf(units)}${aside}`);
  }
  const factor = factorOf(parts.unit, dimension);
  if (factor === undefined) {
    const otherCase = units.some((unit) => spelling(unit).toLowerCase() === spelling(parts.unit).toLowerCase());
    throw new InputError(
      `${show(value)} is not ${name}; use ${listOf(units)}${otherCase ? " (letter case matters in a unit)" : ""}`,
    );
  }
  const product = parts.number * factor;
  if (!Number.isFinite(product)) throw new InputError(`${show(value)} is too large; give a finite number`);
  // A power of ten scales the decimal itself, so that "2.715 Å" is the same double as "0.2715 nm".
  return Number.isInteger(Math.log10(factor)) && factor !== 1 ? Number(product.toPrecision(15)) : product;
}
