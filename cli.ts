// The `spinfall` command.

import { start } from "./lib/cli/start.ts";

await start(Deno.args);
