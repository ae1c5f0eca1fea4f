// Real samples in problem files: regions, grains, switched terms, and what is measured.

import { assert, assertEquals } from "@std/assert";
import * as S from "../mod.ts";
import { toBase64 } from "../lib/formats/bytes.ts";
import { PRESETS } from "../lib/study/problem/presets.ts";
import { prepare } from "../lib/study/runs/runner.ts";
import { TraceTable } from "../lib/study/runs/trace_table.ts";
import { resumeRun, runProblem, sweep } from "../study.ts";
import { near, rejects } from "./support/assertions.ts";
import { triples } from "./support/oracle.ts";
import { testInFolder } from "./support/programs.ts";

const layer = (name, from) => ({ name, shape: { type: "layers", from } });
const alongZ = (B) => ["0 T", "0 T", B];
const BILAYER = {
  version: 1,
  mesh: { type: "cuboid", nx: 1, nz: 2, dx: "2 nm" },
  regions: [layer("soft", 0), layer("hard", 1)],
  material: { Ms: { soft: "1400 kA/m", hard: "200 kA/m" } },
  interactions: [{ type: "anisotropy", Ku: { soft: "210 kJ/m^3", elsewhere: "500 kJ/m^3" } }],
  initial: { type: "uniform", direction: [0, 0, 1] },
  stages: [{ driver: "hysteresis", from: alongZ("1 T"), to: alongZ("-1 T"), count: 51 }],
};
const built = async (changes) => (await prepare({ data: { ...BILAYER, ...changes }, base: "." })).stages.sim;

function columnsOf(path) {
  const table = new TraceTable();
  table.add(Deno.readTextFileSync(path));
  return table.columns;
}

testInFolder("a loop gives the mean by moment and by region, its coercive field and its remanence", async (folder) => {
  const { results: [result] } = await runProblem(BILAYER, { out: `${folder}/run` });
  const loop = columnsOf(`${folder}/run/loop-0.csv`);
  near(["mz", "Mz", "soft.Mz", "hard.Mz"].map((name) => loop[name][50]), [0, -0.75, -1, 1], 1e-9);
  // The soft layer switches at 2 Ku / Ms.
  near(result.coerciveField, 0.3, 0.02);
  near(result.remanence, 0.875, 1e-9);
  await sweep({ ...BILAYER, sweep: { "interactions[0].Ku.soft": ["210 kJ/m^3", "490 kJ/m^3"] } }, {
    out: `${folder}/sweep`,
  });
  const summary = columnsOf(`${folder}/sweep/summary.csv`);
  near([summary.coerciveField, summary["hard.Mz"]], [0.3, 0.7, 1, 1], 0.02);
});

Deno.test("regions, couplings and axes build what a script builds", async () => {
  const sim = await built({
    mesh: { type: "cuboid", nx: 6, ny: 2, dx: "2 nm" },
    regions: [
      { name: "all", shape: { type: "layers", from: 0 } },
      { name: "right", shape: { type: "moved", by: ["6 nm"], shape: { type: "box", size: ["12 nm"] } } },
    ],
    material: { Ms: "800 kA/m" },
    interactions: [
      {
        type: "exchange",
        A: { all: "10 pJ/m", right: "20 pJ/m" },
        couplings: [{ between: ["right", "all"], scale: -0.5 }],
      },
      {
        type: "cubicAnisotropy",
        K1: "40 kJ/m^3",
        axes: { right: [[1, 1, 0], [0, 0, 1]], elsewhere: [[1, 0, 0], [0, 1, 0]] },
      },
      { type: "zeeman", B: { right: alongZ("1 T"), elsewhere: alongZ("0 T") } },
    ],
    initial: { type: "random" },
  });
  const by = (right, left) => ([x]) => x > 6 ? right : left;
  const script = new S.Simulation(sim.mesh, { Ms: 8e5 }).setSpins(S.random()).add(
    new S.Exchange({ A: by(2e-11, 1e-11), scale: (a, b) => a[0] > 6 === b[0] > 6 ? 1 : -0.5 }),
    new S.CubicAnisotropy({ K1: 4e4, axes: [by([1, 1, 0], [1, 0, 0]), by([0, 0, 1], [0, 1, 0])] }),
    new S.Zeeman({ B: by([0, 0, 1], [0, 0, 0]) }),
  );
  near(sim.field(), script.field(), 1e-12);
});

Deno.test("a spread between grains has the mean and the width that it names", async () => {
  const sample = (term) =>
    built({
      mesh: { type: "cuboid", nx: 60, ny: 60, dx: "2 nm" },
      regions: [],
      grains: { size: "2 nm" },
      material: { Ms: "1000 kA/m" },
      interactions: [{ type: "anisotropy", Ku: "500 kJ/m^3", ...term }],
    });
  const fields = async (term) => triples((await sample(term)).field()).map(([, , z]) => z);
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  const sizes = await fields({ Ku: { mean: "500 kJ/m^3", spread: 0.2 } });
  near([mean(sizes), Math.sqrt(mean(sizes.map((B) => (B - 1) ** 2)))], [1, 0.2], 0.015);
  // The field is cos² θ, whose mean over a cone is (1 + cos + cos²) / 3 of its half-angle.
  for (
    const [axis, expected] of [[{ spread: "60 deg" }, 1.75 / 3], [{ spread: "180 deg" }, 1 / 3], [{
      spread: "90 deg",
      about: [1, 0, 0],
    }, 0.5]]
  ) {
    near(mean(await fields({ axis: { mean: [0, 0, 1], ...axis } })), expected, 0.025);
  }
});

testInFolder("a file gives the outline, also on a finer mesh", async (folder) => {
  const source = new S.Simulation(new S.CuboidMesh({ nx: 3, dx: 5 }), { Ms: [8e5, 0, 8e5] }).setSpins([1, 0, 0]);
  const initial = { type: "file", data: toBase64(S.writeOvf(source)) };
  const problem = {
    ...BILAYER,
    mesh: { type: "cuboid", nx: 3, dx: "5 nm" },
    regions: [],
    interactions: [],
    initial,
    stages: [{ driver: "minimise" }],
  };
  await rejects(() => built({ ...problem, material: { Ms: "800 kA/m" } }), /initial: .*shape = \{ type = "initial" \}/);
  assertEquals(
    (await built({ ...problem, material: { Ms: "800 kA/m", shape: { type: "initial" } } })).spins(),
    source.spins(),
  );
  const finer = {
    ...problem,
    mesh: { type: "cuboid", nx: 6, dx: "2.5 nm" },
    material: { Ms: "800 kA/m", shape: { ...initial, resample: true } },
  };
  await rejects(() => built(finer), /initial: .*resample = true/);
  await runProblem({ ...finer, initial: { ...initial, resample: true } }, { out: `${folder}/run` });
  const [{ values }] = S.readOvf(Deno.readFileSync(`${folder}/run/spins.ovf`));
  assertEquals(triples(values).map(([x]) => x), [1, 1, 0, 0, 1, 1]);
});

testInFolder("terms are switched for one stage, and measured one by one", async (folder) => {
  const rest = { driver: "minimise", stoppingTorque: "1e-9 T" };
  const { results } = await runProblem({
    ...BILAYER,
    observe: ["terms", "moment"],
    save: ["strayField", "siteEnergies"],
    interactions: [
      { type: "zeeman", B: alongZ("1 T") },
      { type: "zeeman", name: "antenna", enabled: false, B: { hard: ["1 T", "0 T", "0 T"], elsewhere: alongZ("0 T") } },
    ],
    stages: [rest, { ...rest, enable: ["antenna"] }, { ...rest, enable: ["antenna"], disable: ["zeeman"] }, rest],
  }, { out: folder });
  near(results.map(({ regions }) => regions.hard[0]), [0, Math.SQRT1_2, 1, 0], 1e-8);
  const trace = columnsOf(`${folder}/trace.csv`);
  near(
    trace.energy.map((E, row) => (trace["energy.zeeman"][row] + trace["energy.antenna"][row]) / E),
    trace.energy.map(() => 1),
    1e-12,
  );
  const npy = (name) => new Float64Array(Deno.readFileSync(`${folder}/${name}.npy`).slice(128).buffer);
  near(npy("energy-2-antenna").map((E) => E / 8e-27), [0, -2e5], 1e-3);
  assert(npy("stray-field-0")[2] < 0);
});

testInFolder("rows and states come at equal times, once each, also across a resume", async (out) => {
  const controller = new AbortController();
  const stage = {
    driver: "llg",
    until: "1.2 ns",
    every: "0.1 ps",
    statesEvery: "0.4 ns",
    alpha: 0,
    timeStep: "100 fs",
  };
  const problem = {
    ...BILAYER,
    interactions: [{ type: "zeeman", B: alongZ("0.1 T") }],
    initial: { type: "uniform", direction: [1, 0, 0] },
    stages: [stage],
  };
  await runProblem(problem, {
    out,
    signal: controller.signal,
    onProgress: ({ step }) => step === 5000 && controller.abort(),
  });
  await resumeRun(out);
  const { time, my } = columnsOf(`${out}/trace.csv`);
  assertEquals(time, Array.from({ length: 12001 }, (_, row) => row * 1e-13));
  near(my, time.map((t) => Math.sin(0.1 * S.gammaElectron * t)), 1e-4);
  const states = [0, 1, 2, 3].map((at) => S.readOvf(Deno.readFileSync(`${out}/states/0-00000${at}.ovf`))[0].values[1]);
  near(states, [0, 4000, 8000, 12000].map((row) => my[row]), 1e-15);
});

Deno.test("a sample that makes no sense is refused at its key", async () => {
  const term = (table) => ({ interactions: [table] });
  const exchange = { type: "exchange", A: "10 pJ/m" };
  for (
    const [changes, pattern] of [
      [
        { regions: [...BILAYER.regions, { name: "far", shape: { type: "box", centre: ["9 nm"], size: ["1 nm"] } }] },
        /^regions\[2\]: "far" holds no/,
      ],
      [{ regions: [layer("soft", 0), layer("hard", 2)] }, /^regions\[1\].shape: .*from 0 to 1/],
      [{ regions: [...BILAYER.regions, layer("soft", 1)] }, /^regions\[2\].name: .*"soft" too/],
      [{ regions: [...BILAYER.regions, layer("mean", 1)] }, /^regions\[2\].name: /],
      [term({ type: "anisotropy", Ku: { sfot: "1 kJ/m^3" } }), /^interactions\[0\].Ku.sfot: .*"soft"/],
      [term({ type: "anisotropy", Ku: { soft: "1 kJ/m^3" } }), /^interactions\[0\]: Ku has no value .*elsewhere/],
      [term({ type: "anisotropy", Ku: { mean: "1 kJ/m^3", spread: 0.1 } }), /Ku has a spread, .*no grains/],
      [term({ type: "cubicAnisotropy", K1: "1 kJ/m^3", Kc: "1 kJ/m^3" }), /^interactions\[0\]: .*Kc and K1/],
      [
        term({ type: "cubicAnisotropy", K1: "1 kJ/m^3", axes: [[1, 0, 0], [1, 1, 0]] }),
        /^interactions\[0\]: .*right angle/,
      ],
      [term({ type: "interlayerExchange", J1: "1 mJ/m^2", layers: [0, 2] }), /^interactions\[0\]: .*layers/],
      [term({ ...exchange, couplings: [{ between: ["soft", "hrad"], scale: 0 }] }), /no region "hrad" .*"hard"/],
      [term({ ...exchange, couplings: [{ between: ["soft", "soft"], scale: 0 }] }), /no bond joins soft and soft/],
      [{ stages: [{ driver: "minimise", disable: ["demag"] }] }, /^stages\[0\]: disable: there is no term "demag"/],
      [{ stages: [{ driver: "llg", every: "1 ps" }] }, /^stages\[0\]: every needs an end time/],
    ]
  ) await rejects(() => built(changes), pattern);
});

testInFolder("the presets of devices do what they say", async (folder) => {
  const run = (name) => runProblem(PRESETS[name].problem, { out: `${folder}/${name}` });
  const [, { regions }] = (await run("synthetic-antiferromagnet")).results;
  near(regions.top[2], -regions.bottom[2], 0.01);
  const { skyrmionX: x, skyrmionY: y } = columnsOf(`${folder}/synthetic-antiferromagnet/trace.csv`);
  assert(
    Math.abs(x.at(-1) - x[0]) > 1e-8 && Math.abs(y.at(-1) - y[0]) < 0.05 * Math.abs(x.at(-1) - x[0]),
    `${x.at(-1) - x[0]}, ${y.at(-1) - y[0]}`,
  );
  const [before, after] = (await run("spin-orbit-switching")).results.map(({ meanSpin }) => meanSpin[2]);
  assert(before > 0.9 && after < -0.9, `${before}, ${after}`);
  const [{ coerciveField, remanence, loop }] = (await run("granular-film")).results;
  assert(coerciveField > 0.5 && coerciveField < 1.6 && remanence > 0.9, `${coerciveField}, ${remanence}`);
  assert(loop.filter(({ M }) => Math.abs(M[2]) < 0.8).length >= 6);
});
