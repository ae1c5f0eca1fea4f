// The dashboard under Fresh 2. Fresh is on JSR alone, so only this file names it, and `deno check` leaves it out.
// deno-lint-ignore-file no-import-prefix

import { App, staticFiles } from "jsr:@fresh/core@2.3.3";
import { Builder } from "jsr:@fresh/core@2.3.3/dev";
import { fileURLToPath } from "node:url";
import type { Dashboard } from "./dashboard.ts";
import { type MakeHandler, paramsOf } from "./http.ts";

/** The bundler finds deno.json from the working folder, and the builder reports on standard output. */
async function build(root: string) {
  const workingFolder = Deno.cwd();
  const { log } = console;
  const outDir = Deno.makeTempDirSync({ prefix: "spinfall-" });
  Deno.chdir(root);
  console.log = () => {};
  try {
    return await new Builder({ root, outDir }).build({ mode: "production", snapshot: "memory" });
  } finally {
    console.log = log;
    Deno.chdir(workingFolder);
    Deno.removeSync(outDir, { recursive: true });
  }
}

export const makeHandler: MakeHandler = async (root, dashboard) => {
  const applyBuild = await build(fileURLToPath(root));
  const app = new App<{ dashboard: Dashboard }>().use(staticFiles()).use((context) => {
    context.state.dashboard = dashboard;
    // Fresh uses decodeURI, which leaves # & + and others encoded.
    if (context.route) Object.assign(context.params, paramsOf(context.route, context.url));
    return context.next();
  }).fsRoutes();
  applyBuild(app);
  return app.handler();
};
