// The files that Spinfall needs to run.

import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../lib/study/runtime.ts";

const FOLDERS = ["lib", "routes", "islands", "static"];
const FILES = ["deno.json", "mod.ts", "record.ts", "study.ts", "cli.ts", "main.ts", "README.md", "LICENSE"];

export function copyProduct(folder: string): void {
  for (const name of [...FOLDERS, ...FILES]) cpSync(new URL(name, ROOT), join(folder, name), { recursive: true });
}

export function filesBelow(folder: string): string[] {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
}
