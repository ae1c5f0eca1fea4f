import { assertEquals } from "@std/assert";
import * as S from "../mod.ts";
import { sampleOf } from "../lib/simulation.ts";
import { converged, near } from "./support/assertions.ts";
import { bindingField } from "./support/samples.ts";

const { meV, muB } = S;
const FILM = [true, true, false];

function slideOf(sim, axis) {
  const { engine } = sampleOf(sim, "test").hamiltonian();
  const slide = engine.workspace().vector();
  engine.slide(slide, engine.spins, axis);
  return engine.read(slide);
}

Deno.test("a spiral slides as its formula says, on every kind of mesh and along each axis", () => {
  const cells = { nx: 25, ny: 24, periodic: FILM };
  const meshes = [
    new S.CuboidMesh({ ...cells, nz: 23, periodic: [true, true, true] }),
    new S.CuboidMesh({ nx: 1, ny: 24, periodic: FILM }),
    new S.HexagonalMesh({ ...cells, alignment: "diagonal" }),
    new S.HexagonalMesh({ ...cells, nx: 24, ny: 48, alignment: "square" }),
    new S.LatticeMesh({ ...S.kagome({ a: 1 }), ...cells }),
  ];
  for (const mesh of meshes) {
    const counts = [mesh.nx, mesh.ny, mesh.nz];
    const isSquare = mesh.alignment === "square";
    // The turn for a step along each lattice vector. Square alignment closes along a slanted period.
    const turns = counts.map((count, axis) => count === 1 ? 0 : 2 * Math.PI / count * (isSquare && axis === 1 ? 2 : 1));
    const angles = Array.from({ length: mesh.size }, (_, site) => {
      const cell = Math.floor(site / mesh.atoms);
      const [i, j, k] = [cell % mesh.nx, Math.floor(cell / mesh.nx) % mesh.ny, Math.floor(cell / mesh.nx / mesh.ny)];
      return turns[0] * (isSquare ? i - Math.ceil(j / 2) : i) + turns[1] * j + turns[2] * k + site % mesh.atoms;
    });
    const sim = new S.Simulation(mesh, { muS: muB }).add(new S.Exchange({ J: [meV, meV, meV] }));
    sim.setSpins(Float64Array.from(angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle), 0])));
    turns.forEach((turn, axis) =>
      near(slideOf(sim, axis), angles.flatMap((angle) => [-turn * Math.sin(angle), turn * Math.cos(angle), 0]), 1e-7)
    );
  }
});

Deno.test("the slide of an antiferromagnet is that of its Néel vector, and empty sites have none", () => {
  const mesh = new S.CuboidMesh({ nx: 41, ny: 12, periodic: [false, true, false] });
  const isEmpty = (site) => site % 41 < Math.floor(site / 41) % 5;
  const signs = Array.from({ length: mesh.size }, (_, site) => (-1) ** (site % 41 + Math.floor(site / 41)));
  const muS = Float64Array.from(signs, (_, site) => isEmpty(site) ? 0 : muB);
  const sim = new S.Simulation(mesh, { muS }).add(new S.Exchange({ J: -meV }));
  const along = (site, phase) => [0, Math.cos(site % 41 / 5 + phase), Math.sin(site % 41 / 5 + phase)];
  sim.setSpins(Float64Array.from(signs.flatMap((sign, site) => along(site, 0).map((part) => sign * part))));
  const slide = slideOf(sim, 0);
  signs.forEach((sign, site) => {
    const found = slide.slice(3 * site, 3 * site + 3);
    if (isEmpty(site)) near(found, [0, 0, 0], 0);
    if (site % 41 >= 8 && site % 41 < 37) near(found, along(site, Math.PI / 2).map((part) => sign * part / 5), 1e-8);
  });
});

/** J and D in meV. */
function skyrmionFilm({ J, D, offset = 0, muS = 3 * muB, B = [0, 0, 2] }) {
  return new S.Simulation(new S.CuboidMesh({ nx: 96, ny: 96, periodic: FILM }), { muS }).add(
    new S.Exchange({ J: J * meV }),
    new S.DMI({ D: D * meV, kind: "interfacial" }),
    new S.Anisotropy({ Ku: 0.41 * meV }),
    new S.Zeeman({ B }),
  ).setSpins(S.skyrmion({ centre: [48 + offset, 48 + offset], radius: 4 }));
}

Deno.test("a skyrmion that the lattice holds or lets slide gets the verdict of a full check", async () => {
  // The hole leaves rows of unequal length.
  const withHole = ([x, y]) => x < 3 && y < 2 ? 0 : 3 * muB;
  const verdicts = new Set();
  for (const material of [{ J: 5.88, D: 1.56 }, { J: 5.88, D: 1.7, muS: withHole }, { J: 10, D: 2.6 }]) {
    for (const offset of [0, 0.5]) {
      const sim = skyrmionFilm({ ...material, offset });
      converged(await new S.SteepestDescent(sim).minimise({ stoppingTorque: 1e-7 }));
      const full = await S.checkStability(sim, { modes: 3 });
      const { verdict, lowestEigenvalue } = await S.minimise(sim, { maxSteps: 0 });
      assertEquals(verdict, full.verdict);
      if (verdict === "minimum") near(lowestEigenvalue / full.eigenvalues[0], 1, 0.02);
      verdicts.add(verdict);
    }
  }
  assertEquals([...verdicts].sort(), ["marginal", "minimum", "saddle"]);
});

Deno.test("free slides hide no barely unstable mode on a far site", async () => {
  const [n, J, gap] = [96, 10 * meV / (3 * muB), 2 + 0.82 * meV / (3 * muB)];
  const free = skyrmionFilm({ J: 10, D: 2.6 });
  converged(await S.minimise(free, { stoppingTorque: 1e-10 }));
  for (const [share, expected] of [[1.001, "saddle"], [0.999, "marginal"]]) {
    const B = new Float64Array(3 * n * n).map((_, at) => at % 3 === 2 ? 2 : 0);
    B[2] -= share * bindingField(n, J, gap);
    const sim = skyrmionFilm({ J: 10, D: 2.6, B }).setSpins(free.spins());
    assertEquals((await S.minimise(sim, { maxSteps: 0, stoppingTorque: 1e-5 })).verdict, expected);
  }
});

Deno.test("from each symmetric place on the lattice a skyrmion reaches the hollow in few evaluations", async () => {
  const energies = [];
  const saddles = [];
  for (const centre of [[48, 48], [48.5, 48], [48, 48.5], [48.5, 48.5]]) {
    const sim = skyrmionFilm({ J: 5.88, D: 1.56 }).setSpins(S.domain({ shape: S.disk({ centre, radius: 3.7 }) }));
    const { verdict, evaluations, energy, saddlesLeft } = converged(await S.minimise(sim));
    assertEquals([verdict, evaluations < 190], ["minimum", true], `${evaluations} evaluations from ${centre}`);
    energies.push(energy / meV);
    saddles.push(saddlesLeft > 0);
  }
  // The last start is in the hollow, and the top lies 3e-4 meV higher.
  assertEquals(saddles, [true, true, true, false]);
  near(energies, energies.map(() => energies[3]), 1e-6);
});
