// The states that a run folder holds, by name.

import { InputError, show } from "../../checks.ts";
import { viewOf } from "../../formats/bytes.ts";
import { readOvf } from "../../formats/ovf_reader.ts";
import { type Geometry, meshFrom } from "../../mesh/geometry.ts";
import { isOccupied, type Snapshot } from "../../snapshot.ts";
import { readInput, statOf } from "../files.ts";
import { bandFile } from "../stages/gneb.ts";
import { SPINS_FILE } from "./folder.ts";
import { frameFile, frameStride, FULL_SCALE } from "./frames.ts";

export class NoSuchState extends InputError {}

/** It holds every `stride`th cell along x and y. */
export type State = Snapshot & { stride: number };

export const isFrame = (name: string): boolean => /^\d{1,15}$/.test(name);

/** The stage and the index in a name such as image-1-7. */
export const imageIn = (name: string): number[] | undefined => name.match(/^image-(\d+)-(\d+)$/)?.slice(1).map(Number);

function frameOf(bytes: Uint8Array, geometry: Geometry): State | undefined {
  const stride = frameStride(meshFrom(geometry));
  const mesh = meshFrom(geometry, stride);
  if (bytes.length < 6 * mesh.size) return undefined;
  const data = viewOf(bytes.subarray(bytes.length - 6 * mesh.size));
  const spins = new Float64Array(3 * mesh.size).map((_, at) => data.getInt16(2 * at, true) / FULL_SCALE);
  return { mesh, spins, stride };
}

/** `name` is "spins" for the checkpoint, a frame's step, or "image-STAGE-INDEX" for an image of a band. */
export function stateOf(geometry: Geometry, name: string, pathOf: (file: string) => string): State {
  const [stage, image = 0] = imageIn(name) ?? [];
  const file = isFrame(name)
    ? frameFile(Number(name))
    : stage !== undefined
    ? bandFile(stage)
    : name === "spins" && SPINS_FILE;
  const bytes = file && statOf(pathOf(file)) && readInput(pathOf(file));
  const spins = bytes && !isFrame(name) && readOvf(bytes)[image]?.values;
  const state = spins
    ? { mesh: meshFrom(geometry), spins, stride: 1 }
    : bytes && isFrame(name) && frameOf(bytes, geometry);
  if (state) return state;
  throw new NoSuchState(`the run has no state ${show(name)}; give spins, a step in its frames, or image-STAGE-INDEX`);
}

/** A state on the whole mesh. A cell that a frame left out takes the nearest kept one's spin, or else its last own. */
export function filledIn({ mesh: thinned, spins: kept, stride }: State, last: Snapshot): Snapshot {
  const { mesh } = last;
  const spins = last.spins.slice();
  const nearest = (index: number, count: number) => Math.min(count - 1, Math.round(index / stride));
  for (let site = 0; site < mesh.size; site++) {
    const cell = Math.floor(site / mesh.atoms);
    const row = Math.floor(cell / mesh.nx);
    const [i, j] = [nearest(cell % mesh.nx, thinned.nx), nearest(row % mesh.ny, thinned.ny)];
    const from = thinned.index(i, j, Math.floor(row / mesh.ny)) + site % mesh.atoms;
    if (isOccupied(spins, site) && isOccupied(kept, from)) spins.set(kept.subarray(3 * from, 3 * from + 3), 3 * site);
  }
  return { mesh, spins };
}
