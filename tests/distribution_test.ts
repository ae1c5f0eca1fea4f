// Each way by which a newcomer gets Spinfall must relax the disk.

import { assert, assertEquals } from "@std/assert";
import { cpSync } from "node:fs";
import { near } from "./support/assertions.ts";
import { browserPath, openBrowser } from "./support/browser.ts";
import { findProgram } from "./support/installed.ts";
import { deno, needing, ROOT, serveProject, succeed, testInFolder, until } from "./support/programs.ts";
import { DISK_ENERGY } from "./support/samples.ts";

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

testInFolder("the command installs from a clone, and works in any folder", async (cwd) => {
  await deno(["task", "install", "--root", `${cwd}/a home`], { cwd: await clone(cwd) });
  const spinfall = (...args) => succeed(`${cwd}/a home/bin/spinfall`, args, { cwd });
  await spinfall("init", "skyrmion-disk");
  isRelaxed(JSON.parse(await spinfall("run", "skyrmion-disk.toml", "--json")).results[0].energy);
}, needing("git", findProgram("git")));

testInFolder("the packed tarball installs with npm, and runs under Node and Deno", async (folder) => {
  const checkout = await clone(folder), cwd = `${folder}/user`;
  await deno(["publish", "--dry-run"], { cwd: checkout });
  await deno(["pack", "--output", `${folder}/spinfall.tgz`], { cwd: checkout });
  Deno.mkdirSync(cwd);
  Deno.writeTextFileSync(`${cwd}/package.json`, "{}");
  await succeed("npm", ["install", "--prefer-offline", "--no-audit", "../spinfall.tgz"], { cwd });
  Deno.writeTextFileSync(`${cwd}/disk.mjs`, diskScript("@spinfall/spinfall"));
  isRelaxed(await succeed("node", ["disk.mjs"], { cwd }));
  isRelaxed(await deno(["run", "disk.mjs"], { cwd }));

  Deno.writeTextFileSync(`${cwd}/recorded.mjs`, recordingScript("@spinfall/spinfall", "@spinfall/spinfall/record"));
  await deno(["run", "--allow-read=.", "--allow-write=.", "recorded.mjs"], { cwd });
  isRecorded(cwd);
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
