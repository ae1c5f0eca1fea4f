// Each way by which a newcomer gets Spinfall must relax the disk.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { cpSync } from "node:fs";
import { VERSION } from "../lib/version.ts";
import { near } from "./support/assertions.ts";
import { browserPath, openBrowser } from "./support/browser.ts";
import { exists, findProgram } from "./support/installed.ts";
import { deno, execute, needing, ROOT, serveProject, succeed, testInFolder, until } from "./support/programs.ts";
import { oneSpin, preset, save } from "./support/problems.ts";
import { DISK_ENERGY } from "./support/samples.ts";
import { startServer } from "./support/server.ts";
import { hasSlurm, startSlurm } from "./support/slurm.ts";

const diskScript = (module, ending = "console.log((await s.minimise(sim)).energy);") => `
  import * as s from "${module}";
  const mesh = new s.CuboidMesh({ nx: 100, ny: 100, dx: 0.2715 }), centre = [13.71075, 13.71075];
  const muS = s.within(s.disk({ centre, radius: 13.303 }), 3 * s.muB);
  const sim = new s.Simulation(mesh, { muS, threads: globalThis.document ? 1 : 2 }).add(
    new s.Exchange({ J: 5.88 * s.meV }),
    new s.DMI({ D: 1.56 * s.meV, kind: "interfacial" }),
    new s.Anisotropy({ Ku: 0.41 * s.meV }),
    new s.Zeeman({ B: [0, 0, 2] }),
  ).setSpins(s.domain({ shape: s.disk({ centre, radius: 1 }) }));
  ${ending}`;

const recordingScript = (module, record) =>
  diskScript(
    module,
    `import { record } from "${record}";
  await record(sim, { out: "disk" }, (run) => s.minimise(sim, run));`,
  );

const isRelaxed = (energy) => near(Number(energy) / DISK_ENERGY, 1, 1e-7);
const isRecorded = (cwd) => isRelaxed(JSON.parse(Deno.readTextFileSync(`${cwd}/disk/run.json`)).results[0].energy);

/** A clone, by URL, of the files as they are now, whether committed or not. */
async function clone(folder) {
  const origin = `${folder}/origin`, skipped = /^(\.git|runs|out|node_modules)$/;
  cpSync(ROOT, origin, { recursive: true, filter: (path) => !skipped.test(path.slice(ROOT.length)) });
  const git = (...args) => succeed("git", ["-c", "user.name=test", "-c", "user.email=", ...args], { cwd: origin });
  await git("init"), await git("add", "."), await git("commit", "--no-gpg-sign", "--no-verify", "-m", "All");
  await git("clone", `file://${origin}`, `${folder}/clone`);
  return `${folder}/clone`;
}

testInFolder("a script imports mod.ts and record.ts by URL, from an empty cache", async (cwd) => {
  await using server = serveProject();
  const options = { cwd, env: { DENO_DIR: `${cwd}/cache` } };
  Deno.writeTextFileSync(`${cwd}/disk.ts`, diskScript(`${server.url}/mod.ts`));
  isRelaxed(await deno(["run", "--allow-import", "disk.ts"], options));

  Deno.writeTextFileSync(`${cwd}/recorded.ts`, recordingScript(`${server.url}/mod.ts`, `${server.url}/record.ts`));
  await deno(["run", "--allow-import", "--allow-read=.", "--allow-write=.", "recorded.ts"], options);
  isRecorded(cwd);
});

/** The installed command runs, draws, serves and gives Slurm tasks that run, all from an empty folder. */
async function tryCommand(command, cwd) {
  Deno.mkdirSync(cwd);
  const spinfall = (...args) => succeed(command, args, { cwd });
  await spinfall("init", "skyrmion-disk");
  isRelaxed(JSON.parse(await spinfall("run", "skyrmion-disk.toml", "--out", "disk", "--json")).results[0].energy);
  await spinfall("plot", "disk", "--out", "disk.png");
  assertEquals((await execute(command, ["run", "absent.toml"], { cwd })).code, 2);

  await using server = await startServer(cwd, { command: [command, "serve"], server: "standby" });
  const { id } = (await server.call("api/runs", preset("skyrmion-disk"))).json;
  assertMatch((await server.call(`api/runs/${id}/events`)).text, /"status":"done"/);
  assertMatch((await server.call("new")).text, /data-island="problem_form"/);
  assertEquals((await server.call("_standby/islands/problem_form.js")).status, 200);

  if (!hasSlurm) return;
  await using slurm = await startSlurm(`${cwd}/slurm`, 3);
  save(`${cwd}/p.json`, oneSpin({ sweep: { "material.muS": ["3 muB", "6 muB"] } }));
  await succeed(command, ["sweep", "p.json", "--out", "points", "--slurm", "--time", "5"], { cwd, env: slurm.env });
  await until("the queue to empty", async () => await slurm.ask("squeue", "--noheader") === "");
  assertEquals(JSON.parse(await spinfall("collect", "points", "--json")).done, 2);
}

testInFolder("the command installs from a clone, and works when that is gone", async (cwd) => {
  const checkout = await clone(cwd);
  for (let times = 0; times < 2; times++) await deno(["task", "install", "--root", `${cwd}/a home`], { cwd: checkout });
  Deno.removeSync(checkout, { recursive: true });
  await tryCommand(`${cwd}/a home/bin/spinfall`, `${cwd}/work`);
}, needing("git", findProgram("git")));

testInFolder("the npm package has the command, and its module runs under Node, Deno and Bun", async (folder) => {
  const checkout = await clone(folder), cwd = `${folder}/a user`;
  await deno(["publish", "--dry-run"], { cwd: checkout });
  await deno(["task", "pack"], { cwd: checkout });
  Deno.mkdirSync(cwd);
  Deno.writeTextFileSync(`${cwd}/package.json`, "{}");
  const tarball = `${checkout}/out/spinfall-${VERSION}.tgz`;
  await succeed("npm", ["install", "--prefer-offline", "--no-audit", tarball, "bun@1.5.0"], { cwd });
  Deno.removeSync(checkout, { recursive: true });

  Deno.writeTextFileSync(`${cwd}/disk.mjs`, diskScript("@spinfall/spinfall"));
  for (const runtime of ["node", `${cwd}/node_modules/.bin/bun`]) {
    isRelaxed(await succeed(runtime, ["disk.mjs"], { cwd }));
  }
  isRelaxed(await deno(["run", "disk.mjs"], { cwd }));
  assert(exists(`${cwd}/node_modules/@spinfall/spinfall/mod.d.ts`));

  Deno.writeTextFileSync(`${cwd}/recorded.mjs`, recordingScript("@spinfall/spinfall", "@spinfall/spinfall/record"));
  await deno(["run", "--allow-read=.", "--allow-write=.", "recorded.mjs"], { cwd });
  isRecorded(cwd);

  const study = `import { runProblem } from "@spinfall/spinfall/study";
    console.log((await runProblem(${JSON.stringify(preset("skyrmion-disk"))}, { out: "study" })).results[0].energy);`;
  Deno.writeTextFileSync(`${cwd}/study.mjs`, study);
  isRelaxed(await deno(["run", "-A", "study.mjs"], { cwd }));
  await tryCommand(`${cwd}/node_modules/.bin/spinfall`, `${folder}/work`);
}, needing("git, Node and npm", ["git", "node", "npm"].every((name) => findProgram(name))));

testInFolder("mod.ts runs bundled in a browser", async (cwd) => {
  Deno.writeTextFileSync(
    `${cwd}/disk.ts`,
    diskScript(`${ROOT}mod.ts`, "document.title = (await s.minimise(sim)).energy;"),
  );
  const content = await deno(["bundle", "--quiet", "--platform", "browser", "disk.ts"], { cwd });
  await using browser = await openBrowser("about:blank");
  await browser.page.addScriptTag({ content, type: "module" });
  await until("the result", async () => browser.errors.length > 0 || await browser.page.title());
  assertEquals(browser.errors, []);
  isRelaxed(await browser.page.title());
}, needing("Chromium", browserPath));

Deno.test("deno.lock names no registry, so that any mirror serves it", () => {
  assert(!/https?:/.test(Deno.readTextFileSync(`${ROOT}deno.lock`)));
});
