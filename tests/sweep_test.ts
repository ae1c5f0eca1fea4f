import { assert, assertEquals, assertMatch } from "@std/assert";
import { parse as parseCsv } from "@std/csv";
import { readRun, sweep } from "../study.ts";
import { near, rejects } from "./support/assertions.ts";
import { oneSpin, preset, save } from "./support/problems.ts";
import { exists } from "./support/installed.ts";
import { execute, spinfall, startSpinfall, testInFolder, until } from "./support/programs.ts";

const summaryOf = (folder) => parseCsv(Deno.readTextFileSync(`${folder}/summary.csv`), { skipFirstRow: true });

testInFolder("a sweep runs its grid, records a failed point and goes on", async (out) => {
  const grid = {
    "interactions[1].B[0]": { from: "-1 T", to: "2000 mT", count: 4 },
    "material.muS": ["3 muB", "0 muB", "6 muB"],
    "name": ["=cmd|a,b"],
  };
  const counts = await sweep(oneSpin({ sweep: grid }), { out }), rows = summaryOf(out);
  assertEquals(counts, { points: 12, done: 8, unconverged: 0, failed: 4, missing: 0 });
  for (const row of rows) {
    const B = Number(row["interactions[1].B[0] (T)"]), moment = Number(row["material.muS (muB)"]);
    assertEquals([B, row.name], [Math.floor(row.point / 3) - 1, "'=cmd|a,b"]);
    if (moment === 0) assertMatch(`${row.status} ${row.error}`, /^failed material: .*no site is occupied/);
    else {near(Number(row.mx), B / 4.7221 * moment / 3, 1e-4),
        assertEquals([row.status, row.verdict], ["done", "minimum"]);}
  }
  const before = readRun(`${out}/points/00000`).created;
  Deno.removeSync(`${out}/points/00002`, { recursive: true });
  await sweep(oneSpin({ sweep: grid }), { out });
  assertEquals([summaryOf(out), readRun(`${out}/points/00000`).created], [rows, before]);
  await rejects(() => sweep(oneSpin({ sweep: { "mesh.nx": [1, 2] } }), { out }), /another problem/);
});

testInFolder("a sweep that no point could run is refused", async (out) => {
  for (
    const [grid, pattern] of [
      [undefined, /sweep: it is missing/],
      [{ "interactions[0].Kv": ["1 meV"] }, /did you mean "Ku"/],
      [{ "interactions[0].Ku": [1, 2] }, /has no unit/],
      [{ "interactions[5].Ku": ["1 meV"] }, /has 2 items/],
      [{ "mesh.dx": { from: "1 nm", to: "2 T", count: 3 } }, /of one kind/],
      [
        { "mesh.nx": { from: 1, to: 1000, count: 1000 }, "mesh.ny": { from: 1, to: 1000, count: 1000 } },
        /the limit is 100000/,
      ],
    ]
  ) await rejects(() => sweep(oneSpin({ sweep: grid }), { out }), pattern);
  assertEquals([...Deno.readDirSync(out)], []);
});

testInFolder("a sweep that is killed and run again gives the same numbers", async (folder) => {
  save(
    `${folder}/p.json`,
    preset("phase-diagram", { sweep: { "interactions[3].B[2]": { from: "1 T", to: "4 T", count: 30 } } }),
  );
  assertEquals((await spinfall(["sweep", "p.json", "--out", "whole", "--jobs", "1"], folder)).code, 0);
  const child = startSpinfall(["sweep", "p.json", "--out", "killed"], folder);
  await until("some points", () => exists(`${folder}/killed/points/00004`));
  child.kill("SIGKILL");
  await child.output();
  assert(JSON.parse((await spinfall(["status", "killed", "--json"], folder)).out).missing > 0);
  assertEquals((await spinfall(["sweep", "p.json", "--out", "killed"], folder)).code, 0);
  assertEquals(summaryOf(`${folder}/killed`), summaryOf(`${folder}/whole`));
});

testInFolder("a dry run prints a script in which users' text stays text, and writes nothing", async (folder) => {
  const out = "a 'b' $(touch hacked) `x`\n#SBATCH --nodes=9";
  save(
    `${folder}/p.json`,
    oneSpin({ name: "x\n#SBATCH --exclusive; rm", sweep: { "mesh.nx": { from: 1, to: 10, count: 10 } } }),
  );
  const dry = (...more) =>
    spinfall(["sweep", "p.json", "--out", out, "--slurm", "--dry-run", ...more], folder, { PATH: "/nonexistent" });
  const { out: script } = await dry("--partition", "short", "--time", "1:30:00", "--concurrency", "2", "--batch", "4");
  assertEquals(script.split("\n\n")[0].split("\n#SBATCH ").slice(1), [
    ...[
      "--job-name=spinfall-x-sbatch-exclusive-rm",
      "--array=0-2%2",
      "--cpus-per-task=1",
      "--output=%A_%a.log",
      "--partition=short",
      "--time=1:30:00",
    ],
  ]);
  const { out: words } = await execute("sh", ["-c", script.replace("\nexec ", "\nprintf '%s\\0' ")], {
    cwd: folder,
    env: { SLURM_ARRAY_TASK_ID: "2" },
  });
  assertEquals(words.split("\0").slice(-5), ["sweep-task", `${folder}/${out}`, "1", "2", ""]);
  assertEquals([...Deno.readDirSync(folder)].map(({ name }) => name), ["p.json"]);
  assertMatch((await dry("--partition", "a\n#SBATCH -N9")).err, /partition is "a\\n#SBATCH -N9"/);
});
