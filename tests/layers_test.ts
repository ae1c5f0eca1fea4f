// Charges and pictures are of the sample, and say what they are of.

import { assertEquals, assertMatch } from "@std/assert";
import * as S from "../mod.ts";
import { runProblem } from "../study.ts";
import { describeFigures } from "../lib/study/runs/wording.ts";
import { near, refuses } from "./support/assertions.ts";
import { fault, oneSpin } from "./support/problems.ts";
import { spinfall, testInFolder } from "./support/programs.ts";

const state = S.skyrmion({ centre: [20, 20], radius: 5 });
const chargeText = ({ results }) => Object.fromEntries(describeFigures(results[0]))["topological charge"];

Deno.test("above empty layers, the charge, the position and the picture are those of the sample", () => {
  const sim = new S.Simulation(new S.CuboidMesh({ nx: 40, ny: 40, nz: 5 }), { muS: ([, , z]) => z > 4 ? S.muB : 0 });
  near(S.topologicalCharge(sim.setSpins(state)), -1, 1e-3);
  near(Object.values(S.locateSkyrmion(sim)), [20, 20, 5], 0.03);
  assertEquals(S.lineProfile(sim).mz.length, 40);
  assertMatch(S.renderSvg(sim, { title: "Film" }), />Film, layer 4</);
  assertMatch(S.renderSvg(sim, { layer: 1 }), />layer 1 \(empty\)</);
});

testInFolder("a ball's summary and plot name a layer of the ball", async (folder) => {
  const run = await runProblem(fault("ball-layer-0"), { out: `${folder}/ball` });
  assertMatch(chargeText(run), /^0\.[2-5]\d+ in layer 8$/);
  await spinfall(["plot", "ball", "ball.svg"], folder);
  assertMatch(Deno.readTextFileSync(`${folder}/ball.svg`), />layer 8</);
});

Deno.test("alternating spins have the charge and position of their Néel vector", () => {
  for (const [alongX, alongY] of [[1, 1], [1, 0], [0, 1]]) {
    const sim = new S.Simulation(new S.CuboidMesh({ nx: 40, ny: 40 }), { muS: S.muB });
    sim.setSpins((r) => state(r).map((m) => (alongX * Math.floor(r[0]) + alongY * Math.floor(r[1])) % 2 ? -m : m));
    near([S.topologicalCharge(sim), S.topologicalCharge(sim, { neel: true })], [-1, -1], 1e-3);
    near(Object.values(S.locateSkyrmion(sim)), [20, 20, 5], 0.03);
  }
});

testInFolder("a summary names the Néel vector, and gives a frustrated order no charge", async (folder) => {
  const ordered = (mesh, out) => {
    const interactions = [{ type: "exchange", J: "-1 meV" }];
    return runProblem(oneSpin({ mesh, interactions, initial: { type: "random" } }), { out: `${folder}/${out}` });
  };
  assertMatch(chargeText(await ordered({ type: "cuboid", nx: 4, ny: 4, dx: "1 nm" }, "square")), /of the Néel vector/);
  const triangular = { type: "hexagonal", nx: 3, ny: 3, a: "1 nm", periodic: [true, true] };
  assertMatch(chargeText(await ordered(triangular, "triangular")), /^none/);
  const sim = new S.Simulation(new S.HexagonalMesh({ nx: 6, ny: 6 }), { muS: S.muB }).setSpins(
    S.spiral({ period: 1.5 }),
  );
  refuses(() => S.topologicalCharge(sim), /would mean nothing/);
});
