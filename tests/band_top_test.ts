// Bands that would converge on something other than a first-order saddle.

import { assert, assertEquals, assertMatch } from "@std/assert";
import * as S from "../mod.ts";
import { loadProblem, prepare, startRun } from "../lib/study/runs/runner.ts";
import { describeFigures } from "../lib/study/runs/wording.ts";
import { converged, near, rejects } from "./support/assertions.ts";
import { fault } from "./support/problems.ts";
import { oneSpin } from "./support/samples.ts";
import { inTemporaryFolder } from "./support/temporary.ts";

const { meV, muB } = S;
const UP_AND_DOWN = [[0, 0, 1], [0, 0, -1]];
const WALL = 2 * Math.sqrt(2 * 10 * 0.5);

const chain = (mesh) =>
  new S.Simulation(new S.CuboidMesh(mesh), { muS: 2 * muB })
    .add(new S.Exchange({ J: 10 * meV }), new S.Anisotropy({ Ku: 0.5 * meV }));

const run = (name) => inTemporaryFolder((folder) => startRun(loadProblem(fault(name)), `${folder}/run`, {}));

Deno.test("a chain reverses by a wall, and its flat top is named", async () => {
  const { results: [result], warnings } = await run("band-on-ridge");
  near(converged(result).barrier / meV, WALL, 0.03);
  assertEquals(new Map(describeFigures(result)).get("unstable modes"), "0");
  assertMatch(warnings.join(), /top of the band is flat/);
});

Deno.test("flat tops converge, for any length and count of images", async () => {
  for (
    const [mesh, images, walls] of [
      [{ nx: 30 }, 16, 1],
      [{ nx: 36 }, 16, 1],
      [{ nx: 100 }, 8, 1],
      [{ nx: 1, nz: 200 }, 16, 1],
      [{ nx: 60, ny: 3 }, 16, 3],
      [{ nx: 80, periodic: [true, false, false] }, 16, 2],
    ]
  ) {
    const band = new S.GNEB(chain(mesh), { path: UP_AND_DOWN, images });
    const { barrier, unstableModes } = converged(await band.relax({ maxSteps: 20_000 }));
    near(barrier / meV / walls, WALL, 0.03, JSON.stringify(mesh));
    assert(unstableModes <= 1);
  }
});

Deno.test("a disc leaves its ridge at a loose limit too", async () => {
  const mesh = new S.CuboidMesh({ nx: 20, ny: 20, dx: 2.5, dz: 1 });
  const sim = new S.Simulation(mesh, { Ms: S.within(S.disk({ centre: mesh.centre, radius: 25 }), 1e6) });
  sim.add(new S.Exchange({ A: 1e-11 }), new S.Anisotropy({ Ku: 9e5 }), new S.Demag());
  const path = [];
  for (const start of UP_AND_DOWN) path.push((await S.minimise(sim.setSpins(start)), sim.spins()));
  const band = new S.GNEB(sim, { path });
  const { barrier, unstableModes, highest, warnings } = converged(await band.relax({ stoppingTorque: 1e-3 }));
  near(barrier / meV, 1985.5, 0.1);
  const { eigenvalues, threshold } = await S.checkStability(sim.setSpins(band.image(highest)), { modes: 3 });
  assertEquals([unstableModes, eigenvalues.filter((value) => value < -threshold).length, warnings], [1, 1, []]);
});

Deno.test("a ridge that there are no steps left to leave has its modes counted", async () => {
  const band = new S.GNEB(chain({ nx: 30 }), { path: UP_AND_DOWN, images: 9, climbing: false });
  const { unstableModes, warnings } = await band.relax({ maxSteps: 0 });
  // The waves of an open chain with 2 J (1 - cos k) < 2 Ku.
  const waves = Array.from({ length: 30 }, (_, n) => 10 * (1 - Math.cos(Math.PI * n / 30)));
  assertEquals(unstableModes, waves.filter((energy) => energy < 0.5).length);
  assertMatch(warnings.join(), /lies on a ridge/);
});

Deno.test("a top between two images is found, at either end and however low it is", async () => {
  const { results: [result], warnings } = await run("band-zero-barrier");
  near(converged(result).barrier / meV, 0.01, 1e-6);
  assertEquals([result.unstableModes, warnings], [1, []]);
  for (const [h, images] of [[0.9, 5], [0.9999, 16], [-0.99, 3], [-0.995, 16]]) {
    const sim = oneSpin(
      [0, 0, 1],
      new S.Anisotropy({ Ku: meV }),
      new S.Zeeman({ B: [0, 0, -h * 2 * meV / (3 * muB)] }),
    );
    const band = new S.GNEB(sim, { path: UP_AND_DOWN, images });
    const { barrier, unstableModes } = converged(await band.relax({ stoppingTorque: 1e-8 }));
    near(barrier / meV / (1 - h) ** 2, 1, 1e-6, `h = ${h}`);
    assertEquals(unstableModes, 1);
  }
});

Deno.test("a start that is no minimum has no barrier, and says so", async () => {
  const band = new S.GNEB(oneSpin([0, 0, 1], new S.Zeeman({ B: [0, 0, -1] })), { path: UP_AND_DOWN });
  const { barrier, unstableModes, warnings } = await band.relax();
  assertEquals([barrier, unstableModes], [0, 2]);
  assertMatch(warnings.join(), /highest image is the start/);
});

Deno.test("a band that cannot fit is refused before the first stage, with a count that does", async () => {
  const source = loadProblem(fault("band-out-of-memory"));
  await rejects(() => prepare(source), /stages\[1\].*1000 images .* use at most 7\d\d images/);
  const { message } = await prepare(source).catch((error) => error);
  source.data.stages[1].images = Number(message.match(/at most (\d+)/)[1]) + 1;
  await rejects(() => prepare(source), /do not fit/);
});

Deno.test("a band with too few images for a sharp top gives up, and says why", async () => {
  const mesh = new S.CuboidMesh({ nx: 40, ny: 40, dx: 0.3, periodic: [true, true, false] });
  const sim = new S.Simulation(mesh, { muS: 2 * S.muB }).add(
    new S.Exchange({ J: 10 * S.meV }),
    new S.DMI({ D: 2.4 * S.meV, kind: "interfacial" }),
    new S.Anisotropy({ Ku: 0.5 * S.meV }),
    new S.Zeeman({ B: [0, 0, 1.2] }),
  );
  await S.minimise(sim.setSpins(S.skyrmion({ centre: mesh.centre, radius: 1.2 })));
  const { reason, warnings } = await new S.GNEB(sim, { path: [sim.spins(), [0, 0, 1]], images: 4 }).relax({
    maxSteps: 40_000,
  });
  assertEquals(reason, "stalled");
  assertMatch(warnings.join(), /more images/);
});
