// A state named on the command line, with its mesh.

import { CuboidMesh, type Mesh, type Snapshot } from "../../mod.ts";
import { InputError, show } from "../checks.ts";
import { inFile, statOf } from "../study/files.ts";
import { buildMesh, hasCrystalFile } from "../study/problem/schema/meshes.ts";
import { parseQuantity } from "../study/problem/units.ts";
import { validateProblem } from "../study/problem/validate.ts";
import { inputsOf } from "../study/runs/inputs.ts";
import { loadProblem, type ProblemSource } from "../study/runs/runner.ts";
import { checkFit, directionsOf, meshOf, parseState, readStateBytes } from "../study/state_files.ts";
import type { Given, Option } from "../study/given.ts";

export const STATE_OPTIONS: Record<string, Option> = {
  segment: { value: "N", help: "Which segment of an OVF file with several, from 0." },
  order: {
    value: "AXES",
    help: "The axes of an NPY file, the slowest first, with c for the components: xyzc for Ubermag.",
  },
  mesh: {
    value: "FILE",
    help: "A problem, OVF file or run folder whose mesh the state has. A flat NPY file needs one.",
  },
  nodes: { value: "NX,NY,NZ", help: "In place of --mesh: the sites along each axis." },
  spacing: { value: "DX,DY,DZ", help: `With --nodes: one length or three, such as "0.27 nm". Default 1 nm.` },
};

export const isProblemName = (path: string): boolean =>
  /\.(toml|jsonc?|cfg|out)$/i.test(path) && !statOf(path)?.isDirectory;

/** The state files that a problem names need not be there yet. */
function meshOfProblem({ data, base }: ProblemSource): Mesh {
  const { mesh } = validateProblem(data);
  const bare = { version: data.version, mesh: data.mesh, stages: [{ driver: "minimise" }] };
  return buildMesh(hasCrystalFile(data) ? inputsOf({ data: bare, base }).problem.mesh : mesh);
}

function givenMesh(given: Given): Mesh | undefined {
  const like = given.text("mesh"), nodes = given.text("nodes");
  if (like) {
    given.without(["nodes", "spacing"], "cannot go with --mesh");
    return inFile(like, () => {
      const mesh = isProblemName(like)
        ? meshOfProblem(loadProblem(like))
        : meshOf(parseState(readStateBytes(like), { segment: 0 }));
      if (!mesh) throw new InputError("it has no mesh");
      return mesh;
    });
  }
  if (!nodes) return void given.without(["spacing"], "needs --nodes");
  if (!/^\d+([,x]\d+){0,2}$/.test(nodes)) {
    throw new InputError(`--nodes is ${show(nodes)}; give up to three counts, as in 100,100,1`);
  }
  const [nx, ny, nz] = nodes.split(/[,x]/).map(Number);
  const lengths = inFile(
    "--spacing",
    () => (given.text("spacing") ?? "1 nm").split(/(?<!\d),/).map((text) => parseQuantity(text, "length")),
  );
  if (lengths.length > 3) throw new InputError(`--spacing has ${lengths.length} lengths; give one to three`);
  return new CuboidMesh({ nx, ny, nz, dx: lengths[0], dy: lengths[1], dz: lengths[2] });
}

/** The unit spins in a file or run folder. Unless it `needsMesh`, a state with none is taken as a chain. */
export function snapshotFrom(path: string, given: Given, needsMesh: boolean): Snapshot {
  const wanted = givenMesh(given);
  return inFile(path, () => {
    const warn = (warning: string) => console.error(`warning: ${warning}`);
    const state = parseState(readStateBytes(path), {
      segment: given.count("segment", 0),
      order: given.text("order"),
      mesh: wanted,
      warn,
    });
    const sites = state.values.length / 3;
    const mesh = wanted ?? meshOf(state) ?? (needsMesh ? undefined : new CuboidMesh({ nx: sites }));
    if (!mesh) throw new InputError(`it holds ${sites} vectors but no mesh; give one with --mesh or --nodes`);
    if (wanted) checkFit(state, wanted);
    else if (needsMesh && !state.steps) {
      console.error(`warning: ${path} gives no cell size, so 1 nm is used; --mesh sets another`);
    }
    return { mesh, spins: directionsOf(state.values) };
  });
}
