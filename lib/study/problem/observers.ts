// What a problem asks to be measured beyond the usual.

import { type Interaction, type Observer, type Simulation, strayField, trackSkyrmion } from "../../../mod.ts";
import { describeCharge } from "../../analysis/charge.ts";
import { packFloats } from "../../formats/bytes.ts";
import { packNpy, siteShape } from "../../formats/npy.ts";
import { kindOf } from "../stages/kinds.ts";
import type { Built } from "./build.ts";
import { meanColumns } from "./means.ts";
import { labelOf } from "./schema/terms.ts";

/** The terms that act now, by what the problem calls them. A stage's own field counts as `zeeman`. */
function termsByLabel({ problem, sim, terms }: Built): Map<string, Interaction[]> {
  const labels = [...problem.interactions.map(labelOf), "zeeman"];
  const labelAt = (term: Interaction) => labels.at(terms.indexOf(term));
  return new Map(labels.map((label) => [label, sim.interactions.filter((term) => labelAt(term) === label)]));
}

function chargeOf(sim: Simulation): number {
  const { charge, of } = describeCharge(sim);
  return of === "frustrated" ? NaN : charge;
}

/** The extra columns of a problem's trace, in SI. `near` is where a skyrmion was last seen, in m. */
export function buildObserver(built: Built, near?: number[]): Observer | undefined {
  const { problem: { observe = [], stages }, means, gauges } = built;
  const headings = new Set(stages.flatMap((stage) => kindOf(stage).gauges ?? []));
  if (observe.length + headings.size === 0) return undefined;
  const track = trackSkyrmion({ near: near?.map((metres) => metres * 1e9) });
  return (sim) => {
    const columns: Record<string, number> = {};
    if (observe.includes("skyrmion")) {
      for (const [name, value] of Object.entries(track(sim))) columns[`${name} (m)`] = value * sim.mesh.unitLength;
    }
    if (observe.includes("charge")) columns.charge = chargeOf(sim);
    if (observe.some((name) => name === "moment" || name === "regions" || name === "atoms")) {
      const { M, regions, atoms = [M] } = means.take();
      if (observe.includes("moment")) Object.assign(columns, meanColumns({ M }));
      if (observe.includes("regions")) Object.assign(columns, meanColumns({ regions }));
      if (observe.includes("atoms")) Object.assign(columns, meanColumns({ atoms }));
    }
    for (const [label, terms] of observe.includes("terms") ? termsByLabel(built) : []) {
      columns[`energy.${label} (J)`] = terms.reduce((sum, term) => sum + sim.energy(term), 0);
    }
    for (const heading of headings) columns[heading] = gauges[heading]?.() ?? NaN;
    return columns;
  };
}

/** The files that `save` asks for at the end of a stage, each with its name. */
export function* savedMaps(built: Built, stage: number): Generator<[string, Uint8Array]> {
  const { problem: { save = [] }, sim } = built;

  const pack = (values: Float64Array, ...more: number[]) =>
    packNpy("<f8", [...siteShape(sim.mesh), ...more], packFloats(values, 8, true));
  if (save.includes("strayField")) yield [`stray-field-${stage}.npy`, pack(strayField(sim), 3)];
  if (!save.includes("siteEnergies")) return;
  yield [`energy-${stage}-total.npy`, pack(sim.siteEnergies())];
  for (const [label, terms] of termsByLabel(built)) {
    if (terms.length === 0) continue;
    const sum = terms.map((term) => sim.siteEnergies(term)).reduce((a, b) => a.map((energy, site) => energy + b[site]));
    yield [`energy-${stage}-${label}.npy`, pack(sum)];
  }
}
