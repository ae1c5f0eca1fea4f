// The [sweep] table in the form.

import type { JSX } from "preact";
import { isTable } from "../../study/problem/keys.ts";
import { formatPath, type Path } from "../../study/problem/paths.ts";
import type { ProblemData } from "../../study/problem/problem.ts";
import { splitQuantity } from "../../study/problem/units.ts";
import type { Editor } from "./form_inputs.tsx";
import { typedValue } from "./form_values.ts";
import { Toggle } from "./parts.tsx";

/** The numbers and quantities in a part of a problem, by their paths. */
function sweepable(part: unknown, path: Path = []): [string, unknown][] {
  if (Array.isArray(part)) return part.flatMap((item, at) => sweepable(item, [...path, at]));
  if (isTable(part)) {
    const own = Object.entries(part).filter(([name]) => !["sweep", "version", "name", "data"].includes(name));
    return own.flatMap(([name, value]) => sweepable(value, [...path, name]));
  }
  return typeof part === "number" || (typeof part === "string" && splitQuantity(part))
    ? [[formatPath(path), part]]
    : [];
}

export function SweepFields({ problem, editor }: { problem: ProblemData; editor: Editor }): JSX.Element {
  const rows = Object.entries(isTable(problem.sweep) ? problem.sweep : {});
  const free = sweepable(problem).filter(([path]) => !rows.some(([taken]) => taken === path));
  const setRows = (next: [string, unknown][]) => {
    editor.set(["sweep"], next.length > 0 ? Object.fromEntries(next) : undefined);
    if (next.length === 0) editor.set(["independentNoise"], undefined);
  };
  const add = (path: string) => {
    const [, value] = free.find(([other]) => other === path)!;
    setRows([...rows, [path, { from: value, to: value, count: 5 }]]);
  };
  const box = (label: string, text: string, onText: (text: string) => void) => (
    <input
      key={label}
      type="text"
      aria-label={label}
      value={text}
      onInput={({ currentTarget }) => onText(currentTarget.value)}
    />
  );
  return (
    <>
      {rows.map(([path, values], at) => {
        const set = (next: unknown) => setRows(rows.with(at, [path, next]));
        const isPlain = Array.isArray(values) && values.every((value) => typeof value !== "object");
        return (
          <div key={path} class="item field">
            <span class="caption">
              {path}
              <span class="units">{isTable(values) ? "from, to, count" : "values, with commas between"}</span>
              {isTable(values) && (
                <button
                  type="button"
                  class="quiet"
                  aria-label={`List values of ${path}`}
                  onClick={() => set([values.from, values.to])}
                >
                  As a list
                </button>
              )}
              <button
                type="button"
                class="quiet"
                aria-label={`Stop sweeping ${path}`}
                onClick={() => setRows(rows.toSpliced(at, 1))}
              >
                Remove
              </button>
            </span>
            <div class="row">
              {isTable(values)
                ? ["from", "to", "count"].map((key) =>
                  box(
                    `${path} ${key}`,
                    String(values[key] ?? ""),
                    (text) => set({ ...values, [key]: typedValue(text) }),
                  )
                )
                : isPlain
                ? box(
                  `${path} values`,
                  values.join(),
                  (text) => set(text.split(",").map((part) => typedValue(part) ?? "")),
                )
                : <code>{JSON.stringify(values)}</code>}
            </div>
          </div>
        );
      })}
      <div class="actions">
        <select
          aria-label="Sweep a value"
          value=""
          onChange={({ currentTarget }) => currentTarget.value && add(currentTarget.value)}
        >
          <option value="">Sweep a value…</option>
          {free.map(([path, value]) => <option key={path} value={path}>{path} = {String(value)}</option>)}
        </select>
        {rows.length > 0 && (
          <Toggle
            on={problem.independentNoise === true}
            onToggle={(on) => editor.set(["independentNoise"], on)}
          >
            each point has noise of its own
          </Toggle>
        )}
      </div>
    </>
  );
}
