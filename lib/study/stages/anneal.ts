import { MonteCarlo } from "../../../mod.ts";
import { integer, optional, quantity, required } from "../problem/keys.ts";
import { CHAIN_KEYS, Chains, TEMPERATURE } from "./chains.ts";
import { stageKind } from "./stage.ts";

const temperature = quantity("temperature", "positive");

export const annealStage = stageKind({
  help: "Cools or heats by Monte Carlo, with the same factor in each sweep. Follow it with minimise.",
  keys: {
    from: required(temperature, "The first temperature."),
    to: required(temperature, "The last."),
    sweeps: optional(integer(2), "Each moves every free spin once.", "10000"),
    ...CHAIN_KEYS,
  },
  rehearse({ from }, { sim }) {
    new MonteCarlo(sim, { temperature: from });
    return sim.warnings;
  },
  run: ({ from, to, sweeps, seed, overRelaxation }, run) =>
    new Chains(run).next({ temperature: from, seed, overRelaxation }).anneal({ to, sweeps, ...run.watch }),
  resumesExactly: true,
  seedOf: ({ seed = 0 }) => seed,
  gauges: [TEMPERATURE],
});
