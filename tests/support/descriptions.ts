import * as spinfall from "../../mod.ts";

const CLASSES = {
  exchange: "Exchange",
  dmi: "DMI",
  anisotropy: "Anisotropy",
  cubicAnisotropy: "CubicAnisotropy",
  interlayerExchange: "InterlayerExchange",
  zeeman: "Zeeman",
  demag: "Demag",
};

export const termFrom = ({ type, ...options }) => new spinfall[CLASSES[type]](options);

/** The simulation of a plain description, in the form of the reference cases. */
export function simulationFrom(
  { mesh: { type, positions: _, ...shape }, model, moment, pinned, interactions, spins, threads },
) {
  const mesh = new (type === "cuboid" ? spinfall.CuboidMesh : spinfall.HexagonalMesh)(shape);
  const sim = new spinfall.Simulation(mesh, { [model === "atomistic" ? "muS" : "Ms"]: moment, pinned, threads });
  sim.add(...interactions.map(termFrom));
  return spins ? sim.setSpins(spins) : sim;
}
