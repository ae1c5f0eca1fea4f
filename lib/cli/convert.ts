import { dirname, extname, relative } from "node:path";
import { type OvfOptions, type Snapshot, writeNpy, writeOvf, writeVtk } from "../../mod.ts";
import { InputError, listOf } from "../checks.ts";
import { csvRow } from "../formats/csv.ts";
import { writeFigure } from "../study/figures/figure.ts";
import { inFile, readInput, replaceFile, statOf, toJson } from "../study/files.ts";
import { crystalKindOf } from "../study/problem/crystal_files.ts";
import { withValue } from "../study/problem/paths.ts";
import { parseProblem } from "../study/problem/reader.ts";
import { hasCrystalFile } from "../study/problem/schema/meshes.ts";
import { validateProblem } from "../study/problem/validate.ts";
import { problemToToml } from "../study/problem/writer.ts";
import { inputsOf } from "../study/runs/inputs.ts";
import type { Given } from "../study/given.ts";
import type { Command } from "./command.ts";
import { FORCE, problemFrom, refuseToOverwrite, SET } from "./problems.ts";
import { isProblemName, snapshotFrom, STATE_OPTIONS } from "./states.ts";

const ROWS_A_PIECE = 4096;

function* table({ mesh, spins }: Snapshot): Generator<string> {
  yield csvRow(["x (nm)", "y (nm)", "z (nm)", "mx", "my", "mz"]);
  for (let first = 0; first < mesh.size; first += ROWS_A_PIECE) {
    let piece = "";
    for (let site = first; site < Math.min(mesh.size, first + ROWS_A_PIECE); site++) {
      const [x, y, z] = mesh.position(site);
      piece += `${x},${y},${z},${spins[3 * site]},${spins[3 * site + 1]},${spins[3 * site + 2]}\n`;
    }
    yield piece;
  }
}

type Content = Uint8Array | string | Generator<string>;

const ovf = (snapshot: Snapshot, given: Given) =>
  writeOvf(snapshot, { encoding: given.text("encoding") as OvfOptions["encoding"] });

const WRITERS: Record<string, (snapshot: Snapshot, given: Given) => Content | Promise<Content>> = {
  ".ovf": ovf,
  ".omf": ovf,
  ".npy": writeNpy,
  ".vtk": writeVtk,
  ".csv": table,
  ".png": (map) => writeFigure({ map, options: {} }, "png"),
  ".svg": (map) => writeFigure({ map, options: {} }, "svg"),
};

const PROBLEM_ENDING = /\.(toml|jsonc?)$/i;

const holdsCrystal = (path: string) => statOf(path)?.isFile && crystalKindOf(readInput(path)) !== undefined;

function isReadable(text: string): boolean {
  try {
    return Boolean(parseProblem(new TextEncoder().encode(text)));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A file of TB2J or Spirit is spelt out, unless it has more pairs than a problem file can hold. */
function convertedProblem(input: string, output: string, given: Given): { text: string; warnings: string[] } {
  if (!PROBLEM_ENDING.test(output)) {
    throw new InputError(`${output}: a problem converts to .toml or .json; to get its state, run it`);
  }
  given.without(Object.keys(STATE_OPTIONS), "is for states");
  const write = /\.toml$/i.test(output) ? problemToToml : toJson;
  const source = problemFrom(input, given);
  inFile(input, () => validateProblem(source.data));
  if (PROBLEM_ENDING.test(input) || !hasCrystalFile(source.data)) return { text: write(source.data), warnings: [] };
  const { spelt, warnings } = inFile(input, () => inputsOf(source));
  const text = write(spelt);
  if (isReadable(text)) return { text, warnings: [...warnings] };
  return {
    text: write(withValue(source.data, ["mesh", "path"], relative(dirname(output), input))),
    warnings: [...warnings, `It has too many pairs to list, so the problem names ${input}`],
  };
}

function convertedState(input: string, output: string, given: Given): Content | Promise<Content> {
  const ending = extname(output).toLowerCase();
  given.without(["set"], "is for problems");
  if (!WRITERS[ending]) {
    throw new InputError(`${output}: its ending must tell the format; use ${listOf(Object.keys(WRITERS))}`);
  }
  return WRITERS[ending](snapshotFrom(input, given, ending !== ".npy"), given);
}

export const convert: Command = {
  help: "Write a state in OVF, NPY, VTK or CSV, or a problem or a file of TB2J or Spirit in TOML or JSON.",
  operands: ["IN", "OUT"],
  options: {
    encoding: { value: "NAME", help: "For OVF: text, binary4 or binary8 (the default)." },
    ...STATE_OPTIONS,
    set: SET,
    force: FORCE,
  },
  async run([input, output], given) {
    if (!given.has("force")) refuseToOverwrite(output);
    if (WRITERS[extname(output).toLowerCase()] !== ovf) given.without(["encoding"], "is for writing OVF");
    const isProblem = isProblemName(input) || (PROBLEM_ENDING.test(output) && holdsCrystal(input));
    const { text, warnings = [] } = isProblem ? convertedProblem(input, output, given) : {};
    replaceFile(output, text ?? await convertedState(input, output, given));
    return {
      lines: [...warnings.map((warning) => `warning: ${warning}`), `Wrote ${output}`],
      data: { file: output, ...warnings.length > 0 && { warnings } },
    };
  },
};
