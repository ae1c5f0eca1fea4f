// What grains and rows at exact times cost.

import { Anisotropy, byGrain, CuboidMesh, DMI, Exchange, grains, LLG, minimise, Simulation, Zeeman } from "../mod.ts";
import { permalloyStrip } from "./demag.ts";
import { leastOf, printTable, seconds } from "./measure.ts";
import { stepCost } from "./steps.ts";

/** 1,000 grains on 256 × 256 cells, with the named things changing from grain to grain. */
function granularFilm(...varied: string[]): Simulation {
  const mesh = new CuboidMesh({ nx: 256, ny: 256, dx: 2, periodic: [true, true, false] });
  const grainAt = grains({ size: 512 / Math.sqrt(1000), mesh });
  const scale = (a: typeof mesh.centre, b: typeof a) => grainAt(a) === grainAt(b) ? 1 : 0.1;
  const Ms = varied.includes("Ms") ? byGrain(grainAt, (random) => 5e5 + 1e5 * random(), 3) : 5e5;
  return new Simulation(mesh, { Ms, threads: 1 }).add(
    new Exchange({ A: 1e-11, scale: varied.includes("exchange") ? scale : undefined }),
    new DMI({ D: 1e-3, kind: "interfacial", scale: varied.includes("DMI") ? scale : undefined }),
    new Anisotropy(
      varied.includes("anisotropy")
        ? {
          Ku: byGrain(grainAt, (random) => 3e5 + 2e5 * random(), 1),
          axis: byGrain(grainAt, (random) => [random() - 0.5, random() - 0.5, 4], 2),
        }
        : { Ku: 4e5 },
    ),
    new Zeeman({ B: [0, 0, 0.1] }),
  ).setSpins(([x, y]) => [Math.cos(x * y), Math.sin(x * y), 1.3]);
}

export async function devices(): Promise<void> {
  const cases = [[], ["anisotropy"], ["anisotropy", "exchange"], ["anisotropy", "exchange", "DMI", "Ms"]];
  const costs = await leastOf(4, ...cases.map((varied) => granularFilm(...varied)).map((sim) => () => stepCost(sim)));
  const rows = cases.map((varied, at) => [varied.join(", ") || "nothing", costs[at], costs[at] / costs[0]]);
  printTable("A step on a film of 1,000 grains", ["What varies", "ns a site", "Over the uniform film"], rows);

  const start = permalloyStrip(1);
  await minimise(start, { stoppingTorque: 1e-9 });
  const reversal = (every?: number) => () => {
    const sim = permalloyStrip(1).setSpins(start.spins()).add(new Zeeman({ B: [-0.0246, 0.0043, 0] }));
    return seconds(() => new LLG(sim, { alpha: 0.02 }).runUntil(1e-9, { every }));
  };
  const [plain, sampled] = await leastOf(5, reversal(), reversal(1e-12));
  printTable("Standard problem 4", ["Seconds", "With `every` at 1 ps", "Ratio"], [[plain, sampled, sampled / plain]]);
}
