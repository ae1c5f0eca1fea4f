// The thread behind Errands.

import { InputError } from "../../checks.ts";
import { type ProblemData, ProblemError } from "../../study/problem/problem.ts";
import { prepare } from "../../study/runs/runner.ts";
import { drawChart, drawLayer, drawRun, drawSweep } from "./drawing.ts";
import type { ErrandReply } from "./errands.ts";
import { preview } from "./preview.ts";

/** Builds the sample, to find what only the library can. */
async function rehearse(data: ProblemData): Promise<void> {
  await prepare({ data, base: "." }, 1);
}

export const ERRANDS = { rehearse, preview, drawChart, drawLayer, drawRun, drawSweep };

const reply = (message: ErrandReply) => self.postMessage(message);

self.onmessage = async ({ data: { name, args } }: MessageEvent<{ name: keyof typeof ERRANDS; args: unknown[] }>) => {
  try {
    reply({ value: await Reflect.apply(ERRANDS[name], undefined, args) });
  } catch (error) {
    const issues = error instanceof ProblemError ? error.issues : undefined;
    reply({ error: (error as Error).message, isInput: error instanceof InputError, issues });
  }
};
