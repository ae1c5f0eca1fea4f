import { fileURLToPath } from "node:url";
import { moduleUrl } from "../../study/runtime.ts";

export const SCRIPTS_FOLDER = "/_standby";

/** The browser's scripts by their address. Each island is one, and what they share is split off. */
export async function bundleIslands(islands: string[]): Promise<[string, Uint8Array<ArrayBuffer>][]> {
  const { success, errors, outputFiles } = await Deno.bundle({
    entrypoints: [fileURLToPath(moduleUrl("lib/dashboard/browser/hydrate")), ...islands],
    outputDir: SCRIPTS_FOLDER,
    platform: "browser",
    codeSplitting: true,
    minify: true,
    write: false,
  });
  if (!success) throw new Error(`Cannot bundle the islands: ${errors.map(({ text }) => text).join("; ")}`);
  return outputFiles!.map(({ path, contents }) => {
    const address = path.replaceAll("\\", "/");
    return [address.slice(address.lastIndexOf(`${SCRIPTS_FOLDER}/`)), contents!];
  });
}
