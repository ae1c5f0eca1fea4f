// A local sweep: its gain from all cores, and its memory.

import { PRESETS } from "../lib/study/problem/presets.ts";
import { type ProblemData, sweep } from "../study.ts";
import { inTemporaryFolder } from "../tests/support/temporary.ts";
import { alone, CORES, leastOf, printTable, seconds } from "./measure.ts";

/** A skyrmion in a periodic film of the notebook's material. */
export function filmProblem(n: number, stage: Record<string, unknown>): ProblemData {
  return {
    ...PRESETS["skyrmion-disk"].problem,
    mesh: { type: "cuboid", nx: n, ny: n, dx: "0.2715 nm", periodic: [true, true, false] },
    material: { muS: "3 muB" },
    initial: { type: "skyrmion", radius: "1 nm" },
    stages: [stage],
  };
}

export function gridOf(n: number, count: number): ProblemData {
  return {
    ...filmProblem(n, { driver: "minimise" }),
    sweep: { "interactions[3].B[2]": { from: "1 T", to: "3 T", count } },
  };
}

export async function sweeps(): Promise<void> {
  const points = 100;
  const timed = (jobs: number) => () =>
    inTemporaryFolder((out) => seconds(() => sweep(gridOf(64, points), { out, jobs })));
  const [one, all] = await leastOf(5, timed(1), timed(CORES));
  printTable(`A sweep of ${points} films of 64 × 64`, ["One job, s", `${CORES} jobs, s`, "Gain"], [[
    one,
    all,
    one / all,
  ]]);

  const memory = await inTemporaryFolder((out) => alone<(number | null)[]>("sweep", out)),
    ends = [500, 1000, 1500, 2000];
  const peaks = ends.map((end) => Math.max(...memory.slice(end - 500, end).map(Number)) / 2 ** 20);
  printTable("Its peak memory over 2,000 points, in MiB", ends.map((end) => `Points ${end - 499} to ${end}`), [peaks]);
}
