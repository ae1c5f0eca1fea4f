import { ofKind } from "../engine/parts.ts";
import { valueAt } from "../mesh/fields.ts";
import { Sample } from "../sample.ts";
import { sampleOf, type Simulation } from "../simulation.ts";
import { fieldOf } from "../site_energies.ts";

/**
 * The stray field μ0 H in T at every site, the empty ones too, xyz interleaved. For the field in the air, give the mesh
 * empty sites there. The simulation need not have `Demag`; if it has, its `images` count.
 */
export function strayField(sim: Simulation): Float64Array {
  const action = "find the stray field";
  const sample = sampleOf(sim, action);
  sample.requireSpins(action);
  const { medium, engine: { momentScale } } = sample;
  // The field is linear in μ m, so a full mesh of equal moments with shorter spins has the same one.
  const full = new Sample({ ...medium, moments: momentScale, pinned: 0, threads: 1 }, []);
  const sources = sim.spins().map((m, at) => m * valueAt(medium.moments, Math.floor(at / 3)) / momentScale);
  full.engine.write(full.engine.spins, sources);
  const [own] = ofKind(sample.parts, "dipolar");
  return fieldOf(full, [own ?? { kind: "dipolar", cells: medium.micromagnetic, images: undefined }]);
}
