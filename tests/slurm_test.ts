import { assert, assertEquals, assertMatch } from "@std/assert";
import { preset, save } from "./support/problems.ts";
import { readCheckpoint } from "../lib/study/runs/checkpoint.ts";
import { exists } from "./support/installed.ts";
import { needing, spinfall, testInFolder, until } from "./support/programs.ts";
import { hasSlurm, startSlurm } from "./support/slurm.ts";

/** Each would beat a directive of the script, or hide the job from `squeue`. */
const HOSTILE = {
  SBATCH_JOB_NAME: "other",
  SBATCH_TIMELIMIT: "9",
  SBATCH_PARTITION: "main",
  SBATCH_ARRAY_INX: "0-1",
  SBATCH_WAIT: "1",
  SQUEUE_STATES: "COMPLETED",
  SQUEUE_PARTITION: "main",
  SQUEUE_NAMES: "none",
  SQUEUE_FORMAT2: "JobID",
};

testInFolder(
  "real Slurm gives the local sweep's numbers, also after a task is cancelled and resubmitted",
  async (folder) => {
    await using slurm = await startSlurm(`${folder}/slurm`, 3);
    const out = "it's $HOME",
      json = async (...args) =>
        JSON.parse((await spinfall([...args, "--json"], folder, { ...slurm.env, ...HOSTILE })).out);
    const submit = (...more) => json("sweep", "p.json", "--out", out, "--slurm", "--time", "5", ...more);
    const drained = () => until("the queue to empty", async () => await slurm.ask("squeue", "--noheader") === "", 120);
    save(
      `${folder}/p.json`,
      preset("phase-diagram", { sweep: { "interactions[3].B[2]": { from: "1 T", to: "4 T", count: 7 } } }),
    );

    assertMatch((await submit("--partition", "absent")).error, /sbatch failed: .*partition/);
    const first = await submit("--partition", "held", "--concurrency", "2");
    assertEquals([first.points, first.tasks], [7, 3]);
    assertMatch(
      await slurm.ask("scontrol", "show", "job", first.job),
      /ArrayTaskThrottle=2[^]*TimeLimit=00:05:00[^]*Partition=held/,
    );
    assertEquals(await submit(), { points: 0, tasks: 0, queued: 7 });

    await slurm.ask("scancel", `${first.job}_1`);
    assertEquals((await json("status", out)).queued, 5);
    await slurm.ask("scontrol", "update", "PartitionName=held", "State=UP");
    await drained();
    const { done, missing } = await json("collect", out);
    assertEquals([done, missing, (await submit()).points], [5, 2, 2]);
    await drained();

    assertEquals((await json("collect", out)).done, 7);
    await json("sweep", "p.json", "--out", "local");
    assertEquals(
      Deno.readTextFileSync(`${folder}/${out}/summary.csv`),
      Deno.readTextFileSync(`${folder}/local/summary.csv`),
    );
  },
  needing("Slurm", hasSlurm),
);

testInFolder("a point that Slurm cuts three times ends with the numbers of a whole run", async (folder) => {
  await using slurm = await startSlurm(`${folder}/slurm`, 3);
  const json = async (...args) => JSON.parse((await spinfall([...args, "--json"], folder, slurm.env)).out);
  const drained = () => until("the queue to empty", async () => await slurm.ask("squeue", "--noheader") === "", 120);
  const stages = [{ driver: "llg", until: "400 ps", temperature: "2 K", timeStep: "1 fs" }];
  save(
    `${folder}/p.json`,
    preset("skyrmion-collapse", { stages, independentNoise: false, sweep: { "stages[0].seed": [3] } }),
  );
  const point = `${folder}/cut/points/00000`;
  const reached = () => exists(point) ? readCheckpoint(point).position.step : 0;
  for (let cuts = 0; cuts < 3; cuts++) {
    const before = reached();
    const { job } = await json("sweep", "p.json", "--out", "cut", "--slurm");
    await until("a later checkpoint", () => reached() > before);
    // As at the time limit, Slurm sends SIGTERM.
    await slurm.ask("scancel", job);
    await drained();
    assert(reached() < 400_000);
  }
  await json("sweep", "p.json", "--out", "cut", "--slurm");
  await json("sweep", "p.json", "--out", "whole");
  await drained();
  await json("collect", "cut");
  assertEquals(
    Deno.readTextFileSync(`${folder}/cut/summary.csv`),
    Deno.readTextFileSync(`${folder}/whole/summary.csv`),
  );
}, needing("Slurm", hasSlurm));
