// Figures for a paper, and the maps behind them.

import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
import { parse } from "@std/csv";
import { CuboidMesh, meV, plotSvg, renderSvg, skyrmion } from "../mod.ts";
import { runProblem, sweep } from "../study.ts";
import { stretches } from "../lib/formats/pictures/clip.ts";
import { writeFigure } from "../lib/study/figures/figure.ts";
import { mapOfRun, mapOfState } from "../lib/study/figures/maps.ts";
import { filledIn } from "../lib/study/runs/states.ts";
import { near } from "./support/assertions.ts";
import { findProgram } from "./support/installed.ts";
import { oneSpin, preset, save } from "./support/problems.ts";
import { execute, needing, spinfall, succeed, testInFolder } from "./support/programs.ts";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const stateOn = (mesh, spinAt) => ({
  mesh,
  spins: Float64Array.from(Array.from({ length: mesh.size }, (_, site) => spinAt(mesh.position(site))).flat()),
});

const python = "/usr/bin/python3";
const hasPillow = findProgram("python3") && (await execute(python, ["-c", "import PIL"])).code === 0;
const pictureFacts = async (path) =>
  JSON.parse(
    await succeed(python, [
      "-c",
      `
import json, sys
from PIL import Image
image = Image.open(sys.argv[1])
print(json.dumps({"size": image.size, "dpi": image.info.get("dpi"), "frames": getattr(image, "n_frames", 1)}))`,
      path,
    ]),
  );

Deno.test("a curve is cut at the frame, and breaks at a gap", () => {
  const frame = { left: 0, top: 0, width: 10, height: 10 };
  const rounded = (xs, ys) => stretches(xs, ys, frame).map((points) => points.map((value) => Math.round(value) + 0));
  assertEquals(rounded([-10, 5, 5, 8, 8], [5, 5, 30, 30, 2]), [[0, 5, 5, 5, 5, 10], [8, 10, 8, 2]]);
  assertEquals(rounded([0, 1, 2, 3, 4], [0, NaN, 2, 3, 10]), [[0, 0, 0, 0], [2, 2, 3, 3, 4, 10]]);
  assertThrows(() => plotSvg({ series: [{ x: [1], y: [1] }], logY: true, yRange: [0, 1] }), Error, "both above 0");
});

Deno.test("a cut shows the sites of its layer, and users' text stays text", async () => {
  const map = stateOn(new CuboidMesh({ nx: 3, ny: 4, nz: 5 }), ([x, y, z]) => [x, y, z]);
  const [header, ...rows] = parse(
    await writeFigure({ map, options: { cut: "x", layer: 2, region: [0, 0, 2, 5] } }, "csv"),
  );
  assertEquals([header.join(), rows.length], ["x (nm),y (nm),z (nm),mx,my,mz", 10]);
  for (const row of rows) assertEquals([row[0], ...row.slice(3)], ["2.5", ...row.slice(0, 3)]);
  assertMatch(
    renderSvg(map, { cut: "y", title: "_{<a>}</text>" }),
    /&#60;a&#62;<\/tspan>.*&#60;\/text&#62;, layer 2 along y/,
  );
  assertThrows(() => renderSvg(map, { colour: "direction", colourMap: "grey" }), Error, "takes no colourMap");
  const plot = { series: [{ x: [1], y: [2], label: "=cmd()" }], xLabel: "+x" };
  assertEquals(await writeFigure({ plot }, "csv"), "curve,'+x,y\n'=cmd(),1,2\n");
});

Deno.test("Greek letters have shapes of their own in PNG", async () => {
  const drawn = async (title) =>
    String(await writeFigure({ plot: { series: [{ x: [0, 1], y: [0, 1] }], title } }, "png"));
  assertEquals(new Set(await Promise.all(["", "α", "β", "m_{z}", "mz"].map(drawn))).size, 5);
});

Deno.test("the Néel vector and its charge are those of the texture that was staggered", () => {
  const mesh = new CuboidMesh({ nx: 24, ny: 23, nz: 3 });
  const smooth = skyrmion({ centre: [12, 11.5], radius: 5, width: 1.2 });
  const signAt = (place) => (-1) ** sum(place.map(Math.floor));
  const state = stateOn(mesh, (place) => smooth(place).map((part) => signAt(place) * part));
  assertEquals(
    [...mapOfState(state, "neel").spins].map((part) => part + 0),
    [...stateOn(mesh, smooth).spins].map((part) => part + 0),
  );
  // A layer's charge is that of the Néel vector which points as its first spin does.
  const { values } = mapOfState(state, "charge");
  [-1, 1, -1].forEach((charge, layer) => near(sum(values.subarray(552 * layer, 552 * (layer + 1))), charge, 1e-3));
  assertThrows(() => mapOfState(stateOn(mesh, smooth), "neel"), Error, "do not alternate");
});

Deno.test("a thinned frame fills the whole mesh, and leaves empty sites empty", () => {
  const last = stateOn(new CuboidMesh({ nx: 5 }), ([x]) => [0, 0, Number(x !== 1.5)]);
  const kept = { mesh: new CuboidMesh({ nx: 3 }), spins: Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 0), stride: 2 };
  assertEquals([...filledIn(kept, last).spins], [1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 1]);
});

testInFolder("a run's maps sum to its results, in the field of its last stage", async (folder) => {
  const problem = preset("skyrmion-collapse");
  const stages = [{ driver: "minimise" }, { driver: "minimise", B: ["0 T", "0 T", "0.5 T"] }, {
    driver: "spinWaves",
    modes: 3,
  }];
  const { results } = await runProblem({ ...problem, stages }, { out: `${folder}/run` });
  const mapOf = (request) => mapOfRun(`${folder}/run`, request);
  for (const [term, energy] of [[undefined, results[2].energy], ...Object.entries(results[2].terms)]) {
    near(sum((await mapOf({ quantity: "energy", term })).values), energy / meV, 1e-7);
  }
  near(sum((await mapOf({ quantity: "charge" })).values), results[2].charge, 1e-12);
  await assertRejects(() => mapOf({ quantity: "energy", term: "dmj" }), Error, "dmi");
  await assertRejects(() => mapOf({ quantity: "energy", frame: "0" }), Error, "too coarse");

  // Half a period apart, the tilts are opposite.
  const [{ spins: rest }, { spins: early }, { spins: late }] = await Promise.all([
    mapOf({ quantity: "spins" }),
    ...[60, 240].map((degrees) => mapOf({ quantity: "wave", mode: 2, frame: `phase-${degrees}` })),
  ]);
  assert(early.some((part, at) => Math.abs(part - late[at]) > 0.3));
  for (let at = 0; at < rest.length; at += 3) {
    const middle = [0, 1, 2].map((axis) => early[at + axis] + late[at + axis]);
    middle.forEach((part, axis) => near(part / Math.hypot(...middle), rest[at + axis], 1e-6));
  }

  const band = await runProblem(problem, { out: `${folder}/band` });
  const { energies } = band.results[1];
  const top = `image-1-${energies.indexOf(Math.max(...energies))}`;
  assertMatch((await mapOfRun(`${folder}/band`, { quantity: "softestMode", frame: top })).about, /^mode 0: -[\d.]+ T$/);
  assertMatch(
    (await mapOfRun(`${folder}/band`, { quantity: "softestMode", mode: 1, frame: top })).about,
    /^mode 1: \d/,
  );
});

testInFolder("spinfall plot sizes a figure for a column, animates, and draws a sweep", async (cwd) => {
  const plot = async (...words) => await spinfall(["plot", ...words], cwd);
  await runProblem(oneSpin(), { out: `${cwd}/run` });
  await plot("run", "a.png", "--trace", "mx,mz", "--width", "86mm", "--dpi", "600", "--y-range", "-1,1");
  const { size, dpi } = await pictureFacts(`${cwd}/a.png`);
  assertEquals([size[0], Math.round(dpi[0])], [2031, 600]);
  await plot("run", "a.svg", "--width", "3in");
  assertMatch(Deno.readTextFileSync(`${cwd}/a.svg`), /^<svg [^>]*width="76.2mm"/);
  await plot("run", "a.gif", "--width", "300");
  assertEquals((await pictureFacts(`${cwd}/a.gif`)).frames, [...Deno.readDirSync(`${cwd}/run/frames`)].length);

  const grid = {
    "interactions[1].B[0]": ["0 T", "2 T"],
    "material.muS": ["3 muB", "6 muB"],
    "initial.direction[2]": [1, -1],
  };
  await sweep(oneSpin({ sweep: grid }), { out: `${cwd}/points` });
  await plot("points", "b.csv", "--quantity", "mx", "--hold", "1");
  const rows = parse(Deno.readTextFileSync(`${cwd}/b.csv`)).slice(1);
  rows.forEach(([B, mu, mx]) => near(Number(mx), B * mu * 0.0578838 / (2 * 0.41), 1e-5));
  assertEquals(rows.length, 4);

  for (
    const [words, pattern] of [
      [["run", "run/trace.csv", "--trace", "mx"], /what the figure is drawn from/],
      [["run", "c.csv", "--dpi", "300"], /--dpi does nothing for CSV/],
      [["run", "c.png", "--width", "wide"], /such as 86mm/],
      [["run", "c.png", "--width", "500mm", "--dpi", "9000"], /million pixels/],
    ]
  ) assertMatch((await plot(...words)).err, pattern);
}, needing("Pillow", hasPillow));

testInFolder("a name cannot add a line to the terminal", async (cwd) => {
  save(`${cwd}/p.json`, oneSpin({ name: "a\nwarning: b\u2028\x1b[2J" }));
  assertMatch((await spinfall(["check", "p.json"], cwd)).out, /^a warning: b {2}\[2J: a valid problem\n/);
});
