// Factors in time for applied fields and currents. Times are in s.

import { brief, checkFinite, checkOptions, checkPositive, refuse, show } from "./checks.ts";
import { doubting, inDegrees } from "./slips.ts";

/** A factor at each time, in s. */
export type Envelope = (time: number) => number;

/** What an integrator must know of an envelope to miss none of it. */
export interface Outline {
  /** Where it jumps. There it has the value that follows. */
  edges: number[];
  /** The longest step from a time that still resolves it. */
  longestStep(time: number): number;
  /** The length of its shortest feature. */
  scale: number;
  /** When it has come to an end, or Infinity. */
  over: number;
}

const STEPS_A_CYCLE = 8;
/** In widths. Beyond this a Gaussian is below rounding. */
const GAUSSIAN_REACH = 8.5;

const outlines = new WeakMap<Envelope, Outline>();

/** Undefined for a script's own function. */
export function outlineOf(envelope: Envelope): Outline | undefined {
  return outlines.get(envelope);
}

function outlined(envelope: Envelope, outline: Outline): Envelope {
  outlines.set(envelope, outline);
  return envelope;
}

function oscillation(frequency: number): Outline {
  return { edges: [], longestStep: () => 1 / (STEPS_A_CYCLE * frequency), scale: 1 / frequency, over: Infinity };
}

const MAX_FACTOR = 1e9;

/** The factor of an envelope, or 1 without one. */
export function factorAt(envelope: Envelope | undefined, time: number): number {
  const factor = envelope ? envelope(time) : 1;
  if (typeof factor === "number" && Math.abs(factor) < MAX_FACTOR) return factor;
  return refuse(
    "apply an envelope",
    `the envelope gives ${show(factor)} at ${time} s; return a finite factor of order 1`,
  );
}

/** 1 from `start` for `duration`, and 0 before and after. */
export function pulse(options: { start: number; duration: number }): Envelope {
  const action = "create a pulse";
  checkOptions(action, options, ["start", "duration"]);
  const start = checkFinite(action, "start", options.start);
  const duration = checkPositive(action, "duration", options.duration);
  const over = start + duration;
  if (over === start) {
    refuse(action, `a duration of ${brief(duration)} s is lost beside ${brief(start)} s; give both in s`);
  }
  const outline = { edges: [start, over], longestStep: () => Infinity, scale: duration, over };
  return outlined((time) => Number(time >= start && time < over), outline);
}

/** sin(2π `frequency` t + `phase`), with the frequency in Hz and the phase, by default 0, in radians. */
export function sine(options: { frequency: number; phase?: number }): Envelope {
  const action = "create a sine";
  checkOptions(action, options, ["frequency", "phase"]);
  const frequency = checkPositive(action, "frequency", options.frequency);
  const phase = checkFinite(action, "phase", options.phase ?? 0);
  const wave: Envelope = (time) => Math.sin(2 * Math.PI * frequency * time + phase);
  return outlined(doubting(wave, inDegrees("phase", phase)), oscillation(frequency));
}

/** exp(-(t - `centre`)² / 2 `width`²) */
export function gaussian(options: { centre: number; width: number }): Envelope {
  const action = "create a Gaussian";
  checkOptions(action, options, ["centre", "width"]);
  const centre = checkFinite(action, "centre", options.centre);
  const width = checkPositive(action, "width", options.width);
  const begins = centre - GAUSSIAN_REACH * width;
  const over = centre + GAUSSIAN_REACH * width;
  const longestStep = (time: number) => time > over ? Infinity : Math.max(width / 2, begins - time);
  const bell: Envelope = (time) => Math.exp(-(((time - centre) / width) ** 2) / 2);
  return outlined(bell, { edges: [], longestStep, scale: width, over });
}

/** sin(x) / x with x = 2π `frequency` (t - `centre`): it excites all frequencies up to that one alike. `centre` is 0 by default. */
export function sinc(options: { frequency: number; centre?: number }): Envelope {
  const action = "create a sinc";
  checkOptions(action, options, ["frequency", "centre"]);
  const frequency = checkPositive(action, "frequency", options.frequency);
  const centre = checkFinite(action, "centre", options.centre ?? 0);
  return outlined((time) => {
    const x = 2 * Math.PI * frequency * (time - centre);
    return x === 0 ? 1 : Math.sin(x) / x;
  }, oscillation(frequency));
}
