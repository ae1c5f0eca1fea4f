// The code in the docs runs. Each page's blocks are taken in order, in one folder.

import { assert, assertEquals } from "@std/assert";
import { dirname, join } from "node:path";
import { exists } from "./support/installed.ts";
import { deno, ROOT, spinfall, testInFolder } from "./support/programs.ts";

const PAGES = ["README.md", ...[...Deno.readDirSync(`${ROOT}docs`)].map(({ name }) => `docs/${name}`)]
  .filter((path) => path.endsWith(".md")).map((path) => ({ path, text: Deno.readTextFileSync(ROOT + path) }));

const blocks = (text, language) =>
  [...text.matchAll(/^```(\w*)\n(.*?)^```/gms)].filter((block) => block[1] === language).map((block) => block[2]);

for (const { path, text } of PAGES.filter(({ text }) => text.includes("```"))) {
  testInFolder(`the code in ${path} runs`, async (cwd) => {
    const run = async (args) => {
      const { code, err } = await spinfall(args, cwd);
      assertEquals(code, 0, `spinfall ${args.join(" ")}: ${err}`);
    };
    for (const problem of blocks(text, "toml")) {
      const name = text.match(/Save this as `(.*?)`/)?.[1] ?? "problem.toml";
      Deno.writeTextFileSync(`${cwd}/${name}`, problem);
      await run([problem.includes("[sweep]") ? "check" : "run", name]);
    }
    for (const [, line] of blocks(text, "sh").join("").matchAll(/^spinfall ([^#\n]*)/gm)) {
      await run(line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', "")));
    }
    const script = blocks(text, "ts").join("").replaceAll('from "./', `from "${ROOT}`);
    Deno.writeTextFileSync(`${cwd}/page.ts`, script);
    if (script) await deno(["run", "-A", "--check", "--config", `${ROOT}deno.json`, "page.ts"], { cwd });
  });
}

Deno.test("the examples in doc comments run", async () => {
  const report = await deno([
    "test",
    "--doc",
    "--no-check",
    "mod.ts",
    "lib/simulation.ts",
    "lib/drivers",
    "lib/analysis",
  ], {
    cwd: ROOT,
  });
  assert(/ok \| [1-9]\d* passed/.test(report), report);
});

Deno.test("links between the pages lead to a file and a heading", () => {
  for (const { path, text } of PAGES) {
    for (const [link, file, anchor] of text.matchAll(/\]\((?!https:)([^#)]*)#?([^)]*)\)/g)) {
      const target = file ? join(ROOT, dirname(path), file) : ROOT + path;
      assert(exists(target), `${path}: ${link}`);
      const heading = new RegExp(`^#+ ${anchor.replaceAll("-", " ")}$`, "im");
      assert(!anchor || heading.test(Deno.readTextFileSync(target).replaceAll("`", "")), `${path}: ${link}`);
    }
  }
});
