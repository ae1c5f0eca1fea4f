// Results, meshes and simulations in a console and in a notebook.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { inspect } from "node:util";
import * as S from "../mod.ts";
import { exists } from "./support/installed.ts";
import { execute, needing, ROOT, succeed, testInFolder } from "./support/programs.ts";
import { chain } from "./support/samples.ts";

const DISPLAY = Symbol.for("Jupyter.display");

Deno.test("each kind of result prints as a few lines with units, and stays plain data", async () => {
  const sim = chain();
  const relaxed = await S.minimise(sim);
  assertMatch(Deno.inspect(relaxed), /energy +-653.27196\d+ meV\n +maxTorque +\S+ T\n[^]*verdict +\w+/);
  assertEquals(structuredClone(relaxed), { ...relaxed });
  const spin = new S.Simulation(new S.CuboidMesh({ nx: 1 }), { muS: S.muB }).add(
    new S.Anisotropy({ Ku: S.meV }),
    new S.Anisotropy({ Ku: -S.meV, axis: [0, 1, 0] }),
  );
  const band = new S.GNEB(spin, { path: [[0, 0, 1], [1, 0, 0], [0, 0, -1]] });
  const ringing = await new S.LLG(spin.setSpins([0.1, 0, 1]), { alpha: 0.01 }).runUntil(1e-11, { every: 5e-14 });
  const all = [
    [sim.mesh, /spacing +0.2715 × /],
    [sim, /terms +exchange/],
    [new S.Simulation(sim.mesh, { muS: S.muB }), /spins +not set/],
    [ringing, /trace +201 rows/],
    [S.spectrum(ringing.trace), /peaks +\d.* GHz/],
    [await band.relax(), /barrier +1 meV/],
    [await S.checkStability(spin.setSpins([0, 0, 1])), /eigenvalues +34.55 T/],
    [await S.spinWaves(spin), /frequencies +\d.* GHz/],
    [await S.escapeRate(spin, { saddle: [1, 0, 0] }), /prefactor +\S+ \/s/],
    [await new S.MonteCarlo(spin, { temperature: 5 }).sample({ sweeps: 500 }), /energy +\S+ ± \S+ meV/],
  ];
  for (const [thing, pattern] of all) {
    const text = Deno.inspect(thing);
    assertMatch(text, pattern);
    assert(text.split("\n").length <= 22, text);
    assertEquals([inspect(thing), thing[DISPLAY]()["text/plain"]], [text, text]);
  }
  relaxed.warnings.push("<img>\nforged");
  assertMatch(relaxed[DISPLAY]()["text/html"], /&#60;img&#62;/);
  assertMatch(Deno.inspect(relaxed), /warning +<img> forged$/);
});

const PYTHON = "/usr/bin/python3";
const hasJupyter = exists(PYTHON) && (await execute(PYTHON, ["-c", "import jupyter_client, nbformat"])).code === 0;

testInFolder("the notebook runs under deno jupyter, and shows tables and pictures", async (folder) => {
  Deno.mkdirSync(`${folder}/kernels/deno`, { recursive: true });
  const argv = [Deno.execPath(), "jupyter", "--kernel", "--conn", "{connection_file}"];
  Deno.writeTextFileSync(
    `${folder}/kernels/deno/kernel.json`,
    JSON.stringify({ argv, display_name: "Deno", language: "typescript" }),
  );
  // Deno's kernel may send a cell's result after it says that it is idle, so results are read until all five are in.
  const script = `import json, nbformat
from jupyter_client.manager import run_kernel
results = []
with run_kernel(kernel_name="deno") as kernel:
    for cell in nbformat.read("wall_and_skyrmion.ipynb", 4).cells:
        if cell.cell_type == "code":
            reply = kernel.execute(cell.source, reply=True, timeout=60)["content"]
            assert reply["status"] == "ok", reply
    while len(results) < 5:
        message = kernel.get_iopub_msg(timeout=60)
        if message["msg_type"] == "execute_result":
            results.append(message["content"])
print(json.dumps([result["data"] for result in sorted(results, key=lambda result: result["execution_count"])]))`;
  const printed = await succeed(PYTHON, ["-c", script], { cwd: `${ROOT}examples`, env: { JUPYTER_PATH: folder } });
  const [wall, profiles, skyrmion, picture] = JSON.parse(printed.trim().split("\n").at(-1));
  assertMatch(wall["text/html"], /<table>.*-653.27196.*<img /);
  assertMatch(skyrmion["text/html"], /-93076.94.*minimum/);
  assertMatch(profiles["image/svg+xml"], /^<svg[^]*<polyline/);
  assertMatch(picture["image/svg+xml"], /^<svg[^]*<image/);
}, needing("jupyter_client and nbformat", hasJupyter));
