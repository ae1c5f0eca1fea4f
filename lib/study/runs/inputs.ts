// The files that a problem names. A run folder keeps copies, so that it stands alone.

import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../checks.ts";
import { toBase64 } from "../../formats/bytes.ts";
import { MAX_COUPLING_BYTES } from "../../formats/couplings/lines.ts";
import { type SecondFiles, standingAlone } from "../../formats/couplings/spirit_file.ts";
import { spiritModel } from "../../formats/couplings/spirit_model.ts";
import { isNpy } from "../../formats/npy.ts";
import { inFile, readInput, statOf } from "../files.ts";
import { withCrystal } from "../problem/crystal_files.ts";
import { isTable } from "../problem/keys.ts";
import { formatPath, type Path, withValue } from "../problem/paths.ts";
import { atKey, type ProblemData, type ProblemSource } from "../problem/problem.ts";
import type { FileTable, Place } from "../problem/schema/common.ts";
import type { Problem } from "../problem/schema/root.ts";
import { validateProblem } from "../problem/validate.ts";
import { checkExtent, checkFit, meshToResample, parseState, readStateBytes } from "../state_files.ts";

const ENDINGS: Record<string, string | undefined> = { tb2j: "out", spirit: "cfg" };

/** The tables that name or hold a file, and where each is in the problem. */
export function filesOf(part: unknown, path: Path = []): { path: Path; file: FileTable & { type: string } }[] {
  if (Array.isArray(part)) return part.flatMap((item, at) => filesOf(item, [...path, at]));
  if (!isTable(part)) return [];
  const { type } = part;
  if (type === "file" || type === "tb2j" || type === "spirit") return [{ path, file: { ...part, type } }];
  return Object.entries(part).flatMap(([name, value]) => name === "sweep" ? [] : filesOf(value, [...path, name]));
}

/** Builders get copies of their tables, so a file is known by its path or its data. */
const identityOf = ({ path, data }: FileTable) => path === undefined ? `data ${data}` : `path ${path}`;

/** Spirit counts paths from where it is started, which is mostly the input's folder or the one above. */
function filesBeside(input: string): SecondFiles {
  return (path) => {
    const folder = dirname(input);
    const places = [resolve(folder, path), resolve(folder, "..", path), join(folder, basename(path)), path];
    const found = places.find((place) => statOf(place)?.isFile);
    return found === undefined ? undefined : readInput(found, MAX_COUPLING_BYTES);
  };
}

export function spiritBytes(input: string): Uint8Array {
  const bytes = readInput(input, MAX_COUPLING_BYTES);
  return inFile(input, () => {
    const whole = standingAlone(bytes, filesBeside(input));
    // Here an error can still name the line of a second file.
    if (whole !== bytes) spiritModel(bytes, filesBeside(input));
    return whole;
  });
}

function bytesOf({ type, path, data }: FileTable & { type: string }, base: string, isCopy: boolean): Uint8Array {
  if ((path === undefined) === (data === undefined)) throw new InputError("give either path or data");
  if (path !== undefined) {
    if (type === "file") return readStateBytes(resolve(base, path));
    return type === "spirit" && !isCopy
      ? spiritBytes(resolve(base, path))
      : readInput(resolve(base, path), MAX_COUPLING_BYTES);
  }
  try {
    return Uint8Array.fromBase64(data!);
  } catch {
    throw new InputError("data is not base64");
  }
}

export class Inputs {
  /** By their names in the run folder. */
  readonly files = new Map<string, Uint8Array>();
  /** The problem, with its files named as they are there. */
  readonly stored: ProblemData;
  /** The problem, with what a crystal's file holds spelt out, and the same checked. */
  readonly spelt: ProblemData;
  readonly problem: Problem;
  readonly warnings = new Set<string>();
  readonly #named: ReturnType<typeof filesOf>;
  readonly #bytes = new Map<string, Uint8Array>();

  /** Paths count from the folder `base`. With `areCopies` they name a run folder's files, which name no others. */
  constructor(data: ProblemData, problem: Problem, base: string, areCopies = false) {
    this.stored = this.spelt = data;
    this.problem = problem;
    this.#named = filesOf(problem);
    for (const { path, file } of this.#named) {
      const bytes = atKey(formatPath(path), () => bytesOf(file, base, areCopies));
      const name = `input-${this.files.size}.${ENDINGS[file.type] ?? (isNpy(bytes) ? "npy" : "ovf")}`;
      this.files.set(name, bytes);
      this.#bytes.set(identityOf(file), bytes);
      this.stored = withValue(withValue(this.stored, [...path, "data"], undefined), [...path, "path"], name);
    }
    const { mesh } = problem;
    if (mesh.type !== "tb2j" && mesh.type !== "spirit") return;
    const read = () => withCrystal(data, mesh, this.#bytes.get(identityOf(mesh))!);
    const crystal = atKey("mesh", () => inFile(mesh.path ?? "the file", read));
    this.spelt = crystal.data;
    this.problem = validateProblem(crystal.data);
    for (const warning of crystal.warnings) this.warnings.add(warning);
  }

  readonly read: Place["readState"] = (state, mesh) =>
    inFile(state.path ?? "the file", () => {
      const warn = (warning: string) => this.warnings.add(warning);
      const stored = parseState(this.#bytes.get(identityOf(state))!, {
        segment: state.segment,
        order: state.order,
        mesh,
        warn,
      });
      const own = state.resample ? meshToResample(stored, mesh) : mesh;
      for (const warning of state.resample ? checkExtent(stored, mesh) : checkFit(stored, mesh)) {
        this.warnings.add(warning);
      }
      return { mesh: own, spins: stored.values };
    });

  /** The problem with its files inside it. */
  get selfContained(): ProblemData {
    return this.#named.reduce(
      (data, { path, file }) =>
        withValue(
          withValue(data, [...path, "path"], undefined),
          [...path, "data"],
          toBase64(this.#bytes.get(identityOf(file))!),
        ),
      this.stored,
    );
  }
}

export function inputsOf({ data, base }: ProblemSource): Inputs {
  return new Inputs(data, validateProblem(data), base);
}
