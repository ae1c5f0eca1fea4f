// The top of a problem file. This folder declares every key's name, unit and help.

import { choice, flag, integer, type Keys, list, optional, rare, required } from "../keys.ts";
import { INTERACTION, MATERIAL, MESH } from "./sample.ts";
import { STAGE } from "./stages.ts";
import { STATE } from "./states.ts";

export const PROBLEM_VERSION = 1;

export const PROBLEM: Keys = {
  version: required(integer(1, PROBLEM_VERSION), "The version of this format."),
  name: optional({ kind: "text", longest: 200 }, "Shown in lists and pictures.", "the file's name"),
  observe: rare(
    list(choice("skyrmion", "charge"), 0, 2),
    "More columns for the trace: a skyrmion's position and radius, or the charge.",
  ),
  mesh: required(MESH, "Where the sites are."),
  material: required({ kind: "table", keys: MATERIAL }, "muS makes the model atomistic, and Ms micromagnetic."),
  interactions: required(list(INTERACTION, 0, 64), "The terms of the energy."),
  initial: required(STATE, "The spins at the start."),
  stages: required(list(STAGE, 1, 1000), "Run in order on one sample."),
  independentNoise: rare(flag, "In a sweep, give each point thermal noise of its own.", "false, with a warning"),
  sweep: rare({ kind: "sweep" }, "Maps paths in the problem to their values, for `spinfall sweep`."),
};
