// Waves, lifetimes and Monte Carlo as stages of a problem.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { resumeRun, runProblem, sweep } from "../study.ts";
import { near, rejects } from "./support/assertions.ts";
import { oneSpin, preset, stoppingAfter } from "./support/problems.ts";
import { spinfall, testInFolder } from "./support/programs.ts";

const curie = (stages) => preset("curie-point", { stages });
const text = (path) => Deno.readTextFileSync(path);

testInFolder("a skyrmion rings at its modes, and each stage has its files, figures and chart", async (cwd) => {
  const { results, warnings } = await runProblem(preset("skyrmion-modes"), { out: `${cwd}/run` });
  const strongest = results[3].peaks.toSorted((a, b) => b.power - a.power)[0];
  near(Math.min(...results[1].frequencies.map((frequency) => Math.abs(frequency / strongest.frequency - 1))), 0, 3e-3);
  assertEquals(warnings, []);
  assertMatch(text(`${cwd}/run/modes-1.npy`).slice(0, 128), /\(6, 2, 1, 30, 30, 3/);
  assertMatch((await spinfall(["info", "run"], cwd)).out, /frequencies .* GHz[^]*peaks .* GHz/);
  for (const [options, label] of [[["--curve"], "power"], [["--stage", "1"], "mode"]]) {
    await spinfall(["plot", "run", "chart.svg", ...options], cwd);
    assert(text(`${cwd}/chart.svg`).includes(label));
  }
  assertMatch(
    (await spinfall(["plot", "run", "--chart", "binder"], cwd)).err,
    /frequencies of stage 1 or spectrum of stage 3/,
  );
});

testInFolder("Monte Carlo that is stopped again and again ends with the numbers of a whole run", async (folder) => {
  const problem = curie([
    { driver: "anneal", from: "400 K", to: "100 K", sweeps: 150 },
    { driver: "monteCarlo", temperature: ["120 K", "200 K"], warmup: 40, sweeps: 110 },
    { driver: "minimise" },
  ]);
  problem.interactions.push({ type: "cubicAnisotropy", K1: "60 meV" });
  const whole = await runProblem(problem, { out: `${folder}/whole` });
  let cut = await runProblem(problem, { out: `${folder}/cut`, ...stoppingAfter(51) });
  while (cut.status === "stopped") {
    cut = await resumeRun(`${folder}/cut`, cut.results.length < 3 ? stoppingAfter(51) : {});
  }
  assertEquals(cut.results[1].thermal, whole.results[1].thermal);
  assertEquals(text(`${folder}/cut/thermal-1.csv`), text(`${folder}/whole/thermal-1.csv`));
  assertMatch(text(`${folder}/cut/trace.csv`), /temperature \(K\)\n.*,400\n[^]*,100\n[^]*,200\n/);
});

testInFolder("a lifetime that is stopped starts again, from the band", async (folder) => {
  const stop = new AbortController();
  const onProgress = ({ done }) => done > 0 && stop.abort();
  const stopped = await runProblem(preset("skyrmion-lifetime"), { out: folder, signal: stop.signal, onProgress });
  assertEquals(stopped.results.map(({ reason }) => reason), ["torque", "torque", "aborted"]);
  const { results: [, band, { barrier, escape }] } = await resumeRun(folder);
  near(barrier / band.barrier, 1, 1e-9);
  assertEquals([escape.zeroModes.minimum, escape.rates.length], [2, 5]);
});

testInFolder("a sweep has the columns of its stages", async (folder) => {
  const problem = preset("magnon-bands", { sweep: { "interactions[3].B[2]": ["0 T", "1 T"] } });
  problem.stages.push({ driver: "spinWaves", modes: 2 }, { driver: "monteCarlo", temperature: "1 K", sweeps: 500 });
  await sweep(problem, { out: folder, jobs: 1 });
  const [head, ...rows] = text(`${folder}/summary.csv`).trim().split("\n").map((line) =>
    line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/)
  );
  const column = (name) => rows.map((row) => Number(row[head.indexOf(name)]));
  near(column("frequency0 (Hz)"), column("bandBottom (Hz)"), 1e3);
  near(column("bandTop (Hz)")[1] - column("bandTop (Hz)")[0], 28.025e9, 1e6);
  near([column("magnetisation"), column("atom1.Mz")], [1, 1, 1, 1], 0.05);
});

testInFolder("a stage that could not run is refused before any does", async (folder) => {
  const refused = (stages, pattern, more = {}) =>
    rejects(() => runProblem(oneSpin({ stages, ...more }), { out: `${folder}/run` }), pattern);
  await refused([{ driver: "llg", until: "1 ps" }, { driver: "spectrum" }], /stages\[1\].*every/);
  await refused(
    [{ driver: "llg", until: "1 ps", every: "10 fs" }, { driver: "spectrum", columns: ["mzz"] }],
    /did you mean "mz"/,
  );
  await refused([{ driver: "minimise" }, { driver: "escapeRate" }], /no saddle/);
  await refused([{ driver: "dispersion", reducedPath: [[0, 0, 0], [1, 0, 0]] }], /no periodic axis/);
  await refused([{ driver: "anneal", from: "2 K", to: "1 K" }], /demag/, { interactions: [{ type: "demag" }] });
  assertEquals([...Deno.readDirSync(folder)], []);
});
