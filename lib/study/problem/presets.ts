import { CRYSTALS } from "./presets/crystals.ts";
import { DEVICES } from "./presets/devices.ts";
import { EXCITATIONS } from "./presets/excitations.ts";
import { chiral, film, minimise, type Preset, preset, zeeman } from "./presets/parts.ts";

export type { Preset };

const notebook = chiral("5.88 meV", "1.56 meV", "0.41 meV", "2 T");
const centre = ["13.71075 nm", "13.71075 nm"];
const permalloy = [{ type: "exchange", A: "13 pJ/m" }, { type: "demag" }];

export const PRESETS: Record<string, Preset> = {
  "domain-wall": preset("Domain wall", "A reversed stretch of a chain of 100 atoms relaxes to a 360° wall.", {
    mesh: { type: "cuboid", nx: 100, dx: "0.2715 nm", dz: "0.408 nm" },
    material: { muS: "3 muB" },
    interactions: notebook,
    initial: {
      type: "domain",
      shape: { type: "box", centre: [centre[0]], size: ["4 nm"] },
      inside: [0, 0.1, -0.9],
      outside: [0, 0.1, 0.9],
    },
    // The wall slides almost freely, at 2.2e-6 T. With more torque left, that could not be told from 0.
    stages: [{ ...minimise, stoppingTorque: "1e-7 T" }],
  }),
  "skyrmion-disk": preset("Skyrmion in a disk", "A 1 nm domain in a disk of 7,521 atoms relaxes to a skyrmion.", {
    mesh: { type: "cuboid", nx: 100, ny: 100, dx: "0.2715 nm", dz: "0.408 nm" },
    material: { muS: "3 muB", shape: { type: "disk", centre, radius: "13.303 nm" } },
    interactions: notebook,
    initial: {
      type: "domain",
      shape: { type: "disk", centre, radius: "1 nm" },
      inside: [0, 0, -1],
      outside: [0, 0, 1],
    },
    stages: [minimise],
  }),
  "vortex": preset("Vortex in a disk", "The stray field curls a permalloy disk, 200 nm across, into a vortex.", {
    mesh: { type: "cuboid", nx: 64, ny: 64, dx: "3.125 nm", dz: "20 nm" },
    material: { Ms: "800 kA/m", shape: { type: "disk", radius: "100 nm" } },
    interactions: permalloy,
    initial: { type: "vortex", centre: ["70 nm", "110 nm"], radius: "25 nm" },
    stages: [minimise],
  }),
  "standard-problem-4": preset("Standard problem 4", "muMAG's permalloy strip reverses in 1 ns under field 1.", {
    mesh: { type: "cuboid", nx: 100, ny: 25, dx: "5 nm", dz: "3 nm" },
    material: { Ms: "800 kA/m" },
    interactions: permalloy,
    initial: { type: "uniform", direction: [1, 0.25, 0.1] },
    stages: [minimise, {
      driver: "llg",
      until: "1 ns",
      alpha: 0.02,
      gamma: "2.211e5 m/(A s)",
      B: ["-24.6 mT", "4.3 mT", "0 mT"],
    }],
  }),
  "skyrmion-lattice": preset("Skyrmion lattice", "Random spins on a triangular lattice are annealed into skyrmions.", {
    mesh: { type: "hexagonal", nx: 60, ny: 60, a: "0.2715 nm", alignment: "square", periodic: [true, true] },
    material: { muS: "3 muB" },
    interactions: chiral("3 meV", "1.8 meV", "0.05 meV", "5.5 T"),
    initial: { type: "random", seed: 1 },
    stages: [{ driver: "llg", until: "60 ps", alpha: 0.5, temperature: "22 K", timeStep: "6 fs", seed: 1 }, {
      ...minimise,
      stoppingTorque: "1e-5 T",
    }],
  }),
  "skyrmion-collapse": preset("Skyrmion collapse", "The energy barrier that keeps a small skyrmion from vanishing.", {
    mesh: film(20, "0.3 nm"),
    material: { muS: "2 muB" },
    interactions: chiral("10 meV", "4.5 meV", "0.5 meV", "16 T"),
    initial: { type: "skyrmion", radius: "0.75 nm" },
    stages: [minimise, {
      driver: "gneb",
      end: { type: "uniform", direction: [0, 0, 1] },
      images: 16,
      checkStability: true,
    }],
  }),
  "skyrmion-current": preset("Skyrmion driven by a current", "A current pushes a skyrmion across a periodic film.", {
    observe: ["skyrmion"],
    mesh: { ...film(64, "1.5 nm"), dz: "1 nm" },
    material: { Ms: "580 kA/m" },
    interactions: [{ type: "exchange", A: "15 pJ/m" }, { type: "dmi", D: "3 mJ/m^2", kind: "interfacial" }, {
      type: "anisotropy",
      Ku: "600 kJ/m^3",
    }],
    initial: { type: "skyrmion", radius: "10 nm" },
    stages: [minimise, {
      driver: "llg",
      until: "0.5 ns",
      alpha: 0.3,
      torques: [{ type: "zhangLi", j: ["-2e12 A/m^2", "0 A/m^2", "0 A/m^2"], polarisation: 0.7, beta: 0.6 }],
    }],
  }),
  "thermal-equilibrium": preset(
    "Thermal equilibrium",
    "Free spins at 4 K in 4 T settle at the Langevin value, mz = 0.61.",
    {
      mesh: { type: "cuboid", nx: 64, ny: 64, dx: "1 nm" },
      material: { muS: "3.7 muB" },
      interactions: [zeeman("4 T")],
      initial: { type: "uniform", direction: [1, 0, 0] },
      stages: [{ driver: "llg", until: "40 ps", alpha: 0.5, temperature: "4 K", timeStep: "20 fs", seed: 1 }],
    },
  ),
  "hysteresis": preset("Hysteresis loop", "A permalloy ellipse switches as the field goes down and up again.", {
    mesh: { type: "cuboid", nx: 40, ny: 20, dx: "4 nm", dz: "5 nm" },
    material: { Ms: "800 kA/m", shape: { type: "ellipse", radii: ["80 nm", "40 nm"] } },
    interactions: permalloy,
    initial: { type: "uniform", direction: [1, 0, 0] },
    stages: [{ driver: "hysteresis", from: ["80 mT", "30 mT", "0 mT"], to: ["-80 mT", "-30 mT", "0 mT"], count: 41 }],
  }),
  ...DEVICES,
  ...CRYSTALS,
  ...EXCITATIONS,
  "phase-diagram": preset(
    "Skyrmion phase diagram",
    "Where a skyrmion survives, over field and DMI. It is a sweep of 88 runs.",
    {
      mesh: film(32, "0.2715 nm"),
      material: { muS: "3 muB" },
      interactions: notebook,
      initial: { type: "skyrmion", radius: "1 nm" },
      stages: [{ ...minimise, stoppingTorque: "1e-5 T" }],
      sweep: {
        "interactions[3].B[2]": { from: "0 T", to: "10 T", count: 11 },
        "interactions[1].D": { from: "1.2 meV", to: "2.6 meV", count: 8 },
      },
    },
  ),
};
