/** Writes a generated file of the project. With `--check` on the command line, only fails if it would change. */
export function writeGenerated(path: string, text: string, task: string): void {
  const target = new URL(`../${path}`, import.meta.url);
  if (!Deno.args.includes("--check")) Deno.writeTextFileSync(target, text);
  else if (Deno.readTextFileSync(target) !== text) {
    console.error(`${path} does not match its source; run \`deno task ${task}\``);
    Deno.exit(1);
  }
}
