// The top of a problem file. This folder declares every key's name, unit and help, and builds what it describes.

import { STAGE } from "../../stages/kinds.ts";
import { choice, flag, integer, list, optional, rare, required, table, type TableOf, text } from "../keys.ts";
import { MATERIAL } from "./material.ts";
import { MESH } from "./meshes.ts";
import { GRAINS, REGIONS } from "./regions.ts";
import { STATE } from "./states.ts";
import { TERM } from "./terms.ts";

export const PROBLEM_VERSION = 1;

export const PROBLEM = {
  version: required(integer(1, PROBLEM_VERSION), "The version of this format."),
  name: optional(text(200), "Shown in lists and pictures.", "the file's name"),
  observe: rare(
    list(choice("skyrmion", "charge", "moment", "regions", "atoms", "terms"), 0, 6),
    "More columns for the trace: a skyrmion's position and radius, the charge, the mean by moment, that of each region or atom of the basis, each term's energy.",
  ),
  save: rare(
    list(choice("strayField", "siteEnergies"), 0, 2),
    "More NPY files at the end of each stage: the stray field at all sites, the energy by site and term.",
  ),
  mesh: required(MESH, "Where the sites are."),
  regions: optional(REGIONS, "Named parts of the sample."),
  grains: optional(GRAINS, "Voronoi grains, periodic where the mesh is."),
  material: required(table(MATERIAL), "muS makes the model atomistic, and Ms micromagnetic."),
  interactions: required(
    list(TERM, 0, 64),
    "The terms of the energy. Those of the mesh's file, if it has one, come after them.",
  ),
  initial: required(STATE, "The spins at the start."),
  stages: required(list(STAGE, 1, 1000), "Run in order on one sample."),
  independentNoise: rare(flag, "In a sweep, give each point thermal noise of its own.", "false, with a warning"),
  sweep: rare<Record<string, unknown>>(
    { kind: "sweep" },
    "Maps paths in the problem to their values, for `spinfall sweep`.",
  ),
};

/** A checked problem, with its quantities as numbers. */
export type Problem = TableOf<typeof PROBLEM>;
