// The thread behind a RunWorker.

import { ProblemError } from "../problem/problem.ts";
import type { Reply, Request } from "./run_worker.ts";
import { prepare, startRun } from "./runner.ts";

const reply = (message: Reply) => self.postMessage(message);
let controller = new AbortController();

self.onmessage = async ({ data: request }: MessageEvent<Request | "stop">) => {
  if (request === "stop") return controller.abort();
  controller = new AbortController();
  const { source, folder, threads, film } = request;
  try {
    if (folder === undefined) await prepare(source, 1);
    else await startRun(source, folder, { threads, film, signal: controller.signal, onStart: () => reply("started") });
    reply({});
  } catch (error) {
    reply({ error: (error as Error).message, issues: error instanceof ProblemError ? error.issues : undefined });
  }
};
