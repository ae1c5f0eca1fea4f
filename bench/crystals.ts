// Crystals: two skyrmions against Spirit, and what many neighbours cost.

import * as S from "../mod.ts";
import { inTemporaryFolder } from "../tests/support/temporary.ts";
import { Minimisation } from "./ladder.ts";
import { against, alone, around, leastOf, peer, printTable } from "./measure.ts";
import { stepCost, tiltedFilm } from "./steps.ts";

const { meV, muB } = S;
const CELLS = { nx: 128, ny: 128, periodic: [true, true, false] };

const MATERIALS = {
  "Pd/Fe/Ir": {
    crystal: { vectors: S.honeycomb({ a: 0.2715 }).vectors, basis: [[0, 0, 0]] },
    muS: [3],
    J: [28.8, -4.96, -5.38, 1.04, 1.48, 0.56, 0.32, -1.14, -0.42],
    D: 2,
    Ku: [0.8],
    B: 4,
  },
  "honeycomb": { crystal: S.honeycomb({ a: 0.68 }), muS: [3, 2.4], J: [4.5, 0.2], D: 1.5, Ku: [0.25, 0.15], B: 1.8 },
};

type Material = typeof MATERIALS.honeycomb;

function skyrmionIn({ crystal, muS, J, D, Ku, B }: Material): S.Simulation {
  const mesh = new S.LatticeMesh({ ...crystal, ...CELLS });
  const byAtom = (values: number[], unit: number) => S.byAtom(values.map((value) => value * unit));
  return new S.Simulation(mesh, { muS: byAtom(muS, muB), threads: 1 }).add(
    new S.Exchange({ J: J.map((value) => value * meV) }),
    new S.DMI({ D: D * meV, kind: "interfacial" }),
    new S.Anisotropy({ Ku: byAtom(Ku, meV) }),
    new S.Zeeman({ B: [0, 0, B] }),
  ).setSpins(S.skyrmion({ centre: mesh.position(mesh.index(64, 64, 0)), radius: 1.5 }));
}

/** The same material as an input of Spirit, with every pair listed. */
function inputOf({ muS, J, D, Ku, B }: Material, mesh: S.LatticeMesh): string {
  const pairs = mesh.shells(J.length).flatMap((bonds, shell) =>
    bonds.map(({ from = 0, to = 0, steps: [i, , j], vector: [x, y] }) =>
      [from, to, i, j, 0, J[shell], shell === 0 ? D : 0, -y, x, 0].join(" ")
    )
  );
  return [
    "bravais_vectors",
    ...mesh.vectors.map((vector) => vector.map((length) => 10 * length).join(" ")),
    `basis\n${mesh.atoms}`,
    ...mesh.basis.map((place) => place.join(" ")),
    `n_basis_cells ${mesh.nx} ${mesh.ny} 1\nboundary_conditions 1 1 0\nmu_s ${muS.join(" ")}`,
    `hamiltonian heisenberg_pairs\nexternal_field_magnitude ${B}\nexternal_field_normal 0 0 1`,
    `n_anisotropy ${Ku.length}\ni K Kx Ky Kz`,
    ...Ku.map((value, atom) => `${atom} ${value} 0 0 1`),
    `n_interaction_pairs ${pairs.length}\ni j da db dc Jij Dij Dijx Dijy Dijz`,
    ...pairs,
  ].join("\n");
}

async function spiritOn(material: Material): Promise<{ seconds: number; energy: number } | undefined> {
  const sim = skyrmionIn(material);
  let found;
  await inTemporaryFolder(async (folder) => {
    await Deno.writeFile(`${folder}/start.npy`, S.writeNpy(sim));
    const input = inputOf(material, sim.mesh as S.LatticeMesh);
    const least = Math.min(...material.muS);
    found = await peer("spirit", 1, "crystal", input, `${folder}/start.npy`, sim.energy() / meV, least);
  });
  return found;
}

/** A bcc crystal with exchange over some shells. The first 12 hold 228 neighbours. */
export function manyNeighbours(shells: number, n: number): S.Simulation {
  const mesh = new S.LatticeMesh({ ...S.bcc({ a: 0.287 }), nx: n, ny: n, nz: n, periodic: [true, true, true] });
  const J = Array.from({ length: shells }, (_, shell) => 10 * meV / (1 + shell) ** 3);
  return new S.Simulation(mesh, { muS: 2 * muB, threads: 1 }).add(new S.Exchange({ J })).setSpins(S.random());
}

/** A honeycomb with 201 neighbours a site, each pair with constants of its own, as TB2J gives them. */
function listedNeighbours(withDmi: boolean): S.Simulation {
  const mesh = new S.LatticeMesh({ ...S.honeycomb({ a: 0.68 }), ...CELLS });
  const pairs = mesh.shells(40).flat().slice(0, 201).map(({ from = 0, to = 0, steps: [i, , j] }, at) => ({
    from,
    to,
    cell: [i, j, 0],
    J: meV / (1 + at),
    ...withDmi && { D: [0.1, 0.2, 0.3].map((part) => part * meV / (1 + at)) },
  }));
  return new S.Simulation(mesh, { muS: 3 * muB, threads: 1 }).add(new S.Pairs({ pairs })).setSpins(S.random());
}

export async function crystals(): Promise<void> {
  const rows = [];
  for (const [name, material] of Object.entries(MATERIALS)) {
    const ours = new Minimisation(() => skyrmionIn(material));
    const [time, spirit] = await around(4, ours.time, () => spiritOn(material));
    const { evaluations, verdict, energy } = ours.result;
    if (spirit && Math.abs(spirit.energy * meV / energy - 1) > 1e-7) throw new Error(`The minima of ${name} differ`);
    rows.push([name, time, String(evaluations), verdict, ...against(spirit && 1000 * spirit.seconds, time)]);
  }
  const head = ["Skyrmion", "Spinfall, ms", "Evaluations", "Verdict", "Spirit, ms", "Ratio"];
  printTable("`minimise` on 128 × 128 cells and one thread", head, rows);

  const samples = {
    "nearest-neighbour film": tiltedFilm(180, 1),
    "bcc, 228 neighbours in shells": manyNeighbours(12, 26),
    "honeycomb, 201 listed J": listedNeighbours(false),
    "honeycomb, 201 listed J and D": listedNeighbours(true),
  };
  const costs = await leastOf(2, ...Object.values(samples).map((sim) => () => stepCost(sim)));
  const steps = Object.keys(samples).map((name, at) => [name, costs[at], costs[at] / costs[0]]);
  printTable("A step with many neighbours", ["Sample", "ns a site", "Steps of the film"], steps);
  const memory = [];
  for (const [shells, neighbours] of [[1, 8], [12, 228]]) {
    memory.push([neighbours, await alone<number>("shells", shells)]);
  }
  printTable("Memory of 100³ cells of bcc", ["Neighbours", "Resident bytes a site"], memory);
}
