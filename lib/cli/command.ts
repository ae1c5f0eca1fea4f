import { fileURLToPath } from "node:url";
import type { Given, Option } from "../study/given.ts";
import { IS_PACKED, ROOT } from "../study/runtime.ts";

export const EXIT = { success: 0, failure: 1, badInput: 2, unconverged: 3 };

/** What a command has to say: `lines` for people, or `data` with --json. */
export interface Report {
  lines: string[];
  data: unknown;
  code?: number;
}

export interface Command {
  help: string;
  /** Their names; those in brackets may be left out. */
  operands: string[];
  options: Record<string, Option>;
  hidden?: boolean;
  run(operands: string[], given: Given): Report | Promise<Report>;
}

/** The words that start the command that lies in `root`, from any folder. */
export function commandWords(root: URL = ROOT, deno: string = Deno.execPath()): string[] {
  const path = (name: string) => fileURLToPath(new URL(name, root));
  const program = IS_PACKED
    ? ["--no-config", "--node-modules-dir=manual", path("cli.js")]
    : ["--config", path("deno.json"), path("cli.ts")];
  return [deno, "run", "--allow-all", "--quiet", "--no-lock", ...program];
}
