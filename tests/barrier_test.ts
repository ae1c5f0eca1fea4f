import { assert, assertEquals, assertMatch } from "@std/assert";
import {
  Anisotropy,
  checkStability,
  CuboidMesh,
  Demag,
  Exchange,
  GNEB,
  meV,
  minimise,
  muB,
  Simulation,
  wall,
  Zeeman,
} from "../mod.ts";
import { converged, near } from "./support/assertions.ts";
import { oneSpin } from "./support/samples.ts";

const Ku = 0.41 * meV, switching = 2 * Ku / (3 * muB);

async function bothWells(sim) {
  const wells = [];
  for (const z of [1, -1]) wells.push((await minimise(sim.setSpins([0, 0, z])), sim.spins()));
  return wells;
}

Deno.test("one spin's barrier is Stoner and Wohlfarth's, along the axis and across it", async () => {
  for (const [h, B] of [[0, [0, 0, 0]], [0.3, [0, 0, -0.3]], [0.8, [0, 0, -0.8]], [0.4, [0.4, 0, 0]]]) {
    const sim = oneSpin([0, 0, 1], new Anisotropy({ Ku }), new Zeeman({ B: B.map((part) => part * switching) }));
    const { barrier, energies, distances, warnings } = converged(
      await new GNEB(sim, { path: await bothWells(sim) }).relax(),
    );
    near(barrier / Ku, (1 - h) ** 2, 1e-9);
    near(distances.at(-1), B[0] ? Math.PI - 2 * Math.asin(h) : Math.PI, 1e-5);
    assertEquals([energies.length, warnings], [16, []]);
  }
});

Deno.test("a path between opposite spins does not stay on a hard axis", async () => {
  for (const axis of [[1, 0, 0], [0, 1, 0]]) {
    const sim = oneSpin([0, 0, 1], new Anisotropy({ Ku }), new Anisotropy({ Ku: -2 * Ku, axis }));
    near(converged(await new GNEB(sim, { path: [[0, 0, 1], [0, 0, -1]], images: 9 }).relax()).barrier / Ku, 1, 1e-9);
  }
});

Deno.test("without climbing the images are evenly spaced, and miss the top", async () => {
  const band = new GNEB(oneSpin([0, 0, 1], new Anisotropy({ Ku })), {
    path: [[0, 0, 1], [1, 0, 2], [0, 0, -1]],
    images: 6,
    climbing: false,
  });
  const { distances, barrier } = converged(await band.relax());
  near(distances, [0, 1, 2, 3, 4, 5].map((image) => image * Math.PI / 5), 1e-5);
  near(barrier / Ku, Math.sin(0.4 * Math.PI) ** 2, 1e-5);
});

Deno.test("a long wire of cells reverses over a wall's energy, at a saddle of one unstable mode", async () => {
  const A = 1e-11, K = 1e6, sim = new Simulation(new CuboidMesh({ nx: 50, dx: 0.5 }), { Ms: 8e5 });
  const [up, down] = await bothWells(sim.add(new Exchange({ A }), new Anisotropy({ Ku: K })));
  const band = new GNEB(sim, { path: [up, wall({ position: 12.5, width: 3 }), down], images: 13 });
  const early = await band.relax({ maxSteps: 5 }),
    { barrier, highest } = converged(await band.relax({ stoppingTorque: 1e-5 }));
  assertEquals([early.converged, sim.spins()], [false, down]);
  near(barrier / (4 * Math.sqrt(A * K) * 0.25e-18), 1, 4e-3);
  const { eigenvalues, threshold } = await checkStability(sim.setSpins(band.image(highest)), { modes: 3 });
  assertEquals(eigenvalues.filter((value) => value < -threshold).length, 1);
});

Deno.test("pinned spins stay as in the start, and an end that is not at rest gets a warning", async () => {
  const sim = new Simulation(new CuboidMesh({ nx: 3 }), { muS: muB, pinned: [1, 0, 0] }).add(new Anisotropy({ Ku }));
  const band = new GNEB(sim, { path: [[0, 0, 1], [1, 0, -1]], images: 5 }),
    { warnings } = await band.relax({ maxSteps: 20 });
  assert([0, 1, 2, 3, 4].every((index) => band.image(index)[2] === 1));
  assertMatch(warnings.join(), /The end of the path has .* T of torque/);
});

Deno.test("a band whose forces run away goes back to its calmest state, and goes on", async () => {
  // This wall points out of a thin strip, so the band starts on a ridge and falls off it to both sides.
  const sim = new Simulation(new CuboidMesh({ nx: 60, ny: 4, dx: 2 }), { Ms: 5e5 })
    .add(new Exchange({ A: 1e-11 }), new Anisotropy({ Ku: 3e5, axis: [1, 0, 0] }), new Demag());
  const middle = wall({ position: 60, width: 6, from: [1, 0, 0], kind: "bloch" });
  const band = new GNEB(sim, { path: [[1, 0, 0], middle, [-1, 0, 0]], checkTop: false });
  const { trace, barrier, unstableModes } = await band.relax({ maxSteps: 1500 });
  assert(trace.energy.every(Number.isFinite) && trace.maxTorque.at(-1) < trace.maxTorque[0]);
  assert(barrier > 0 && unstableModes === undefined);
});
