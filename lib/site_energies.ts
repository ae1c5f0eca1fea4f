// The energy of each site. By Euler's theorem, a part of degree n in the spins gives the site the share -μ m·B / n.

import { borrowing } from "./engine/contract.ts";
import type { Part } from "./engine/parts.ts";
import { valueAt } from "./mesh/fields.ts";
import type { Sample } from "./sample.ts";

const DEGREES = { applied: 1, bonds: 2, uniaxial: 2, dipolar: 2, biquadratic: 4, fourSpin: 4, quartic: 4, cubic: 4 };
/** Of Kc, K1, K2 and K3. */
const CRYSTAL_DEGREES = [4, 4, 6, 8];

function byDegree(parts: Part[]): Map<number, Part[]> {
  const groups = new Map<number, Part[]>();
  const add = (degree: number, part: Part) => groups.set(degree, [...groups.get(degree) ?? [], part]);
  for (const part of parts) {
    if (part.kind !== "crystal") add(DEGREES[part.kind], part);
    else {
      part.constants.forEach((K, at) => {
        if (K !== 0) {
          add(CRYSTAL_DEGREES[at], {
            ...part,
            constants: [0, 0, 0, 0].map((_, other) => other === at ? K : 0),
          });
        }
      });
    }
  }
  return groups;
}

/** The whole field of some parts, in T. */
export function fieldOf(sample: Sample, parts: Part[]): Float64Array {
  const { engine } = sample;
  return sample.withParts(parts, (hamiltonian) =>
    borrowing(engine, (workspace) => {
      const field = workspace.vector();
      hamiltonian.field(engine.spins, field);
      return engine.read(field);
    }));
}

/** In J. A bond is shared equally between its sites. */
export function siteEnergiesOf(sample: Sample, parts: Part[]): Float64Array {
  const { engine, medium: { mesh, moments } } = sample;
  const spins = engine.read(engine.spins);
  const energies = new Float64Array(mesh.size);
  for (const [degree, group] of byDegree(parts)) {
    const B = fieldOf(sample, group);
    for (let site = 0, at = 0; site < mesh.size; site++, at += 3) {
      const along = spins[at] * B[at] + spins[at + 1] * B[at + 1] + spins[at + 2] * B[at + 2];
      energies[site] -= valueAt(moments, site) * along / degree;
    }
  }
  for (const part of parts) {
    if (!("fromAxis" in part && part.fromAxis)) continue;
    for (let site = 0; site < mesh.size; site++) {
      if (valueAt(moments, site) > 0) energies[site] += valueAt(part.K, site);
    }
  }
  return energies;
}
