import { fileURLToPath } from "node:url";
import { InputError, show } from "../checks.ts";
import { IS_PACKED, ROOT } from "../study/runtime.ts";

export const EXIT = { success: 0, failure: 1, badInput: 2, unconverged: 3 };

export interface Option {
  help: string;
  /** What its value is called. Without one it is a switch. */
  value?: string;
  repeats?: boolean;
}

/** The options that a command was given. */
export class Given {
  constructor(readonly values: Record<string, string[] | boolean | undefined>) {}

  has(name: string): boolean {
    return Boolean(this.values[name]);
  }

  all(name: string): string[] {
    return this.values[name] as string[] | undefined ?? [];
  }

  text(name: string): string | undefined {
    return this.all(name)[0];
  }

  count(name: string, least: number): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InputError(`--${name} is ${show(text)}; give a whole number of at least ${least}`);
  }

  /** Refuses options that would do nothing. */
  without(names: string[], reason: string): void {
    const name = names.find((name) => this.has(name));
    if (name) throw new InputError(`--${name} ${reason}; leave it out`);
  }
}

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
