// A problem's sample, its regions and its start, for the form.

import { occupiedLayer } from "../../analysis/layers.ts";
import { checkChoice, checkInteger } from "../../checks.ts";
import { cellOf, CUTS, indicesOf, layersOf, planOf } from "../../formats/pictures/plan.ts";
import { geometryOf, meshFrom } from "../../mesh/geometry.ts";
import type { ProblemData } from "../../study/problem/problem.ts";
import { buildMesh } from "../../study/problem/schema/meshes.ts";
import type { Problem } from "../../study/problem/schema/root.ts";
import { inputsOf } from "../../study/runs/inputs.ts";
import { prepare } from "../../study/runs/runner.ts";
import type { Preview } from "../messages.ts";

export interface PreviewRequest {
  cut: string;
  layer?: number;
  /** Leaves out what only the stages would find wrong. */
  isQuick: boolean;
}

const MAX_BUILT_SITES = 2 ** 20;
const MAX_SHOWN_SITES = 2 ** 16;

/** Fitted to the peak memory of runs of 2^18 sites: the runtime's own, and then for each site. */
const BYTES = { runtime: 60e6, site: 330, strayField: 350, image: 250 };

function memoryOf({ interactions, stages }: Problem, sites: number): number {
  const images = Math.max(...stages.map((stage) => stage.driver === "gneb" ? stage.images ?? 16 : 0));
  const hasStrayField = interactions.some(({ type }) => type === "demag");
  return BYTES.runtime + sites * (BYTES.site + (hasStrayField ? BYTES.strayField : 0) + images * BYTES.image);
}

export async function preview(data: ProblemData, wanted: PreviewRequest): Promise<Preview> {
  const action = "draw the sample";
  const source = { data, base: "." };
  const { problem } = inputsOf(source);
  const mesh = buildMesh(problem.mesh);
  const facts = { mesh: geometryOf(mesh), sites: mesh.size, bytes: memoryOf(problem, mesh.size) };
  if (mesh.size > MAX_BUILT_SITES) return { ...facts, warnings: [] };

  const { stages: { sim, built }, warnings } = await prepare(source, 1, wanted.isQuick);
  const spins = sim.spins();
  const cut = checkChoice(action, "cut", wanted.cut, CUTS);
  const layers = layersOf(mesh, cut);
  const usual = cut === "z" ? occupiedLayer({ mesh, spins }, layers >> 1) : layers >> 1;
  const layer = Math.min(layers - 1, checkInteger(action, "layer", wanted.layer ?? usual, 0));
  const stride = cut === "z" ? Math.ceil(Math.sqrt(mesh.size / layers / MAX_SHOWN_SITES)) : 1;
  const plan = planOf(meshFrom(facts.mesh, stride), { cut, layer });
  const shapes = [...built.place.regions.values()];
  const regions = new Uint8Array(plan.nx * plan.ny * plan.atoms);
  const shown = new Int8Array(3 * regions.length);
  for (let at = 0; at < regions.length; at++) {
    const [i, j, atom] = indicesOf(plan, at);
    const site = mesh.index(...cellOf({ cut, layer }, i * stride, j * stride)) + atom;
    for (let axis = 0; axis < 3; axis++) shown[3 * at + axis] = Math.round(127 * spins[3 * site + axis]);
    regions[at] = 1 + shapes.findLastIndex((shape) => shape(mesh.position(site)));
  }
  const picture = {
    occupied: sim.moments().reduce((count, moment) => count + Number(moment > 0), 0),
    layer,
    stride,
    spins: new Uint8Array(shown.buffer).toBase64(),
    regions: regions.toBase64(),
    regionNames: [...built.place.regions.keys()],
  };
  return { ...facts, warnings, picture };
}
