// Maps of a run's states.

import { join } from "node:path";
import { checkStability, type MapOptions, meV, type Simulation, type Snapshot, strayField } from "../../../mod.ts";
import { chargeDensity } from "../../analysis/charge.ts";
import { neelVectors } from "../../analysis/neel.ts";
import { STATIONARY_TORQUE } from "../../analysis/stability.ts";
import { brief, InputError, show, suggest } from "../../checks.ts";
import { viewOf } from "../../formats/bytes.ts";
import { readOvf } from "../../formats/ovf_reader.ts";
import type { SiteMap } from "../../formats/pictures/site_map.ts";
import { meshFrom } from "../../mesh/geometry.ts";
import { readInput } from "../files.ts";
import { buildMesh } from "../problem/schema/meshes.ts";
import { labelOf } from "../problem/schema/terms.ts";
import { readRun } from "../runs/folder.ts";
import { inputsOf } from "../runs/inputs.ts";
import { assemble } from "../runs/runner.ts";
import type { Stages } from "../runs/stages.ts";
import { imageIn, isFrame, type State, stateOf } from "../runs/states.ts";
import type { RunRecord } from "../runs/types.ts";
import { modesFile, restFile } from "../stages/spin_waves.ts";
import { type MapRequest, NEED_SAMPLE, type Quantity } from "./quantities.ts";

/** The tangent of the largest tilt with which a wave is drawn. */
const WAVE_TILT = 0.7;

/** The maps for which the spins are enough. */
export function mapOfState({ mesh, spins }: Snapshot, quantity: Quantity): SiteMap {
  if (quantity === "spins") return { mesh, spins };
  if (quantity === "neel") return { mesh, spins: neelVectors({ mesh, spins }), symbol: "n", about: "Néel vector" };
  if (quantity !== "charge") throw new InputError(`a map of ${quantity} needs the problem too; give a run's folder`);
  const { shares, neel } = chargeDensity({ mesh, spins });
  return { mesh, spins, values: shares, symbol: `charge per site${neel ? ", of the Néel vector" : ""}` };
}

/** The sample with the state, and with the terms of the stage that left it. */
function rebuilt(folder: string, { problem, results, status }: RunRecord, name: string, state: State): Stages {
  if (!problem) throw new InputError("a script made this run, so its terms are not known; draw this map in the script");
  if (isFrame(name)) {
    throw new InputError("a frame is too coarse for this map; use the last state or an image of a band");
  }
  const [stage = results.length - 1, image] = imageIn(name) ?? [];
  const result = results[stage];
  if (!result || status === "running") throw new InputError("the run is under way; wait for its end, or stop it");
  const { stages } = assemble({ data: problem, base: folder }, undefined);
  stages.enterUpTo(stage);
  stages.sim.setSpins(state.spins).time = result.time;
  const recorded = image === undefined ? result.energy : result.energies?.[image] ?? NaN;
  const size = Object.values(result.terms).reduce((sum, energy) => sum + Math.abs(energy), Math.abs(recorded));
  if (Math.abs(stages.sim.energy() - recorded) <= 1e-9 * size) return stages;
  throw new InputError("the run was cut within a stage, so the field on this state is not known; resume it first");
}

function energyMap(
  { sim, problem, built }: Stages,
  term: string | undefined,
): Pick<SiteMap, "values" | "symbol" | "unit"> {
  const namesOf = (at: number) => [labelOf(problem.interactions[at]), problem.interactions[at].type];
  const acting = sim.interactions.map((each) => {
    const at = built.terms.indexOf(each);
    return { each, names: at < 0 ? [each.type] : namesOf(at) };
  });
  const chosen = acting.filter(({ names }) => term === undefined || names.includes(term));
  if (term !== undefined && chosen.length === 0) {
    throw new InputError(
      `no term ${show(term)} acts on this state; ${suggest(term, [...new Set(acting.flatMap(({ names }) => names))])}`,
    );
  }
  const values = new Float64Array(sim.mesh.size);
  for (const { each } of chosen) sim.siteEnergies(each).forEach((energy, site) => values[site] += energy / meV);
  return { values, symbol: `${term ?? "total"} energy per site`, unit: "meV" };
}

async function softestMode(sim: Simulation, mode: number): Promise<Pick<SiteMap, "vectors" | "symbol" | "about">> {
  const { eigenvalues, modes, maxTorque } = await checkStability(sim, { modes: mode + 1, maxTorque: Number.MAX_VALUE });
  if (!modes[mode]) throw new InputError(`the state has no mode ${mode}; it has ${modes.length}`);
  const doubt = maxTorque > STATIONARY_TORQUE ? ", not at rest" : "";
  return { vectors: modes[mode], symbol: "δm", about: `mode ${mode}: ${brief(eigenvalues[mode], 4)} T${doubt}` };
}

/** The state of the last stage of spin waves, tilted by one of them. */
function waveMap(folder: string, { results, mesh: geometry }: RunRecord, mode: number, frame: string): SiteMap {
  const stage = results.findLastIndex(({ frequencies }) => frequencies);
  const degrees = frame.match(/^phase-(\d+)$/)?.[1];
  if (stage < 0) throw new InputError("the run has no spin waves; add a stage spinWaves");
  const frequencies = results[stage].frequencies!;
  if (mode >= frequencies.length) throw new InputError(`the run has no mode ${mode}; it has ${frequencies.length}`);
  if (!degrees) throw new InputError(`a wave has no frame ${show(frame)}; give one such as phase-90`);
  const mesh = meshFrom(geometry);
  const [{ values: spins }] = readOvf(readInput(join(folder, restFile(stage))));
  // The file ends with the modes' real and imaginary parts in turn, in single precision.
  const floats = viewOf(readInput(join(folder, modesFile(stage))).subarray(-8 * frequencies.length * spins.length));
  const [real, imaginary] = [0, 1].map((part) =>
    spins.map((_, at) => floats.getFloat32(4 * ((2 * mode + part) * spins.length + at), true))
  );
  const gain = WAVE_TILT / real.reduce((most, part, at) => Math.max(most, Math.hypot(part, imaginary[at])), 0);
  const phase = Number(degrees) * Math.PI / 180;
  const tilted = spins.map((part, at) => part + gain * (real[at] * Math.cos(phase) + imaginary[at] * Math.sin(phase)));
  const lengthAt = (first: number) => Math.hypot(tilted[first], tilted[first + 1], tilted[first + 2]) || 1;
  const about = `mode ${mode}: ${brief(frequencies[mode] / 1e9, 5)} GHz`;
  return { mesh, spins: tilted.map((part, at) => part / lengthAt(at - at % 3)), about };
}

export async function mapOfRun(folder: string, request: MapRequest): Promise<SiteMap & { stride: number }> {
  const { quantity, term, mode = 0, frame = quantity === "wave" ? "phase-0" : "spins" } = request;
  const record = readRun(folder);
  if (quantity === "wave") return { ...waveMap(folder, record, mode, frame), stride: 1 };
  const state = stateOf(record.mesh, frame, (file) => join(folder, file));
  if (!NEED_SAMPLE.includes(quantity)) {
    // Only the problem's own mesh knows of periodic seams, across which charge is counted.
    const hasSeams = quantity === "charge" && state.stride === 1 && record.problem;
    const mesh = hasSeams ? buildMesh(inputsOf({ data: record.problem!, base: folder }).problem.mesh) : state.mesh;
    return { ...mapOfState({ ...state, mesh }, quantity), stride: state.stride };
  }
  const stages = rebuilt(folder, record, frame, state);
  if (quantity === "energy") return { ...state, ...energyMap(stages, term) };
  if (quantity === "softestMode") return { ...state, ...await softestMode(stages.sim, mode) };
  const vectors = strayField(stages.sim).map((tesla) => 1e3 * tesla);
  return { ...state, vectors, symbol: "μ_{0}H", unit: "mT", about: "stray field" };
}

/** A layer along x or y is counted on the whole mesh, of which a frame may keep only every `stride`th. */
export function optionsOnFrame(options: MapOptions, stride: number): MapOptions {
  const { cut = "z", layer } = options;
  return layer === undefined || cut === "z" ? options : { ...options, layer: Math.floor(layer / stride) };
}
