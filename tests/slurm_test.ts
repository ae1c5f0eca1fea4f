import { assertEquals, assertMatch } from "@std/assert";
import { preset, save } from "./support/problems.ts";
import { needing, spinfall, testInFolder, until } from "./support/programs.ts";
import { hasSlurm, startSlurm } from "./support/slurm.ts";

testInFolder(
  "real Slurm gives the local sweep's numbers, also after a task is cancelled and resubmitted",
  async (folder) => {
    await using slurm = await startSlurm(`${folder}/slurm`, 3);
    const out = "it's $HOME",
      json = async (...args) => JSON.parse((await spinfall([...args, "--json"], folder, slurm.env)).out);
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
