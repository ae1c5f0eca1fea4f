// Files of TB2J and Spirit, from the reader to the run folder.

import { assert, assertEquals, assertMatch } from "@std/assert";
import * as S from "../mod.ts";
import { resumeRun, runProblem } from "../study.ts";
import { near, refuses } from "./support/assertions.ts";
import { preset, readJson, stoppingAfter } from "./support/problems.ts";
import { ROOT, spinfall, testInFolder } from "./support/programs.ts";

const { meV, muB } = S;
const pathOf = (name) => `${ROOT}tests/fixtures/couplings/${name}`;
const TB2J = Deno.readTextFileSync(pathOf("exchange.out"));
const SPIRIT = Deno.readTextFileSync(pathOf("input.cfg"));
const tb2j = (text, options) => S.readTb2j(new TextEncoder().encode(text), options);
const spirit = (text, options) => S.readSpirit(new TextEncoder().encode(text), options);

/** Of the 24 cells of the honeycomb, all up. */
const UP_ENERGY = -24 * (3 * 4 * meV + 2 * 0.25 * meV + 5 * muB * 2);

Deno.test("TB2J's two rows of a bond add up, and atoms with no bonds are left out", () => {
  const { vectors, basis, muS, pairs } = tb2j(TB2J);
  near([vectors, basis], [0.4, 0, 0, 0, 0.4, 0, 0, 0, 1.2, 0, 0, 0, 0.5, 0.5, 0], 1e-12);
  near(muS.map((moment) => moment / muB), [4, 2.5], 1e-12);
  near(pairs.map(({ J }) => J / meV), [-6, -6, -6, -6], 1e-12);
  const { from, D } = pairs.find(({ cell }) => !cell.some(Boolean));
  near(D[2] / meV, from === 0 ? 0.2 : -0.2, 1e-12);
  assertEquals(tb2j(TB2J.replaceAll("\n", "\r\n")).pairs, pairs);
  assertEquals(tb2j(TB2J, { cutoff: 0.29 }).pairs.length, 4);
});

Deno.test("a damaged file of TB2J is refused", () => {
  refuses(() => tb2j(TB2J.slice(0, TB2J.lastIndexOf("-".repeat(88)))), /cut off/);
  refuses(() => tb2j(TB2J.slice(0, TB2J.indexOf("Exchange:"))), /cut off/);
  refuses(() => tb2j(TB2J.replace("Mn1   Fe1", "Mn1   Co1")), /line \d+.*Co1/);
  refuses(() => tb2j(TB2J.replace("0.000   0.000  12.000", "4.000   4.000   0.000")), /flat|plane/);
});

Deno.test("Spirit's input gives its energy, with repeated rows added and pairs from a second file", () => {
  const energyOf = (sim) => sim.setSpins([0, 0, 1]).energy() / UP_ENERGY;
  near(energyOf(spirit(SPIRIT)), 1, 1e-12);
  const twice = SPIRIT.replace("pairs 3", "pairs 4").replace("-1  0 4 ", "-1  0 1 0 0 0 1\n1 0 0 1 0 3 ");
  near(energyOf(spirit(twice)), 1, 1e-12);
  const [head, table] = SPIRIT.split("n_interaction_pairs");
  const files = { "pairs.txt": new TextEncoder().encode(`n_interaction_pairs${table}`) };
  near(energyOf(spirit(`${head}interaction_pairs_file pairs.txt\n`, { files })), 1, 1e-12);
  refuses(() => spirit(`${head}interaction_pairs_file pairs.txt\n`), /pairs\.txt/);
  // Dij normalises the vector: only the bond within a cell has one, of 0.5 meV.
  const [up, down] = [1, -1].map((y) => spirit(SPIRIT).setSpins(S.byAtom([[1, 0, 0], [0, y, 0]])).energy());
  near((down - up) / meV, 24, 1e-9);
});

Deno.test("a key of Spirit's that cannot be honoured is refused by name", () => {
  refuses(() => spirit(SPIRIT.replace("heisenberg_pairs", "gaussian")), /hamiltonian/);
  refuses(() => spirit(`pin_na 2\n${SPIRIT}`), /pin_na/);
  refuses(() => spirit(SPIRIT.replace("0 1 -1", "0 2 -1")), /line \d+.*atom/);
  refuses(() => spirit(SPIRIT.replace("pairs 3", "pairs 5")), /cut off/);
  assertMatch(spirit(`${SPIRIT}\nllg_temperature 5`).warnings.join(), /llg_temperature/);
});

testInFolder("one command takes each file to a minimum, and its converted problem gives the same", async (cwd) => {
  const run = async (...args) => {
    const { code, out, err } = await spinfall(args, cwd);
    assertEquals(code, 0, err);
    return out;
  };
  for (const [name, copy] of [["exchange.out", "input-0.out"], ["input.cfg", "input-0.cfg"]]) {
    assertMatch(await run("info", pathOf(name)), /cells of 2 atoms[^]*pairs a cell/);
    await run("run", pathOf(name), "--out", `${name}.direct`);
    assertEquals(Deno.readFileSync(`${cwd}/${name}.direct/${copy}`), Deno.readFileSync(pathOf(name)));
    await run("convert", pathOf(name), `${name}.toml`);
    await run("run", `${name}.toml`, "--out", `${name}.spelt`);
    const [direct, spelt] = ["direct", "spelt"].map((kind) => readJson(`${cwd}/${name}.${kind}/run.json`).results[0]);
    assertEquals(direct.energy, spelt.energy);
    assertMatch(direct.verdict, /minimum|marginal/);
    assertEquals(direct.atoms.length, 2);
  }
  const { atoms } = readJson(`${cwd}/exchange.out.direct/run.json`).results[0];
  near(atoms[0].reduce((sum, part, axis) => sum + part * atoms[1][axis], 0), -1, 1e-3, "a ferrimagnet");
});

testInFolder("a crystal's run resumes, and its state keeps the true places in every format", async (cwd) => {
  const problem = preset("honeycomb", { observe: ["atoms"], save: ["siteEnergies"] });
  assertEquals((await runProblem(problem, { out: `${cwd}/run`, ...stoppingAfter(4) })).status, "stopped");
  const { results: [{ verdict, charges, atoms }] } = await resumeRun(`${cwd}/run`);
  assert(verdict !== "saddle");
  near(charges, [-1, -1], 1e-9);
  near(atoms.map(([, , mz]) => mz), [0.9, 0.9], 0.1);
  assertMatch(Deno.readTextFileSync(`${cwd}/run/trace.csv`), /atom1\.Mz/);
  assertEquals(S.readOvf(Deno.readFileSync(`${cwd}/run/spins.ovf`))[0].nodes, [40, 20, 1]);
  await spinfall(["convert", "run/spins.ovf", "state.csv"], cwd);
  const rows = Deno.readTextFileSync(`${cwd}/state.csv`).trim().split("\n").slice(1);
  const mesh = new S.LatticeMesh({ ...S.honeycomb({ a: 0.68 }), nx: 20, ny: 20 });
  near(rows.map((row) => row.split(",").slice(0, 3).map(Number)), mesh.coordinates(), 1e-12);
  const again = await runProblem({ ...problem, initial: { type: "file", path: `${cwd}/run` } }, {
    out: `${cwd}/again`,
  });
  assertEquals([again.results[0].steps, again.warnings], [0, []]);
});
