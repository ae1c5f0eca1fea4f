// Time steps for the LLG equation.

import { brief } from "../checks.ts";
import { type Blend, type Motion, Reading } from "../engine/contract.ts";
import type { NoiseCounter } from "../sample.ts";
import type { RowClock } from "./row_clock.ts";
import type { Context, Steps } from "./run.ts";
import type { Timeline } from "./timeline.ts";

/** What an integrator carries from one run to the next. */
export interface Clock {
  /** In s. */
  time: number;
  /** The step that the error control would take next, in s. */
  nextStep: number | undefined;
  /** The error of the last step, over its tolerance. A run starts from it only if it `goesOn`, and else from 1. */
  lastError?: number;
  goesOn?: boolean;
  /** It counts the fixed steps. */
  noise: NoiseCounter;
}

export interface Integration extends Context {
  motion: Motion;
  clock: Clock;
  timeline: Timeline;
  /** Infinity for a relaxation. */
  end: number;
  /** With it, the trace has rows at exact times in place of steps. */
  rows: RowClock | undefined;
}

// The 5(4) pair of Dormand and Prince, J. Comput. Appl. Math. 6, 19 (1980). The last row gives the result.
const NODES = [1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const STAGES = [
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
// The second rate has no weight in the result or the error, so the seventh takes its place.
const ERROR = [71 / 57600, -1 / 40, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525];

// A continuous extension of fourth order that needs no seventh rate: each weight's terms in θ, θ², θ³ and θ⁴.
const DENSE = [
  [1, -1337 / 480, 1039 / 360, -1163 / 1152],
  [0, 0, 0, 0],
  [0, 4216 / 1113, -18728 / 3339, 7580 / 3339],
  [0, -27 / 16, 9 / 2, -415 / 192],
  [0, -2187 / 8480, 2673 / 2120, -8991 / 6784],
  [0, 33 / 35, -319 / 105, 187 / 84],
];
/** The slot of the stray field at a step's end. Its start has slot 0, and its stages those between. */
const END_SLOT = 6;

/** The weights of the rates in the state at a part θ of a step. */
function denseRow(part: number): number[] {
  return DENSE.map((terms) => terms.reduceRight((sum, term) => part * (term + sum), 0));
}

/** The same state as a sum of those at a step's start, its stages and its end. */
function sharesOf(row: number[]): number[] {
  const shares = row.slice();
  for (let stage = shares.length - 1; stage >= 0; stage--) {
    shares[stage] /= STAGES[stage][stage];
    for (let rate = 0; rate < stage; rate++) shares[rate] -= shares[stage] * STAGES[stage][rate];
  }
  return [shares.reduce((rest, share) => rest - share, 1), ...shares];
}

/**
 * In a relaxation, the error may also be no more than this part of the step's own motion. At its stability limit the
 * method lets the stiffest modes ring at the size of the allowed error, which would otherwise be a floor under the torque.
 */
const RELAXING_ERROR = 5e-4;

/** The last step may be this much longer than planned, rather than leave a sliver. */
const STRETCH = 1 + 1e-6;

/** The most parts into which envelopes may cut a fixed step. */
const MAX_PARTS = 64;
const GAUSS_POINT = (1 - Math.sqrt(1 / 3)) / 2;

function setWeights({ weights }: Blend, first: number, row: number[], step: number): void {
  weights[0] = first;
  for (let index = 1; index < weights.length; index++) weights[index] = index <= row.length ? step * row[index - 1] : 0;
}

/** Adaptive steps, each with an error of at most `tolerance` in any spin. `timeScale` is that of the fastest motion. */
export function* dormandPrince(run: Integration, tolerance: number, timeScale: number, longest: number): Steps {
  const { motion, workspace, status, clock, timeline, end, rows } = run;
  const { engine } = workspace;
  const { spins } = engine;
  const trial = workspace.vector(), vectors = [spins, ...workspace.vectors(6)];
  const blend: Blend = { vectors, weights: vectors.map(() => 0) },
    change = { vectors: [trial, spins], weights: [1, -1] };
  // Rows need all the rates, and the spins of the step's start.
  const scratch = rows ? workspace.vector() : vectors[3];
  const start = rows && workspace.vector();
  const showPart = (step: number) => (part: number, time: number) => {
    const between = { vectors: vectors.with(0, start!), weights: blend.weights };
    const row = denseRow(part);
    setWeights(between, 1, row, step);
    status.take(motion.interpolate(spins, between, time, sharesOf(row)));
  };
  let planned = clock.nextStep ?? 0.1 * timeScale;
  let errorBefore = clock.lastError = clock.goesOn && clock.lastError || 1;
  clock.goesOn = false;
  status.take(motion.rate(spins, clock.time, vectors[1]));
  status.evaluations++;
  if (rows) motion.keepStrayField(0);
  while (true) {
    status.time = clock.time;
    status.arrived = clock.time >= end;
    if (end < Infinity) status.done = end > 0 ? Math.max(0, clock.time / end) : 1;
    rows?.at(clock.time, status.stepSize);
    yield true;

    for (let rejected = false;; rejected = true) {
      planned = Math.min(planned, longest);
      const arrives = planned * STRETCH >= end - clock.time;
      const wanted = arrives ? end : clock.time + planned;
      timeline.cut(clock.time, wanted);
      const { end: time, lastInside } = timeline;
      const step = arrives || time < wanted ? time - clock.time : planned;
      const hasRows = rows?.fallsWithin(clock.time, time);
      for (let stage = 0; stage < 5; stage++) {
        setWeights(blend, 1, STAGES[stage], step);
        motion.stage(trial, blend, Math.min(clock.time + NODES[stage] * step, lastInside), vectors[stage + 2]);
        status.evaluations++;
        if (hasRows) motion.keepStrayField(stage + 1);
        if (engine.isLarge) yield false;
      }
      setWeights(blend, 1, STAGES[5], step);
      const reading = motion.finish(trial, blend, lastInside, vectors[2]);
      status.evaluations++;
      if (rows) motion.keepStrayField(END_SLOT);
      setWeights(blend, 0, ERROR, step);
      engine.combine(scratch, blend);
      const motionBound = end === Infinity ? RELAXING_ERROR * step * status.maxRate + 1e-16 : Infinity;
      const error = Number.isFinite(engine.length) ? engine.maxLength / Math.min(tolerance, motionBound) : Infinity;
      if (error <= 1) {
        engine.combine(scratch, change);
        status.maxDm = engine.maxLength;
        status.stepSize = step;
        const arrival = hasRows ? Object.assign(new Reading(), reading) : reading;
        if (hasRows) {
          engine.copy(start!, spins);
          rows!.within(clock.time, time, showPart(step));
        }
        status.take(arrival);
        if (rows) motion.swapStrayFields(0, END_SLOT);
        engine.copy(spins, trial);
        const rate = vectors[2];
        vectors[2] = vectors[1];
        vectors[1] = rate;
        if (timeline.endsOnJump) {
          status.take(motion.rate(spins, time, rate));
          status.evaluations++;
        }
        // A proportional-integral controller (Gustafsson) stays calm at the stability limit.
        const growth = Math.min(rejected ? 1 : 5, 0.9 * error ** -0.17 * errorBefore ** 0.04);
        if (step >= planned || growth < 1) planned = Math.max(step, 0.2 * planned) * growth;
        errorBefore = Math.max(error, 1e-4);
        clock.time = time;
        clock.nextStep = planned;
        clock.lastError = errorBefore;
        break;
      }
      planned = step * Math.max(0.2, 0.9 * error ** -0.2);
      if (clock.time + planned === clock.time || planned < 1e-30 * timeScale) {
        throw new Error(`Cannot integrate past ${brief(clock.time)} s: no step meets the tolerance; raise it`);
      }
      yield false;
    }
  }
}

/**
 * Heun's scheme, whose two stages share one thermal field: that makes it right in Stratonovich's sense. A step that an
 * envelope cuts is taken in parts, which share that field too.
 */
export function* heun(run: Integration, timeStep: number): Steps {
  const { motion, workspace, status, clock, timeline, end, warn, rows } = run;
  const { engine } = workspace;
  const { spins } = engine;
  const [trial, first, second] = workspace.vectors(3);
  const predictor = { vectors: [spins, first], weights: [1, 0] };
  const corrector = { vectors: [spins, first, second], weights: [1, 0, 0] };
  const change = { vectors: [trial, spins], weights: [1, -1] };
  // A remainder within rounding of a whole step is taken as one, so that a run in parts equals the run in one.
  const stepAt = (time: number) => time < end && (end - time) * STRETCH < timeStep ? end - time : timeStep;
  const predict = (length: number, time: number) => {
    predictor.weights[1] = length;
    motion.stage(trial, predictor, time, second);
    corrector.weights[1] = corrector.weights[2] = length / 2;
  };
  // Parts are of unequal lengths, where the ends would sample an envelope poorly. So they take it at Gauss's points.
  const predictPart = (from: number, to: number) => {
    motion.rate(spins, from + GAUSS_POINT * (to - from), first);
    status.evaluations++;
    predict(to - from, to - GAUSS_POINT * (to - from));
  };
  // A straight line between the ends is as exact as the scheme.
  const between = rows && { vectors: [workspace.vector(), trial], weights: [0, 0] };
  const showPart = (part: number, time: number) => {
    between!.weights = [1 - part, part];
    status.take(motion.finish(spins, between!, time, second));
    status.evaluations++;
  };
  const correct = (from: number, time: number) => {
    let reading = motion.finish(trial, corrector, time, first);
    engine.combine(second, change);
    status.maxDm += engine.maxLength;
    status.evaluations += 2;
    if (rows?.fallsWithin(from, time)) {
      reading = Object.assign(new Reading(), reading);
      engine.copy(between!.vectors[0], spins);
      rows.within(from, time, showPart);
    }
    status.take(reading);
    engine.copy(spins, trial);
  };
  motion.drawNoise(clock.noise.step, stepAt(clock.time));
  status.take(motion.rate(spins, clock.time, first));
  status.evaluations++;
  while (true) {
    status.time = clock.time;
    status.arrived = clock.time >= end;
    if (end < Infinity) status.done = end > 0 ? Math.max(0, clock.time / end) : 1;
    rows?.at(clock.time, status.stepSize);
    yield true;

    const step = stepAt(clock.time);
    const time = step * STRETCH >= end - clock.time ? end : clock.time + step;
    let from = clock.time;
    status.maxDm = 0;
    timeline.cut(from, time);
    for (let parts = 1; timeline.end < time && parts < MAX_PARTS; parts++) {
      predictPart(from, timeline.end);
      correct(from, timeline.end);
      from = timeline.end;
      timeline.cut(from, time);
    }
    if (timeline.end < time) warn("An envelope changes far faster than timeStep can follow; use a shorter step");
    if (from > clock.time) predictPart(from, time);
    else predict(step, timeline.lastInside);
    // The rate at the end of this step, with the next step's noise, is that step's first stage.
    motion.drawNoise(clock.noise.step + 1, stepAt(time));
    correct(from, time);
    status.stepSize = step;
    clock.time = time;
    clock.noise.step++;
  }
}
