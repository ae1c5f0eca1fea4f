// What a map of a run can show. The page imports this too.

export const QUANTITIES = ["spins", "neel", "charge", "energy", "strayField", "softestMode", "wave"] as const;

export type Quantity = typeof QUANTITIES[number];

/** These need the whole sample and its field, which frames do not keep. */
export const NEED_SAMPLE: Quantity[] = ["energy", "strayField", "softestMode"];

/** The stills of a wave, in degrees. */
export const PHASES: number[] = Array.from({ length: 12 }, (_, at) => 30 * at);

export interface MapRequest {
  quantity: Quantity;
  /** "spins" for the last state, which is the default, a frame's step, "image-STAGE-INDEX" or "phase-DEGREES". */
  frame?: string;
  term?: string;
  mode?: number;
}
