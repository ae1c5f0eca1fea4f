// Scenes on pixels, with a real font.

import { createRequire } from "node:module";
import { InputError } from "../../checks.ts";
import type { Bitmap, Scene } from "../../formats/pictures/scene.ts";
import { toSvg } from "../../formats/pictures/svg.ts";

const FAMILY = "DejaVu Sans";
const MAX_PIXELS = 2 ** 26;

async function load() {
  const require = createRequire(import.meta.url);
  const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
  await initWasm(Deno.readFileSync(require.resolve("@resvg/resvg-wasm/index_bg.wasm")));
  // The font's package has no code, and Deno fetches only what is imported.
  await import("dejavu-fonts-ttf/package.json", { with: { type: "json" } });
  const fontBuffers = [Deno.readFileSync(require.resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf"))];
  return { Resvg, font: { fontBuffers, defaultFontFamily: FAMILY, sansSerifFamily: FAMILY } };
}

let loading: ReturnType<typeof load> | undefined;

/** The font lies among the packages, which a script with narrow permissions cannot read. */
export const mayTypeset = (): boolean => Deno.permissions.querySync({ name: "read" }).state === "granted";

export function refuseTooManyPixels(pixels: number): void {
  if (pixels > MAX_PIXELS) {
    throw new InputError("the picture would have over 67 million pixels; lower its dpi or width");
  }
}

function withoutAlpha(source: Uint8Array): Uint8Array {
  const pixels = new Uint8Array(source.length / 4 * 3);
  for (let from = 0, to = 0; to < pixels.length; from += 4, to += 3) {
    pixels[to] = source[from];
    pixels[to + 1] = source[from + 1];
    pixels[to + 2] = source[from + 2];
  }
  return pixels;
}

/** `width` is that of the bitmap, in pixels. */
export async function typeset(scene: Scene, width = scene.width): Promise<Bitmap> {
  refuseTooManyPixels(width * width * scene.height / scene.width);
  const { Resvg, font } = await (loading ??= load());
  const renderer = new Resvg(toSvg(scene), { font, background: "white", fitTo: { mode: "width", value: width } });
  const image = renderer.render();
  const { height } = image;
  const pixels = withoutAlpha(image.pixels);
  image.free();
  renderer.free();
  return { width, height, pixels };
}
