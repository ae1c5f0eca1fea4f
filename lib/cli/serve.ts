import { resolve } from "node:path";
import { untilInterrupted } from "../study/interrupts.ts";
import { runsFolder } from "../study/runs/folder.ts";
import type { Command } from "./command.ts";

export const serve: Command = {
  help: "Serve the dashboard on this machine.",
  operands: [],
  options: {
    port: { value: "N", help: "Default: PORT, or 8000. With 0 the system picks one." },
    runs: { value: "DIR", help: "The folder of runs. Default: SPINFALL_RUNS, or runs." },
    private: { help: "Ask for the token on every route, as on a machine that others use too." },
  },
  async run(_, given) {
    // The other commands start sooner without the dashboard's packages.
    const { startDashboard } = await import("../dashboard/server/host.ts");
    const runs = resolve(given.text("runs") ?? runsFolder());
    const dashboard = await startDashboard({
      port: given.text("port") ?? Deno.env.get("PORT") ?? "8000",
      runs,
      server: Deno.env.get("SPINFALL_SERVER"),
      isPrivate: given.has("private"),
    });
    await untilInterrupted((signal) => {
      const { url, server, token } = dashboard;
      const address = `${url}?token=${token}`;
      console.log(
        given.has("json")
          ? JSON.stringify({ url, runs, server, token, address })
          : `Spinfall's dashboard is at ${address}\nRuns are in ${runs}. Ctrl-C stops it.`,
      );
      return new Promise((resolve) => signal.addEventListener("abort", () => resolve(dashboard.close())));
    });
    return { lines: [], data: { stopped: true } };
  },
};
