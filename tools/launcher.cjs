#!/usr/bin/env node
// The `spinfall` of the npm package: runs the command under the Deno that the package brings.

const { spawn } = require("node:child_process");
const { constants } = require("node:os");
const { join } = require("node:path");
const process = require("node:process");

const deno = require("deno/install_api.cjs").runInstall();
const flags = ["--allow-all", "--quiet", "--no-lock", "--no-config", "--node-modules-dir=manual"];
const child = spawn(deno, ["run", ...flags, join(__dirname, "cli.js"), ...process.argv.slice(2)], { stdio: "inherit" });

// A run saves its state on these. Windows gives Ctrl-C to the child itself, and would kill it if it were passed on.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
  process.on(signal, () => process.platform === "win32" || child.kill(signal));
}
child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
