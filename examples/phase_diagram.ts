// Where a skyrmion survives, over field and DMI: a sweep of 88 runs on all cores. Run again, it does only what is missing.
// `spinfall serve --runs out` shows it as a map.
//
//   deno run --allow-read --allow-write=out examples/phase_diagram.ts

import { parse } from "@std/csv";
import { sweep } from "../study.ts";

const counts = await sweep({
  version: 1,
  name: "Skyrmion phase diagram",
  mesh: { type: "cuboid", nx: 32, ny: 32, dx: "0.2715 nm", periodic: [true, true, false] },
  material: { muS: "3 muB" },
  interactions: [
    { type: "zeeman", B: ["0 T", "0 T", "2 T"] },
    { type: "dmi", D: "1.56 meV", kind: "interfacial" },
    { type: "exchange", J: "5.88 meV" },
    { type: "anisotropy", Ku: "0.41 meV" },
  ],
  initial: { type: "skyrmion", radius: "1 nm" },
  stages: [{ driver: "minimise", stoppingTorque: "1e-5 T" }],
  sweep: {
    "interactions[1].D": { from: "2.6 meV", to: "1.2 meV", count: 8 },
    "interactions[0].B[2]": { from: "0 T", to: "10 T", count: 11 },
  },
}, { out: "out/phases" });

console.log(`${counts.done} of ${counts.points} points are done. The charge, with B from 0 to 10 T across:`);
const rows: Record<string, string>[] = parse(await Deno.readTextFile("out/phases/summary.csv"), { skipFirstRow: true });
for (const [D, line] of Map.groupBy(rows, (row) => Number(row["interactions[1].D (meV)"]))) {
  console.log(`D = ${D.toFixed(1)} meV`, ...line.map(({ charge }) => String(Math.round(Number(charge))).padStart(2)));
}
