// The problems of Fidimag's notebook, and others that several tests and benchmarks use.

import {
  Anisotropy,
  CuboidMesh,
  disk,
  DMI,
  domain,
  Exchange,
  type Interaction,
  meV,
  muB,
  Simulation,
  type SimulationOptions,
  within,
  Zeeman,
} from "../../mod.ts";

export const CENTRE = [13.71075, 13.71075];
export const DISK_ENERGY = -93076.94199 * meV;
export const CHAIN_ENERGY = -653.271966 * meV;

export const notebookTerms = (B = 2) => [
  new Exchange({ J: 5.88 * meV }),
  new DMI({ D: 1.56 * meV, kind: "interfacial" }),
  new Anisotropy({ Ku: 0.41 * meV }),
  new Zeeman({ B: [0, 0, B] }),
];

export function chain() {
  return new Simulation(new CuboidMesh({ nx: 100, dx: 0.2715, dz: 0.408 }), { muS: 3 * muB }).add(...notebookTerms())
    .setSpins(([x]) => [0, 0.1, Math.abs(x - CENTRE[0]) < 2 ? -0.9 : 0.9]);
}

export function skyrmionDisk(options: SimulationOptions = {}) {
  const muS = within(disk({ centre: CENTRE, radius: 13.303 }), 3 * muB);
  return new Simulation(new CuboidMesh({ nx: 100, ny: 100, dx: 0.2715, dz: 0.408 }), { muS, ...options })
    .add(...notebookTerms()).setSpins(domain({ shape: disk({ centre: CENTRE, radius: 1 }) }));
}

export function film(
  n: number,
  { radius = 1, periodic = true, B = 2, threads = undefined as number | undefined } = {},
) {
  const mesh = new CuboidMesh({ nx: n, ny: n, dx: 0.2715, dz: 0.408, periodic: [periodic, periodic, false] });
  return new Simulation(mesh, { muS: 3 * muB, threads }).add(...notebookTerms(B))
    .setSpins(domain({ shape: disk({ centre: mesh.centre, radius }) }));
}

export function oneSpin(direction: number[], ...terms: Interaction[]) {
  return new Simulation(new CuboidMesh({ nx: 1 }), { muS: 3 * muB }).add(...terms).setSpins(direction);
}

/** One site of a periodic film binds a mode at 0 if its field is lowered by 1 / G, the lattice's Green function there. */
export function bindingField(n: number, J: number, gap: number): number {
  let green = 0;
  for (let k = 0; k < n * n; k++) {
    const [kx, ky] = [k % n, Math.floor(k / n)].map((wave) => 2 * Math.PI * wave / n);
    green += 1 / (gap + J * (4 - 2 * Math.cos(kx) - 2 * Math.cos(ky)));
  }
  return n * n / green;
}
