// From a checked problem to the library's objects.

import type { Interaction, Simulation } from "../../../mod.ts";
import { raiseDoubts } from "../../slips.ts";
import { isTable } from "./keys.ts";
import { RegionMeans } from "./means.ts";
import { atKey, failAt } from "./problem.ts";
import type { Place } from "./schema/common.ts";
import { buildMaterial } from "./schema/material.ts";
import { buildMesh } from "./schema/meshes.ts";
import { buildGrains, buildRegions } from "./schema/regions.ts";
import type { Problem } from "./schema/root.ts";
import { buildTerm } from "./schema/terms.ts";

/** A problem's sample, with no spins yet. */
export interface Built {
  problem: Problem;
  place: Place;
  /** It has all the terms, also those that are not enabled. */
  sim: Simulation;
  /** In the order of the problem. */
  terms: Interaction[];
  means: RegionMeans;
  gauges: Record<string, () => number>;
  warnings: string[];
}

function buildPlace({ mesh, regions = [], grains, initial }: Problem, readState: Place["readState"]): Place {
  const initialFile = initial.type === "file" ? initial : undefined;
  const bare: Place = { mesh: buildMesh(mesh), regions: new Map(), initialFile, readState, afterUse: [] };
  return { ...bare, regions: buildRegions(regions, bare), grains: grains && buildGrains(grains, bare) };
}

function usesGrains(part: unknown): boolean {
  if (Array.isArray(part)) return part.some(usesGrains);
  return isTable(part) && ("spread" in part || "betweenGrains" in part || Object.values(part).some(usesGrains));
}

export function buildSample(problem: Problem, readState: Place["readState"], threads: number | undefined): Built {
  const place = buildPlace(problem, readState);
  const warnings: string[] = [];
  if (problem.grains && !usesGrains(problem)) {
    warnings.push("The grains change nothing; give a constant a spread, or set betweenGrains");
  }
  if (problem.observe?.includes("regions") && place.regions.size === 0) {
    failAt("observe", "the problem has no regions; add some");
  }
  for (const shape of place.regions.values()) raiseDoubts((warning) => warnings.push(warning), shape, place.mesh);
  const sim = atKey("material", () => buildMaterial(problem.material, place, threads));
  const means = new RegionMeans(sim, place.regions);
  const terms = problem.interactions.map((table, index) =>
    atKey(`interactions[${index}]`, () => {
      const term = buildTerm(table, place);
      sim.add(term);
      for (const check of place.afterUse.splice(0)) check();
      return term;
    })
  );
  return { problem, place, sim, terms, means, gauges: {}, warnings };
}
