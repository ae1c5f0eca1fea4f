// The cases of fixtures/crystals.

import { minimise, topologicalCharge } from "../mod.ts";
import { converged, largest, near } from "./support/assertions.ts";
import { crystalFrom } from "./support/crystal_oracle.ts";

const CHECKS = {
  field(sim, { expect: { positions, energies, fields } }) {
    const scale = largest(Object.values(energies));
    near(sim.mesh.coordinates(), positions, 1e-9, "positions");
    for (const term of sim.interactions) {
      const tolerance = term.type === "demag" ? 1e-8 : 1e-11;
      near(sim.field(term), fields[term.type], tolerance * largest(fields[term.type]) + 1e-13, `${term.type} field`);
      near(sim.energy(term), energies[term.type], tolerance * scale, `${term.type} energy`);
    }
    near(sim.energy(), Object.values(energies).reduce((a, b) => a + b), 1e-8 * scale, "energy");
  },

  async relax(sim, { expect }) {
    near(converged(await minimise(sim)).energy, expect.energy, 1e-8 * Math.abs(expect.energy), "energy");
    near(sim.meanSpin(), expect.meanSpin, 1e-4, "mean spin");
    near(topologicalCharge(sim), expect.topologicalCharge, 1e-6, "charge");
  },
};

const folder = new URL("fixtures/crystals/", import.meta.url);
for (const { name } of Deno.readDirSync(folder)) {
  if (!name.endsWith(".json")) continue;
  Deno.test(name, async () => {
    const reference = JSON.parse(Deno.readTextFileSync(new URL(name, folder)));
    await CHECKS[name.split("-")[0]](crystalFrom(reference), reference);
  });
}
