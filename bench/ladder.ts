// `minimise` with its verdict: against Spirit and another version, on finer sites, on threads and on a large sample.

import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import * as spinfall from "../mod.ts";
import { LADDER, MATERIALS, type Module, wideSkyrmion } from "../tests/support/ladder.ts";
import { inTemporaryFolder } from "../tests/support/temporary.ts";
import { against, alone, around, CORES, leastOf, peer, printTable, seconds } from "./measure.ts";

const { meV } = spinfall;

/** Times `minimise`, each time on a new sample, and keeps the last result. */
export class Minimisation {
  result!: spinfall.MinimiseResult;

  constructor(readonly make: (S: Module) => spinfall.Simulation, readonly S: Module = spinfall) {}

  time = async (): Promise<number> => {
    const sim = this.make(this.S);
    const time = await seconds(async () => this.result = await this.S.minimise(sim));
    if (!this.result.converged) throw new Error(`A run ended with ${this.result.reason}`);
    return 1000 * time;
  };
}

interface Relaxed {
  seconds: number;
  /** In meV. */
  energy: number;
}

async function spiritOn(name: string): Promise<Relaxed | undefined> {
  if (!MATERIALS[name]) return undefined;
  const sim = LADDER[name](spinfall, 1);
  const { nx, ny, nz, periodic } = sim.mesh;
  const hexagonal = sim.mesh instanceof spinfall.HexagonalMesh;
  const sample = JSON.stringify({ ...MATERIALS[name], counts: [nx, ny, nz], periodic, hexagonal });
  let found: Relaxed | undefined;
  await inTemporaryFolder(async (folder) => {
    await Deno.writeFile(`${folder}/start.npy`, spinfall.writeNpy(sim));
    found = await peer<Relaxed>("spirit", 1, "ladder", sample, `${folder}/start.npy`, sim.energy() / meV);
  });
  return found;
}

function geometricMean(values: number[]): number | string {
  return values.length ? Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length) : "-";
}

export async function ladder(): Promise<void> {
  const path = Deno.env.get("OTHER_VERSION");
  const other: Module | undefined = path && await import(pathToFileURL(resolve(path)).href);
  const rows = [];
  const overSpirit: number[] = [];
  const overOther: number[] = [];
  for (const [name, rung] of Object.entries(LADDER)) {
    const ours = new Minimisation((S) => rung(S, 1));
    const [time, spirit] = await around(4, ours.time, () => spiritOn(name));
    const { evaluations, verdict } = ours.result;
    const row = [name, time, String(evaluations), verdict, ...against(spirit && 1000 * spirit.seconds, time)];
    if (spirit) overSpirit.push(1000 * spirit.seconds / time);
    if (other) {
      const [own, theirs] = await leastOf(3, ours.time, new Minimisation(ours.make, other).time);
      overOther.push(theirs / own);
      row.push(theirs / own);
    }
    rows.push(row);
  }
  rows.push(["Geometric mean", "", "", "", "", geometricMean(overSpirit), ...other ? [geometricMean(overOther)] : []]);
  const head = ["Problem", "Spinfall, ms", "Evaluations", "Verdict", "Spirit, ms", "Ratio"];
  printTable("`minimise` on one thread", other ? [...head, "Gain on the other version"] : head, rows);
}

export async function scaling(): Promise<void> {
  const rows = [];
  for (const fineness of [1, 2, 4]) {
    const [one, all] = [1, CORES].map((threads) => new Minimisation((S) => wideSkyrmion(S, threads, fineness)));
    const [slow, fast] = await leastOf(fineness === 4 ? 2 : 6, one.time, all.time);
    rows.push([`${256 * fineness} × ${256 * fineness}`, String(one.result.evaluations), slow, slow / fast]);
  }
  printTable("`wide` on finer sites", ["Sites", "Evaluations", "One thread, ms", `Gain with ${CORES}`], rows);
  const { sites, verdict, time, bytes } = await alone<Record<string, number>>("verdict", 12.5);
  printTable("A large sample", ["Sites", "Verdict", "Seconds", "Peak memory, GiB"], [
    [sites.toLocaleString("en"), verdict, time, bytes / 2 ** 30],
  ]);
}
