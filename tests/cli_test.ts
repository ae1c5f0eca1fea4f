import { assert, assertEquals, assertMatch } from "@std/assert";
import { readNpy, readOvf } from "../mod.ts";
import { readRun } from "../study.ts";
import { near } from "./support/assertions.ts";
import { preset, readJson, save, thermal } from "./support/problems.ts";
import { exists } from "./support/installed.ts";
import { CLI, execute, ROOT, sleep, spinfall, startSpinfall, testInFolder, until } from "./support/programs.ts";

const spinsIn = (folder) => readOvf(Deno.readFileSync(`${folder}/spins.ovf`))[0].values;

testInFolder("init, check, run, info, convert and plot work one after another", async (folder) => {
  const ok = async (...args) => {
    const { code, out, err } = await spinfall(args, folder);
    assertEquals([code, err], [0, ""]);
    return out;
  };
  assertEquals(await ok("--version"), `spinfall ${readJson(`${ROOT}deno.json`).version}\n`);
  assertMatch(await ok("--help") + await ok("run", "--help"), /resume DIR[^]*--set PATH=VALUE/);
  await ok("init", "domain-wall");
  assertEquals(JSON.parse(await ok("check", "domain-wall.toml", "--json", "--set", "mesh.nx=60")).occupiedSites, 60);
  assertMatch(await ok("run", "domain-wall.toml", "--out", "007"), /a minimum[^]*-653.27196\d+ meV/);
  assertEquals(JSON.parse(await ok("info", "007", "--json")).status, "done");
  await ok("convert", "007", "m.npy");
  await ok("convert", "m.npy", "m.ovf", "--mesh", "domain-wall.toml", "--encoding", "text");
  assertEquals(readNpy(Deno.readFileSync(`${folder}/m.npy`)), spinsIn(`${folder}/007`));
  assertMatch(await ok("info", "m.ovf"), /100 × 1 × 1 cells of 0.2715 × 0.2715 × 0.408 nm/);
  await ok("convert", "domain-wall.toml", "p.json");
  assertEquals(readJson(`${folder}/p.json`), preset("domain-wall"));
  for (const [words, text] of [[[], "x (nm)"], [["--trace", "energy"], "energy (J)"], [["--profile", "x"], "spin"]]) {
    await ok("plot", "007", "p.svg", ...words);
    assert(Deno.readTextFileSync(`${folder}/p.svg`).includes(`>${text}<`));
  }
});

testInFolder("exit codes tell unconverged from bad input, which gets one line and leaves nothing", async (folder) => {
  save(`${folder}/p.json`, preset("domain-wall", { name: "../../\x1b[2J" }));
  const short = await spinfall(["run", "p.json", "--set", "stages[0].maxSteps=3", "--json"], folder);
  assertEquals(short.code, 3);
  assertMatch(JSON.parse(short.out).folder, /^runs\/2j-[\w-]+$/);
  for (
    const [args, pattern] of [
      [["run", "p.json", "--out", "x", "--set", "interactions[0].J=5"], /^p.json: interactions\[0\].J: 5 has no unit/],
      [["run", "p.json", "--out", "x", "--set", "interactions[9].J=5 meV"], /has 4 items/],
      [["run", "p.json", "--output", "x"], /no option "--output"/],
      [["run", "p.json", "--out", "runs"], /^runs: it is in use/],
      [["run", "absent.toml"], /^absent.toml: no such file/],
      [["rn"], /no command "rn"/],
      [["resume", "."], /not a run folder/],
      [["convert", JSON.parse(short.out).folder, "x.vtk", "--encoding", "text"], /--encoding is for writing OVF/],
      [["init", "vortex", "p.json"], /it exists/],
    ]
  ) {
    const { code, out, err } = await spinfall(args, folder);
    assertEquals([code, out, err.split("\n").length, exists(`${folder}/x`)], [2, "", 2, false], err);
    assertMatch(err, pattern);
  }
});

testInFolder("after Ctrl-C and after kill -9, resume ends in the very state of a whole run", async (folder) => {
  save(`${folder}/p.json`, thermal());
  const whole = await spinfall(["run", "p.json", "--out", "whole"], folder), run = `${folder}/run`;
  const ending = async (args, signal, ready) => {
    const child = startSpinfall(args, folder);
    await until(
      "the run to be under way",
      async () => exists(`${run}/run.json`) && readRun(run).status === "running" && await ready(),
    );
    child.kill(signal);
    return [(await child.output()).code, readRun(run).status];
  };
  assertEquals(await ending(["run", "p.json", "--out", "run"], "SIGKILL", () => true), [137, "interrupted"]);
  assertEquals(await ending(["resume", "run"], "SIGINT", () => readRun(run).results.length > 0), [130, "stopped"]);
  const busy = async () => (await sleep(50), true);
  assertEquals(await ending(["resume", "run"], "SIGKILL", busy), [137, "interrupted"]);
  assertEquals((await spinfall(["resume", "run"], folder)).code, whole.code);
  assertEquals(spinsIn(run), spinsIn(`${folder}/whole`));
  assertEquals(
    readRun(run).results.map(({ steps }) => steps),
    readRun(`${folder}/whole`).results.map(({ steps }) => steps),
  );
});

testInFolder("when nothing more can be written, the last checkpoint stays whole", async (folder) => {
  const stages = [{ driver: "steepestDescent", maxSteps: 5 }, { driver: "llg", until: "0.2 ns" }];
  save(`${folder}/p.json`, preset("domain-wall", { stages }));
  // A limit on the size of files fails a write part of the way, as a full disk does.
  const limited = [
    "-c",
    `trap '' XFSZ; ulimit -f 100; exec "$@"`,
    "sh",
    Deno.execPath(),
    ...CLI,
    "run",
    "p.json",
    "--out",
    "run",
  ];
  const { code, err } = await execute("sh", limited, { cwd: folder });
  assertEquals([code, readRun(`${folder}/run`).status, spinsIn(`${folder}/run`).length], [1, "failed", 300]);
  assertMatch(err, /^Cannot write run\/trace.csv: File too large\n$/);
  await spinfall(["resume", "run"], folder), await spinfall(["run", "p.json", "--out", "whole"], folder);
  near(spinsIn(`${folder}/run`), spinsIn(`${folder}/whole`), 1e-5);
});
