// Prints the tables of docs/performance.md: `deno task bench [SECTION...]`.

import { cpus } from "node:os";
import { crystals } from "./crystals.ts";
import { dashboard, pages } from "./dashboard.ts";
import { demag, strip } from "./demag.ts";
import { devices } from "./devices.ts";
import { excitations } from "./excitations.ts";
import { ladder, scaling } from "./ladder.ts";
import { CORES } from "./measure.ts";
import { drivers, solution } from "./solution.ts";
import { growth, step, threads } from "./steps.ts";
import { overheads, sweeps } from "./sweeps.ts";
import { barrier, thermal } from "./transitions.ts";

const SECTIONS = {
  ladder,
  scaling,
  solution,
  step,
  threads,
  growth,
  drivers,
  demag,
  strip,
  devices,
  crystals,
  barrier,
  thermal,
  excitations,
  sweeps,
  overheads,
  dashboard,
  pages,
};

const unknown = Deno.args.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no section "${unknown}"; use ${Object.keys(SECTIONS).join(", ")}`);
  Deno.exit(2);
}
console.log(`${cpus()[0].model}, ${CORES} cores, Deno ${Deno.version.deno}`);
for (const [name, section] of Object.entries(SECTIONS)) {
  if (Deno.args.length === 0 || Deno.args.includes(name)) await section();
}
