import { assert, assertEquals } from "@std/assert";
import {
  Anisotropy,
  CuboidMesh,
  Demag,
  DMI,
  Exchange,
  lineProfile,
  minimise,
  mu0,
  Simulation,
  wall,
  Zeeman,
} from "../mod.ts";
import { converged, near } from "./support/assertions.ts";

const Ms = 8e5;

/** The demagnetising factors along x, y and z. */
function factors(shape, options = {}) {
  const sim = new Simulation(new CuboidMesh(shape), { Ms }).add(new Demag(options));
  const volume = sim.moments()[0] / Ms * sim.mesh.size;
  return [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map((axis) => sim.setSpins(axis).energy() / (mu0 * Ms * Ms * volume / 2));
}

Deno.test("a cube's demagnetising factor is 1/3, however it is cut", () => {
  for (const [nx, ny, nz] of [[1, 1, 1], [7, 5, 3], [40, 40, 40], [100, 100, 25]]) {
    near(factors({ nx, ny, nz, dx: 100 / nx, dy: 100 / ny, dz: 100 / nz }), [1 / 3, 1 / 3, 1 / 3], 1e-8);
  }
});

Deno.test("the far field keeps its digits: a long bar in many cells equals the bar in two", () => {
  near(factors({ nx: 6000, dx: 1, dy: 1.5, dz: 1 }), factors({ nx: 300, dx: 20, dy: 1.5, dz: 1 }), 1e-7);
  near(factors({ nx: 300, ny: 200, dx: 1, dz: 2 }), factors({ nx: 2, ny: 1, dx: 150, dy: 200, dz: 2 }), 1e-8);
});

Deno.test("with more and more images, a film's factor tends to 1", () => {
  const periodic = [true, true, false],
    errors = [1, 4, 16].map((images) => 1 - factors({ nx: 8, ny: 8, periodic }, { images })[2]);
  assert(errors[0] > 2.5 * errors[1] && errors[1] > 3 * errors[2] && errors[2] > 0);
});

Deno.test("one D gives one handedness, and a fine atomistic wall converges on the continuum's", async () => {
  const A = 1e-11, K = 1e5, D = 5e-4, length = 240, exact = 4 * Math.sqrt(A * K) - Math.PI * D;
  const wallEnergy = async (kind, a, atomistic) => {
    const mesh = new CuboidMesh({ nx: length / a, dx: a }), h = a * 1e-9, pinned = ([x]) => x < a || x > length - a;
    const sim = new Simulation(mesh, { ...atomistic ? { muS: Ms * h ** 3 } : { Ms }, pinned }).add(
      new Exchange(atomistic ? { J: 2 * A * h } : { A }),
      new DMI({ D: atomistic ? D * h * h : D, kind }),
      new Anisotropy({ Ku: atomistic ? K * h ** 3 : K }),
    );
    const uniform = sim.setSpins([0, 0, 1]).energy();
    // The start is at a right angle to what the DMI favours, so that it prefers neither hand.
    converged(
      await minimise(sim.setSpins(wall({ position: length / 2, width: 10, kind: kind === "bulk" ? "neel" : "bloch" }))),
    );
    const { mx, my } = lineProfile(sim);
    return {
      error: (sim.energy() - uniform) / h ** 2 / exact - 1,
      middle: [mx, my].map((m) => Math.round(m[mesh.nx / 2]) + 0),
    };
  };
  for (const [kind, middle] of [["interfacial", [1, 0]], ["bulk", [0, -1]]]) {
    const coarse = await wallEnergy(kind, 2, true),
      fine = await wallEnergy(kind, 0.5, true),
      cells = await wallEnergy(kind, 0.5, false);
    assertEquals([fine.middle, cells.middle], [middle, middle]);
    near(fine.error, cells.error, 1e-7);
    near(coarse.error / fine.error, 16, 1);
    near(fine.error, 0, 3e-4);
  }
});

Deno.test("cells coarser than the exchange length get a warning", async () => {
  const sample = (dx) =>
    new Simulation(new CuboidMesh({ nx: 4, dx, dz: 50 }), { Ms }).add(new Exchange({ A: 1.3e-11 })).setSpins([1, 0, 0]);
  assertEquals(sample(5).warnings, []);
  assertEquals((await minimise(sample(8))).warnings, [
    "Cells of 8 nm are coarser than the exchange length, 5.69 nm; use smaller cells",
  ]);
});

Deno.test("DMI does not reach across a bond that A = 0 cuts", async () => {
  const layers = (D) =>
    new Simulation(new CuboidMesh({ nx: 1, nz: 2 }), { Ms })
      .add(new DMI({ D, kind: "bulk" }), new Exchange({ A: [1e-11, 0] }), new Zeeman({ B: [0.1, 0, 0] }));
  const sim = layers([3e-3, 0]);
  const { verdict, warnings } = await minimise(sim.setSpins([1, 0.2, 0]));
  assertEquals([verdict, warnings], ["minimum", []]);
  near(sim.spins(), [1, 0, 0, 1, 0, 0], 1e-5);
  assertEquals(layers(3e-3).warnings, ["D has no effect in the cells where A is 0, since no bond reaches them"]);
  assert(sim.remove(sim.interactions[1]).maxTorque() > 1);
});
