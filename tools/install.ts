// Installs the `spinfall` command with its own copy of the project. Takes `--root DIR` as `deno install` does.

import { existsSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, join, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { commandWords } from "../lib/cli/command.ts";
import { ROOT } from "../lib/study/runtime.ts";
import { shellQuote } from "../lib/study/sweeps/slurm.ts";
import { copyProduct } from "./product.ts";

const [flag, given, ...more] = Deno.args.flatMap((word) => word.split(/(?<=^--root)=/));
if (flag !== undefined && (flag !== "--root" || !given || more.length > 0)) {
  console.error("usage: deno task install [--root DIR]");
  Deno.exit(2);
}
const root = resolve(given ?? Deno.env.get("DENO_INSTALL_ROOT") ?? join(homedir(), ".deno"));
const bin = join(root, "bin");
const home = join(root, "share", "spinfall");

// A Deno that came through npx, or that lies in the clone, may go too.
const deno = Deno.execPath();
const mayGo = deno.split(sep).includes("node_modules") || deno.startsWith(fileURLToPath(ROOT));

// An earlier install works until the new one is whole.
const next = `${home}.next`;
const earlier = `${home}.earlier`;
for (const folder of [next, earlier]) rmSync(folder, { recursive: true, force: true });
copyProduct(next);
if (mayGo) Deno.copyFileSync(deno, join(next, basename(deno)));
if (existsSync(home)) Deno.renameSync(home, earlier);
Deno.renameSync(next, home);
rmSync(earlier, { recursive: true, force: true });

// `deno install` would call `deno` by name, which is not on PATH where Deno came through npx.
const words = commandWords(pathToFileURL(home + sep), mayGo ? join(home, basename(deno)) : deno);
const windows = Deno.build.os === "windows";
const path = join(bin, windows ? "spinfall.cmd" : "spinfall");
const launcher = windows
  ? `@${words.map((word) => `"${word}"`).join(" ")} %*\r\n`
  : `#!/bin/sh\nexec ${words.map(shellQuote).join(" ")} "$@"\n`;
Deno.mkdirSync(bin, { recursive: true });
Deno.writeTextFileSync(path, launcher, { mode: 0o755 });

console.log(`Installed ${path}, which runs from ${home}.`);
if (!Deno.env.get("PATH")?.split(delimiter).includes(bin)) console.log(`Add ${bin} to your PATH.`);
