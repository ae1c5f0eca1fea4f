// Time to a relaxed state: against Spirit, and by driver.

import {
  checkStability,
  LBFGS,
  LLG,
  meV,
  minimise,
  random,
  type RunResult,
  type Simulation,
  SteepestDescent,
} from "../mod.ts";
import { brief } from "../lib/checks.ts";
import { chain, film, skyrmionDisk } from "../tests/support/samples.ts";
import { permalloyStrip } from "./demag.ts";
import { against, alone, around, CORES, leastOf, peer, printTable, seconds } from "./measure.ts";

type Driver = (sim: Simulation) => Promise<RunResult>;

const DRIVERS: Record<string, Driver> = {
  "Steepest descent": (sim) => new SteepestDescent(sim).minimise(),
  "L-BFGS": (sim) => new LBFGS(sim).minimise(),
  "LLG, no precession": (sim) => new LLG(sim, { precession: false }).relax(),
  "`minimise`, with its check": minimise,
};

/** Times a driver, each time on a new sample, and keeps the last run. */
class Trial {
  sim!: Simulation;
  result!: RunResult;

  constructor(readonly make: () => Simulation, readonly drive: Driver) {}

  time = async (): Promise<number> => {
    this.sim = this.make();
    const time = await seconds(async () => this.result = await this.drive(this.sim));
    if (!this.result.converged) throw new Error(`A run ended with ${this.result.reason}`);
    return time;
  };
}

export async function solution(): Promise<void> {
  const rows = [], extras = [];
  for (const name of ["disk", "film"]) {
    for (const cores of new Set([1, CORES])) {
      // With all cores offered, the library's default decides how many to use.
      const threads = cores === 1 ? 1 : undefined;
      const make = () => name === "disk" ? skyrmionDisk({ threads }) : film(512, { threads });
      const trial = new Trial(make, DRIVERS["Steepest descent"]);
      const theirs = () => peer<{ solver: string; seconds: number; energy: number }>("spirit", cores, name);
      const [time, spirit] = await around(name === "disk" ? 150 : 10, trial.time, theirs), { sim, result } = trial;
      if (spirit && Math.abs(spirit.energy * meV / result.energy - 1) > 1e-7) {
        throw new Error(`Spirit ended at ${spirit.energy} meV, and Spinfall at ${result.energy / meV}`);
      }
      const ms = 1000 * time;
      rows.push([name, String(cores), ms, ...against(spirit && 1000 * spirit.seconds, ms), spirit?.solver ?? "-"]);
      if (cores < CORES) continue;
      const check = () => seconds(() => checkStability(sim)), cold = () => seconds(() => alone("cold", name));
      extras.push([name, ...(await leastOf(3, check, cold)).map((time) => 1000 * time)]);
    }
  }
  printTable("Time to 1e-6 T", ["Problem", "Cores", "Spinfall, ms", "Spirit, ms", "Ratio", "Its solver"], rows);
  printTable("Apart from that", ["Problem", "`checkStability`, ms", "Whole script from cold, ms"], extras);
}

export async function drivers(): Promise<void> {
  const samples = {
    "Chain": chain,
    "Disk": () => skyrmionDisk({ threads: 1 }),
    "Film, 128 × 128": () => film(128, { threads: 1 }),
    "Strip, with demag": () => permalloyStrip(1),
    "The same, from random spins": () => permalloyStrip(1).setSpins(random({ seed: 1 })),
  };
  const rows = [];
  for (const [name, make] of Object.entries(samples)) {
    const trials = Object.values(DRIVERS).map((drive) => new Trial(make, drive));
    const times = await leastOf(6, ...trials.map(({ time }) => time));
    rows.push([name, ...trials.map(({ result }, at) => `${brief(1000 * times[at])} (${result.evaluations})`)]);
  }
  printTable(
    "Drivers on one thread: ms to 1e-6 T, and (field evaluations)",
    ["Problem", ...Object.keys(DRIVERS)],
    rows,
  );
}
