// Monte Carlo, lifetimes and modes, against Spirit.

import * as S from "../mod.ts";
import { film } from "../tests/support/samples.ts";
import { inTemporaryFolder } from "../tests/support/temporary.ts";
import { against, alone, around, leastOf, peer, printTable, seconds } from "./measure.ts";

const { meV, muB } = S;

/** A small skyrmion at its minimum, and the saddle through which it collapses. A larger film is padded around them. */
export async function collapse(n: number): Promise<{ sim: S.Simulation; saddle: Float64Array }> {
  const sample = (n: number) => {
    const mesh = new S.CuboidMesh({ nx: n, ny: n, dx: 0.3, periodic: [true, true, false] });
    return new S.Simulation(mesh, { muS: 2 * muB, threads: 1 }).add(
      new S.Exchange({ J: 10 * meV }),
      new S.DMI({ D: 4.5 * meV, kind: "interfacial" }),
      new S.Anisotropy({ Ku: 0.5 * meV }),
      new S.Zeeman({ B: [0, 0, 16] }),
    );
  };
  const core = sample(64);
  await S.minimise(core.setSpins(S.skyrmion({ centre: core.mesh.centre, radius: 0.75 })), { stoppingTorque: 1e-9 });
  const band = new S.GNEB(core, { path: [core.spins(), [0, 0, 1]] });
  const top = band.image((await band.relax({ stoppingTorque: 1e-9, maxSteps: 20_000 })).highest);
  const padded = (spins: Float64Array) =>
    Float64Array.from({ length: 3 * n * n }, (_, at) => {
      const [i, j] = [Math.floor(at / 3) % n, Math.floor(at / 3 / n)];
      return i < 64 && j < 64 ? spins[3 * (i + 64 * j) + at % 3] : Number(at % 3 === 2);
    });
  return { sim: sample(n).setSpins(padded(core.spins())), saddle: padded(top) };
}

async function sweepCost(sim: S.Simulation): Promise<number> {
  const sweeps = Math.ceil(3e6 / sim.mesh.size);
  const time = await seconds(() => new S.MonteCarlo(sim, { temperature: 30 }).sample({ warmup: 0, sweeps }));
  return 1e9 * time / sweeps / sim.mesh.size;
}

export async function excitations(): Promise<void> {
  const rows: (string | number)[][] = [];
  const spirit = async (...args: (string | number)[]) =>
    (await peer<{ seconds: number }>("spirit", 1, ...args))?.seconds;
  const warm = film(128, { threads: 1 });
  const [cost, sweeps] = await around(3, () => sweepCost(warm), () => spirit("monte-carlo", 128, 40));
  rows.push([
    "Monte Carlo sweep of 128 × 128, ns a site",
    cost,
    ...against(sweeps && 1e9 * sweeps / 40 / 128 ** 2, cost),
  ]);

  const { sim, saddle } = await collapse(64);
  await inTemporaryFolder(async (folder) => {
    const paths = ["minimum", "saddle"].map((name) => `${folder}/${name}.npy`);
    await Deno.writeFile(paths[0], S.writeNpy(sim));
    await Deno.writeFile(paths[1], S.writeNpy({ mesh: sim.mesh, spins: saddle }));
    const [rate, htst] = await around(
      2,
      () => seconds(() => S.escapeRate(sim, { saddle })),
      () => spirit("lifetime", "collapse", ...paths),
    );
    rows.push(["Lifetime on 64 × 64, s", rate, ...against(htst, rate)]);
    const wide = film(128, { threads: 1 });
    await S.minimise(wide, { stoppingTorque: 1e-9 });
    for (const [material, state] of [["collapse", sim], ["notebook", wide]] as const) {
      await Deno.writeFile(paths[0], S.writeNpy(state));
      const lowest = () => seconds(() => S.checkStability(state, { modes: 8 }));
      const [modes, theirs] = await around(2, lowest, () => spirit("modes", material, paths[0]));
      rows.push([`Eight Hessian modes on ${state.mesh.nx} × ${state.mesh.ny}, s`, modes, ...against(theirs, modes)]);
    }
  });
  rows.push(["Eight spin waves on 64 × 64, s", ...await leastOf(2, () => seconds(() => S.spinWaves(sim))), "-", "-"]);
  printTable("Heat and small motions, on one thread", ["Task", "Spinfall", "Spirit", "Ratio"], rows);
  const { time, bytes } = await alone<Record<string, number>>("lifetime", 256);
  printTable("A lifetime on 256 × 256", ["Seconds", "Peak memory, GiB"], [[time, bytes / 2 ** 30]]);
}
