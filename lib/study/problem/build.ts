// From a checked problem to the library's objects.

import * as spinfall from "../../../mod.ts";
import { describeCharge } from "../../analysis/charge.ts";
import { atKey } from "./problem.ts";
import type { Place } from "./schema/common.ts";
import { buildMaterial } from "./schema/material.ts";
import { buildMesh } from "./schema/meshes.ts";
import type { Problem } from "./schema/root.ts";
import { buildTerm } from "./schema/terms.ts";

export function buildPlace(problem: Problem, readState: Place["readState"]): Place {
  return { mesh: buildMesh(problem.mesh), readState };
}

/** The sample of a problem, with no spins yet. */
export function buildSimulation(problem: Problem, place: Place, threads: number | undefined): spinfall.Simulation {
  const sim = atKey("material", () => buildMaterial(problem.material, place, threads));
  problem.interactions.forEach((term, index) => atKey(`interactions[${index}]`, () => sim.add(buildTerm(term, place))));
  return sim;
}

/** The extra columns of a problem's trace, in SI. `near` is where a skyrmion was last seen, in m. */
export function buildObserver({ observe = [] }: Problem, near?: number[]): spinfall.Observer | undefined {
  if (observe.length === 0) return undefined;
  const track = spinfall.trackSkyrmion({ near: near?.map((metres) => metres * 1e9) });
  const chargeOf = (sim: spinfall.Simulation) => {
    const { charge, of } = describeCharge(sim);
    return of === "frustrated" ? NaN : charge;
  };
  return (sim) => ({
    ...observe.includes("skyrmion") &&
      Object.fromEntries(
        Object.entries(track(sim)).map(([name, value]) => [`${name} (m)`, value * sim.mesh.unitLength]),
      ),
    ...observe.includes("charge") && { charge: chargeOf(sim) },
  });
}
