// The few forms to which every interaction reduces. Energies are in J a site or bond, and fields in T.

import type { Envelope } from "../envelopes.ts";
import type { Scalars, Vectors } from "../mesh/fields.ts";
import type { Bond } from "../mesh/mesh.ts";
import type { Vector3 } from "../mesh/vector.ts";

/** The bonds of one offset. */
export interface Pair {
  bond: Bond;
  J: number;
  D: Vector3;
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

/** E = -Σ K (m·axis)², or Σ K (1 - (m·axis)²) if `fromAxis`. */
export interface UniaxialPart {
  kind: "uniaxial";
  K: Scalars;
  axis: Vectors;
  fromAxis: boolean;
}

/** E = Σ K (mx⁴ + my⁴ + mz⁴) */
export interface CubicPart {
  kind: "cubic";
  K: Scalars;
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
}

export type Part = BondsPart | UniaxialPart | CubicPart | AppliedPart | DipolarPart;

/** A spin torque: the part perpendicular to m of a vector t, in 1/s. */
export type TorquePart =
  | { kind: "given"; t: Vectors; beta: number }
  /** t is `factor` times the change of m over one such bond. */
  | { kind: "difference"; bond: Bond; factor: Scalars; beta: number };

export function ofKind<Kind extends Part["kind"]>(parts: readonly Part[], kind: Kind): Extract<Part, { kind: Kind }>[] {
  return parts.filter((part): part is Extract<Part, { kind: Kind }> => part.kind === kind);
}

export function bondsOf(parts: readonly Part[]): Bond[] {
  return ofKind(parts, "bonds").flatMap(({ pairs }) => pairs.map(({ bond }) => bond));
}
