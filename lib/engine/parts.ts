// The few forms to which every interaction reduces. Energies are in J a site or bond, and fields in T.

import type { Envelope } from "../envelopes.ts";
import { largestSize, type Scalars, type Vectors } from "../mesh/fields.ts";
import type { Bond } from "../mesh/mesh.ts";
import type { Vector3 } from "../mesh/vector.ts";

/** The bonds of one offset. */
export interface Pair {
  bond: Bond;
  J: number;
  D: Vector3;
  /** M of -m_i·M m_j, row by row. Its part has one strength, and it has no `scales`. */
  matrix?: number[];
  /** A further factor for each, at the site from which it starts. */
  scales?: Float64Array;
}

/** E = -Σ⟨ij⟩ s (J m_i·m_j + D·(m_i × m_j)), with s the mean `strength` of the two sites. */
export interface BondsPart {
  kind: "bonds";
  pairs: Pair[];
  strength: Scalars;
  /** As between cells: s is the harmonic mean, and the exchange energy is J (1 - m_i·m_j). */
  continuum: boolean;
}

/** E = -Σ⟨ij⟩ s B (m_i·m_j)², with s from `scales`. */
export interface BiquadraticPart {
  kind: "biquadratic";
  pairs: { bond: Bond; B: number; scales?: Float64Array }[];
}

/** E = -Σ K (m₁·m₂)(m₃·m₄), as four terms for each entry: one for each of its sites as m₁, with the bonds to the others. */
export interface FourSpinPart {
  kind: "fourSpin";
  corners: { bonds: Bond[]; K: number }[];
}

/** E = -Σ K (m·axis)ⁿ, or Σ K (1 - (m·axis)ⁿ) if `fromAxis`. n is 2, or 4 for a quartic one. */
export interface UniaxialPart<Kind = "uniaxial"> {
  kind: Kind;
  K: Scalars;
  axis: Vectors;
  fromAxis: boolean;
}

/** E = Σ K (mx⁴ + my⁴ + mz⁴) */
export interface CubicPart {
  kind: "cubic";
  K: Scalars;
}

/**
 * E = Σ Kc (a⁴ + b⁴ + c⁴) + K1 (a²b² + b²c² + c²a²) + K2 a²b²c² + K3 (a⁴b⁴ + b⁴c⁴ + c⁴a⁴), with a, b and c the parts of
 * m along the two axes and their cross product.
 */
export interface CrystalPart {
  kind: "crystal";
  /** Kc, K1, K2 and K3. */
  constants: Scalars[];
  axes: [Vectors, Vectors];
}

/** E = -Σ μ m·B × envelope(t) */
export interface AppliedPart {
  kind: "applied";
  B: Vectors;
  envelope: Envelope | undefined;
}

/** The stray field of point dipoles, or of uniformly magnetised `cells`. */
export interface DipolarPart {
  kind: "dipolar";
  cells: boolean;
  images: Vector3 | undefined;
  /** The images are counted from each site itself, and not from its nearest copy. */
  uncentred?: boolean;
}

export type Part =
  | BondsPart
  | BiquadraticPart
  | FourSpinPart
  | UniaxialPart
  | UniaxialPart<"quartic">
  | CubicPart
  | CrystalPart
  | AppliedPart
  | DipolarPart;

/** A spin torque: the part perpendicular to m of a vector t, in 1/s. */
export type TorquePart =
  & { beta: number; envelope: Envelope | undefined }
  & (
    | { kind: "given"; t: Vectors }
    /** t = γ `field` p / (1 + `asymmetry` m·p), with `field` in T. */
    | { kind: "angular"; p: Vectors; field: Scalars; asymmetry: number }
    /** t is `factor` times the change of m over one such bond. */
    | { kind: "difference"; bond: Bond; factor: Scalars }
  );

/** The fastest that a torque turns a spin, in rad/s, at the factor 1 of its envelope. */
export function rateOf(torque: TorquePart, gamma: number): number {
  const size = torque.kind === "angular"
    ? gamma * largestSize(torque.field) / (1 - Math.abs(torque.asymmetry))
    : largestSize(torque.kind === "given" ? torque.t : torque.factor);
  return Math.hypot(1, torque.beta) * size;
}

export function ofKind<Kind extends Part["kind"]>(parts: readonly Part[], kind: Kind): Extract<Part, { kind: Kind }>[] {
  return parts.filter((part): part is Extract<Part, { kind: Kind }> => part.kind === kind);
}

export function bondsOf(parts: readonly Part[]): Bond[] {
  return parts.flatMap((part) =>
    "pairs" in part
      ? part.pairs.map(({ bond }) => bond)
      : part.kind === "fourSpin"
      ? part.corners.flatMap(({ bonds }) => bonds)
      : []
  );
}
