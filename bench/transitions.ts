// Barriers and thermal steps, against Spirit.

import { Anisotropy, CuboidMesh, DMI, Exchange, GNEB, LLG, meV, minimise, muB, Simulation, Zeeman } from "../mod.ts";
import { skyrmion, writeNpy } from "../mod.ts";
import reference from "../tests/fixtures/reference/barrier-skyrmion-collapse.json" with { type: "json" };
import { film } from "../tests/support/samples.ts";
import { inTemporaryFolder } from "../tests/support/temporary.ts";
import { against, around, CORES, peer, printTable, seconds } from "./measure.ts";

interface Timed {
  solver: string;
  seconds: number;
}

export async function barrier(): Promise<void> {
  const mesh = new CuboidMesh({ nx: 20, ny: 20, dx: 0.3, periodic: [true, true, false] });
  const sim = new Simulation(mesh, { muS: 2 * muB }).add(
    new Exchange({ J: 10 * meV }),
    new DMI({ D: 4.5 * meV, kind: "interfacial" }),
    new Anisotropy({ Ku: 0.5 * meV }),
    new Zeeman({ B: [0, 0, 16] }),
  );
  await minimise(sim.setSpins(skyrmion({ centre: mesh.centre, radius: 0.75 })), { stoppingTorque: 1e-9 });
  const errorOf = (barrier: number) => Math.abs(barrier / reference.expect.barrier - 1).toExponential(0);
  const rows: (string | number)[][] = [];
  await inTemporaryFolder(async (folder) => {
    await Deno.writeFile(`${folder}/start.npy`, writeNpy(sim));
    for (const stoppingTorque of [1e-1, 1e-6]) {
      let found = NaN;
      const ours = () =>
        seconds(async () => {
          found = (await new GNEB(sim, { path: [sim.spins(), [0, 0, 1]] }).relax({ stoppingTorque })).barrier;
        });
      const theirs = (cores: number) => peer<Timed>("spirit", cores, "barrier", `${folder}/start.npy`, stoppingTorque);
      const [time, runs] = await around(100, ours, async () => [await theirs(1), await theirs(CORES)]);
      const [spirit] = runs.sort((a, b) => a!.seconds - b!.seconds), ms = 1000 * time;
      const force = stoppingTorque.toExponential();
      rows.push([force, ms, ...against(spirit && 1000 * spirit.seconds, ms), spirit?.solver ?? "-", errorOf(found)]);
    }
  });
  const head = ["Force, T", "Spinfall, ms", "Spirit, ms", "Ratio", "Its solver", "Our barrier's error"];
  printTable("A skyrmion's collapse, with 16 images", head, rows);
}

export async function thermal(): Promise<void> {
  const rows = [], n = 256, steps = 100;
  for (const threads of new Set([1, CORES])) {
    const llg = new LLG(film(n, { threads }), { temperature: 10, timeStep: 1e-15 });
    const run = () => seconds(() => llg.runUntil(1, { maxSteps: steps }));
    const [time, spirit] = await around(6, run, () => peer<Timed>("spirit", threads, "thermal", n, steps));
    const scale = 1e9 / steps / n / n, ours = scale * time;
    rows.push([String(threads), ours, ...against(spirit && scale * spirit.seconds, ours), spirit?.solver ?? "-"]);
  }
  printTable(
    `A thermal step at ${n} × ${n}, in ns a site`,
    ["Cores", "Spinfall", "Spirit", "Ratio", "Its solver"],
    rows,
  );
}
