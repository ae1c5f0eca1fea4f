import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import * as S from "../mod.ts";
import { near, refuses } from "./support/assertions.ts";
import { encodings, surviveMutations } from "./support/mutations.ts";

const VALUES = [1, 0, 0, 0, -0.5, 0.25], ascii = (text) => [...text].map((letter) => letter.charCodeAt(0));

/** A file of two cells, written here from the specification. */
function ovf({ first = "OOMMF OVF 2.0", keys = {}, kind = "Text", data = "1 0 0\n0 -0.5 0.25\n", segments = 1 } = {}) {
  const all = {
    Title: "µ",
    meshtype: "rectangular",
    meshunit: "m",
    valuedim: 3,
    xnodes: 2,
    ynodes: 1,
    znodes: 1,
    xstepsize: 2e-9,
    ystepsize: 3e-9,
    zstepsize: 4e-9,
    ...keys,
  };
  const header = Object.entries(all).filter(([, value]) => value !== undefined).map(([key, value]) =>
    `# ${key}: ${value}\n`
  ).join("");
  const segment =
    `# Begin: Segment\n# Begin: Header\n#\n${header}# End: Header\n# Begin: Data ${kind}\n${data}# End: Data ${kind}\n# End: Segment\n`;
  return `# ${first}\n# Segment count: ${segments}\n${segment.repeat(segments)}`;
}

function binary(size, little, values = VALUES) {
  const view = new DataView(new ArrayBuffer(size * (values.length + 1)));
  [size === 4 ? 1234567 : 123456789012345, ...values].forEach((value, at) =>
    view[`setFloat${8 * size}`](size * at, value, little)
  );
  return String.fromCharCode(...new Uint8Array(view.buffer));
}

const read = (text) => S.readOvf(new Uint8Array(ascii(text)));
const OLD = { first: "OOMMF: rectangular mesh v1.0", keys: { valuedim: undefined, valuemultiplier: 0.5 } };
const twice = VALUES.map((value) => 2 * value);

Deno.test("OVF is read in every form that the field's programs write", () => {
  const [expected] = read(ovf());
  assertEquals([expected.title, expected.nodes, expected.stepSizes, [...expected.values]], ["µ", [2, 1, 1], [
    2e-9,
    3e-9,
    4e-9,
  ], VALUES]);
  for (
    const [quirk, text] of Object.entries({
      "1.0 text with a multiplier": ovf({ ...OLD, data: "  2  0  0 \n 0 -1e+00 .5\n" }),
      "1.0 binary 4": ovf({ ...OLD, kind: "Binary 4", data: `${binary(4, false, twice)}\n` }),
      "1.0 binary 8": ovf({ ...OLD, kind: "Binary 8", data: `${binary(8, false, twice)}\n` }),
      "no line ending after the data": ovf({ kind: "binary 4", data: binary(4, true) }),
      "CRLF around binary data": ovf({ kind: "Binary 8", data: "@" }).replaceAll("\n", "\r\n").replace(
        "@",
        binary(8, true),
      ),
      "labels in braces": ovf({ keys: { valuelabels: "{Total field_x} {Total field_y} {Total field_z}" } }),
      "Spirit's comments and CSV": ovf({
        kind: "CSV",
        data: "1,  0,  0,\n## half\n0,-0.5,0.25,\n",
        keys: { valuedim: "3   ## field dimensionality", "# note": "xnodes: 9" },
      }),
      "nm": ovf({ keys: { meshunit: "nm", xstepsize: 2, ystepsize: 3, zstepsize: 4 } }),
      "capitals": ovf().toUpperCase().replace("\u039c", "µ"),
    })
  ) {
    const [segment] = read(text);
    assertEquals([segment.nodes, segment.values], [expected.nodes, expected.values], quirk);
    near(segment.stepSizes, expected.stepSizes, 1e-24, quirk);
  }
  for (const [how, bytes] of Object.entries(encodings(ovf()))) assertEquals(S.readOvf(bytes), [expected], how);
  assertEquals(read(ovf({ segments: 3 })), [expected, expected, expected]);
  assertEquals(
    read(ovf({ keys: { valuedim: 6, xnodes: 1, xstepsize: 0 } })).map((
      { valueDim, stepSizes },
    ) => [valueDim, stepSizes[0]]),
    [[6, 0]],
  );
});

Deno.test("a wrong OVF file is refused with its cause", () => {
  for (
    const [text, pattern] of [
      ["", /empty/],
      ["version = 1", /does not start/],
      [ovf({ data: "1 0 0\n0 -0,5 0,25\n" }), /line 19: a value is "-0,5", with a comma/],
      [ovf({ data: "1 0 0\n0 nan 0\n" }), /"nan"/],
      [ovf({ data: "1 0 0\n" }), /ends after 3 values/],
      [ovf({ data: "1 0 0\n1 0 0\n1 0 0\n" }), /more than the 6 values/],
      [ovf().slice(0, -40), /truncated/],
      [ovf().replace("count: 1", "count: 2"), /1 of 2 segments/],
      [
        ovf({ keys: { xnodes: 4000, ynodes: 4000 }, kind: "Binary 8", data: binary(8, true) }),
        /promises 384000008 bytes/,
      ],
      [ovf({ keys: { xnodes: 1e9, ynodes: 1e9 } }), /the limit is/],
      [ovf({ keys: { ynodes: undefined } }), /no "ynodes"/],
      [ovf({ keys: { meshtype: "irregular" } }), /no "pointcount"/],
      [ovf({ kind: "Binary 8", data: `x${binary(8, true)}` }), /does not start with 123456789012345/],
    ]
  ) refuses(() => read(text), pattern);
});

const sample = () =>
  new S.Simulation(new S.CuboidMesh({ nx: 3, ny: 2, nz: 2, dx: 0.2715 }), { muS: ([x]) => x < 0.2 ? 0 : S.muB })
    .setSpins(S.random());

Deno.test("written OVF and NPY read back, with only the specification's keys", () => {
  const sim = sample();
  for (const encoding of ["text", "binary8", "binary4"]) {
    const [{ values, stepSizes }] = S.readOvf(S.writeOvf(sim, { encoding }));
    near(values, sim.spins(), encoding === "binary4" ? 1e-7 : 0);
    assertEquals(stepSizes, [2.715e-10, 2.715e-10, 2.715e-10]);
  }
  assertEquals(S.readNpy(S.writeNpy(sim)), sim.spins());
  const keys = new TextDecoder().decode(S.writeOvf(sim, { encoding: "text" })).match(/(?<=^# )[\w ]+(?=:)/gm);
  const known =
    /^(Segment count|Begin|End|Title|Desc|mesh(type|unit)|value(dim|labels|units)|[xyz](min|max|base|nodes|stepsize))$/;
  assertEquals(keys.filter((key) => !known.test(key)), []);
});

Deno.test("a wrong NPY file is refused with its cause", () => {
  const good = String.fromCharCode(...S.writeNpy(sample()));
  for (
    const [text, pattern] of [
      [good.slice(0, -1), /truncated/],
      [good.replace("(36,), }        ", "(9000000000,), }"), /promises 72000000000 bytes/],
      [good.replace("<f8", "|O8"), /save it as float64/],
      [good.replace("(36,), }  ", "(2, 18), }"), /shape \(2, 18\)/],
    ]
  ) refuses(() => S.readNpy(new Uint8Array(ascii(text))), pattern);
});

Deno.test("damaged OVF and NPY files end in a result or in our own error", () => {
  for (const text of [ovf({ segments: 2 }), ovf({ kind: "Binary 4", data: binary(4, true) })]) {
    surviveMutations(ascii(text), S.readOvf);
  }
  surviveMutations(S.writeNpy(sample()), S.readNpy);
});

Deno.test("a name stays text in OVF, SVG and CSV", () => {
  const name = '=1+1, "x" </text><script>\n# xnodes: 7 ## \x1b',
    [segment] = S.readOvf(S.writeOvf(sample(), { title: name, description: name }));
  assertEquals([segment.nodes, segment.title], [[3, 2, 2], '=1+1, "x" </text><script> # xnodes: 7 #']);
  assert(!S.renderSvg(sample(), { title: name }).includes("<script"));
  assertStringIncludes(S.plotSvg({ series: [{ x: [0], y: [0], label: "a<b" }] }), "a&#60;b");
  assertEquals(S.writeCsv({ name: ['=1+1, "x"'], energy: [-2] }), `name,energy (J)\n"'=1+1, ""x""",-2\n`);
});

Deno.test("plots cope with flat, empty and unplottable data", () => {
  for (const y of [[], [0, 0], [1e-17, 1e-17], [NaN, 1], [-1, Infinity]]) {
    for (const logY of [false, true]) {
      const plot = { series: [{ x: y.map((_, at) => at), y }], logY };
      assert(!/NaN|Infinity/.test(S.plotSvg(plot)) && S.plotPng(plot).length > 1000);
    }
  }
});
