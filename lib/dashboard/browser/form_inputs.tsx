// The controls for single values of a problem.

import type { JSX } from "preact";
import { dimensionIn, matchName, type Model, type Scope, type Type } from "../../study/problem/keys.ts";
import { formatPath, type Path } from "../../study/problem/paths.ts";
import type { Issue } from "../../study/problem/problem.ts";
import { unitsOf } from "../../study/problem/units.ts";
import { typedValue } from "./form_values.ts";

/** What every part of the form needs from the whole. */
export interface Editor extends Scope {
  issues: Issue[];
  /** Undefined removes the key or item. */
  set(path: Path, value: unknown): void;
  /** Those in a cell of the mesh. */
  atoms: number;
  /** Puts a file's content into the table at `path`, which keeps the keys of `others`. By default it is a state. */
  upload(path: Path, file: File, others?: Record<string, unknown>): void;
}

export interface InputProps {
  editor: Editor;
  type: Type;
  path: Path;
  value: unknown;
  placeholder?: string;
}

export const idOf = (path: Path): string => `key-${path.join("-")}`;

/** The units that a key takes, if any. */
export function unitHint(type: Type, model: Model): string | undefined {
  if (type.kind === "list") return unitHint(type.item, model);
  return type.kind === "quantity"
    ? unitsOf(dimensionIn(model, type.dimension)).filter((unit) => unit !== "angstrom").slice(0, 3).join(", ")
    : undefined;
}

export function Scalar(
  { editor, type, path, value, placeholder, onValue }: InputProps & { onValue(value: unknown): void },
): JSX.Element {
  const name = formatPath(path), owner = path.slice(0, path.findLastIndex((part) => typeof part === "string") + 1);
  const invalid = editor.issues.some(({ path }) => path === name || path === formatPath(owner));
  const shared = {
    id: idOf(path),
    name,
    "aria-invalid": invalid,
    "aria-describedby": `${idOf(owner)}-help`,
    ...owner.length < path.length && { "aria-label": name },
  };
  if (type.kind === "flag") {
    return (
      <input
        {...shared}
        type="checkbox"
        checked={value === undefined ? placeholder === "true" : value === true}
        onChange={({ currentTarget }) => onValue(currentTarget.checked)}
      />
    );
  }
  if (type.kind === "choice") {
    return (
      <select
        {...shared}
        value={matchName(value, type.choices) ?? ""}
        onChange={({ currentTarget }) => onValue(currentTarget.value || undefined)}
      >
        <option value="">{placeholder ? `default: ${placeholder}` : "none"}</option>
        {type.choices.map((choice) => <option key={choice} value={choice}>{choice}</option>)}
      </select>
    );
  }
  const text = typeof value === "object" ? JSON.stringify(value) : String(value ?? "");
  const read = (typed: string) => type.kind === "text" ? typed || undefined : typedValue(typed);
  return (
    <input
      {...shared}
      type="text"
      spellcheck={false}
      autocomplete="off"
      value={text}
      placeholder={placeholder}
      onInput={({ currentTarget }) => onValue(read(currentTarget.value))}
    />
  );
}

/** A short list of values side by side. Empty boxes at its end are left out of the problem. */
export function Row({ type, ...props }: InputProps & { type: Extract<Type, { kind: "list" }> }): JSX.Element {
  const { editor, path, value, placeholder } = props,
    bare = type.single && !Array.isArray(value),
    flags = type.item.kind === "flag";
  const items: unknown[] = Array.isArray(value) ? value : value === undefined ? [] : [value];
  const count = bare ? 1 : Math.max(items.length, flags ? type.min : Math.min(type.max, Math.max(3, items.length + 1)));
  const hints = placeholder?.startsWith("[") ? placeholder.slice(1, -1).split(", ") : [placeholder];
  const change = (at: number, item: unknown) => {
    const next = Array.from(
      { length: count },
      (_, index) => (index === at ? item : items[index]) ?? (flags ? false : ""),
    );
    const kept = type.item.kind === "choice"
      ? next.filter(Boolean)
      : next.slice(0, next.findLastIndex((each) => each !== "") + 1);
    editor.set(path, kept.length === 0 ? undefined : type.single && kept.length === 1 ? kept[0] : kept);
  };
  return (
    <div class={`row${flags ? " flags" : ""}`}>
      {Array.from({ length: count }, (_, at) => {
        const input = (
          <Scalar
            key={at}
            {...props}
            type={type.item}
            path={bare ? path : [...path, at]}
            value={items[at]}
            placeholder={hints[at]}
            onValue={(item) => change(at, item)}
          />
        );
        return flags ? <label key={at}>{input} {"xyz"[at]}</label> : input;
      })}
      {bare && type.min === 1 && (
        <button type="button" onClick={() => editor.set(path, [value ?? "", ""])}>
          Add {path.at(-1) === "temperature" ? "another" : "a shell"}
        </button>
      )}
    </div>
  );
}
