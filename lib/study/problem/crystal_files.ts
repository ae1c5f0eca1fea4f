// A problem whose mesh is a file of TB2J or Spirit, as one that spells out the lattice, the moments and the terms.

import { LatticeMesh, readTb2j } from "../../../mod.ts";
import { meV, muB } from "../../constants.ts";
import { isSpiritInput } from "../../formats/couplings/spirit_file.ts";
import { type CrystalModel, type ModelTerm, spiritModel } from "../../formats/couplings/spirit_model.ts";
import { isTb2j } from "../../formats/couplings/tb2j_file.ts";
import type { ProblemData } from "./problem.ts";
import type { CrystalFile } from "./schema/meshes.ts";

/** By the number of axes that bonds cross. Orders with a period of 2 or 3 cells fit each. */
const DEFAULT_CELLS = [1, 48, 12, 6];

const tidy = (value: number) => Number(value.toPrecision(14)) + 0;
const inMeV = (joules: number) => `${tidy(joules / meV)} meV`;

function perAtom<Value>(values: Value[]): Value | { byAtom: Value[] } {
  return new Set(values.map(String)).size === 1 ? values[0] : { byAtom: values };
}

function termData(term: ModelTerm): ProblemData {
  switch (term.type) {
    case "pairs":
      return {
        ...term,
        pairs: term.pairs.map(({ J, D, matrix, ...ends }) => ({
          ...ends,
          ...J !== undefined && { J: inMeV(J) },
          ...D && { D: Array.from(D, inMeV) },
          ...matrix && { matrix: matrix.map((row) => Array.from(row, inMeV)) },
        })),
      };
    case "fourSpin":
      return { ...term, quadruplets: term.quadruplets.map(({ sites, K }) => ({ sites, K: inMeV(K) })) };
    case "anisotropy":
      return { ...term, Ku: perAtom(term.Ku.map(inMeV)), axis: perAtom(term.axis) };
    case "cubicAnisotropy":
      return { ...term, Kc: perAtom(term.Kc.map(inMeV)) };
    case "zeeman":
      return { ...term, B: term.B.map((part) => `${tidy(part)} T`) };
    case "demag":
      return term;
  }
}

function readModel(table: CrystalFile, bytes: Uint8Array): CrystalModel & { initial: ProblemData } {
  const { nx, ny, nz, periodic } = table;
  if (table.type === "spirit") {
    return { ...spiritModel(bytes, () => undefined, { nx, ny, nz, periodic }), initial: { type: "random" } };
  }
  const { cutoff, anisotropic } = table;
  const { vectors, basis, muS, pairs, spins, warnings } = readTb2j(bytes, { cutoff, anisotropic });
  return {
    mesh: new LatticeMesh({ vectors, basis, nx: table.nx, ny, nz, periodic }),
    muS,
    vacancies: [],
    terms: pairs.length > 0 ? [{ type: "pairs", pairs }] : [],
    warnings,
    initial: { type: "byAtom", directions: spins.map((spin) => spin.map(tidy)) },
  };
}

function withVacancies(material: ProblemData, { mesh, vacancies }: CrystalModel): ProblemData {
  if (vacancies.length === 0) return material;
  const sites = vacancies.map((site) => {
    const cell = Math.floor(site / mesh.atoms);
    return [
      cell % mesh.nx,
      Math.floor(cell / mesh.nx) % mesh.ny,
      Math.floor(cell / mesh.nx / mesh.ny),
      site % mesh.atoms,
    ];
  });
  const { shape } = material;
  return { ...material, shape: { type: "difference", ...shape ? { shape } : {}, without: [{ type: "sites", sites }] } };
}

/** `data` is valid, and `table` is its mesh. What the problem itself gives comes before what the file does. */
export function withCrystal(
  data: ProblemData,
  table: CrystalFile,
  bytes: Uint8Array,
): { data: ProblemData; warnings: string[] } {
  const model = readModel(table, bytes);
  const { vectors, basis, nx, ny, nz, periodic } = model.mesh;
  const { mesh: _file, material, interactions = [], initial = model.initial, stages, ...rest } = data;
  const muS = perAtom(model.muS.map((moment) => `${tidy(moment / muB)} muB`));
  const inNm = vectors.map((vector) => vector.map((length) => `${length} nm`));
  return {
    data: {
      ...rest,
      mesh: { type: "lattice", vectors: inNm, basis, nx, ny, nz, periodic },
      material: withVacancies({ muS, ...material as ProblemData }, model),
      interactions: [...interactions as ProblemData[], ...model.terms.map(termData)],
      initial,
      stages,
    },
    warnings: model.warnings,
  };
}

/** Which program a file is of, told by its content or else by its name. */
export function crystalKindOf(bytes: Uint8Array, name = ""): CrystalFile["type"] | undefined {
  if (isTb2j(bytes)) return "tb2j";
  if (isSpiritInput(bytes) || /\.cfg$/i.test(name)) return "spirit";
  return /\.out$/i.test(name) ? "tb2j" : undefined;
}

/** A periodic piece of the crystal, along the axes that its bonds cross. */
function defaultCells(bytes: Uint8Array): ProblemData {
  const { pairs } = readTb2j(bytes);
  const periodic = [0, 1, 2].map((axis) => pairs.some(({ cell }) => cell[axis] !== 0));
  const [nx, ny, nz] = periodic.map((isCrossed) => isCrossed ? DEFAULT_CELLS[periodic.filter(Boolean).length] : 1);
  return { nx, ny, nz, periodic };
}

/** The problem that takes a file to a checked minimum. `file` has its path or its data. */
export function problemOfCrystal(type: CrystalFile["type"], bytes: Uint8Array, file: ProblemData): ProblemData {
  const cells = type === "tb2j" ? defaultCells(bytes) : {};
  return { version: 1, mesh: { type, ...file, ...cells }, stages: [{ driver: "minimise" }] };
}
