import { extname } from "node:path";
import {
  type OvfOptions,
  renderPng,
  renderSvg,
  type Snapshot,
  writeCsv,
  writeNpy,
  writeOvf,
  writeVtk,
} from "../../mod.ts";
import { InputError, listOf } from "../checks.ts";
import { inFile, replaceFile, toJson } from "../study/files.ts";
import { validateProblem } from "../study/problem/validate.ts";
import { problemToToml } from "../study/problem/writer.ts";
import { loadProblem } from "../study/runs/runner.ts";
import type { Command, Given } from "./command.ts";
import { FORCE, refuseToOverwrite } from "./problems.ts";
import { isProblemName, snapshotFrom, STATE_OPTIONS } from "./states.ts";

function table({ mesh, spins }: Snapshot): string {
  const columns = (values: Float64Array, heading: (axis: string) => string) =>
    [..."xyz"].map((axis, part) => [heading(axis), values.filter((_, at) => at % 3 === part)]);
  return writeCsv(
    Object.fromEntries([
      ...columns(mesh.coordinates(), (axis) => `${axis} (nm)`),
      ...columns(spins, (axis) => `m${axis}`),
    ]),
  );
}

const ovf = (snapshot: Snapshot, given: Given) =>
  writeOvf(snapshot, { encoding: given.text("encoding") as OvfOptions["encoding"] });

const WRITERS: Record<string, (snapshot: Snapshot, given: Given) => Uint8Array | string> = {
  ".ovf": ovf,
  ".omf": ovf,
  ".npy": writeNpy,
  ".vtk": writeVtk,
  ".csv": table,
  ".png": (snapshot) => renderPng(snapshot),
  ".svg": (snapshot) => renderSvg(snapshot),
};

function converted(input: string, output: string, given: Given): Uint8Array | string {
  const ending = extname(output).toLowerCase();
  if (WRITERS[ending] !== ovf) given.without(["encoding"], "is for writing OVF");
  if (isProblemName(input)) {
    if (!isProblemName(output)) {
      throw new InputError(`${output}: a problem converts to .toml or .json; to get its state, run it`);
    }
    given.without(Object.keys(STATE_OPTIONS), "is for states");
    const { data } = loadProblem(input);
    inFile(input, () => validateProblem(data));
    return ending === ".toml" ? problemToToml(data) : toJson(data);
  }
  if (!WRITERS[ending]) {
    throw new InputError(`${output}: its ending must tell the format; use ${listOf(Object.keys(WRITERS))}`);
  }
  return WRITERS[ending](snapshotFrom(input, given, ending !== ".npy"), given);
}

export const convert: Command = {
  help: "Write a state as unit spins in OVF, NPY, VTK or CSV, or a problem in TOML or JSON.",
  operands: ["IN", "OUT"],
  options: {
    encoding: { value: "NAME", help: "For OVF: text, binary4 or binary8 (the default)." },
    ...STATE_OPTIONS,
    force: FORCE,
  },
  run([input, output], given) {
    if (!given.has("force")) refuseToOverwrite(output);
    replaceFile(output, converted(input, output, given));
    return { lines: [`Wrote ${output}`], data: { file: output } };
  },
};
