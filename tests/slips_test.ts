// Values that are most likely in the wrong unit get a warning, and usual ones get none.

import { assertEquals, assertMatch } from "@std/assert";
import * as S from "../mod.ts";
import { PRESETS } from "../lib/study/problem/presets.ts";
import { prepare } from "../lib/study/runs/runner.ts";

const mesh = new S.CuboidMesh({ nx: 4, ny: 4 });
const cells = (options = {}) => new S.Simulation(mesh, { Ms: 8e5, ...options }).setSpins([1, 0, 0]);
const atoms = () => new S.Simulation(mesh, { muS: S.muB });
const follow = (options, time = 1e-13, sim = cells()) => new S.LLG(sim, options).runUntil(time, { maxSteps: 1 });
const driven = (envelope) => follow({}, 1e-13, cells().add(new S.Zeeman({ B: [0, 0, 1], envelope })));
const tiny = S.disk({ centre: [2e-9, 2e-9], radius: 1e-9 });

Deno.test("each common slip of unit gets a warning that names it", async () => {
  for (
    const [attempt, pattern] of [
      [() => follow({ gamma: 2.211e5 }), /m\/\(A s\), as in OOMMF; divide it by mu0/],
      [() => follow({ gamma: 28e9 }), /Hz\/T/],
      [() => follow({ gamma: 0.176 }), /Spirit/],
      [() => follow({}, 5), /end time is 5 s/],
      [() => follow({ maxTimeStep: 1 }), /maxTimeStep is 1 s/],
      [() => follow({ temperature: 300 * S.kB, timeStep: 1e-14 }), /not kB T/],
      [() => follow({ torques: [new S.ZhangLi({ j: [10, 0, 0] })] }), /MA\/cm²/],
      [() => follow({ torques: [new S.Slonczewski({ p: [0, 0, 1], aJ: 0.01 })] }), /by γ/],
      [() => driven(S.sine({ frequency: 10 })), /10 GHz is 10e9/],
      [() => driven(S.sine({ frequency: 1e10, phase: 90 })), /phase of 90 is taken in radians/],
      [() => driven(S.pulse({ start: 0, duration: 40 })), /times are in s/],
      [() => new S.LLG(cells()).relax({ stoppingDmdt: 0.01 }), /deg\/ns/],
      [() => S.minimise(cells(), { stoppingTorque: 10 }), /A\/m/],
      [() => cells({ Ms: 800 }), /800 kA\/m/],
      [() => cells({ pinned: tiny }), /multiples of unitLength/],
      [() => new S.Simulation(new S.CuboidMesh({ nx: 2, dx: 5, unitLength: 1 }), { Ms: 8e5 }), /spacing is 5 m/],
      [() => cells().add(new S.Exchange({ A: 5 * S.meV })), /no stiffness/],
      [() => cells().add(new S.DMI({ D: 0.15, kind: "bulk" })), /mJ\/m²/],
      [() => cells().add(new S.Anisotropy({ Ku: 0.8 })), /MJ\/m³/],
      [() => cells().add(new S.Anisotropy({ Ku: S.within(tiny, 1e5) })), /multiples of unitLength/],
      [() => cells().add(new S.Zeeman({ B: [25, 0, 0] })), /25 mT/],
      [() => atoms().add(new S.Exchange({ J: 5.88 * S.eV })), /meV, not eV/],
      [() => cells().setSpins(S.skyrmion({ centre: [0, 0], radius: 2e-8 })), /radius of 2e-8/],
      [() => cells().setSpins(S.skyrmion({ centre: [0, 0], radius: 2, helicity: 90 })), /radians/],
      [() => cells().setSpins(S.domain({ shape: tiny })), /radius of 1e-9/],
    ]
  ) assertMatch((await attempt()).warnings.join(), pattern);
});

Deno.test("a warning goes with its term or state, and reduced time and the presets get none", async () => {
  const term = new S.Zeeman({ B: [25, 0, 0] });
  assertEquals(cells().add(term).setSpins(S.domain({ shape: tiny })).remove(term).setSpins([0, 0, 1]).warnings, []);
  assertEquals((await follow({ gamma: 1 }, 19)).warnings, []);
  for (const { problem: { sweep: _, ...data } } of Object.values(PRESETS)) {
    assertEquals((await prepare({ data, base: "." })).warnings, [], data.name);
  }
});
