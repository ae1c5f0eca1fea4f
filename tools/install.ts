// Installs the `spinfall` command as a launcher of this checkout, with this Deno. Takes `--root DIR` as `deno install` does.

import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { commandWords } from "../lib/cli/command.ts";
import { shellQuote } from "../lib/study/sweeps/slurm.ts";

const [flag, given, ...more] = Deno.args.flatMap((word) => word.split(/(?<=^--root)=/));
if (flag !== undefined && (flag !== "--root" || !given || more.length > 0)) {
  console.error("usage: deno task install [--root DIR]");
  Deno.exit(2);
}
const folder = resolve(given ?? Deno.env.get("DENO_INSTALL_ROOT") ?? join(homedir(), ".deno"), "bin");

// `deno install` would call `deno` by name, which is not on PATH where Deno came through npx.
const windows = Deno.build.os === "windows", path = join(folder, windows ? "spinfall.cmd" : "spinfall");
const launcher = windows
  ? `@${commandWords().map((word) => `"${word}"`).join(" ")} %*\r\n`
  : `#!/bin/sh\nexec ${commandWords().map(shellQuote).join(" ")} "$@"\n`;
Deno.mkdirSync(folder, { recursive: true });
Deno.writeTextFileSync(path, launcher, { mode: 0o755 });

console.log(`Installed ${path}. It runs from this checkout, so keep that in place.`);
if (!Deno.env.get("PATH")?.split(delimiter).includes(folder)) console.log(`Add ${folder} to your PATH.`);
