// Run folders need file locks that do not block.

const LEAST_DENO = [2, 7];

export function tooOld(version: string): string | undefined {
  const [major, minor] = version.split(".").map(Number);
  if (major > LEAST_DENO[0] || (major === LEAST_DENO[0] && minor >= LEAST_DENO[1])) return undefined;
  return `Spinfall needs Deno ${
    LEAST_DENO.join(".")
  } or later, and this is ${version}; run \`deno upgrade\`, or use \`npx --yes deno@2.9.6\``;
}
