// Writes the npm package into out/: the module, the command and the dashboard, as JavaScript.

import { cpSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { create, extract } from "tar";
import { bundleIslands } from "../lib/dashboard/server/bundle.ts";
import { ROOT } from "../lib/study/runtime.ts";
import { copyProduct, filesBelow } from "./product.ts";

/** The Deno that the package brings. */
const DENO_VERSION = "2.9.6";
const LOADED_BY_NAME = [
  "cli.ts",
  "lib/cli/main.ts",
  "lib/study/runs/worker.ts",
  "lib/dashboard/server/standby.ts",
  "lib/dashboard/server/errand_worker.ts",
];

const root = fileURLToPath(ROOT);
const config = JSON.parse(Deno.readTextFileSync(join(root, "deno.json")));
const work = Deno.makeTempDirSync({ prefix: "spinfall-" });
const source = join(work, "source");
const packed = join(work, "package");

/** Adds to the package what `deno pack` makes of these exports, and gives its package.json. */
async function transpile(exports: Record<string, string>, ...flags: string[]) {
  Deno.writeTextFileSync(join(source, "deno.json"), JSON.stringify({ ...config, exports, publish: undefined }));
  const file = join(work, "part.tgz");
  const args = ["pack", "--allow-dirty", "--no-source-maps", "--output", file, ...flags];
  const { success, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: source }).output();
  if (!success) throw new Error(`deno pack failed:\n${new TextDecoder().decode(stderr)}`);
  await extract({ file, cwd: work, filter: (path) => !/(?<!\.d)\.tsx?$/.test(path) });
  return JSON.parse(Deno.readTextFileSync(join(packed, "package.json")));
}

/** Puts the packages' own names in place of those that deno.json gives them, and tells the versions in use. */
function resolveImports(): Record<string, string> {
  const dependencies: Record<string, string> = { deno: DENO_VERSION };
  for (const file of filesBelow(packed).filter((path) => path.endsWith(".js"))) {
    let text = Deno.readTextFileSync(file);
    for (const [alias, target] of Object.entries<string>(config.imports)) {
      const [, name, version, rest] = target.match(/^npm:(@?[^@]+)@([^/]+)(.*)$/)!;
      if (!new RegExp(`(from |import\\(|resolve\\()["\`]${alias}["/]`).test(text)) continue;
      text = text.replaceAll(`"${alias}"`, `"${name}${rest}"`);
      dependencies[name] = version;
    }
    Deno.writeTextFileSync(file, text);
  }
  return dependencies;
}

async function addStaticFiles(): Promise<void> {
  cpSync(join(root, "static"), join(packed, "static"), { recursive: true });
  for (const [address, script] of await bundleIslands(filesBelow(join(root, "islands")))) {
    const path = join(packed, "static", address);
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeFileSync(path, script);
  }
}

try {
  copyProduct(source);
  const pages = ["routes", "islands"].flatMap((folder) => filesBelow(join(source, folder)));
  const entries = ["study.ts", ...LOADED_BY_NAME, ...pages.map((path) => path.slice(source.length + 1))];
  const everything = Object.fromEntries(entries.map((path, at) => [`./${at}`, `./${path.replaceAll("\\", "/")}`]));
  await transpile(everything, "--allow-slow-types");
  const manifest = await transpile(config.exports);
  const dependencies = resolveImports();
  await addStaticFiles();
  cpSync(join(root, "tools/launcher.cjs"), join(packed, "launcher.cjs"));
  const exports = { ...manifest.exports, "./study": "./study.js" };
  const whole = { ...manifest, exports, bin: { spinfall: "launcher.cjs" }, dependencies };
  Deno.writeTextFileSync(join(packed, "package.json"), JSON.stringify(whole, null, 2));

  const file = join(root, "out", `spinfall-${config.version}.tgz`);
  Deno.mkdirSync(dirname(file), { recursive: true });
  await create({ file, cwd: work, gzip: true, portable: true }, ["package"]);
  console.log(`Wrote ${file}`);
} finally {
  Deno.removeSync(work, { recursive: true });
}
