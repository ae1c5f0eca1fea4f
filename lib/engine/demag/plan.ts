// Plans for the kernels' FFT.

import * as abi from "../kernels/abi.ts";
import type { Workspace } from "../workspace.ts";

/** The relative cost a point of a stage of each radix. */
const STAGE_COSTS: Record<number, number> = { 2: 0.7, 3: 1, 4: 1, 5: 1.3 };

/** The radices of a length, or undefined if it has a prime factor above 5. */
export function radicesOf(length: number): number[] | undefined {
  const radices: number[] = [];
  for (const radix of [5, 4, 3, 2]) {
    for (; length % radix === 0; length /= radix) radices.push(radix);
  }
  return length === 1 ? radices.sort() : undefined;
}

/** The length, of at least `least`, whose transform is cheapest. */
export function cheapestLength(least: number): number {
  let best = 0, lowest = Infinity;
  for (let length = least; length <= 1.25 * least || best === 0; length++) {
    const cost = length * (radicesOf(length)?.reduce((sum, radix) => sum + STAGE_COSTS[radix], 2) ?? Infinity);
    if (cost < lowest) best = length, lowest = cost;
  }
  return best;
}

/** cos and sin of -2πk / length, for the first `count` k. */
export function twiddleTable(workspace: Workspace, length: number, count = length): number {
  const address = workspace.bytes(16 * count), { f64 } = workspace.engine.heap;
  for (let k = 0; k < count; k++) {
    f64[address / 8 + 2 * k] = Math.cos(2 * Math.PI * k / length);
    f64[address / 8 + 2 * k + 1] = -Math.sin(2 * Math.PI * k / length);
  }
  return address;
}

/** A `padded` plan leaves one stage of radix 2 to its caller. */
export function writePlan(workspace: Workspace, length: number, padded: boolean): number {
  const plan = workspace.bytes(abi.FFT_BYTES), twiddles = twiddleTable(workspace, length), { heap } = workspace.engine;
  heap.setWord(plan + abi.FFT_LENGTH, length);
  heap.setWord(plan + abi.FFT_TWIDDLES, twiddles);
  heap.setWord(plan + abi.FFT_PADDED, Number(padded));
  heap.i32.set(radicesOf(padded ? length / 2 : length)!, (plan + abi.FFT_RADICES) / 4);
  return plan;
}
