// The files that a problem's states name. A run folder keeps copies, so that it stands alone.

import { resolve } from "node:path";
import { InputError } from "../../checks.ts";
import { toBase64 } from "../../formats/bytes.ts";
import { isNpy } from "../../formats/npy.ts";
import { inFile } from "../files.ts";
import type { FileReader } from "../problem/build.ts";
import { formatPath, type Path, withValue } from "../problem/paths.ts";
import { atKey, type Checked, type Problem, type ProblemData } from "../problem/problem.ts";
import { checkFit, parseState, readStateBytes } from "../state_files.ts";

/** The states of type `file`, and where each is in the problem. */
export function fileStates({ initial, stages }: Problem): { path: Path; state: Checked }[] {
  const ofStages = stages.flatMap(({ end, via = [] }, stage) => [
    { path: ["stages", stage, "end"], state: end },
    ...via.map((state: Checked, at: number) => ({ path: ["stages", stage, "via", at], state })),
  ]);
  return [{ path: ["initial"], state: initial }, ...ofStages].filter(({ state }) => state?.type === "file");
}

function bytesOf({ path, data }: Checked, base: string): Uint8Array {
  if ((path === undefined) === (data === undefined)) throw new InputError("give either path or data");
  if (path !== undefined) return readStateBytes(resolve(base, path));
  try {
    return Uint8Array.fromBase64(data);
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
  readonly #bytes = new Map<Checked, Uint8Array>();

  /** Paths count from the folder `base`. */
  constructor(data: ProblemData, readonly problem: Problem, base: string) {
    this.stored = data;
    for (const { path, state } of fileStates(problem)) {
      const bytes = atKey(formatPath(path), () => bytesOf(state, base)),
        name = `input-${this.files.size}.${isNpy(bytes) ? "npy" : "ovf"}`;
      this.files.set(name, bytes);
      this.#bytes.set(state, bytes);
      this.stored = withValue(withValue(this.stored, [...path, "data"], undefined), [...path, "path"], name);
    }
  }

  readonly read: FileReader = (state, mesh) =>
    inFile(state.path ?? "the file", () => {
      const stored = parseState(this.#bytes.get(state)!, state.segment);
      for (const warning of checkFit(stored, mesh)) this.warnings.add(warning);
      return stored.values;
    });

  /** The problem with its files inside it. */
  get selfContained(): ProblemData {
    return fileStates(this.problem).reduce(
      (data, { path, state }) =>
        withValue(withValue(data, [...path, "path"], undefined), [...path, "data"], toBase64(this.#bytes.get(state)!)),
      this.stored,
    );
  }
}
