// The cost of one step: against native code, by thread count, and by size.

import { LLG, type Simulation, SteepestDescent } from "../mod.ts";
import { film } from "../tests/support/samples.ts";
import { inTemporaryFolder } from "../tests/support/temporary.ts";
import { alone, answerOf, CORES, leastOf, pathOf, printTable } from "./measure.ts";

const C_FLAGS = ["-O3", "-march=native", "-mprefer-vector-width=512", "-ffast-math"];

/** Steps so small that a run never converges. */
export const creeping = (sim: Simulation): SteepestDescent =>
  new SteepestDescent(sim, { stepRule: "fixed", initialStep: 1e-7 });

/** In ns a site, for the public driver with its trace. As in step.c, the best of 12 rounds of 3 million sites. */
export async function stepCost(sim: Simulation): Promise<number> {
  const { size } = sim.mesh, maxSteps = Math.min(5 + Math.floor(3e6 / size), 5000);
  const [least] = await leastOf(12, async () => {
    const { seconds } = (await creeping(sim).minimise({ maxSteps })).trace;
    return seconds[maxSteps] - seconds[1];
  });
  return 1e9 * least / (maxSteps - 1) / size;
}

async function llgCost(sim: Simulation): Promise<number> {
  const { seconds, evaluations } = await new LLG(sim).relax({ maxSteps: 5 + Math.round(2e6 / sim.mesh.size) });
  return 1e9 * seconds / evaluations / sim.mesh.size;
}

/** Every spin is tilted, as in step.c. */
export function tiltedFilm(n: number, threads?: number): Simulation {
  return film(n, { periodic: false, threads }).setSpins(([x, y]) => [Math.cos(x * y), Math.sin(x * y), 1.3]);
}

export async function step(): Promise<void> {
  const rows: (string | number)[][] = [];
  await inTemporaryFolder(async (folder) => {
    await answerOf("cc", [...C_FLAGS, pathOf("step.c"), "-lm", "-o", `${folder}/step`]);
    const sizes = [100, 512, 1024],
      least = await leastOf(
        15,
        ...sizes.flatMap((n) => {
          const sim = tiltedFilm(n, 1), driven = tiltedFilm(n, 1);
          return [() => stepCost(sim), () => answerOf<number>(`${folder}/step`, [n]), () => llgCost(driven)];
        }),
      );
    for (const n of sizes) {
      const [ours, theirs, llg] = least.splice(0, 3);
      rows.push([`${n} × ${n}`, ours, theirs, ours / theirs, llg]);
    }
  });
  printTable("A step on one thread, in ns a site", ["Film", "Descent", "step.c", "Ratio", "LLG, an evaluation"], rows);
}

export async function threads(): Promise<void> {
  const sizes = [16, 50, 100, 256, 512, 1024];
  const sims = sizes.flatMap((n) => [1, CORES, undefined].map((threads) => tiltedFilm(n, threads)));
  const least = await leastOf(10, ...sims.map((sim) => () => stepCost(sim)));
  const rows = sizes.map((n) => {
    const [one, all, chosen] = least.splice(0, 3);
    return [`${n} × ${n}`, one, one / all, one / chosen];
  });
  printTable("Threads", ["Film", "One, ns a site", `Gain with ${CORES}`, "Gain by default"], rows);
}

export async function growth(): Promise<void> {
  const rows = [];
  for (const n of [1000, 1414, 2000, 3163]) {
    const { cost, bytes, abort } = await alone<{ cost: number; bytes: number; abort: number }>("growth", n);
    rows.push([(n * n).toLocaleString("en"), cost, bytes / n / n, 1000 * abort]);
  }
  printTable("Growth, on one thread", ["Sites", "Step, ns a site", "Resident bytes a site", "Abort, ms"], rows);
}
