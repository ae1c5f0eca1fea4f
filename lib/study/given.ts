// Options as text, from the command line or from an address.

import { InputError, show } from "../checks.ts";

export interface Option {
  help: string;
  /** What its value is called. Without one it is a switch. */
  value?: string;
  repeats?: boolean;
}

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

  numbers(name: string, count: number, example: string): number[] | undefined {
    const text = this.text(name);
    const numbers = text?.split(",").map((part) => part.trim() ? Number(part) : NaN);
    if (!numbers || (numbers.length === count && numbers.every(Number.isFinite))) return numbers;
    throw new InputError(
      `--${name} is ${show(text)}; give ${count > 1 ? `${count} numbers` : "a number"}, as in ${example}`,
    );
  }

  /** Refuses options that would do nothing. */
  without(names: string[], reason: string): void {
    const name = names.find((name) => this.has(name));
    if (name) throw new InputError(`--${name} ${reason}; leave it out`);
  }
}
