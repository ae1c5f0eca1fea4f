// The stray field: its growth with size, and muMAG standard problem 4 against Fidimag.

import { CuboidMesh, Demag, Exchange, LLG, minimise, Simulation, writeNpy, Zeeman } from "../mod.ts";
import reference from "../tests/fixtures/reference/llg-standard-problem-4.json" with { type: "json" };
import { inTemporaryFolder } from "../tests/support/temporary.ts";
import { against, CORES, leastOf, peer, printTable, seconds } from "./measure.ts";

export function permalloyStrip(threads?: number): Simulation {
  return new Simulation(new CuboidMesh({ nx: 100, ny: 25, dx: 5, dz: 3 }), { Ms: 8e5, threads })
    .add(new Exchange({ A: 13e-12 }), new Demag()).setSpins([1, 0.25, 0.1]);
}

export async function demag(): Promise<void> {
  const open = [[100, 25, 1], [128, 128, 1], [256, 256, 1], [512, 512, 1], [1024, 1024, 1], [32, 32, 8], [64, 64, 16]];
  const rows = [];
  for (const [nx, ny, nz, wraps] of [...open, [128, 128, 32], [128, 128, 1, 1], [512, 512, 1, 1], [64, 64, 16, 1]]) {
    const mesh = new CuboidMesh({ nx, ny, nz, dx: 5, dz: 3, periodic: [wraps === 1, wraps === 1, false] });
    let sim!: Simulation;
    const [setUp] = await leastOf(3 + 1e5 / mesh.size, () => {
      sim = new Simulation(mesh, { Ms: 8e5, threads: 1 }).setSpins([1, 0.25, 0.1]);
      return seconds(() => sim.add(new Demag()).maxTorque());
    });
    const [field] = await leastOf(5 + 3e6 / mesh.size, () => seconds(() => sim.maxTorque()));
    const name = `${nx} × ${ny} × ${nz}${wraps ? ", periodic in x and y" : ""}`;
    rows.push([name, 1000 * field, 1e9 * field / (mesh.size * Math.log2(mesh.size)), setUp / field]);
  }
  printTable("Demag on one thread", ["Cells", "A field, ms", "ns / (n log₂ n)", "Set-up, in fields"], rows);
}

/** The largest difference of the mean spin from the reference. */
function errorOf(means: number[][]): number {
  const { meanSpin } = reference.expect;
  return Math.max(...meanSpin.flatMap((mean, at) => mean.map((part, axis) => Math.abs(part - means[at][axis]))));
}

export async function strip(): Promise<void> {
  const start = permalloyStrip(), rows: (string | number)[][] = [];
  await minimise(start, { stoppingTorque: 1e-9 });
  await inTemporaryFolder(async (folder) => {
    await Deno.writeFile(`${folder}/start.npy`, writeNpy(start));
    for (const cores of new Set([1, CORES])) {
      // Each program runs at the loosest of its tolerances that follows the reference to 1e-3.
      for (const tolerance of [undefined, 1e-3, 1e-4, 1e-5]) {
        const means: number[][] = [];
        const [time] = await leastOf(3, () => {
          const sim = permalloyStrip(cores === 1 ? 1 : undefined).setSpins(start.spins());
          const { alpha, gamma, expect } = reference;
          const llg = new LLG(sim.add(new Zeeman({ B: [-0.0246, 0.0043, 0] })), { alpha, gamma, tolerance });
          return seconds(async () => {
            for (const [at, time] of expect.times.entries()) means[at] = (await llg.runUntil(time), sim.meanSpin());
          });
        });
        if (tolerance && errorOf(means) > 1e-3) continue;
        const label = tolerance?.toExponential() ?? "default";
        rows.push(["Spinfall", String(cores), label, errorOf(means).toExponential(1), time, ""]);
        if (tolerance) break;
      }
      const ours = Number(rows.at(-2)![4]);
      for (const tolerance of [1e-5, 1e-6, 1e-7, 1e-8]) {
        const run = await peer<{ seconds: number; means: number[][] }>(
          "fidimag",
          cores,
          `${folder}/start.npy`,
          tolerance,
        );
        if (!run) break;
        if (errorOf(run.means) > 1e-3) continue;
        const label = tolerance.toExponential();
        rows.push([
          "Fidimag",
          String(cores),
          label,
          errorOf(run.means).toExponential(1),
          ...against(run.seconds, ours),
        ]);
        break;
      }
    }
  });
  const head = ["Program", "Cores", "Tolerance", "Error", "Seconds", "Over Spinfall's default"];
  printTable("1 ns of standard problem 4", head, rows);
}
