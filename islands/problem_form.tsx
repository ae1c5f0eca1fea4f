import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import {
  call,
  compareDrivers,
  problemOf,
  queryOf,
  runAndShow,
  runApi,
  saveFile,
  useAction,
  useTitle,
} from "../lib/dashboard/browser/client.ts";
import { partsOf, Stray, Table } from "../lib/dashboard/browser/form_fields.tsx";
import type { Editor } from "../lib/dashboard/browser/form_inputs.tsx";
import { atomsOf, inModel } from "../lib/dashboard/browser/form_values.ts";
import { Alert, ParentLink, Picker, useTheme } from "../lib/dashboard/browser/parts.tsx";
import { SamplePreview } from "../lib/dashboard/browser/sample_preview.tsx";
import { SweepFields } from "../lib/dashboard/browser/sweep_fields.tsx";
import { toBase64 } from "../lib/formats/bytes.ts";
import { type Keys, scopeOf } from "../lib/study/problem/keys.ts";
import { type Path, withValue } from "../lib/study/problem/paths.ts";
import { PRESETS } from "../lib/study/problem/presets.ts";
import { type Issue, type ProblemData, ProblemError } from "../lib/study/problem/problem.ts";
import { hasCrystalFile } from "../lib/study/problem/schema/meshes.ts";
import { PROBLEM } from "../lib/study/problem/schema/root.ts";
import { validateProblem } from "../lib/study/problem/validate.ts";
import { problemToToml } from "../lib/study/problem/writer.ts";
import type { Parent } from "../lib/study/runs/types.ts";
import { SweepGrid } from "../lib/study/sweeps/grid.ts";

const KEYS: Keys = PROBLEM;
const SECTIONS = [{
  mesh: "Mesh",
  material: "Material",
  regions: "Regions",
  grains: "Grains",
  initial: "Initial state",
}, {
  interactions: "Interactions",
  stages: "Stages",
}];
/** In base64 it must fit a request. */
const MAX_UPLOAD_BYTES = 32 * 2 ** 20;

function issuesOf(problem: ProblemData): Issue[] {
  try {
    if (problem.sweep === undefined) validateProblem(problem);
    else new SweepGrid(problem).check();
    return [];
  } catch (error) {
    if (error instanceof ProblemError) return error.issues;
    throw error;
  }
}

/** As TOML, unless it holds a state, which only JSON has room for. */
function save(problem: ProblemData): void {
  const json = JSON.stringify(problem, null, 2);
  if (json.includes('"data":')) saveFile(new Blob([json]), "problem.json");
  else saveFile(new Blob([problemToToml(problem)]), "problem.toml");
}

/** A run's problem, from its own start or from one of its states. */
async function problemAfter({ id, frame }: Parent): Promise<{ problem: ProblemData; note?: string }> {
  return frame ? await call(runApi(id, `/sequel${queryOf({ frame })}`)) : { problem: await problemOf(id) };
}

export default function ProblemForm(
  { preset, from, frame }: { preset: string; from: string; frame: string },
): JSX.Element {
  const [problem, setProblem] = useState<ProblemData>(
    PRESETS[Object.hasOwn(PRESETS, preset) ? preset : "skyrmion-disk"].problem,
  );
  const { busy, error, act, clear } = useAction(),
    [dragging, setDragging] = useState(false),
    alive = Boolean(useTheme());
  const own = useMemo(() => issuesOf(problem), [problem]),
    issues = error instanceof ProblemError ? [...own, ...error.issues] : own;
  useTitle("New problem");
  const [origin, setOrigin] = useState<{ parent: Parent; initial: unknown; note?: string }>();
  useEffect(() => {
    if (!from) return;
    const parent = { id: from, frame: frame || undefined };
    act(async () => {
      const { problem, note } = await problemAfter(parent);
      setProblem(problem);
      setOrigin({ parent, initial: problem.initial, note });
    });
  }, [from]);
  const keepsState = origin?.initial === problem.initial;
  const parent = keepsState ? origin?.parent : origin && { id: origin.parent.id };
  const isReady = alive && (!from || origin !== undefined || !busy);

  const set = (path: Path, value: unknown) => (clear(), setProblem((old) => withValue(old, path, value)));
  const upload = (path: Path, file: File, { path: _named, ...others }: Record<string, unknown> = {}) =>
    act(async () => {
      if (file.size > MAX_UPLOAD_BYTES) {
        throw new Error(`${file.name} is over ${MAX_UPLOAD_BYTES / 2 ** 20} MiB; start from it with \`spinfall run\``);
      }
      set(path, { type: "file", ...others, data: toBase64(new Uint8Array(await file.arrayBuffer())) });
    });
  const open = (file: File | undefined) => {
    if (file && /\.(o[vmh]f|npy)$/i.test(file.name)) upload(["initial"], file);
    else if (file) {
      act(() =>
        call<ProblemData>("/api/problems", file).then(
          (opened) => (setProblem(opened), setOrigin(undefined)),
          ({ message }) => Promise.reject(new Error(`${file.name}: ${message}`)),
        )
      );
    }
  };
  const submit = (start: typeof runAndShow) =>
    own.length > 0
      ? document.querySelector<HTMLElement>("[aria-invalid=true]")?.focus()
      : act(() => start(problem, parent));
  const editor: Editor = { ...scopeOf(problem), atoms: atomsOf(problem), issues, set, upload };
  const [first] = issues;
  const fromFile = hasCrystalFile(problem) ? ["material", "interactions", "initial"] : [];
  return (
    <form
      class={`problem${dragging ? " dragging" : ""}`}
      inert={!isReady}
      onSubmit={(event) => (event.preventDefault(), submit(runAndShow))}
      onDragOver={(event) => (event.preventDefault(), setDragging(true))}
      onDragLeave={() => setDragging(false)}
      onDrop={(event) => (event.preventDefault(), setDragging(false), open(event.dataTransfer?.files[0]))}
    >
      <header class="heading">
        <h1>New problem</h1>
        <ParentLink parent={parent} />
        <span class="hint">Drop a problem, a state, or a file of TB2J or Spirit here</span>
        <div class="actions">
          <label class="button">
            Open a file<input
              type="file"
              class="unseen"
              onChange={({ currentTarget }) => (open(currentTarget.files?.[0]), currentTarget.value = "")}
            />
          </label>
          <button type="button" onClick={() => save(problem)}>Download</button>
          <button type="button" disabled={busy || Boolean(problem.sweep)} onClick={() => submit(compareDrivers)}>
            Compare drivers
          </button>
          <button type="submit" class="primary" disabled={busy}>{problem.sweep ? "Run the sweep" : "Run"}</button>
        </div>
        <Alert
          error={first
            ? `${first.path}: ${first.message}${issues.length > 1 ? ` (and ${issues.length - 1} more)` : ""}`
            : error}
        />
      </header>
      {keepsState && origin?.note && <p class="alert warning">{origin.note}</p>}
      <div class="columns">
        {isReady && <SamplePreview problem={problem} isValid={own.length === 0} />}
        {SECTIONS.map((column, side) => (
          <div key={side}>
            {side === 0 && (
              <section class="card general">
                <Table
                  editor={editor}
                  path={[]}
                  value={problem}
                  keys={{
                    name: PROBLEM.name,
                    observe: PROBLEM.observe,
                    save: PROBLEM.save,
                    ...problem.version !== 1 && { version: PROBLEM.version },
                  }}
                  tag=""
                />
                {Object.keys(problem).filter((name) => !Object.hasOwn(PROBLEM, name)).map((
                  name,
                ) => <Stray key={name} editor={editor} path={[name]} />)}
              </section>
            )}
            {Object.entries(column).map(([name, title]) => (
              <section key={name} class="card" aria-label={title}>
                <header>
                  <h2>{title}</h2>
                  <span class="hint">{KEYS[name].help}</span>
                  {name === "material" && fromFile.length === 0 && (
                    <Picker
                      label="Model"
                      value={editor.model}
                      options={{ atomistic: "atomistic", micromagnetic: "micromagnetic" }}
                      onPick={(model) => set([], inModel(problem, model))}
                    />
                  )}
                </header>
                {partsOf({
                  editor,
                  type: KEYS[name].type,
                  path: [name],
                  value: problem[name],
                  placeholder: fromFile.includes(name) ? "the file's" : KEYS[name].required ? undefined : "none",
                })}
              </section>
            ))}
            {side === 1 && (
              <section class="card" aria-label="Sweep">
                <header>
                  <h2>Sweep</h2>
                  <span class="hint">A run for each combination of values.</span>
                </header>
                <SweepFields problem={problem} editor={editor} />
              </section>
            )}
          </div>
        ))}
      </div>
    </form>
  );
}
