import { film, minimise, type Preset, preset } from "./parts.ts";

export const DEVICES: Record<string, Preset> = {
  "synthetic-antiferromagnet": preset(
    "Skyrmion in a synthetic antiferromagnet",
    "Two opposed layers hold one skyrmion, which a spin-orbit torque drives with no Hall angle.",
    {
      observe: ["skyrmion", "regions"],
      mesh: { ...film(48, "1.5 nm"), nz: 3, dz: "1 nm" },
      regions: [{ name: "bottom", shape: { type: "layers", from: 0 } }, {
        name: "top",
        shape: { type: "layers", from: 2 },
      }],
      material: { Ms: { bottom: "580 kA/m", top: "580 kA/m", elsewhere: "0 kA/m" } },
      interactions: [
        { type: "exchange", A: "15 pJ/m" },
        { type: "dmi", D: "3 mJ/m^2", kind: "interfacial" },
        { type: "anisotropy", Ku: "600 kJ/m^3" },
        { type: "interlayerExchange", J1: "-1 mJ/m^2", layers: [0, 2] },
      ],
      initial: {
        type: "combined",
        state: { type: "skyrmion", radius: "8 nm" },
        parts: [{
          shape: { type: "region", name: "top" },
          state: { type: "skyrmion", radius: "8 nm", polarity: 1, helicity: "0 deg" },
        }],
      },
      stages: [minimise, {
        driver: "llg",
        until: "0.1 ns",
        every: "1 ps",
        alpha: 0.3,
        torques: [{ type: "slonczewski", p: [0, 1, 0], j: "1e12 A/m^2", polarisation: 0.2, thickness: "1 nm" }],
      }],
    },
  ),
  "spin-orbit-switching": preset(
    "Switching by a spin-orbit pulse",
    "A pulse of current, with a field along it, reverses a perpendicular dot.",
    {
      mesh: { type: "cuboid", nx: 24, ny: 24, dx: "2 nm", dz: "1 nm" },
      material: { Ms: "1000 kA/m", shape: { type: "disk", radius: "24 nm" } },
      interactions: [
        { type: "exchange", A: "15 pJ/m" },
        { type: "anisotropy", Ku: "800 kJ/m^3" },
        { type: "demag" },
        { type: "zeeman", B: ["80 mT", "0 T", "0 T"] },
      ],
      initial: { type: "uniform", direction: [0, 0, 1] },
      stages: [minimise, {
        driver: "llg",
        until: "0.6 ns",
        every: "2 ps",
        alpha: 0.3,
        torques: [{
          type: "slonczewski",
          p: [0, -1, 0],
          j: "2.5e12 A/m^2",
          polarisation: 0.3,
          thickness: "1 nm",
          envelope: { type: "pulse", start: "0.05 ns", duration: "0.2 ns" },
        }],
      }],
    },
  ),
  "granular-film": preset(
    "Loop of a granular film",
    "Weakly coupled grains with a spread of anisotropy switch one by one.",
    {
      mesh: { ...film(48, "2 nm"), dz: "8 nm" },
      grains: { size: "10 nm", seed: 1 },
      material: { Ms: "500 kA/m" },
      interactions: [
        { type: "exchange", A: "10 pJ/m", betweenGrains: 0.02 },
        { type: "anisotropy", Ku: { mean: "400 kJ/m^3", spread: 0.15 }, axis: { mean: [0, 0, 1], spread: "10 deg" } },
        { type: "demag" },
      ],
      initial: { type: "uniform", direction: [0, 0, 1] },
      stages: [{
        driver: "hysteresis",
        from: ["0 T", "0 T", "2 T"],
        to: ["0 T", "0 T", "-2 T"],
        count: 41,
        stoppingTorque: "1e-5 T",
      }],
    },
  ),
};
