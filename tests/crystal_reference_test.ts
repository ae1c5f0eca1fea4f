// The cases of fixtures/crystals.

import { dispersion, escapeRate, minimise, MonteCarlo, spinWaves, topologicalCharge } from "../mod.ts";
import { converged, largest, near, rejects } from "./support/assertions.ts";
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

  async modes(sim, { gamma, expect }) {
    const { frequencies } = await spinWaves(sim, { modes: expect.frequencies.length, gamma });
    near(frequencies, expect.frequencies, 1e-6 * largest(expect.frequencies), "frequencies");
  },

  async dispersion(sim, { wavevectors, gamma, expect }) {
    const { frequencies } = await dispersion(sim, { wavevectors, gamma });
    near(frequencies, expect.frequencies, 1e-9 * largest(expect.frequencies), "frequencies");
  },

  async rate(sim, { saddleSpins, falseSaddle, gamma, expect }) {
    const { barrier, prefactor } = await escapeRate(sim, { saddle: saddleSpins, gamma });
    near([barrier / expect.barrier, prefactor / expect.prefactor], [1, 1], 1e-6);
    if (falseSaddle) await rejects(() => escapeRate(sim, { saddle: falseSaddle.spins }), /no first-order saddle/);
  },

  async thermal(sim, { temperatures, expect }) {
    const agrees = ({ value, error }, scale, mean, itsError) =>
      near(value / scale, mean, 4 * Math.hypot(error / scale, itsError));
    for (const [at, temperature] of temperatures.entries()) {
      const { energy, magnetisation } = await new MonteCarlo(sim, { temperature, seed: 1 }).sample({ sweeps: 20_000 });
      near(magnetisation.error, 0, 0.005, "error");
      agrees(energy, sim.mesh.size, expect.energyPerSite[at], expect.energyPerSiteError[at]);
      agrees(magnetisation, 1, expect.meanAbsSpin[at], expect.meanAbsSpinError[at]);
    }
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
