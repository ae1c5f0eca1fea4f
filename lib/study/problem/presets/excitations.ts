import { chiral, film, minimise, type Preset, preset, zeeman } from "./parts.ts";

/** Second neighbours, anticlockwise round each atom. */
const twists = [0, 1].flatMap((atom) =>
  [[1, 0, 0], [-1, 1, 0], [0, -1, 0]].map((cell) => ({
    from: atom,
    to: atom,
    cell,
    D: ["0 meV", "0 meV", atom ? "-0.22 meV" : "0.22 meV"],
  }))
);

export const EXCITATIONS: Record<string, Preset> = {
  "skyrmion-modes": preset(
    "Modes of a skyrmion",
    "A skyrmion in a small disk gyrates and breathes, and a pulse makes it ring.",
    {
      mesh: { type: "cuboid", nx: 30, ny: 30, dx: "2 nm", dz: "1 nm" },
      material: { Ms: "580 kA/m", shape: { type: "disk", radius: "30 nm" } },
      interactions: [
        { type: "exchange", A: "15 pJ/m" },
        { type: "dmi", D: "3.4 mJ/m^2", kind: "interfacial" },
        { type: "anisotropy", Ku: "600 kJ/m^3" },
        {
          type: "zeeman",
          name: "kick",
          enabled: false,
          B: ["2 mT", "0 T", "2 mT"],
          envelope: { type: "pulse", start: "0 ps", duration: "4 ps" },
        },
      ],
      initial: { type: "skyrmion", radius: "12 nm" },
      stages: [minimise, { driver: "spinWaves", modes: 6 }, {
        driver: "llg",
        until: "2 ns",
        every: "2 ps",
        alpha: 0.002,
        enable: ["kick"],
      }, { driver: "spectrum", peaks: 5 }],
    },
  ),
  "skyrmion-lifetime": preset("Lifetime of a skyrmion", "From its barrier to how long it lives at each temperature.", {
    mesh: film(20, "0.3 nm"),
    material: { muS: "2 muB" },
    interactions: chiral("10 meV", "4.5 meV", "0.5 meV", "16 T"),
    initial: { type: "skyrmion", radius: "0.75 nm" },
    stages: [
      minimise,
      { driver: "gneb", end: { type: "uniform", direction: [0, 0, 1] } },
      { driver: "escapeRate", temperature: ["2 K", "2.5 K", "3 K", "3.5 K", "4 K"] },
    ],
  }),
  "magnon-bands": preset(
    "Magnon bands of a honeycomb",
    "DMI between second neighbours opens a gap at K, on the path Γ K M Γ.",
    {
      mesh: { type: "honeycomb", a: "0.687 nm", nx: 6, ny: 6, periodic: [true, true, false] },
      material: { muS: "3 muB" },
      interactions: [{ type: "exchange", J: "3 meV" }, { type: "pairs", pairs: twists }, {
        type: "anisotropy",
        Ku: "0.2 meV",
      }, zeeman("0 T")],
      initial: { type: "uniform", direction: [0, 0, 1] },
      stages: [minimise, { driver: "dispersion", reducedPath: [[0, 0, 0], [2 / 3, 1 / 3, 0], [0.5, 0, 0], [0, 0, 0]] }],
    },
  ),
  "curie-point": preset("Curie point", "Monte Carlo melts a simple cubic ferromagnet near 167 K.", {
    mesh: { type: "cuboid", nx: 8, ny: 8, nz: 8, dx: "0.3 nm", periodic: [true, true, true] },
    material: { muS: "2 muB" },
    interactions: [{ type: "exchange", J: "10 meV" }],
    initial: { type: "uniform", direction: [0, 0, 1] },
    stages: [{ driver: "monteCarlo", temperature: [100, 130, 150, 160, 170, 180, 200, 240].map((T) => `${T} K`) }],
  }),
};
