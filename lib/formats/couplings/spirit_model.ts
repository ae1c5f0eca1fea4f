// What Spirit's input describes, as plain data in nm and SI. Every key is honoured, refused or known to be harmless.

import { refuse, show } from "../../checks.ts";
import { meV } from "../../constants.ts";
import type { Quadruplet } from "../../interactions/four_spin.ts";
import type { PairEntry } from "../../interactions/pairs.ts";
import { type LatticeMesh, MAX_ATOMS } from "../../mesh/lattice.ts";
import { dot, scaled, unit, type Vector3 } from "../../mesh/vector.ts";
import { dipolarPairs, readPairs, readQuadruplets, readShells } from "./spirit_bonds.ts";
import { ACTION, expandedLines, type SecondFiles, type Setting, SOLVER_KEYS, SpiritFile } from "./spirit_file.ts";
import { checkAtom, type Extent, readMesh, readMoments, readVacancies } from "./spirit_geometry.ts";

/** `Ku`, `axis` and `Kc` have one value for each atom of the basis. */
export type ModelTerm =
  | { type: "pairs"; pairs: PairEntry[] }
  | { type: "fourSpin"; quadruplets: Quadruplet[] }
  | { type: "anisotropy"; Ku: number[]; axis: Vector3[] }
  | { type: "cubicAnisotropy"; Kc: number[] }
  | { type: "zeeman"; B: Vector3 }
  | { type: "demag"; images?: number[]; centred?: boolean };

export interface CrystalModel {
  mesh: LatticeMesh;
  muS: number[];
  /** The indices of empty sites. */
  vacancies: number[];
  terms: ModelTerm[];
  warnings: string[];
}

const UP: Vector3 = [0, 0, 1];

/** They belong to another Hamiltonian, or to pinning that is not asked for. */
const IDLE = /^((n_)?gaussians|pinning_cell)$/;
/** They act in one of Spirit's solvers, as here in a driver. */
const OF_DRIVERS = /^((llg|mc|gneb|mmf)_temperature(_gradient_inclination)?|llg_stt_magnitude)$/;
/** Another key that is there takes their place. */
const OVERRIDDEN =
  /^(bravais_(vectors|matrix)|(cubic_)?anisotropy_(magnitude|normal)|anisotropy_file|defects_from_file|interaction_\w+_file|n_interaction_pairs|n_(neigh_)?shells_(exchange|dmi)|[jd]ij|dm_chirality|dd_radius)$/;

const REFUSALS: [RegExp, string][] = [
  [
    /^(pin_n|n_pinned|pinned_from)/,
    "pins spins, which this model does not hold; take it out, and give pinned sites here",
  ],
  [
    /^atom_types$/,
    "draws atoms at random, which cannot be repeated here; take it out, and list vacancies under n_defects",
  ],
  [
    /^(translation_vectors|basis_from_config|n_neigh_shells|external_field_file)$/,
    "is of Spirit 1.7 or older; rewrite the file for a later one",
  ],
];

const isZero = ({ words }: Setting) => words.length > 0 && words.every((word) => Number(word) === 0);

function refuseKey({ key, where }: Setting): never {
  const reason = REFUSALS.find(([pattern]) => pattern.test(key))?.[1];
  return refuse(
    ACTION,
    `${where}: ${show(key)} ${reason ?? "is not a key that can be honoured; mend it or take it out"}`,
  );
}

function accountForOtherKeys(file: SpiritFile): void {
  for (const setting of file.untaken) {
    const { key, where } = setting;
    if (isZero(setting)) continue;
    if (OF_DRIVERS.test(key)) {
      file.warnings.push(
        `${key} at ${where} is for Spirit's solver and is not taken over; give it to the driver or stage`,
      );
    } else if (OVERRIDDEN.test(key)) {
      const isIdle = /^(anisotropy_normal|dm_chirality)$/.test(key);
      if (!isIdle) file.warnings.push(`${key} at ${where} does nothing beside the other keys, as in Spirit`);
    } else if (!SOLVER_KEYS.test(key) && !IDLE.test(key)) refuseKey(setting);
  }
}

function directionOf(vector: number[]): Vector3 {
  return vector.some(Boolean) ? unit(vector) : UP;
}

function readField(file: SpiritFile): ModelTerm[] {
  const size = file.number("external_field_magnitude", 0);
  const direction = directionOf(file.numbers("external_field_normal", UP));
  return size ? [{ type: "zeeman", B: scaled(direction, size) }] : [];
}

/** In meV. */
interface OnSite {
  atom: number;
  K: number;
  axis: Vector3;
  K4: number;
}

function readOnSite(file: SpiritFile, mesh: LatticeMesh): OnSite[] {
  if (!file.take("n_anisotropy")) {
    const K = file.number("anisotropy_magnitude", 0);
    const normal = file.numbers("anisotropy_normal", UP);
    const K4 = file.number("cubic_anisotropy_magnitude", 0);
    if (K && !normal.some(Boolean)) {
      refuse(ACTION, `${file.take("anisotropy_normal")!.where}: the axis has no direction`);
    }
    return mesh.basis.map((_, atom) => ({ atom, K, axis: directionOf(normal), K4 }));
  }
  const table = file.table("n_anisotropy", 8 * MAX_ATOMS, "i k kx ky kz ka kb kc k4".split(" "));
  const parts = ["xyz", "abc"].map((axes) => [...axes].map((axis) => `k${axis}`))
    .find((names) => names.some((name) => table?.columns.includes(name))) ?? [];
  const missing = parts.find((name) => !table!.columns.includes(name));
  if (missing) refuse(ACTION, `${table!.where}: the anisotropy has no column ${missing}`);
  return (table?.rows ?? []).map(({ where, values }) => {
    const given = [0, 1, 2].map((axis) => values[parts[axis]] ?? 0);
    // Spirit takes the product with each lattice vector, in Å.
    const vector = parts[0] === "ka" ? mesh.vectors.map((edge) => 10 * dot(edge, given)) : given;
    const K = values.k ?? Math.hypot(...vector);
    return { atom: checkAtom(where, values.i ?? 0, mesh), K, axis: directionOf(vector), K4: values.k4 ?? 0 };
  });
}

/** An atom may have several axes, each in a term of its own. Spirit's cubic energy is -½ K4 (x⁴ + y⁴ + z⁴). */
function readAnisotropies(file: SpiritFile, mesh: LatticeMesh): ModelTerm[] {
  const uniaxial: Extract<ModelTerm, { type: "anisotropy" }>[] = [];
  const Kc = mesh.basis.map(() => 0);
  for (const { atom, K, axis, K4 } of readOnSite(file, mesh)) {
    Kc[atom] -= K4 * meV / 2;
    if (K === 0) continue;
    if (uniaxial.every(({ Ku }) => Ku[atom])) {
      uniaxial.push({ type: "anisotropy", Ku: Kc.map(() => 0), axis: Kc.map(() => axis) });
    }
    const term = uniaxial.find(({ Ku }) => !Ku[atom])!;
    term.Ku[atom] = K * meV;
    term.axis[atom] = axis;
  }
  return Kc.some(Boolean) ? [...uniaxial, { type: "cubicAnisotropy", Kc }] : uniaxial;
}

function readDipoles(file: SpiritFile, mesh: LatticeMesh, muS: number[]): ModelTerm[] {
  const setting = file.take("ddi_method");
  // Before there was a method, a radius alone switched the dipoles on.
  const radius = setting ? file.number("ddi_radius", 0) : file.number("dd_radius", 0);
  const method = setting ? setting.words[0]?.toLowerCase() : "cutoff";
  const images = file.numbers("ddi_n_periodic_images", [4, 4, 4]).map((count, axis) => mesh.periodic[axis] ? count : 0);
  const isPadded = file.number("ddi_pb_zero_padding", 1) !== 0;
  if (!setting && file.number("ddi_radius", 0)) file.warnings.push("ddi_radius does nothing with no ddi_method");
  if (method === "none" || (method === "cutoff" && radius === 0)) return [];
  if (method === "cutoff" && radius > 0) return [{ type: "pairs", pairs: dipolarPairs(mesh, muS, radius / 10) }];
  if (method !== "fft" && method !== "cutoff") {
    refuse(ACTION, `${setting!.where}: ddi_method is ${show(setting!.words[0])}; use none, fft or cutoff`);
  }
  if (!mesh.periodic.includes(true)) return [{ type: "demag" }];
  if (!isPadded) {
    file.warnings.push("ddi_pb_zero_padding is taken as 1, with which the images lie evenly round each bond");
  }
  return [{ type: "demag", images, centred: false }];
}

function readBonds(file: SpiritFile, mesh: LatticeMesh): PairEntry[] {
  const setting = file.take("hamiltonian");
  const name = setting ? setting.words[0]?.toLowerCase() : "heisenberg_neighbours";
  if (name === "heisenberg_pairs") return readPairs(file, mesh);
  if (name === "heisenberg_neighbours") return readShells(file, mesh);
  const wanted = "use heisenberg_pairs or heisenberg_neighbours";
  return refuse(ACTION, `${setting!.where}: hamiltonian is ${show(setting!.words[0])}; ${wanted}`);
}

export function spiritModel(bytes: unknown, files: SecondFiles, extent: Extent = {}): CrystalModel {
  const file = new SpiritFile(expandedLines(bytes, files));
  if (!file.take("hamiltonian", "n_basis_cells", "n_shells_exchange")) {
    refuse(ACTION, "the file has neither hamiltonian nor n_basis_cells; it is cut off, or is no input of Spirit");
  }
  const refused = file.untaken.find((setting) => !isZero(setting) && REFUSALS.some(([keys]) => keys.test(setting.key)));
  if (refused) refuseKey(refused);
  if (!file.take("n_basis_cells")) {
    file.warnings.push("There is no n_basis_cells, so Spirit's 100 × 100 × 1 is taken; the file may be cut off");
  }
  const mesh = readMesh(file, extent);
  const muS = readMoments(file, mesh);
  const vacancies = readVacancies(file, mesh);
  const pairs = readBonds(file, mesh);
  const quadruplets = readQuadruplets(file, mesh);
  const terms: ModelTerm[] = [
    ...pairs.length > 0 ? [{ type: "pairs", pairs } as const] : [],
    ...quadruplets.length > 0 ? [{ type: "fourSpin", quadruplets } as const] : [],
    ...readAnisotropies(file, mesh),
    ...readField(file),
    ...readDipoles(file, mesh, muS),
  ];
  accountForOtherKeys(file);
  file.finish();
  return { mesh, muS, vacancies, terms, warnings: [...new Set(file.warnings)] };
}
