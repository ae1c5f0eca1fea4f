// The dashboard under Fresh 2. Fresh is on JSR alone, so only this file names it, and `deno check` leaves it out.
// deno-lint-ignore-file no-import-prefix

import { App, staticFiles } from "jsr:@fresh/core@2.3.3";
import { Builder } from "jsr:@fresh/core@2.3.3/dev";
import { fileURLToPath } from "node:url";
import type { Dashboard } from "./dashboard.ts";
import type { MakeHandler } from "./http.ts";

export const makeHandler: MakeHandler = async (root, dashboard) => {
  const applyBuild = await new Builder({ root: fileURLToPath(root) }).build({ mode: "production", snapshot: "memory" });
  const app = new App<{ dashboard: Dashboard }>().use(staticFiles()).use((context) => {
    context.state.dashboard = dashboard;
    return context.next();
  }).fsRoutes();
  applyBuild(app);
  return app.handler();
};
