// A run as a GIF, which browsers and slides both play.

import { InputError } from "../../checks.ts";
import type { Given } from "../given.ts";
import { readRun } from "../runs/folder.ts";
import { frameSteps } from "../runs/frames.ts";
import { PIXELS_PER_INCH, sceneOf } from "./figure.ts";
import { mapOfRun, optionsOnFrame } from "./maps.ts";
import { NEED_SAMPLE, PHASES, type Quantity } from "./quantities.ts";
import { mapOptionsFrom, mapRequestFrom, paperFrom } from "./settings.ts";
import { typeset } from "./typeset.ts";

const FRAME_MS = 120;
const LAST_FRAME_MS = 1000;

/** The names and captions of a wave's phases, of the last band's images, or else of the frames. */
function stillsOf(folder: string, quantity: Quantity): string[][] {
  if (quantity === "wave") return PHASES.map((degrees) => [`phase-${degrees}`]);
  const { results } = readRun(folder);
  const stage = results.findLastIndex(({ energies }) => energies);
  if (stage >= 0) return results[stage].energies!.map((_, at) => [`image-${stage}-${at}`, `image ${at}`]);
  return frameSteps(folder).map((step) => [String(step), `step ${step}`]);
}

export async function animate(folder: string, given: Given): Promise<Uint8Array<ArrayBuffer>> {
  given.without(["frame"], "picks one state, and an animation has all");
  const request = mapRequestFrom(given);
  if (NEED_SAMPLE.includes(request.quantity)) {
    throw new InputError(`${request.quantity} cannot be animated; use spins, neel, charge or wave`);
  }
  const paper = paperFrom(given, "gif");
  const stills = stillsOf(folder, request.quantity);
  if (stills.length === 0) throw new InputError(`${folder}: it has no frames`);
  const { GIFEncoder, quantize, applyPalette } = (await import("gifenc")).default;
  const gif = GIFEncoder();
  let width: number | undefined = paper.width;
  for (const [at, [frame, caption]] of stills.entries()) {
    const map = await mapOfRun(folder, { ...request, frame });
    const options = optionsOnFrame(mapOptionsFrom(given, map.mesh.unitLength), map.stride);
    const title = [options.title ?? map.about, caption].filter(Boolean).join(", ");
    const scene = sceneOf({ map, options: { ...options, title } }, paper);
    // A key's numbers may change its width, which a GIF's frames must share.
    width ??= scene.width;
    const bitmap = await typeset(
      { ...scene, width },
      Math.round(width * (paper.dpi ?? PIXELS_PER_INCH) / PIXELS_PER_INCH),
    );
    const withAlpha = new Uint8Array(4 * bitmap.width * bitmap.height).fill(255);
    bitmap.pixels.forEach((value, channel) => withAlpha[channel + Math.floor(channel / 3)] = value);
    const palette = quantize(withAlpha, 256);
    const delay = caption && at === stills.length - 1 ? LAST_FRAME_MS : FRAME_MS;
    gif.writeFrame(applyPalette(withAlpha, palette), bitmap.width, bitmap.height, { palette, delay });
  }
  gif.finish();
  return gif.bytes();
}
