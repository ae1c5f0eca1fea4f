// The thread behind a RunWorker.

import type { Reply, Request } from "./run_worker.ts";
import { carryOut } from "./runner.ts";

const reply = (message: Reply) => self.postMessage(message);
let controller = new AbortController();

self.onmessage = async ({ data: request }: MessageEvent<Request | "stop">) => {
  if (request === "stop") return controller.abort();
  controller = new AbortController();
  try {
    await carryOut(request, controller.signal, () => reply("started"));
    reply({});
  } catch (error) {
    reply({ error: (error as Error).message });
  }
};
