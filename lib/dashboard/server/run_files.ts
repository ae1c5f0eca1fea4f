// What a page can fetch from a run's folder.

import { dirname } from "node:path";
import { readOvf, renderPng, type Snapshot, writeNpy, writeOvf, writeVtk } from "../../../mod.ts";
import { viewOf } from "../../formats/bytes.ts";
import { layersOf, type Section, vectorsIn } from "../../formats/pictures/plan.ts";
import { meshFrom } from "../../mesh/geometry.ts";
import { slugOf, toJson } from "../../study/files.ts";
import { validateProblem } from "../../study/problem/validate.ts";
import { problemToToml } from "../../study/problem/writer.ts";
import { bandFile } from "../../study/stages/gneb.ts";
import { RUN_FILE, SPINS_FILE } from "../../study/runs/folder.ts";
import { frameFile, frameStride, FULL_SCALE } from "../../study/runs/frames.ts";
import { filesOf, Inputs } from "../../study/runs/inputs.ts";
import type { RunRecord } from "../../study/runs/types.ts";
import type { Dashboard } from "./dashboard.ts";
import { download } from "./http.ts";
import { HttpError } from "./http_error.ts";

function meshOf(dashboard: Dashboard, id: string): RunRecord["mesh"] {
  const { mesh } = dashboard.run(id);
  if (!mesh) throw new HttpError(404, "The run has no spins");
  return mesh;
}

/** `name` is "spins" for the checkpoint, or "image-STAGE-INDEX" for an image of a band. */
async function snapshotOf(dashboard: Dashboard, id: string, name: string): Promise<Snapshot> {
  const [, stage, image = 0] = name.match(/^image-(\d+)-(\d+)$/) ?? [];
  const mesh = meshFrom(meshOf(dashboard, id));
  const segment =
    readOvf(await Deno.readFile(dashboard.file(id, stage ? bandFile(Number(stage)) : SPINS_FILE)))[Number(image)];
  if (!segment) throw new HttpError(404, "The band has no such image");
  return { mesh, spins: segment.values };
}

function floats(values: Float64Array, stride: number): Response {
  return new Response(new Float32Array(values), {
    headers: { "content-type": "application/octet-stream", "x-stride": String(stride), "cache-control": "no-store" },
  });
}

/** One layer as 32-bit floats, from a frame's step or a name that `snapshotOf` takes. */
export async function layerResponse(
  dashboard: Dashboard,
  id: string,
  frame: string,
  section: Section,
): Promise<Response> {
  const geometry = meshOf(dashboard, id);
  const mesh = meshFrom(geometry);
  const { cut, layer, atom = 0 } = section;
  for (const [name, index, count] of [["layer", layer, layersOf(mesh, cut)], ["atom", atom, mesh.atoms]] as const) {
    const isThere = Number.isInteger(index) && index >= 0 && index < count;
    if (!isThere) throw new HttpError(400, `${name} must be from 0 to ${count - 1}`);
  }
  if (/^(spins|image-\d+-\d+)$/.test(frame)) {
    const { spins } = await snapshotOf(dashboard, id, frame);
    return floats(vectorsIn(mesh, section, (index) => spins[index]), 1);
  }
  if (!/^\d{1,15}$/.test(frame)) throw new HttpError(404, "There is no such frame");
  const stride = frameStride(mesh);
  const thinned = meshFrom(geometry, stride);
  const path = dashboard.catalogue.inside(dirname(dashboard.file(id, RUN_FILE)), frameFile(Number(frame)));
  const bytes = path && await Deno.readFile(path).catch(() => undefined);
  // Old frames are dropped as a run goes on, which is no error.
  if (!bytes || bytes.length < 6 * thinned.size) return new Response(null, { status: 204 });
  const data = viewOf(bytes.subarray(bytes.length - 6 * thinned.size));
  const kept = { ...section, layer: cut === "z" ? layer : Math.floor(layer / stride) };
  return floats(vectorsIn(thinned, kept, (index) => data.getInt16(2 * index, true) / FULL_SCALE), stride);
}

/** The run's problem with its input files inside it, so that it can be run again anywhere. */
function problemText(dashboard: Dashboard, id: string, toml: boolean): string {
  const { problem: data } = dashboard.run(id);
  if (!data) throw new HttpError(404, "The run has no problem file");
  const problem = validateProblem(data), folder = dirname(dashboard.file(id, RUN_FILE));
  for (const { file } of filesOf(problem)) {
    dashboard.file(id, file.path?.match(/^input-\d+\.\w+$/)?.[0] ?? "\0");
  }
  const whole = new Inputs(data, problem, folder, true).selfContained;
  return toml ? problemToToml(whole) : toJson(whole);
}

const WRITERS = { ovf: writeOvf, npy: writeNpy, vtk: writeVtk };

export async function fileResponse(dashboard: Dashboard, id: string, name: string): Promise<Response> {
  const run = dashboard.run(id), saved = `${slugOf(run.name)}-${name}`;
  if (/^problem\.(toml|json)$/.test(name)) return download(problemText(dashboard, id, name.endsWith("toml")), saved);
  if (
    /^(trace\.csv|run\.json|spins\.ovf|band-\d+\.ovf|loop-\d+\.csv|stray-field-\d+\.npy|energy-\d+-\w+\.npy)$/.test(
      name,
    ) ||
    (name === "spins.png" && run.status === "done")
  ) {
    return download((await Deno.open(dashboard.file(id, name))).readable, saved);
  }
  const [, state, format] = name.match(/^(spins|image-\d+-\d+)\.(ovf|npy|vtk|png)$/) ?? [];
  if (!state) throw new HttpError(404, "The run has no such file");
  const snapshot = await snapshotOf(dashboard, id, state);
  if (format === "png") return download(renderPng(snapshot, { layer: run.layer }), saved);
  return download(WRITERS[format as keyof typeof WRITERS](snapshot), saved);
}
