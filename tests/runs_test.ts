// Run folders, from scripts.

import { assert, assertEquals } from "@std/assert";
import { parse as parseCsv } from "@std/csv";
import * as S from "../mod.ts";
import { record } from "../record.ts";
import { readRun, resumeRun, runProblem } from "../study.ts";
import { thinned, TraceTable } from "../lib/study/runs/trace_table.ts";
import { near, rejects } from "./support/assertions.ts";
import { oneSpin, preset, stoppingAfter } from "./support/problems.ts";
import { ROOT, testInFolder } from "./support/programs.ts";
import { chain, DISK_ENERGY } from "./support/samples.ts";

function traceOf(folder) {
  const table = new TraceTable();
  table.add(Deno.readTextFileSync(`${folder}/trace.csv`));
  return table.columns;
}

testInFolder("the disk's problem file gives the reference energy and a whole folder", async (out) => {
  const { status, results: [result] } = await runProblem(`${ROOT}tests/fixtures/disk.toml`, { out });
  assertEquals([status, result.converged, readRun(out).results[0].energy], ["done", true, result.energy]);
  near(
    [result.energy, Object.values(result.terms).reduce((a, b) => a + b)],
    [DISK_ENERGY, DISK_ENERGY],
    1e-9 * -DISK_ENERGY,
  );
  const [header, ...rows] = parseCsv(Deno.readTextFileSync(`${out}/trace.csv`));
  assertEquals([header.slice(0, 4), rows.length], [
    ["step", "time (s)", "energy (J)", "maxTorque (T)"],
    result.steps + 1,
  ]);
  assertEquals(S.readOvf(Deno.readFileSync(`${out}/spins.ovf`))[0].nodes, [100, 100, 1]);
  assert(Deno.statSync(`${out}/spins.png`).size > 1000);
  await rejects(() => runProblem(oneSpin(), { out }), /holds a run, which is never overwritten/);
});

testInFolder("any readable state can be the start, and its copy travels with the run", async (folder) => {
  const sim = chain(),
    start = (path, out) =>
      runProblem(preset("domain-wall", { initial: { type: "file", path } }), { out: `${folder}/${out}` });
  await S.minimise(sim, { stoppingTorque: 1e-8 });
  const files = { "m.npy": S.writeNpy(sim), "m.ovf": S.writeOvf(sim, { encoding: "text" }) };
  // Setting spins scales them to unit length, which may move the energy's last bit.
  const { energy } = await S.minimise(sim.setSpins(sim.spins()));
  for (const [name, bytes] of Object.entries(files)) {
    Deno.writeFileSync(`${folder}/${name}`, bytes);
    const { results: [result], problem } = await start(`${folder}/${name}`, `from-${name}`);
    assertEquals([result.steps, result.energy], [0, energy]);
    assertEquals(Deno.readFileSync(`${folder}/from-${name}/${problem.initial.path}`), bytes);
  }
  assertEquals((await start(`${folder}/from-m.ovf`, "again")).results[0].steps, 0);
  await rejects(
    () => runProblem(oneSpin({ initial: { type: "file", path: `${folder}/m.ovf` } }), { out: `${folder}/x` }),
    /100 × 1 × 1 sites, but the mesh has 1 × 1 × 1/,
  );
});

testInFolder("one spin switches at 4.722 T exactly along its axis, and at half of that at 45°", async (folder) => {
  for (const [degrees, switching] of [[0, 4.722], [45, 2.361]]) {
    const along = (size) => [Math.sin, () => 0, Math.cos].map((part) => `${size * part(degrees * Math.PI / 180)} T`);
    const stages = [{
      driver: "hysteresis",
      from: along(switching + 0.0105),
      to: along(-switching - 0.0105),
      count: 1001,
    }];
    const fine = [{
      driver: "hysteresis",
      from: along(-switching + 0.0105),
      to: along(-switching - 0.0105),
      count: 22,
      back: false,
    }];
    const run = async (name, stages) =>
      (await runProblem(oneSpin({ stages }), { out: `${folder}/${name}${degrees}` })).results[0];
    const { loop, converged } = await run("loop", stages),
      jumps = (points) => points.filter(({ m }, at) => at > 0 && m[2] * points[at - 1].m[2] < 0);
    assert(converged && loop.length === 2001 && loop.every(({ verdict }) => verdict !== "saddle"));
    near(jumps(loop).map(({ B }) => Math.sign(B[2]) * Math.hypot(...B)), [-switching, switching], 0.011);
    near(jumps((await run("fine", fine)).loop).map(({ B }) => Math.hypot(...B)), [switching], 1e-3);
    assertEquals(parseCsv(Deno.readTextFileSync(`${folder}/loop${degrees}/loop-0.csv`)).length, 2002);
  }
});

testInFolder("every kind of stage goes on after a stop to the result of a whole run", async (folder) => {
  const loop = { driver: "hysteresis", from: ["1 T", "0 T", "5 T"], to: ["1 T", "0 T", "-5 T"], count: 9 };
  const problems = [
    preset("skyrmion-collapse"),
    oneSpin({
      stages: [loop, { driver: "llg", until: "0.1 ns", B: ["1 T", "0 T", "0 T"], tolerance: 1e-10 }, {
        driver: "lbfgs",
        checkStability: true,
      }],
    }),
  ];
  for (const [index, problem] of problems.entries()) {
    const whole = await runProblem(problem, { out: `${folder}/whole${index}` }), out = `${folder}/parts${index}`;
    let run = await runProblem(problem, { out, ...stoppingAfter(40) }), stops = 0;
    for (; run.status === "stopped"; stops++) run = await resumeRun(out, stoppingAfter(40 + 10 * stops));
    assert(stops >= 3);
    const figures = ({ results }) =>
      results.map(({ energy, barrier = 0, loop = [] }) => [energy / S.meV, barrier / S.meV, loop.map(({ m }) => m)]);
    near(figures(run), figures(whole), 1e-5);
    assertEquals(run.results.map(({ verdict }) => verdict), whole.results.map(({ verdict }) => verdict));
    const { step } = traceOf(out);
    assertEquals([step, step.at(-1)], [
      step.toSorted((a, b) => a - b),
      run.results.reduce((sum, { steps }) => sum + steps, 0),
    ]);
  }
});

testInFolder("a script's run is recorded over several drivers, with its extremes", async (out) => {
  const sim = chain();
  let highest = -Infinity;
  const options = {
    out,
    name: "Mine",
    onProgress: ({ my }) => highest = Math.max(highest, my),
    observe: () => ({ answer: 42 }),
  };
  await record(sim, options, async (run) => {
    await new S.SteepestDescent(sim, { stepRule: "fixed", initialStep: 1e-9 }).minimise({ ...run, maxSteps: 40_000 });
    return await new S.LLG(sim, { alpha: 0.01 }).runUntil(1e-11, run);
  });
  const { name, status, problem, results } = readRun(out), trace = traceOf(out);
  assertEquals([name, status, problem, results[0].energy, trace.answer.at(-1)], [
    "Mine",
    "done",
    null,
    sim.energy(),
    42,
  ]);
  assert(trace.step.length < 0.6 * results[0].steps);
  const few = thinned(trace, 20);
  assertEquals([Math.max(...few.my), few.step.length < 320], [highest, true]);
  await rejects(() => record(sim, { out: `${out}/deaf` }, () => S.minimise(sim)), /must pass `run` to a driver/);
});
