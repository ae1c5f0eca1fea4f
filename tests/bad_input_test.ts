import { assertEquals } from "@std/assert";
import * as S from "../mod.ts";
import { refuses, rejects } from "./support/assertions.ts";
import { chain } from "./support/samples.ts";

const { meV, muB } = S, mesh = new S.CuboidMesh({ nx: 20 });
const atoms = (options = {}) => new S.Simulation(mesh, { muS: muB, ...options });
const cells = () => new S.Simulation(mesh, { Ms: 8e5 });

Deno.test("meshes, materials and builders refuse what they cannot use", () => {
  for (
    const [make, pattern] of [
      [() => new S.CuboidMesh({ nx: 2.5 }), /nx is 2.5; give a whole number/],
      [() => new S.CuboidMesh({ nx: 2, dx: NaN }), /dx is NaN/],
      [() => new S.CuboidMesh({ nx: 2, periodicity: [] }), /no option "periodicity"/],
      [() => new S.CuboidMesh({ nx: 2, periodic: true }), /periodic is true/],
      [() => new S.CuboidMesh({ nx: 1e5, ny: 1e5 }), /the limit is 16777216/],
      [() => new S.HexagonalMesh({ nx: 2, ny: 3, alignment: "square", periodic: [true, true] }), /even ny/],
      [() => new S.Simulation(mesh, { mu_s: muB }), /did you mean "muS"/],
      [() => new S.Simulation(new S.CuboidMesh({ nx: 2, dx: 5e-9 }), { Ms: 8e5 }), /multiples of unitLength/],
      [() => new S.Simulation(new S.HexagonalMesh({ nx: 2, ny: 2 }), { Ms: 8e5 }), /CuboidMesh/],
      [() => atoms({ Ms: 8e5 }), /either muS .* or Ms/],
      [() => atoms({ muS: 3 }), /3 \* muB/],
      [() => atoms({ muS: ([x]) => x > 3 ? -muB : muB }), /muS at site 3 \(3.5, 0.5, 0.5\) is -9.*negative/],
      [() => atoms({ muS: () => 0 }), /no site is occupied/],
      [() => atoms({ muS: [muB, muB] }), /20 values/],
      [() => atoms({ pinned: () => "yes" }), /pinned holds "yes"/],
      [() => atoms({ threads: 0 }), /threads is 0/],
      [() => atoms().energy(), /call setSpins first/],
      [() => new S.Exchange({ J: 5.88 }), /write 5.88 \* meV/],
      [() => new S.Exchange({ J: [meV, Infinity] }), /J is Infinity/],
      [() => new S.DMI({ D: meV, kind: "neel" }), /kind is "neel"; use "interfacial", "bulk" or "d2d"/],
      [() => new S.Zeeman({ B: [0, 2] }), /B is \[0, 2\]; give three/],
      [() => cells().add(new S.Exchange({ J: meV })), /J is for atoms/],
      [() => cells().add(new S.Exchange({ A: 13 })), /13e-12/],
      [() => cells().add(new S.DMI({ D: meV, kind: "bulk" })), /an atom's energy/],
      [() => S.skyrmion({ centre: [0, 0], radius: -1 }), /radius is -1/],
      [() => S.disk({ center: [0, 0], radius: 1 }), /did you mean "centre"/],
    ]
  ) refuses(make, pattern);
});

Deno.test("a refused change or run leaves the simulation as it was", async () => {
  const sim = chain(),
    before = [sim.spins(), sim.energy(), sim.interactions.length],
    good = new S.Zeeman({ B: [1, 0, 0] });
  const warm = { temperature: 10, timeStep: 1e-15 };
  for (
    const [attempt, pattern] of [
      [
        () => sim.setSpins(([x]) => [0, 0, x > 20 ? 0 : 1]),
        /site 74 .* is \[0, 0, 0\]; give occupied sites a direction/,
      ],
      [() => sim.setSpins(([x]) => [0, 0, x > 20 ? NaN : 1]), /site 74 .* is \[0, 0, NaN\]/],
      [() => sim.setSpins(new Float64Array(299)), /300 values/],
      [() => sim.add(good, new S.Anisotropy({ Ku: 0.41 })), /0.41 \* meV/],
      [() => sim.add(good, new S.Anisotropy({ Ku: meV, axis: [0, 0, 0] })), /axis is \[0, 0, 0\]/],
      [() => sim.add(new S.Exchange({ J: new Array(99).fill(meV) })), /100 values/],
      [() => sim.add(new S.Exchange({ A: 1e-11 })), /A is for cells/],
      [() => sim.add(new S.Zeeman({ B: [0, 0, 8e5] })), /mu0/],
      [() => sim.add(new S.Demag({ images: 2 })), /no axis is periodic/],
      [() => sim.add(sim.interactions[0]), /already in this simulation/],
      [() => sim.replace(sim.interactions[0], new S.DMI({ D: () => NaN, kind: "bulk" })), /D at site 0/],
      [() => sim.energy(good), /not in this simulation/],
      [() => new S.SteepestDescent(sim, { stepRule: "bb" }), /stepRule is "bb"/],
      [() => new S.SteepestDescent(sim, { stepRule: "fixed", maxStep: 1 }), /does nothing/],
      [() => new S.SteepestDescent(sim, { minStep: 2, maxStep: 1 }), /above maxStep/],
      [() => new S.SteepestDescent(sim).minimise({ stopping_dm: 1 }), /did you mean "stoppingDm"/],
      [() => new S.SteepestDescent(sim).minimise({ stoppingDmdt: 1 }), /only LLG/],
      [() => new S.SteepestDescent(atoms()).minimise(), /call setSpins first/],
      [() => S.minimise(sim, { stoppingTorque: -1 }), /above 0/],
      [() => new S.LLG(sim, { alpha: -0.1 }), /alpha is -0.1/],
      [() => new S.LLG(sim, { alpha: 0 }).relax(), /never come to rest/],
      [() => new S.LLG(sim).runUntil(-1), /later time/],
      [() => new S.LLG(sim, { temperature: 10 }), /give timeStep/],
      [() => new S.LLG(sim, { seed: 1 }), /does nothing without a temperature/],
      [() => new S.LLG(sim, { ...warm, tolerance: 1e-6 }), /adaptive steps/],
      [() => new S.LLG(sim, warm).relax(), /noise keeps the torque from ever vanishing/],
      [
        () => new S.LLG(sim, { ...warm, timeStep: 1e-13 }).runUntil(1e-12),
        /too long for fields of up to .* use less than/,
      ],
      [() => new S.LLG(sim, { torques: [new S.ZhangLi({ j: [1e12, 0, 0] })] }).relax(), /stoppingDmdt/],
      [() => new S.GNEB(sim, { path: [[0, 0, 1], [0, 0, 2]] }), /are the same/],
      [() => S.topologicalCharge(sim, { layer: 1 }), /layer is 1/],
    ]
  ) {
    await rejects(attempt, pattern);
    assertEquals([sim.spins(), sim.energy(), sim.interactions.length], before);
  }
});

Deno.test("an envelope that fails in mid-run leaves the last good state", async () => {
  const sim = chain().add(new S.Zeeman({ B: [1, 0, 0], envelope: (time) => time > 1e-13 ? NaN : 1 }));
  await rejects(() => new S.LLG(sim).runUntil(1e-12), /envelope gives NaN/);
  assertEquals([sim.time > 0, Number.isFinite(sim.energy())], [true, true]);
});

Deno.test("terms keep copies of their arrays, and results are copies", () => {
  const B = [0, 0, 1], sim = atoms().add(new S.Zeeman({ B })).setSpins([0, 0, 1]);
  B[2] = 5;
  sim.spins().fill(0);
  assertEquals([...sim.field().slice(0, 3), sim.meanSpin()[2]], [0, 0, 1, 1]);
});
