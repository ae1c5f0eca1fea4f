// A top that lies between two images of a band. A short band between the two finds it, and if it hides there too, a
// shorter one.

import { borrowing, type Hamiltonian } from "../engine/contract.ts";
import type { Pausable } from "../pacing.ts";
import { Band } from "./band.ts";
import { bandDescent, VECTORS_AN_IMAGE } from "./band_descent.ts";
import { firstPath } from "./first_path.ts";
import { energyRounding } from "./lbfgs.ts";
import { type Context, Status } from "./run.ts";

export interface Summit {
  spins: Float64Array;
  /** In J. */
  energy: number;
  /** Whether its torque is below the limit. */
  atRest: boolean;
}

const IMAGES = 5;
const MAX_ZOOMS = 12;
const MAX_STEPS = 3000;
/** A low top is soft, and its modes are told apart only at a smaller torque than the band needs. */
const SHARPER = 1e-3;
const SAMPLES = 16;

/** For each gap, the highest energy of the cubic that has the energies and slopes of the images at its ends. */
export function peaksBetween(hamiltonian: Hamiltonian, states: Float64Array[]): number[] {
  const { engine } = hamiltonian;
  return borrowing(engine, (workspace) => {
    const [a, b, gradient] = workspace.vectors(3);
    return states.slice(1).map((state, gap) => {
      engine.write(a, states[gap]);
      engine.write(b, state);
      const [from, to] = [[a, b], [b, a]].map(([own, other]) => {
        const { energy } = hamiltonian.gradient(own, gradient);
        return { energy, slope: engine.momentScale * engine.dots(gradient, [other], [])[0] };
      });
      const half = ({ energy, slope }: typeof from, t: number) => (1 - t) ** 2 * ((1 + 2 * t) * energy + t * slope);
      const places = Array.from({ length: SAMPLES + 1 }, (_, sample) => sample / SAMPLES);
      return Math.max(...places.map((t) => half(from, t) + half(to, 1 - t)));
    });
  });
}

/** The top between two states, if it is higher than both. `torque` is the limit, in T. */
export function* summitBetween(context: Context, ends: Float64Array[], torque: number): Pausable<Summit | undefined> {
  const { hamiltonian } = context;
  const { engine } = hamiltonian;
  for (let zoom = 0; zoom < MAX_ZOOMS && engine.room > IMAGES * VECTORS_AN_IMAGE; zoom++) {
    const workspace = engine.workspace();
    try {
      const band = new Band(hamiltonian, workspace, firstPath(ends, IMAGES));
      const status = new Status();
      const steps = bandDescent({ ...context, workspace, status }, band, true);
      // Relaxing only lowers a path, so it cannot bring out a top that the first one misses.
      const showsTop = band.highest > 0 && band.highest < IMAGES - 1;
      for (steps.next(); showsTop && status.step < MAX_STEPS; status.step++) {
        if (!status.provisional && status.maxTorque <= SHARPER * torque) break;
        steps.next();
        yield;
      }
      context.status.evaluations += status.evaluations;
      const { highest, images, readings } = band;
      const { energy, maxTorque } = readings[highest];
      const first = readings[0].energy;
      const last = readings[IMAGES - 1].energy;
      if (energy > Math.max(first, last) + energyRounding(hamiltonian)) {
        return { spins: engine.read(images[highest]), energy, atRest: maxTorque <= torque };
      }
      ends = (first >= last ? images.slice(0, 2) : images.slice(-2)).map((image) => engine.read(image));
    } finally {
      workspace.release();
    }
  }
}
