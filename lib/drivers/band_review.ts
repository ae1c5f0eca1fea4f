import type { Pausable } from "../pacing.ts";
import type { Band } from "./band.ts";
import { examine, offRidge, type Top } from "./band_top.ts";
import { peaksBetween, summitBetween } from "./hidden_top.ts";
import { energyRounding } from "./lbfgs.ts";
import type { Context } from "./run.ts";

/** A band between two relaxations. */
export interface Path {
  states: Float64Array[];
  /** An image that is known to sit on a saddle, and stays there. */
  held?: number;
}

const MAX_RIDGES = 12;
const MAX_SUMMITS = 6;
const MAX_COUNTED = 20;
/** A gap is searched if it seems to rise above the top by this part of the band's range of energy. */
const SUSPECT_RISE = 1e-3;

/** Judges the bands of one run, each time that their forces have vanished. */
export class BandReview {
  /** Of the band that was accepted. */
  unstableModes: number | undefined;
  #ridges = 0;
  #summits = 0;

  /** `torque` is the limit on the force, in T. */
  constructor(readonly climbing: boolean, readonly torque: number) {}

  /** A symmetric first path can lie on a ridge, off which rounding would tip it at random: give it one push instead. */
  *firstLook({ hamiltonian, status }: Context, band: Band, states: Float64Array[]): Pausable<Path | undefined> {
    const { highest } = band;
    if (highest === 0 || highest === states.length - 1) return;
    const workspace = hamiltonian.engine.workspace();
    try {
      const { unstable } = yield* examine(hamiltonian, workspace, band.images[highest], status.maxTorque, 2);
      if (unstable.length > 1) return { states: offRidge(hamiltonian.engine, states, highest, unstable) };
    } finally {
      workspace.release();
    }
  }

  /** Gives a path from which to go on, or nothing if this one stands. Without `mayGoOn`, it only counts and warns. */
  *judge(context: Context, states: Float64Array[], energies: number[], mayGoOn: boolean): Pausable<Path | undefined> {
    const { hamiltonian, workspace, status } = context;
    const { engine } = hamiltonian;
    const highest = energies.indexOf(Math.max(...energies));
    const isEnd = highest === 0 || highest === states.length - 1;
    const mayLeave = mayGoOn && !isEnd && this.#ridges < MAX_RIDGES;
    const spins = workspace.vector();
    engine.write(spins, states[highest]);
    const top = yield* examine(hamiltonian, workspace, spins, status.maxTorque, mayLeave ? 2 : MAX_COUNTED);
    if (mayLeave && top.unstable.length > 1) {
      this.#ridges++;
      return { states: offRidge(engine, states, highest, top.unstable) };
    }
    workspace.release();
    const isHollow = top.unstable.length === 0 && (isEnd || !top.hasZeroMode);
    if (mayGoOn && this.climbing && this.#summits++ < MAX_SUMMITS) {
      const better = yield* this.#withHiddenTop(context, states, energies, isHollow);
      if (better) return better;
    }
    this.unstableModes = top.unstable.length;
    const warning = this.#warningFor(top, isEnd ? highest === 0 ? "start" : "end" : undefined);
    if (warning) context.warn(warning);
  }

  /** If the highest image lies in a hollow, the path must rise on each side of it. */
  *#withHiddenTop(
    context: Context,
    states: Float64Array[],
    energies: number[],
    isHollow: boolean,
  ): Pausable<Path | undefined> {
    const top = Math.max(...energies);
    const highest = energies.indexOf(top);
    const rounding = energyRounding(context.hamiltonian);
    const suspect = top + SUSPECT_RISE * (top - Math.min(...energies)) + rounding;
    let best = { energy: top + rounding, path: undefined as Path | undefined };
    for (const [gap, peak] of peaksBetween(context.hamiltonian, states).entries()) {
      if (gap === highest || gap + 1 === highest ? !isHollow : peak < suspect) continue;
      const summit = yield* summitBetween(context, states.slice(gap, gap + 2), this.torque);
      if (!summit || summit.energy <= best.energy) continue;
      const index = Math.min(gap + 1, states.length - 2);
      best = {
        energy: summit.energy,
        path: { states: states.with(index, summit.spins), held: summit.atRest ? index : undefined },
      };
    }
    return best.path;
  }

  #warningFor({ unstable: { length }, hasZeroMode }: Top, end: string | undefined): string | undefined {
    const advice = this.climbing ? "use more images, or give states on the way" : "let the highest image climb";
    if (end) return `The highest image is the ${end} of the path, so no top was found; if it is a minimum, ${advice}`;
    if (length > 1) {
      const count = length === MAX_COUNTED ? `${length} or more` : length;
      return `The top of the band has ${count} unstable modes: it lies on a ridge, and the true barrier is lower; give states on the way`;
    }
    if (length === 1) return undefined;
    if (!hasZeroMode) return `The top of the band has no unstable mode, so the barrier may be too low; ${advice}`;
    return "The top of the band is flat, with no unstable mode that can be told from 0. That is right for a wall or " +
      "a skyrmion that slides freely; otherwise lower stoppingTorque";
  }
}
