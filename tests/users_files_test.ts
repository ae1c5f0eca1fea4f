// Files and quantities in the forms in which people have them.

import { assert, assertEquals, assertMatch } from "@std/assert";
import * as S from "../mod.ts";
import { packFloats } from "../lib/formats/bytes.ts";
import { packNpy } from "../lib/formats/npy.ts";
import { replaceFile } from "../lib/study/files.ts";
import { parseProblem } from "../lib/study/problem/reader.ts";
import { parseQuantity } from "../lib/study/problem/units.ts";
import { runProblem } from "../study.ts";
import { near, refuses } from "./support/assertions.ts";
import { oneSpin } from "./support/problems.ts";
import { spinfall, testInFolder } from "./support/programs.ts";

const encode = (text) => new TextEncoder().encode(text);
const toml = (text) => parseProblem(encode(text));

Deno.test("valid TOML is read, and so is what version 1 let pass", () => {
  assertEquals(toml(`[a.b]\nx = 1\n[a]\n"c.d" = 2\nc.d = 3\nt = { y = [1,\n2], }`), {
    a: { b: { x: 1 }, "c.d": 2, c: { d: 3 }, t: { y: [1, 2] } },
  });
  assertEquals(toml("a = 1 b = 2\nm = { x = 1 }\n[m.n]\ny = 2\n"), { a: 1, b: 2, m: { x: 1, n: { y: 2 } } });
  refuses(() => toml("a = 1 b = 2\nb = 3\n"), /line 2: "b" is given twice/);
  refuses(() => toml("a = 1\nJ = 5.88 meV\n"), /line 2.*in quotes/);
});

/** The spins of a sample as an array whose axes are in some order. */
function npyOf(sim, order) {
  const { nx, ny, nz, atoms } = sim.mesh;
  const shape = [...order].map((letter) => ({ x: nx, y: ny, z: nz, a: atoms, c: 3 })[letter]);
  const spins = sim.spins();
  const values = spins.map((_, index) => {
    const at = { x: 0, y: 0, z: 0, a: 0 };
    for (let axis = shape.length - 1; axis >= 0; index = Math.floor(index / shape[axis--])) {
      at[order[axis]] = index % shape[axis];
    }
    return spins[at.c + 3 * (at.a + atoms * (at.x + nx * (at.y + ny * at.z)))];
  });
  return packNpy("<f8", shape, packFloats(values, 8, true));
}

const randomOn = (mesh, seed = 1) => new S.Simulation(mesh, { muS: S.muB }).setSpins(S.random({ seed }));

Deno.test("an array is read in whichever order the mesh settles", () => {
  const cases = [
    [new S.CuboidMesh({ nx: 5, ny: 4, nz: 2 }), ["zyxc", "xyzc", "czyx", "cxyz", "yxzc"]],
    [new S.CuboidMesh({ nx: 6, ny: 6 }), ["zyxc", "xyzc", "czyx", "cxyz"]],
    [new S.CuboidMesh({ nx: 6, ny: 4 }), ["yxc", "xyc", "cyx", "cxy"]],
    [new S.CuboidMesh({ nx: 7 }), ["xc", "cx"]],
    [new S.LatticeMesh({ ...S.honeycomb({ a: 1 }), nx: 5, ny: 4 }), ["zyxac", "xyzac", "xyac", "cyxa"]],
  ];
  for (const [mesh, orders] of cases) {
    for (const order of orders) {
      const sim = randomOn(mesh, 2).setSpins(S.readNpy(npyOf(randomOn(mesh), order)));
      near(sim.spins(), randomOn(mesh).spins(), 0, order);
      assertEquals(sim.warnings, [], order);
    }
  }
});

testInFolder("where two orders fit, x is the fastest, with a warning and an option", async (cwd) => {
  const sim = randomOn(new S.CuboidMesh({ nx: 4, ny: 4 }));
  const [spins, bytes] = [sim.spins(), npyOf(sim, "xyc")];
  assertMatch(sim.setSpins(S.readNpy(bytes)).warnings[0], /as "yxc"; if they are "xyc"/);
  near(sim.setSpins(S.readNpy(bytes, { order: "xy" })).spins(), spins, 0);
  refuses(() => S.readNpy(bytes, { order: "xyz" }), /a letter for each axis/);

  Deno.writeFileSync(`${cwd}/m.npy`, bytes);
  const warningsWith = async (out, more) => {
    const initial = { type: "file", path: `${cwd}/m.npy`, ...more };
    const problem = oneSpin({ mesh: { type: "cuboid", nx: 4, ny: 4, dx: "1 nm" }, interactions: [], initial });
    return (await runProblem(problem, { out: `${cwd}/${out}` })).warnings;
  };
  assertMatch((await warningsWith("open", {})).join(), /set order/);
  assertEquals(await warningsWith("told", { order: "xyc" }), []);
  near(S.readOvf(Deno.readFileSync(`${cwd}/told/spins.ovf`))[0].values, spins, 0);

  Deno.writeFileSync(`${cwd}/strip.npy`, npyOf(randomOn(new S.CuboidMesh({ nx: 8, ny: 2 })), "xyzc"));
  assertMatch((await spinfall(["convert", "strip.npy", "open.ovf"], cwd)).err, /if they are "xyzc"/);
  await spinfall(["convert", "strip.npy", "told.ovf", "--order", "xyzc"], cwd);
  assertEquals(S.readOvf(Deno.readFileSync(`${cwd}/told.ovf`))[0].nodes, [8, 2, 1]);
});

function irregular(rows, more = "") {
  const header =
    `# OOMMF: irregular mesh v1.0\n# meshtype: irregular\n# meshunit: nm\n# pointcount: ${rows.length}\n${more}`;
  return encode(`${header}# Begin: Data Text\n${rows.join("\n")}\n# End: Data Text\n`);
}

Deno.test("OVF is read with an unknown unit, and with irregular points that lie on a grid", () => {
  const text = new TextDecoder().decode(S.writeOvf(randomOn(new S.CuboidMesh({ nx: 2 })), { encoding: "text" }));
  assertEquals(S.readOvf(encode(text.replace("meshunit: m", "meshunit: unknown")))[0].stepSizes, [0, 0, 0]);
  const rows = ["7.5 1 0 0 0 1", "2.5 3 0 0 1 0", "2.5 1 0 1 0 0"];
  const [{ nodes, stepSizes, values }] = S.readOvf(irregular(rows));
  assertEquals([nodes, [...values]], [[2, 2, 1], [1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0]]);
  near(stepSizes, [5e-9, 2e-9, 0], 1e-20);
  assertEquals(S.readOvf(irregular(rows, "# xmin: 0\n# xmax: 20\n"))[0].nodes, [4, 2, 1]);
  refuses(() => S.readOvf(irregular([...rows, "4.61 1 0 0 0 1"])), /no grid along x/);
  refuses(() => S.readOvf(irregular([...rows, rows[0]])), /point 3 is in the place/);
});

Deno.test("quantities are read as papers print them, and a hint keeps the size that was typed", () => {
  for (const text of ["1.3×10^-11", "1.3e−11", "1.3 x 10^(-11)", "1.3·10⁻¹¹", "1.3*10**-11"]) {
    assertEquals(parseQuantity(`${text} J/m`, "stiffness"), 1.3e-11, text);
  }
  const cases = [
    ["250 G", "field", 0.025],
    ["2 kG", "field", 0.2],
    ["800 emu/cc", "magnetisation", 8e5],
    ["10^6 erg/cc", "energyDensity", 1e5],
    [0, "field", 0],
    ["-0", "time", 0],
  ];
  for (const [text, dimension, value] of cases) assertEquals(parseQuantity(text, dimension), value);
  const hints = [
    [2.715e-10, "length", /"2.715e-10 m"/],
    [0.27, "length", /"0.27 nm"/],
    [8e5, "magnetisation", /"800000 A\/m"/],
    [800, "magnetisation", /"800 kA\/m"/],
    [9.4e-22, "energy", /"9.4e-22 J"/],
    [8e-11, "energy", /energy with.*stiffness A/],
  ];
  for (const [number, dimension, hint] of hints) refuses(() => parseQuantity(number, dimension), hint);
  refuses(() => new S.Exchange({ J: 8e-11 }), /give it as A/);
  refuses(() => new S.Exchange({ J: 5.88 }), /5.88 \* meV/);
});

testInFolder("a rename that fails for a moment is tried again", (folder) => {
  const { renameSync } = Deno;
  let refusals = 3;
  Deno.renameSync = (...paths) => {
    if (refusals-- > 0) throw new Deno.errors.PermissionDenied("Access is denied. (os error 5)");
    renameSync(...paths);
  };
  try {
    replaceFile(`${folder}/file`, "whole");
  } finally {
    Deno.renameSync = renameSync;
  }
  assert(refusals < 0 && Deno.readTextFileSync(`${folder}/file`) === "whole");
});
