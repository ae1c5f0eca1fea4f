// The dashboard: `deno task start`.

import { main } from "./lib/cli/main.ts";

Deno.exit(await main(["serve", ...Deno.args]));
