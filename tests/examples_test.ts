import { assert, assertEquals, assertMatch } from "@std/assert";
import { gammaElectron, kB, meV, muB } from "../mod.ts";
import { near } from "./support/assertions.ts";
import { readJson } from "./support/problems.ts";
import { deno, ROOT, testInFolder } from "./support/programs.ts";

/** The numbers that a pattern's groups catch. */
const numbers = (text, pattern) => (assertMatch(text, pattern), text.match(pattern).slice(1).map(Number));

function bothDrivers(text, energy) {
  for (const found of numbers(text, /descent: (\S+) meV.*\nLLG: +(\S+) meV/)) near(found / energy, 1, 5e-9);
}

/** In meV, as Spirit finds it. */
const relaxedEnergy = (name) =>
  readJson(`${ROOT}tests/fixtures/crystals/relax-${name}-skyrmion.json`).expect.energy / meV;

const CHECKS = {
  domain_wall(text) {
    bothDrivers(text, -653.271966);
    near(numbers(text, /at most (\S+)/)[0], 0, 1e-3);
  },
  skyrmion_disk(text) {
    bothDrivers(text, -93076.94199);
    assertMatch(text, /charge -0.919893; a minimum, lowest eigenvalue 1.13\de-3 T/);
  },
  standard_problem_3: (text) => near(numbers(text, /cross at (\S+)/)[0] / 8.47, 1, 0.01),
  standard_problem_4: (text) => near(numbers(text, /zero at (\S+)/)[0], 138.7, 0.1),
  vortex: (text) => near(numbers(text, /^a minimum .* charge (\S+)/)[0], 0.5, 1e-3),
  skyrmion_collapse(text) {
    near(numbers(text, /barrier (\S+)/)[0], 13.4096, 1e-3);
    assertMatch(text, /-63.35, 2.3[78], 2.3[78] T/);
  },
  skyrmion_current(text) {
    // Thiele: for any profile, the velocity lies on the circle whose diameter runs from u to β u / α.
    const u = 0.7 * 9.274e-24 * 2e12 / (1.602e-19 * 580e3), [vx, vy] = numbers(text, /\((\S+), (\S+)\)/);
    near(Math.hypot(vx - 1.5 * u, vy) / (0.5 * u), 1, 0.05);
    assert(vy > 0.1 * u);
  },
  skyrmion_lattice(text) {
    const [charge] = numbers(text, /charge (\S+), verdict (?:minimum|marginal)/);
    assert(Number.isInteger(charge) && charge <= -15, text);
  },
  thermal_equilibrium: (text) => near(numbers(text, /at most (\S+)/)[0], 0, 0.015),
  hysteresis(text) {
    const [falling, rising] = numbers(text, /at (\S+) mT and at (\S+) mT/);
    assert(falling === -rising && rising > 10 && rising < 60, text);
  },
  synthetic_antiferromagnet(text) {
    assertMatch(text, /charges -1.000 and 1.000/);
    const [vx, vy] = numbers(text, /\((\S+), (\S+)\)/);
    assert(Math.abs(vx) > 100 && Math.abs(vy) < 0.02 * Math.abs(vx), text);
  },
  spin_orbit_switching: (text) => assertMatch(text, /at 0\.9\d\n.*at -0\.9\d\n.*at 0\.9\d\n/),
  granular_film(text) {
    // Grains switch under their anisotropy fields, of 1.2 to 2 T.
    const [remanence, coercive] = numbers(text, /remanence (\S+), coercive field (\S+)/);
    assert(remanence > 0.97 && coercive > 0.6 && coercive < 1.6, text);
  },
  honeycomb(text) {
    near(numbers(text, /at (\S+) meV/)[0] / relaxedEnergy("honeycomb"), 1, 1e-7);
    assertMatch(text, /atom 0: charge -1.000.*\natom 1: charge -1.000/);
  },
  pd_fe_ir: (text) => near(numbers(text, /at (\S+) meV/)[0] / relaxedEnergy("pd-fe-ir"), 1, 1e-7),
  skyrmion_modes(text) {
    assertMatch(text, /GHz: gyration/);
    near(numbers(text, /rings at (\S+)/)[0] / numbers(text, /(\S+) GHz: breathing/)[0], 1, 2e-3);
  },
  skyrmion_lifetime(text) {
    // Arrhenius's law, with one power of T for the two slides.
    const [barrier, cold, warm] = numbers(text, /barrier (\S+) meV\n2 K: (\S+) s[^]*\n4 K: (\S+) s/);
    near(Math.log(cold / warm / 2), barrier * meV / (4 * kB), 2e-3);
  },
  magnon_bands: (text) =>
    near(numbers(text, /K: (\S+)/)[0], 6 * Math.sqrt(3) * 0.22 * meV * gammaElectron / (6e9 * Math.PI * muB), 1e-3),
  curie_point: (text) => near(numbers(text, /J = (\S+),/)[0] / 1.443, 1, 0.02),
  phase_diagram(text) {
    assertMatch(text, /88 of 88 points/);
    // The notebook's material holds a skyrmion at 2 T, and a weak D in a strong field holds none.
    assertMatch(text, /D = 1.6 meV +\S+ +\S+ +-1 /);
    assertMatch(text, /D = 1.2 meV.* -?0\n/);
  },
};

Deno.test("every example has a check", () => {
  const names = [...Deno.readDirSync(`${ROOT}examples`)].flatMap(({ name }) => name.match(/^(.*)\.ts$/)?.[1] ?? []);
  assertEquals(names.sort(), Object.keys(CHECKS).sort());
});

for (const [name, check] of Object.entries(CHECKS)) {
  testInFolder(`the example ${name} runs with the permissions that it names`, async (cwd) => {
    const path = `${ROOT}examples/${name}.ts`, [, flags] = Deno.readTextFileSync(path).match(/deno run (.*) examples/);
    check(await deno(["run", "--config", `${ROOT}deno.json`, ...flags.split(" "), path], { cwd }));
    assert([...Deno.readDirSync(`${cwd}/out`)].length > 0);
  });
}
