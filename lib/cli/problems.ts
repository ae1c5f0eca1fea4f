// The commands that write and check problem files.

import { LatticeMesh } from "../../mod.ts";
import { InputError, show, suggest } from "../checks.ts";
import { inFile, replaceFile, statOf, toJson } from "../study/files.ts";
import { matchName } from "../study/problem/keys.ts";
import { parsePath, withValue } from "../study/problem/paths.ts";
import { PRESETS } from "../study/problem/presets.ts";
import { parseValue } from "../study/problem/reader.ts";
import { problemToToml } from "../study/problem/writer.ts";
import { loadProblem, nameOf, prepare, type ProblemSource } from "../study/runs/runner.ts";
import { SweepGrid } from "../study/sweeps/grid.ts";
import { crystalOf, describeCrystal } from "./crystals.ts";
import type { Given, Option } from "../study/given.ts";
import type { Command, Report } from "./command.ts";

export const SET: Option = {
  value: "PATH=VALUE",
  repeats: true,
  help: `Change the problem, as in --set "interactions[3].B[2]=1.5 T".`,
};

/** The problem in a file, with the changes of --set. */
export function problemFrom(file: string, given: Given): ProblemSource {
  const source = loadProblem(file);
  for (const setting of given.all("set")) {
    inFile(`--set ${setting}`, () => {
      const [, path, text] = setting.match(/^([^=]*)=(.*)$/s) ?? [];
      if (!text?.trim()) throw new InputError("give a path, = and a value");
      const value = parseValue(text),
        keys = parsePath(path),
        isText = typeof value !== "string" && ["name", "path"].includes(String(keys.at(-1)));
      source.data = withValue(source.data, keys, isText ? text : value);
    });
  }
  return source;
}

export function refuseToOverwrite(path: string): void {
  if (statOf(path)) throw new InputError(`${path}: it exists; choose another name, or add --force`);
}

export const FORCE: Option = { help: "Replace the file if it exists." };

export const init: Command = {
  help: "Write a commented problem to start from, or list the presets.",
  operands: ["[PRESET]", "[FILE]"],
  options: {
    out: { value: "FILE", help: "The file to write, TOML or JSON, or - to print it. Default PRESET.toml." },
    force: FORCE,
  },
  run([wanted, named], given) {
    const names = Object.keys(PRESETS), name = matchName(wanted, names);
    if (wanted === undefined) {
      given.without(["out", "force"], "needs a preset");
      const lines = names.map((name) => `${name.padEnd(20)} ${PRESETS[name].about}`);
      return { lines, data: names.map((name) => ({ name, about: PRESETS[name].about })) };
    }
    if (!name) throw new InputError(`there is no preset ${show(wanted)}; ${suggest(wanted, names)}`);
    if (named) given.without(["out"], "names the file a second time");
    const { about, problem } = PRESETS[name], file = named ?? given.text("out") ?? `${name}.toml`;
    const text = /\.jsonc?$/i.test(file) ? toJson(problem) : problemToToml(problem, about);
    if (file === "-") return { lines: text.trimEnd().split("\n"), data: problem };
    if (!given.has("force")) refuseToOverwrite(file);
    replaceFile(file, text);
    return { lines: [`Wrote ${file}. Next: spinfall ${problem.sweep ? "sweep" : "run"} ${file}`], data: { file } };
  },
};

export async function describeProblem(source: ProblemSource): Promise<Report> {
  const grid = source.data.sweep === undefined ? undefined : new SweepGrid(source.data), swept = grid?.check();
  const prepared = await prepare({ ...source, data: swept?.valid ?? source.data }),
    { sim, problem } = prepared.stages,
    { mesh } = sim;
  const data = {
    name: nameOf(problem),
    model: sim.model,
    nodes: [mesh.nx, mesh.ny, mesh.nz],
    ...mesh instanceof LatticeMesh && { crystal: crystalOf(mesh, sim.moments(), problem) },
    occupiedSites: sim.moments().reduce((count, moment) => count + Number(moment > 0), 0),
    interactions: problem.interactions.map(({ type }) => type),
    stages: problem.stages.map(({ driver }) => driver),
    initialEnergy: sim.energy(),
    points: grid?.size,
    warnings: [...prepared.warnings, ...swept?.warnings ?? []],
  };
  const extent = mesh.atoms > 1 ? `cells of ${mesh.atoms} atoms` : "sites";
  const lines = [
    `${data.name}: a valid problem`,
    `  ${data.model}, ${data.nodes.join(" × ")} ${extent}, ${data.occupiedSites} occupied`,
    ...data.crystal ? describeCrystal(data.crystal) : [],
    `  terms: ${data.interactions.join(", ") || "none"}`,
    `  initial energy: ${data.initialEnergy.toPrecision(10)} J`,
    `  stages: ${data.stages.join(", ")}`,
    ...grid ? [`  sweep: ${grid.size} points over ${grid.parameters.map(({ name }) => name).join(" and ")}`] : [],
    ...data.warnings.map((warning) => `warning: ${warning}`),
  ];
  return { lines, data };
}

export const check: Command = {
  help: "Check a problem and the files that it names, without running it.",
  operands: ["FILE"],
  options: { set: SET },
  run([file], given) {
    const source = problemFrom(file, given);
    return inFile(file, () => describeProblem(source));
  },
};
