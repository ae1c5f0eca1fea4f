// Measurements that need a process of their own. Each prints one line of JSON.

import process from "node:process";
import * as spinfall from "../mod.ts";
import { SteepestDescent } from "../mod.ts";
import { wideSkyrmion } from "../tests/support/ladder.ts";
import { film, skyrmionDisk } from "../tests/support/samples.ts";

/** On Linux the usual figure also counts the process that started this one. */
function peakBytes(): number {
  if (Deno.build.os !== "linux") return 1024 * process.resourceUsage().maxRSS;
  return 1024 * Number(Deno.readTextFileSync("/proc/self/status").match(/VmHWM:\s*(\d+)/)![1]);
}

const MEASUREMENTS: Record<string, (argument: string) => Promise<unknown>> = {
  /** A whole script, which its caller times. */
  async cold(name) {
    return (await new SteepestDescent(name === "disk" ? skyrmionDisk() : film(512)).minimise()).converged;
  },

  async growth(n) {
    const { creeping, stepCost, tiltedFilm } = await import("./steps.ts");
    await stepCost(tiltedFilm(16, 1));
    const resident = () => Deno.memoryUsage().rss, before = resident(), sim = tiltedFilm(Number(n), 1);
    const afterSetUp = resident(), cost = await stepCost(sim);
    const bytes = Math.max(afterSetUp, resident()) - before, wait = 700, start = performance.now();
    await creeping(sim).minimise({ signal: AbortSignal.timeout(wait) });
    return { cost, bytes, abort: (performance.now() - start - wait) / 1000 };
  },

  async shells(count) {
    const { manyNeighbours } = await import("./crystals.ts");
    const before = Deno.memoryUsage().rss;
    const sim = manyNeighbours(Number(count), 100);
    await new SteepestDescent(sim).minimise({ maxSteps: 3 });
    return (Deno.memoryUsage().rss - before) / sim.mesh.size;
  },

  async lifetime(n) {
    const { sim, saddle } = await (await import("./excitations.ts")).collapse(Number(n));
    const start = performance.now();
    await spinfall.escapeRate(sim, { saddle });
    return { time: (performance.now() - start) / 1000, bytes: peakBytes() };
  },

  async csv(folder) {
    const { main } = await import("../lib/cli/main.ts");
    const start = performance.now();
    if (await main(["convert", `${folder}/state.ovf`, `${folder}/state.csv`]) !== 0) throw new Error("It failed");
    return { time: (performance.now() - start) / 1000, bytes: peakBytes() };
  },

  async verdict(fineness) {
    const sim = wideSkyrmion(spinfall, navigator.hardwareConcurrency, Number(fineness));
    const { verdict, seconds } = await spinfall.minimise(sim);
    return { sites: sim.mesh.size, verdict, time: seconds, bytes: peakBytes() };
  },

  /** The resident memory as a sweep goes. */
  async sweep(out) {
    const { sweep } = await import("../study.ts"), { gridOf } = await import("./sweeps.ts"), memory: number[] = [];
    await sweep(gridOf(8, 2000), { out, onProgress: ({ done }) => memory[done] = Deno.memoryUsage().rss });
    return memory;
  },
};

console.log(JSON.stringify(await MEASUREMENTS[Deno.args[0]](Deno.args[1])));
