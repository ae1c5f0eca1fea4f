// What a hysteresis loop tells.

import type { LoopPoint, StageResult } from "./types.ts";

/** Field and mean by moment along the line on which the field moves, signed as its largest component is. */
export function alongLoop(loop: LoopPoint[]): { B: number[]; m: number[] } {
  const change = loop[0].B.map((first, axis) => first - (loop[1]?.B[axis] ?? 0));
  const lead = change.reduce((largest, part) => Math.abs(part) > Math.abs(largest) ? part : largest);
  const scale = Math.sign(lead) / Math.hypot(...change) || 0;
  const along = (vector: number[]) => scale * vector.reduce((sum, part, axis) => sum + part * change[axis], 0);
  return { B: loop.map(({ B }) => along(B)), m: loop.map(({ m, M = m }) => along(M)) };
}

/** The values of y where x first reaches 0, on a straight line between two points. */
function firstCrossing(x: number[], y: number[]): number[] {
  const at = x.findIndex((value, at) => value === 0 || value * x[at + 1] < 0);
  if (at < 0) return [];
  return [x[at] === 0 ? y[at] : y[at] + (y[at + 1] - y[at]) * x[at] / (x[at] - x[at + 1])];
}

/** From the way there and the way back, or from one of them if only that crosses. A figure with no crossing is left out. */
export function describeLoop(loop: LoopPoint[]): Pick<StageResult, "coerciveField" | "loopShift" | "remanence"> {
  const { B, m } = alongLoop(loop);
  if (B.every((field) => field === B[0])) return {};
  const turn = B.indexOf(B[1] < B[0] ? B.reduce((a, b) => Math.min(a, b)) : B.reduce((a, b) => Math.max(a, b)));
  const branches = turn + 1 < B.length ? [[0, turn + 1], [turn, B.length]] : [[0, B.length]];
  const crossings = (x: number[], y: number[]) =>
    branches.flatMap((range) => firstCrossing(x.slice(...range), y.slice(...range)));
  const fields = crossings(m, B);
  const remanent = crossings(B, m);
  return {
    ...fields.length === 1 && { coerciveField: Math.abs(fields[0]) },
    ...fields.length === 2 &&
      { coerciveField: Math.abs(fields[0] - fields[1]) / 2, loopShift: (fields[0] + fields[1]) / 2 },
    ...remanent.length > 0 &&
      { remanence: remanent.reduce((sum, value) => sum + Math.abs(value), 0) / remanent.length },
  };
}

/** A change of the mean by moment in one step that a straight line cannot stand for. */
const JUMP = 0.1;

export function loopWarnings(loop: LoopPoint[]): string[] {
  const { B, m } = alongLoop(loop);
  const jumpsAtZero = B.some((field, at) => field * B[at + 1] < 0 && Math.abs(m[at + 1] - m[at]) > JUMP);
  return jumpsAtZero
    ? ["The loop changes fast in the step that passes 0 T, so its remanence is rough; give a count that lands on 0 T"]
    : [];
}
