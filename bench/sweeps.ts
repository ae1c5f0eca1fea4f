// A local sweep: its gain from all cores, and its memory.

import { dirname, resolve } from "node:path";
import { CuboidMesh, muB, random, Simulation, writeOvf } from "../mod.ts";
import { PRESETS } from "../lib/study/problem/presets.ts";
import { SweepFolder } from "../lib/study/sweeps/folder.ts";
import { type ProblemData, sweep } from "../study.ts";
import { inTemporaryFolder } from "../tests/support/temporary.ts";
import { against, alone, CORES, leastOf, pathOf, printTable, seconds } from "./measure.ts";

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

/** What a point costs that has next to no physics, and the memory that a large state takes on its way to CSV. */
export async function overheads(): Promise<void> {
  const other = Deno.env.get("OTHER_VERSION");
  const roots = [pathOf(".."), ...other ? [dirname(resolve(other))] : []];
  const spinfall = (root: string, ...args: string[]) =>
    new Deno.Command(Deno.execPath(), {
      args: ["run", "-A", "--quiet", "--config", `${root}/deno.json`, `${root}/cli.ts`, ...args],
    }).output();
  const timed = (root: string, count: number) => () =>
    inTemporaryFolder(async (folder) => {
      const pair = {
        mesh: { type: "cuboid", nx: 2, dx: "0.3 nm" },
        initial: { type: "uniform", direction: [1, 0, 1] },
      };
      await Deno.writeTextFile(`${folder}/p.json`, JSON.stringify({ ...gridOf(1, count), ...pair }));
      const time = await seconds(() =>
        spinfall(root, "sweep", `${folder}/p.json`, "--out", `${folder}/out`, "--jobs", "1")
      );
      if (SweepFolder.open(`${folder}/out`).collect().done !== count) throw new Error("The sweep failed");
      return time;
    });
  const times = await leastOf(2, ...roots.flatMap((root) => [timed(root, 2), timed(root, 402)]));
  const [own, theirs] = roots.map((_, at) => 1000 * (times[2 * at + 1] - times[2 * at]) / 400);
  printTable("A sweep's point of two spins", ["ms", "The other version, ms", "Ratio"], [[
    own,
    ...against(theirs, own),
  ]]);

  const { time, bytes } = await inTemporaryFolder(async (folder) => {
    const mesh = new CuboidMesh({ nx: 2048, ny: 2048 });
    await Deno.writeFile(`${folder}/state.ovf`, writeOvf(new Simulation(mesh, { muS: muB }).setSpins(random())));
    return await alone<Record<string, number>>("csv", folder);
  });
  printTable("A state of 2048 × 2048 to CSV", ["Seconds", "Peak memory, MB"], [[time, bytes / 1e6]]);
}
