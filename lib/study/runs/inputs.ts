// The files that a problem's states name. A run folder keeps copies, so that it stands alone.

import { resolve } from "node:path";
import { InputError } from "../../checks.ts";
import { toBase64 } from "../../formats/bytes.ts";
import { isNpy } from "../../formats/npy.ts";
import { inFile } from "../files.ts";
import { isTable } from "../problem/keys.ts";
import { formatPath, type Path, withValue } from "../problem/paths.ts";
import { atKey, type ProblemData } from "../problem/problem.ts";
import type { FileTable, Place } from "../problem/schema/common.ts";
import type { Problem } from "../problem/schema/root.ts";
import { checkExtent, checkFit, meshToResample, parseState, readStateBytes } from "../state_files.ts";

/** The tables that name or hold a file, and where each is in the problem. */
export function filesOf(part: unknown, path: Path = []): { path: Path; file: FileTable }[] {
  if (Array.isArray(part)) return part.flatMap((item, at) => filesOf(item, [...path, at]));
  if (!isTable(part)) return [];
  if (part.type === "file") return [{ path, file: part }];
  return Object.entries(part).flatMap(([name, value]) => name === "sweep" ? [] : filesOf(value, [...path, name]));
}

/** Builders get copies of their tables, so a file is known by its path or its data. */
const identityOf = ({ path, data }: FileTable) => path === undefined ? `data ${data}` : `path ${path}`;

function bytesOf({ path, data }: FileTable, base: string): Uint8Array {
  if ((path === undefined) === (data === undefined)) throw new InputError("give either path or data");
  if (path !== undefined) return readStateBytes(resolve(base, path));
  try {
    return Uint8Array.fromBase64(data!);
  } catch {
    throw new InputError("data is not base64");
  }
}

export class Inputs {
  /** By their names in the run folder. */
  readonly files = new Map<string, Uint8Array>();
  /** The problem, with its states named as they are there. */
  readonly stored: ProblemData;
  readonly warnings = new Set<string>();
  readonly #bytes = new Map<string, Uint8Array>();

  /** Paths count from the folder `base`. */
  constructor(data: ProblemData, readonly problem: Problem, base: string) {
    this.stored = data;
    for (const { path, file } of filesOf(problem)) {
      const bytes = atKey(formatPath(path), () => bytesOf(file, base));
      const name = `input-${this.files.size}.${isNpy(bytes) ? "npy" : "ovf"}`;
      this.files.set(name, bytes);
      this.#bytes.set(identityOf(file), bytes);
      this.stored = withValue(withValue(this.stored, [...path, "data"], undefined), [...path, "path"], name);
    }
  }

  readonly read: Place["readState"] = (state, mesh) =>
    inFile(state.path ?? "the file", () => {
      const stored = parseState(this.#bytes.get(identityOf(state))!, state.segment);
      const own = state.resample ? meshToResample(stored, mesh) : mesh;
      for (const warning of state.resample ? checkExtent(stored, mesh) : checkFit(stored, mesh)) {
        this.warnings.add(warning);
      }
      return { mesh: own, spins: stored.values };
    });

  /** The problem with its files inside it. */
  get selfContained(): ProblemData {
    return filesOf(this.problem).reduce(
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
