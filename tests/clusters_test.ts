// Locks that bind one node, points that are cut short, inputs that change, and kills at any moment.

import { assert, assertEquals, assertMatch } from "@std/assert";
import * as S from "../mod.ts";
import { uniformAt } from "../lib/random.ts";
import { Lock } from "../lib/study/lock.ts";
import { tooOld } from "../lib/study/runtime.ts";
import { SweepFolder } from "../lib/study/sweeps/folder.ts";
import { readRun, resumeRun, runProblem, sweep } from "../study.ts";
import { rejects } from "./support/assertions.ts";
import { everyStage, killAndResume } from "./support/kills.ts";
import { oneSpin, preset, readJson, stoppingAfter } from "./support/problems.ts";
import { testInFolder } from "./support/programs.ts";

const text = (path) => Deno.readTextFileSync(path);

/** Makes a run look as it does from another node: running, with a lock that is free here. */
function runElsewhere(folder, secondsAgo) {
  Deno.writeTextFileSync(
    `${folder}/run.json`,
    JSON.stringify({ ...readJson(`${folder}/run.json`), status: "running" }),
  );
  Deno.writeTextFileSync(
    `${folder}/.lock`,
    JSON.stringify({ host: "node17", token: "t", beat: Date.now() - 1000 * secondsAgo }),
  );
}

testInFolder("a run on another host is alive while its heart beats", async (out) => {
  const problem = oneSpin({ sweep: { "mesh.nx": [1, 2] } });
  await sweep(problem, { out });
  const point = `${out}/points/00001`;
  const { created } = readRun(point);
  runElsewhere(point, 10);
  assertEquals(readRun(point).status, "running");
  await rejects(() => resumeRun(point), /another process on node17/);
  assertEquals([SweepFolder.open(out).begin(1), (await sweep(problem, { out })).missing], [undefined, 1]);
  runElsewhere(point, 200);
  assertEquals(readRun(point).status, "interrupted");
  assertEquals([(await sweep(problem, { out })).done, readRun(point).created], [2, created]);
});

testInFolder("a writer names its host, and stops if another has taken over", async (folder) => {
  const lock = new Lock(folder);
  assertEquals(readJson(`${folder}/.lock`).host, Deno.hostname());
  lock.release();
  const out = `${folder}/run`;
  const takeOver = ({ step }) =>
    step === 5 && Deno.writeTextFileSync(`${out}/.lock`, `{ "host": "node17", "token": "t" }`);
  const endless = oneSpin({ stages: [{ driver: "llg", until: "1 s", timeStep: "1 fs" }] });
  const error = await runProblem(endless, { out, onProgress: takeOver }).catch((error) => error);
  assertMatch(error.message, /taken it over/);
  assertEquals(readJson(`${out}/run.json`).status, "running");
});

testInFolder("a resumed run repeats no row, and adaptive LLG goes on to the same bits", async (folder) => {
  const problem = preset("skyrmion-collapse", { stages: [{ driver: "llg", until: "0.5 ps" }] });
  await runProblem(problem, { out: `${folder}/whole` });
  await runProblem(problem, { out: `${folder}/cut`, ...stoppingAfter(1) });
  for (const states of [7, 1, 12]) await resumeRun(`${folder}/cut`, stoppingAfter(states));
  await resumeRun(`${folder}/cut`);
  const rowsOf = (name) =>
    text(`${folder}/${name}/trace.csv`).split("\n").map((row) => row.split(",").toSpliced(9, 2).join());
  assertEquals(rowsOf("cut"), rowsOf("whole"));
});

testInFolder("a sweep keeps a copy of its start, and refuses one that has changed", async (folder) => {
  const path = `${folder}/start.npy`;
  const write = (z) =>
    Deno.writeFileSync(path, S.writeNpy({ mesh: new S.CuboidMesh({ nx: 1 }), spins: new Float64Array([0, 0, z]) }));
  const problem = oneSpin({ initial: { type: "file", path }, sweep: { "material.muS": ["1 muB", "2 muB", "3 muB"] } });
  const out = `${folder}/sweep`;
  write(1);
  await sweep(problem, { out, jobs: 1, onProgress: ({ done }) => done === 1 && write(-1) });
  assertEquals([0, 1, 2].map((point) => readRun(`${out}/points/0000${point}`).results[0].meanSpin[2]), [1, 1, 1]);
  await rejects(() => sweep(problem, { out }), /start.npy: it has changed/);
  const { copies: _, ...withNoCopies } = readJson(`${out}/sweep.json`);
  const record = text(`${out}/sweep.json`);
  Deno.writeTextFileSync(`${out}/sweep.json`, JSON.stringify(withNoCopies));
  await rejects(() => sweep(problem, { out }), /it has changed/);
  Deno.writeTextFileSync(`${out}/sweep.json`, record);
  Deno.removeSync(path);
  Deno.removeSync(`${out}/points/00002`, { recursive: true });
  assertEquals((await sweep(problem, { out })).done, 3);
});

testInFolder("kills at random moments, over every kind of stage, lose nothing", async (folder) => {
  const kills = Number(Deno.env.get("SPINFALL_KILLS") ?? 8);
  const whole = await runProblem(everyStage(), { out: `${folder}/whole` });
  let drawn = 0;
  const struck = new Set();
  for (let done = 0, run = 0; done < kills; run++) {
    const stages = await killAndResume(`${folder}/${run}`, whole, kills - done, () => uniformAt(5, drawn++));
    for (const stage of stages) struck.add(stage);
    done += stages.length;
  }
  assert(struck.size >= Math.min(kills / 2, whole.results.length), `${[...struck]}`);
});

Deno.test("an old Deno is told which it should be", () => {
  assertMatch(tooOld("2.1.4"), /needs Deno 2.7 or later, and this is 2.1.4/);
  assertEquals([tooOld("2.10.0"), tooOld("3.0.0")], [undefined, undefined]);
});
