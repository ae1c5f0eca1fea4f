import { minimise, type Preset, preset, zeeman } from "./parts.ts";

export const CRYSTALS: Record<string, Preset> = {
  "honeycomb": preset("Skyrmion on a honeycomb", "Two sublattices with unequal moments hold one skyrmion.", {
    mesh: { type: "honeycomb", a: "0.68 nm", nx: 20, ny: 20, periodic: [true, true, false] },
    material: { muS: { byAtom: ["3 muB", "2.4 muB"] } },
    interactions: [
      { type: "exchange", J: ["4.5 meV", "0.2 meV"] },
      { type: "dmi", D: "1.5 meV", kind: "interfacial" },
      { type: "anisotropy", Ku: { byAtom: ["0.25 meV", "0.15 meV"] } },
      zeeman("1.8 T"),
    ],
    initial: { type: "skyrmion", radius: "1.5 nm" },
    stages: [minimise],
  }),
  // The constants are those of von Malottki et al., Sci. Rep. 7, 12299 (2017), doubled to count each bond once.
  "pd-fe-ir": preset("Skyrmion in Pd/Fe/Ir(111)", "Nine shells of exchange from first principles, in 4 T.", {
    mesh: { type: "hexagonal", nx: 40, ny: 40, a: "0.2715 nm", periodic: [true, true] },
    material: { muS: "3 muB" },
    interactions: [
      { type: "exchange", J: [28.8, -4.96, -5.38, 1.04, 1.48, 0.56, 0.32, -1.14, -0.42].map((J) => `${J} meV`) },
      { type: "dmi", D: "2 meV", kind: "interfacial" },
      { type: "anisotropy", Ku: "0.8 meV" },
      zeeman("4 T"),
    ],
    initial: { type: "skyrmion", radius: "1.5 nm" },
    stages: [minimise],
  }),
};
