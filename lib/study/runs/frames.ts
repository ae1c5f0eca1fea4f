// Small pictures of the spins on their way, for the dashboard: 16-bit NPY files, named by step.

import { join } from "node:path";
import { packNpy, siteShape } from "../../formats/npy.ts";
import type { Mesh } from "../../mesh/mesh.ts";
import type { Simulation } from "../../simulation.ts";
import { numbersIn } from "../files.ts";
import { FRAMES_FOLDER } from "./folder.ts";
import type { RunStore } from "./store.ts";

export const FULL_SCALE = 32767;

const MAX_FRAMES = 40;
const MAX_FRAME_SITES = 2 ** 16;
const LIVE_MS = 250;
/** Frames may take this part of a run's time, after an allowance that lets a fast run have them all. */
const SHARE = 0.025;
const ALLOWANCE_MS = 40;

/** A frame holds every `stride`th cell along x and y. */
export function frameStride({ nx, ny, nz, atoms }: Mesh): number {
  const sitesAt = (stride: number) => atoms * Math.ceil(nx / stride) * Math.ceil(ny / stride) * nz;
  let stride = 1;
  while (sitesAt(stride) > MAX_FRAME_SITES && stride < Math.max(nx, ny)) stride++;
  return stride;
}

export const frameFile = (step: number): string => `${FRAMES_FOLDER}/${step}.npy`;

export function frameSteps(folder: string): number[] {
  return numbersIn(join(folder, FRAMES_FOLDER), ".npy");
}

function encodeFrame(sim: Simulation): Uint8Array {
  const { nx, ny, nz, atoms } = sim.mesh;
  const stride = frameStride(sim.mesh);
  const spins = sim.spins();
  const shape = [nz, Math.ceil(ny / stride), Math.ceil(nx / stride), ...siteShape(sim.mesh).slice(3), 3];
  const values = new Int16Array(shape.reduce((a, b) => a * b));
  for (let k = 0, to = 0; k < nz; k++) {
    for (let j = 0; j < ny; j += stride) {
      for (let i = 0; i < nx; i += stride) {
        const first = 3 * atoms * (i + nx * (j + ny * k));
        for (let at = 0; at < 3 * atoms; at++) values[to++] = Math.round(FULL_SCALE * spins[first + at]);
      }
    }
  }
  return packNpy("<i2", shape, new Uint8Array(values.buffer));
}

/** Keeps a few dozen frames, spaced evenly by how far the spins have moved. */
export class FrameKeeper {
  readonly #frames: { step: number; travelled: number }[] = [];
  readonly #started = performance.now();
  #travelled = 0;
  #spent = 0;
  #takenAt = 0;

  /** Drops the frames after `step`, from which the run goes on. */
  constructor(readonly store: RunStore, readonly sim: Simulation, step: number) {
    for (const old of frameSteps(store.folder)) {
      if (old > step) store.remove(frameFile(old));
      else this.#frames.push({ step: old, travelled: this.#travelled += 0.1 });
    }
  }

  offer(step: number, maxDm: number, now: number): void {
    this.#travelled += maxDm;
    const moved = this.#travelled - (this.#frames.at(-1)?.travelled ?? -Infinity);
    const due = moved >= Math.max(0.04, this.#travelled / MAX_FRAMES) || now - this.#takenAt > LIVE_MS;
    if (due && this.#spent <= ALLOWANCE_MS + SHARE * (now - this.#started)) this.take(step);
  }

  take(step: number): void {
    const frames = this.#frames, start = performance.now();
    this.store.save(frameFile(step), encodeFrame(this.sim), false);
    if (frames.at(-1)?.step !== step) frames.push({ step, travelled: this.#travelled });
    if (frames.length > MAX_FRAMES) {
      // The one before the newest may still be on its way to a page.
      const gaps = frames.slice(3).map((_, at) => frames[at + 2].travelled - frames[at].travelled);
      this.store.remove(frameFile(frames.splice(gaps.indexOf(Math.min(...gaps)) + 1, 1)[0].step));
    }
    this.#takenAt = performance.now();
    this.#spent += this.#takenAt - start;
  }
}
