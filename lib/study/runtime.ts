// What the project runs on, and from where.

/** Run folders need file locks that do not block. */
const LEAST_DENO = [2, 7];

export function tooOld(version: string): string | undefined {
  const [major, minor] = version.split(".").map(Number);
  if (major > LEAST_DENO[0] || (major === LEAST_DENO[0] && minor >= LEAST_DENO[1])) return undefined;
  return `Spinfall needs Deno ${
    LEAST_DENO.join(".")
  } or later, and this is ${version}; run \`deno upgrade\`, or use \`npx --yes deno@2.9.6\``;
}

/** The npm package holds JavaScript, since no runtime compiles TypeScript inside node_modules. */
export const IS_PACKED: boolean = import.meta.url.endsWith(".js");

/** The top folder of the checkout or package. */
export const ROOT: URL = new URL("../../", import.meta.url);

/** One of the project's modules, by its path from the top with no extension. */
export const moduleUrl = (path: string): URL => new URL(path + (IS_PACKED ? ".js" : ".ts"), ROOT);
