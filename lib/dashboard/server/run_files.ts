// What a page can fetch from a run's folder.

import { writeNpy, writeOvf, writeVtk } from "../../../mod.ts";
import { checkChoice } from "../../checks.ts";
import { toBase64 } from "../../formats/bytes.ts";
import { CUTS, layersOf, vectorsIn } from "../../formats/pictures/plan.ts";
import { meshFrom } from "../../mesh/geometry.ts";
import { readInput, slugOf, toJson } from "../../study/files.ts";
import type { ProblemData } from "../../study/problem/problem.ts";
import { MAX_JSON_BYTES } from "../../study/problem/reader.ts";
import { validateProblem } from "../../study/problem/validate.ts";
import { problemToToml } from "../../study/problem/writer.ts";
import { chartsOf } from "../../study/runs/charts.ts";
import { Inputs } from "../../study/runs/inputs.ts";
import { filledIn, isFrame, NoSuchState, type State, stateOf } from "../../study/runs/states.ts";
import { kindNamed } from "../../study/stages/kinds.ts";
import type { Dashboard } from "./dashboard.ts";
import type { Drawn } from "./drawing.ts";
import { download } from "./http.ts";
import { HttpError } from "./http_error.ts";

export const DRAWING_SECONDS = 120;

export const figureResponse = ({ format, content }: Drawn, name: string): Response =>
  download(content, `${slugOf(name)}.${format}`);

function stateIn(dashboard: Dashboard, id: string, name: string): State {
  const { mesh } = dashboard.run(id);
  if (!mesh) throw new HttpError(404, "The run has no spins");
  try {
    return stateOf(mesh, name, (file) => dashboard.file(id, file));
  } catch (error) {
    throw error instanceof NoSuchState ? new HttpError(404, "There is no such frame") : error;
  }
}

function floats(values: ArrayLike<number>, stride: number, more = {}): Response {
  return new Response(new Float32Array(values), {
    headers: {
      "content-type": "application/octet-stream",
      "x-stride": String(stride),
      "cache-control": "no-store",
      ...more,
    },
  });
}

/** One layer of the spins as 32-bit floats. */
export function layerResponse(dashboard: Dashboard, id: string, frame: string, query: URLSearchParams): Response {
  const { mesh: geometry } = dashboard.run(id);
  const cut = checkChoice("cut the sample", "cut", query.get("cut") ?? "z", CUTS);
  const layer = Number(query.get("layer"));
  const layers = geometry ? layersOf(meshFrom(geometry), cut) : Infinity;
  if (!Number.isInteger(layer) || layer < 0 || layer >= layers) {
    throw new HttpError(400, `layer must be from 0 to ${layers - 1}`);
  }
  try {
    const { mesh, spins, stride } = stateIn(dashboard, id, frame);
    const kept = { cut, layer: cut === "z" ? layer : Math.floor(layer / stride) };
    return floats(vectorsIn(mesh, kept, (index) => spins[index]), stride);
  } catch (error) {
    // Old frames are dropped as a run goes on, which is no error.
    if (geometry && isFrame(frame)) return new Response(null, { status: 204 });
    throw error;
  }
}

/** One layer of any quantity in the same form, on the scale of its colours. */
export async function mapResponse(dashboard: Dashboard, id: string, query: string): Promise<Response> {
  const folder = dashboard.catalogue.soundRun(id);
  const { vectors, stride, ...about } = await dashboard.painter.run("drawLayer", DRAWING_SECONDS, folder, query);
  return floats(vectors, stride, { "x-about": encodeURIComponent(JSON.stringify(about)) });
}

export function chartsResponse(dashboard: Dashboard, id: string): Response {
  const charts = chartsOf(dashboard.run(id).results, (name) => readInput(dashboard.file(id, name)));
  const text = JSON.stringify(charts, (_, value) => value instanceof Float64Array ? [...value] : value);
  return new Response(text, { headers: { "content-type": "application/json" } });
}

/** The run's problem with its input files inside it, so that it can be run again anywhere. */
function wholeProblem(dashboard: Dashboard, id: string): ProblemData {
  const { problem: data } = dashboard.run(id);
  if (!data) throw new HttpError(404, "The run has no problem file");
  return new Inputs(data, validateProblem(data), dashboard.catalogue.soundRun(id), true).selfContained;
}

/** The run's problem, starting from one of its states. */
export function sequelOf(dashboard: Dashboard, id: string, frame: string): { problem: ProblemData; note?: string } {
  const problem = wholeProblem(dashboard, id);
  const state = stateIn(dashboard, id, frame);
  const snapshot = state.stride > 1 ? filledIn(state, stateIn(dashboard, id, "spins")) : state;
  const room = 0.7 * MAX_JSON_BYTES / (3 * snapshot.mesh.size);
  if (room < 4) {
    throw new HttpError(413, "The state is too large for the form; name its file in a problem for `spinfall run`");
  }
  const data = toBase64(writeOvf(snapshot, { encoding: room < 8 ? "binary4" : "binary8" }));
  const note = state.stride > 1
    ? `The frame kept one cell in ${state.stride} along x and y, and the rest copy their nearest.`
    : undefined;
  return { problem: { ...problem, initial: { type: "file", data } }, note };
}

const WRITERS = { ovf: writeOvf, npy: writeNpy, vtk: writeVtk };
const STORED =
  /^(trace\.csv|run\.json|spins\.ovf|band-\d+\.ovf|loop-\d+\.csv|stray-field-\d+\.npy|energy-\d+-\w+\.npy)$/;

export async function fileResponse(dashboard: Dashboard, id: string, name: string): Promise<Response> {
  const run = dashboard.run(id);
  const saved = `${slugOf(run.name)}-${name}`;
  if (/^problem\.(toml|json)$/.test(name)) {
    return download((name.endsWith("toml") ? problemToToml : toJson)(wholeProblem(dashboard, id)), saved);
  }
  if (STORED.test(name) || run.results.some(({ driver }, stage) => kindNamed(driver)?.files?.(stage).includes(name))) {
    return download((await Deno.open(dashboard.file(id, name))).readable, saved);
  }
  const [, frame, format] = name.match(/^(spins|image-\d+-\d+)\.(ovf|npy|vtk|png)$/) ?? [];
  if (!frame) throw new HttpError(404, "The run has no such file");
  const state = stateIn(dashboard, id, frame);
  if (format !== "png") return download(WRITERS[format as keyof typeof WRITERS](state), saved);
  const query = new URLSearchParams({ frame, title: run.name, layer: String(run.layer ?? state.mesh.nz >> 1) });
  const { content } = await dashboard.painter.run(
    "drawRun",
    DRAWING_SECONDS,
    dashboard.catalogue.soundRun(id),
    String(query),
  );
  return download(content, saved);
}
