import { assertEquals } from "@std/assert";
import { meV, mu0, muB } from "../mod.ts";
import { PRESETS } from "../lib/study/problem/presets.ts";
import { parseProblem, parseValue } from "../lib/study/problem/reader.ts";
import { parseQuantity } from "../lib/study/problem/units.ts";
import { validateProblem } from "../lib/study/problem/validate.ts";
import { problemToToml } from "../lib/study/problem/writer.ts";
import { prepare } from "../lib/study/runs/runner.ts";
import { near, refuses, rejects } from "./support/assertions.ts";
import { encodings, surviveMutations } from "./support/mutations.ts";
import { oneSpin, preset } from "./support/problems.ts";

const DISK = Deno.readTextFileSync(new URL("fixtures/disk.toml", import.meta.url));
const utf8 = (text) => new TextEncoder().encode(text);
const load = (text) => validateProblem(parseProblem(typeof text === "string" ? utf8(text) : text));

Deno.test("units are read as people type them", () => {
  for (
    const [dimension, value, ...texts] of [
      ["energy", 5.88 * meV, "5.88 meV", "5.88meV", " 5.88e-3  eV ", "0.43217203 mRy", "68.234566 K"],
      ["moment", 3 * muB, "3 muB", "3µB", "3 μB", "3 mu_B"],
      ["length", 0.2715, "2.715 Å", "2.715\u212b", "0.2715nm", "2.715e-10 m"],
      ["field", -0.025, "-25 mT", "−0.025 T", `${-25e-6 / mu0} kA/m`],
      ["magnetisation", 8e5, "800 kA/m", "8e5A/m"],
      ["stiffness", 13e-12, "13 pJ/m"],
      ["surfaceEnergy", 3e-3, "3 mJ/m^2", "3 mJ/m²", "3mJ/m2"],
      ["time", 2e-12, "2 ps", "2000fs"],
      ["step", 0.01, "1e-2 1/T", "0.01/T"],
    ]
  ) for (const text of texts) near(parseQuantity(text, dimension) / value, 1, 1e-7, text);
});

Deno.test("a file as people save it gives the problem of a clean one", () => {
  const typed = DISK.replace("3 muB", "3µB").replace("0.2715 nm", "2.715 Å").replace('"interfacial"', '" Interfacial"')
    .replace('"dmi"', '"DMI"');
  for (const text of [typed, `// A comment\n${JSON.stringify(parseProblem(utf8(typed)), null, 1)}`]) {
    for (const [how, bytes] of Object.entries(encodings(text))) assertEquals(load(bytes), load(DISK), how);
  }
});

Deno.test("a wrong problem gets its key, what was found and what is wanted", () => {
  for (
    const [from, to, pattern] of [
      ['"5.88 meV"', "5.88", /^interactions\[0\].J: 5.88 has no unit; write an energy as in "5.88 meV"/],
      ['"5.88 meV"', '"5.88 nm"', /^interactions\[0\].J: "5.88 nm" is not an energy; use meV, eV/],
      ['"5.88 meV"', '"5,88 meV"', /"5,88 meV" has a comma/],
      ['"5.88 meV"', "5.88 meV", /^line 17: .* in quotes/],
      ['"5.88 meV"', "“5.88 meV”", /straight quotes/],
      ["nx = 100", "nx = 1,5", /^line 6: .*not a comma/],
      ["nx = 100", "nx = 100\nnx = 50", /^line 7: "nx" is given twice/],
      ["[initial]", "[mesh]", /"mesh" is given twice/],
      ["nx = 100", "nx = 10.5", /^mesh.nx: found 10.5; give a whole number/],
      ['"2 T"', '"2000 MT"', /^interactions\[3\].B\[2\]: .*letter case matters/],
      ["axis = [0, 0, 1]", "axis = [0, 0, 1,0]", /give a list of 3 items, with decimal points/],
      ["Ku =", "ku =", /^interactions\[2\].ku: there is no such key; did you mean "Ku"/],
      ["[material]", "[materail]", /^materail: .*did you mean "material"/],
      ['"steepestDescent"', '"steepestDecent"', /^stages\[0\].driver: .*did you mean "steepestDescent"/],
      ['kind = "interfacial"', "", /^interactions\[1\].kind: it is missing/],
      ["J =", "A =", /A: it is for the micromagnetic model/],
      ["version = 1", "version = 2\nnovelty = 1", /^version: found 2.*upgrade/],
      ["version = 1", "version = 1\n__proto__.x = 1", /no key "__proto__"/],
      ["version = 1", `version = ${"[".repeat(100_000)}`, /nested over 16 deep/],
      ["version = 1", `#${" ".repeat(2 ** 20)}`, /the limit for TOML is 1 MiB/],
      ["version = 1", "# OOMMF OVF 2.0", /a state in OVF, not a problem/],
      [DISK, '{"version": 1, "version": 1}', /given twice/],
      [DISK, '{"version": 1,\n"mesh": {', /not valid JSON/],
    ]
  ) refuses(() => load(DISK.replace(from, to)), pattern);
});

Deno.test("what only the library can refuse is found before a run, at its key", async () => {
  for (
    const [changes, pattern] of [
      [{ mesh: { type: "cuboid", nx: 1e5, ny: 1e5, dx: "1 nm" } }, /^mesh: .*the limit/],
      [{ material: { muS: "0 muB" } }, /^material: .*no site is occupied/],
      [{ initial: { type: "uniform", direction: [0, 0, 0] } }, /^initial: .*\[0, 0, 0\]/],
      [{ initial: { type: "file", path: "absent.ovf" } }, /^initial: .*absent.ovf: no such file/],
      [
        { stages: [{ driver: "minimise" }, { driver: "llg", temperature: "1 K", timeStep: "1 fs" }] },
        /^stages\[1\]: .*noise/,
      ],
      [{ stages: [{ driver: "llg", until: "1 ns", timeStep: "1 ns" }] }, /^stages\[0\]: .*too long/],
    ]
  ) await rejects(() => prepare({ data: oneSpin(changes), base: "." }), pattern);
});

Deno.test("regions, shells and envelopes reach the sample", async () => {
  const shape = { type: "box", centre: ["0.5 nm"], size: ["1 nm"] };
  const { stages: { sim } } = await prepare({
    base: ".",
    data: oneSpin({
      mesh: { type: "cuboid", nx: 3, dx: "1 nm" },
      material: { muS: { shape, inside: "1 muB", outside: "2 muB" } },
      interactions: [
        { type: "exchange", J: ["1 meV", "10 meV", "100 meV"] },
        { type: "anisotropy", Ku: { shape, inside: "5 meV", outside: "1 meV" } },
        { type: "zeeman", B: ["0 T", "0 T", "1 T"], envelope: { type: "sine", frequency: "1 GHz", phase: "30 deg" } },
      ],
    }),
  });
  near(sim.interactions.map((term) => sim.energy(term) / meV), [-12, -7, -2.5 * muB / meV], 1e-12);
});

Deno.test("every preset is valid, and reads back from its commented TOML", () => {
  for (const [name, { about }] of Object.entries(PRESETS)) {
    const problem = preset(name, { name: 'A "name"\n[mesh]' });
    assertEquals(JSON.parse(JSON.stringify(parseProblem(utf8(problemToToml(problem, about))))), problem);
    assertEquals(validateProblem(problem).stages.length, problem.stages.length);
  }
});

Deno.test("typed values are numbers, flags, lists, tables or text", () => {
  const typed = ["1e-3", "true", "1.5 T", '"7"', "[0, 0, 1]", "[0 T, 1 T]", '{ type = "demag" }', '{"type": "demag"}']
    .map(parseValue);
  assertEquals(
    JSON.stringify(typed),
    JSON.stringify([1e-3, true, "1.5 T", "7", [0, 0, 1], ["0 T", "1 T"], { type: "demag" }, { type: "demag" }]),
  );
});

Deno.test("damaged problems end in a result or in our own error", () => {
  surviveMutations(utf8(DISK), load);
  surviveMutations(utf8(JSON.stringify(preset("skyrmion-current"), null, 1)), load);
});
