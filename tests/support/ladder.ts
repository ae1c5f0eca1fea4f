// Twelve relaxations of the kinds that users bring. Each builds its sample from the module that it is given, so that
// two versions can be timed side by side.

import type * as spinfall from "../../mod.ts";

export type Module = typeof spinfall;
export type Rung = (S: Module, threads: number) => spinfall.Simulation;

const FILM: [boolean, boolean, boolean] = [true, true, false];

/** `muS` is in μB, `J`, `D` and `Ku` in meV, and `B` in T along z. */
export interface Material {
  muS: number;
  J: number[];
  D: number;
  Ku: number;
  B: number;
  kind?: "bulk";
}

const NOTEBOOK: Material = { muS: 3, J: [5.88], D: 1.56, Ku: 0.41, B: 2 };

/** Of the atomistic problems. */
export const MATERIALS: Record<string, Material> = {
  disk: NOTEBOOK,
  film: NOTEBOOK,
  wide: { muS: 2, J: [30], D: 1.3, Ku: 0.045, B: 0.1 },
  frustrated: { muS: 3, J: [28.8, -4.96, -5.38, 1.04, 1.48, 0.56, 0.32, -1.14], D: 2.8, Ku: 0.7, B: 2 },
  antiferromagnet: { muS: 2, J: [-10], D: -0.75, Ku: 0.05, B: 0 },
  tube: { muS: 2, J: [1], D: 0.3, Ku: 0, B: 0.68, kind: "bulk" },
  quench: NOTEBOOK,
};

function atoms(S: Module, threads: number, mesh: spinfall.Mesh, material: Material, shape?: spinfall.Shape) {
  const { J, D, Ku, B, kind = "interfacial" } = material;
  const muS = material.muS * S.muB;
  return new S.Simulation(mesh, { muS: shape ? S.within(shape, muS) : muS, threads }).add(
    new S.Exchange({ J: J.map((value) => value * S.meV) }),
    new S.DMI({ D: D * S.meV, kind }),
    new S.Anisotropy({ Ku: Ku * S.meV }),
    new S.Zeeman({ B: [0, 0, B] }),
  );
}

/** A skyrmion with a wall of 18 sites. Finer sites describe the same continuum. */
export function wideSkyrmion(S: Module, threads: number, fineness = 1): spinfall.Simulation {
  const mesh = new S.CuboidMesh({ nx: 256 * fineness, ny: 256 * fineness, dx: 0.25 / fineness });
  const { muS, J, D, Ku, B } = MATERIALS.wide;
  const material = { muS: muS / fineness ** 2, J, D: D / fineness, Ku: Ku / fineness ** 2, B };
  return atoms(S, threads, mesh, material).setSpins(S.skyrmion({ centre: mesh.centre, radius: 6 }));
}

export const LADDER: Record<string, Rung> = {
  disk(S, threads) {
    const centre = [13.71075, 13.71075];
    const mesh = new S.CuboidMesh({ nx: 100, ny: 100, dx: 0.2715 });
    return atoms(S, threads, mesh, NOTEBOOK, S.disk({ centre, radius: 13.303 }))
      .setSpins(S.domain({ shape: S.disk({ centre, radius: 1 }) }));
  },
  /** The symmetric start leads to a saddle. */
  film(S, threads) {
    const mesh = new S.CuboidMesh({ nx: 256, ny: 256, dx: 0.2715, periodic: FILM });
    return atoms(S, threads, mesh, NOTEBOOK).setSpins(S.domain({ shape: S.disk({ centre: mesh.centre, radius: 1 }) }));
  },
  wide: (S, threads) => wideSkyrmion(S, threads),
  frustrated(S, threads) {
    const mesh = new S.HexagonalMesh({ nx: 128, ny: 128, a: 0.27, periodic: FILM });
    return atoms(S, threads, mesh, MATERIALS.frustrated).setSpins(S.skyrmion({ centre: mesh.centre, radius: 2 }));
  },
  antiferromagnet(S, threads) {
    const mesh = new S.CuboidMesh({ nx: 128, ny: 128 });
    const sim = atoms(S, threads, mesh, MATERIALS.antiferromagnet);
    const spins = sim.setSpins(S.skyrmion({ centre: mesh.centre, radius: 15 })).spins();
    const parity = (site: number) => (site + Math.floor(site / mesh.nx)) % 2;
    return sim.setSpins(spins.map((m, at) => parity(Math.floor(at / 3)) ? -m : m));
  },
  /** It ends with modes near zero. */
  tube(S, threads) {
    const mesh = new S.CuboidMesh({ nx: 40, ny: 40, nz: 24, periodic: FILM });
    return atoms(S, threads, mesh, MATERIALS.tube)
      .setSpins(S.skyrmion({ centre: mesh.centre, radius: 5, helicity: Math.PI / 2 }));
  },
  /** Random spins, which freeze into many skyrmions. Any minimum is right. */
  quench(S, threads) {
    const mesh = new S.CuboidMesh({ nx: 96, ny: 96, dx: 0.2715, periodic: FILM });
    return atoms(S, threads, mesh, NOTEBOOK).setSpins(S.random({ seed: 1 }));
  },
  vortex(S, threads) {
    const mesh = new S.CuboidMesh({ nx: 128, ny: 128, dx: 4, dz: 20 });
    const { centre } = mesh;
    return new S.Simulation(mesh, { Ms: S.within(S.disk({ centre, radius: 256 }), 8e5), threads })
      .add(new S.Exchange({ A: 13e-12 }), new S.Demag(), new S.Zeeman({ B: [0.01, 0, 0] }))
      .setSpins(S.vortex({ centre, radius: 10 }));
  },
  dot(S, threads) {
    const mesh = new S.CuboidMesh({ nx: 128, ny: 128, dx: 1, dz: 0.6 });
    const { centre } = mesh;
    return new S.Simulation(mesh, { Ms: S.within(S.disk({ centre, radius: 64 }), 5.8e5), threads }).add(
      new S.Exchange({ A: 15e-12 }),
      new S.DMI({ D: 3e-3, kind: "interfacial" }),
      new S.Anisotropy({ Ku: 8e5 }),
      new S.Demag(),
    ).setSpins(S.skyrmion({ centre, radius: 15 }));
  },
  /** The flower state of muMAG problem 3, at 8 exchange lengths. */
  cube(S, threads) {
    const mesh = new S.CuboidMesh({ nx: 24, ny: 24, nz: 24, dx: 5.686 * 8 / 24 });
    return new S.Simulation(mesh, { Ms: 8e5, threads })
      .add(new S.Exchange({ A: 13e-12 }), new S.Anisotropy({ Ku: 0.05 * S.mu0 * 8e5 ** 2 }), new S.Demag())
      .setSpins([0.05, 0.02, 1]);
  },
  /** A soft layer on a hard one, in a reverse field. */
  spring(S, threads) {
    const mesh = new S.CuboidMesh({ nx: 24, ny: 24, nz: 48, dx: 1 });
    const by = (hard: number, soft: number) => ([, , z]: number[]) => z < 16 ? hard : soft;
    return new S.Simulation(mesh, { Ms: by(5.5e5, 1.7e6), threads }).add(
      new S.Exchange({ A: by(12e-12, 28e-12) }),
      new S.Anisotropy({ Ku: by(5e6, 1e2), axis: [1, 0, 0] }),
      new S.Zeeman({ B: [-0.3, 0.02, 0] }),
    ).setSpins([1, 0.05, 0]);
  },
  /** A wall held in a notch of a strip, on fine cells. */
  notch(S, threads) {
    const mesh = new S.CuboidMesh({ nx: 400, ny: 80, dx: 0.5, dz: 1 });
    return new S.Simulation(mesh, { Ms: ([x, y]) => 40 - y + Math.abs(x - 100) < 12 ? 0 : 6e5, threads }).add(
      new S.Exchange({ A: 15e-12 }),
      new S.DMI({ D: 1e-3, kind: "interfacial" }),
      new S.Anisotropy({ Ku: 3e5 }),
      new S.Zeeman({ B: [0, 0, 0.01] }),
    ).setSpins(S.wall({ position: 97, width: 7 }));
  },
};
