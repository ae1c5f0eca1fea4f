// Values that can be used, but are most likely in the wrong unit. Each gets a warning that names the usual slip.

import { brief } from "./checks.ts";
import type { Mesh } from "./mesh/mesh.ts";

export type Warn = (warning: string) => void;

/** The sizes that a quantity has in practice, and what to say below and above them. */
interface Usual {
  unit: string;
  below?: [number, string];
  above?: [number, string];
}

const IN_SECONDS = "times are in s, so 5 ns is 5e-9";

export const USUAL = {
  Ms: { unit: "A/m", below: [3e3, "800 kA/m or 800 emu/cm³ is 8e5, and for μ0 Ms in T divide by mu0"] },
  spacing: { unit: "m", above: [1e-4, "spacings are multiples of unitLength, so for nm make that 1e-9"] },
  A: {
    unit: "J/m",
    below: [1e-16, "13 pJ/m is 13e-12, and an atom's J is no stiffness"],
    above: [2e-9, "1 erg/cm is 1e-5 J/m"],
  },
  surfaceEnergy: { unit: "J/m²", above: [0.04, "1 mJ/m² or 1 erg/cm² is 1e-3"] },
  energyDensity: { unit: "J/m³", below: [9, "0.8 MJ/m³ is 8e5"], above: [2e8, "1 erg/cm³ is 0.1 J/m³"] },
  /** An atom's energy over its moment. */
  atomicField: { unit: "T for this moment", above: [1e4, "was it meant in meV, not eV?"] },
  fieldOnCells: { unit: "T", above: [20, "25 mT is 0.025, 1 Oe is 1e-4, and H in A/m needs the factor mu0"] },
  fieldOnAtoms: { unit: "T", above: [300, "25 mT is 0.025, 1 Oe is 1e-4, and H in A/m needs the factor mu0"] },
  temperature: { unit: "K", below: [1e-12, "give K, not kB T"], above: [1e4, "give K"] },
  current: { unit: "A/m²", below: [1e5, "1 MA/cm² is 1e10"] },
  torqueRate: { unit: "1/s", below: [1e3, "multiply a field in T by γ, and 1/ns by 1e9"] },
  time: { unit: "s", above: [1e-3, IN_SECONDS] },
  envelopeScale: { unit: "s", above: [1e-3, `${IN_SECONDS}, and 10 GHz is 10e9`] },
  stoppingTorque: { unit: "T", above: [0.99, "for a torque in A/m multiply by mu0"] },
  stoppingDmdt: { unit: "rad/s", below: [20, "1 deg/ns is 1.745e7"] },
} satisfies Record<string, Usual>;

/** Warns if the size of a quantity is not 0 and not usual. */
export function checkUsual(warn: Warn | undefined, name: string, size: number, { unit, below, above }: Usual): void {
  const say = (way: string, hint: string) =>
    warn?.(`${name} is ${brief(size)} ${unit}, which is unusually ${way}; ${hint}`);
  if (below && size > 0 && size < below[0]) say("small", below[1]);
  if (above && size > above[0]) say("large", above[1]);
}

/** The electron's γ in other units, and how to turn those into rad/(s T). */
const GAMMAS: [number, string][] = [
  [2.211e5, "m/(A s), as in OOMMF; divide it by mu0"],
  [2.8e10, "Hz/T; multiply it by 2π"],
  [1.76e7, "rad/(s Oe); multiply it by 1e4"],
  [2.8e6, "Hz/Oe; multiply it by 2π × 1e4"],
  [176, "rad/(ns T); multiply it by 1e9"],
  [28, "GHz/T; multiply it by 2π × 1e9"],
  [0.176, "rad/(ps T), as in Spirit; multiply it by 1e12"],
];

/** Tells whether times are seconds. With γ = 1 they are in 1/T, as in Fidimag's atomistic model. */
export function checkGamma(warn: Warn, gamma: number): boolean {
  if (gamma > 4e10 && gamma < 1e13) return true;
  if (gamma === 1) return false;
  const like = GAMMAS.find(([value]) => gamma > value / 2 && gamma < 2 * value);
  const fix = like ? `it looks like one in ${like[1]}` : "times will not be seconds";
  warn(`gamma is ${brief(gamma, 4)} rad/(s T), but an electron's is 1.761e11: ${fix}`);
  return false;
}

/** What may be wrong with a shape, a state or an envelope, once the mesh is known. */
type Doubt = (mesh: Mesh) => string | undefined;

const doubts = new WeakMap<object, Doubt[]>();

export function doubting<Made extends object>(made: Made, ...more: Doubt[]): Made {
  doubts.set(made, [...doubtsOf(made), ...more]);
  return made;
}

export function doubtsOf(made: object): Doubt[] {
  return doubts.get(made) ?? [];
}

export function raiseDoubts(warn: Warn | undefined, made: object, mesh: Mesh): void {
  for (const warning of doubtsOf(made).map((doubt) => doubt(mesh))) if (warning) warn?.(warning);
}

export function inMetres(name: string, length: number): Doubt {
  return ({ dx, dy, dz, unitLength }) => {
    if (length > 1e-4 * Math.min(dx, dy, dz)) return undefined;
    return `A ${name} of ${
      brief(length)
    } is far below the spacing; lengths are multiples of unitLength, ${unitLength} m`;
  };
}

export function inDegrees(name: string, angle: number): Doubt {
  const suspect = Math.abs(angle) > 4 * Math.PI && Number.isInteger(2 * angle);
  return () => suspect ? `A ${name} of ${angle} is taken in radians; for degrees multiply by π / 180` : undefined;
}
