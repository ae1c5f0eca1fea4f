// The dashboard: `deno task start`.

import { start } from "./lib/cli/start.ts";

await start(["serve", ...Deno.args]);
