// The problem's form, laid out from the schema.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { isTable, type Key, type Keys, matchName, type Type, type Variant } from "../../study/problem/keys.ts";
import { formatPath, type Path } from "../../study/problem/paths.ts";
import { type Variation, variationKeys, variationOf } from "../../study/problem/schema/varying.ts";
import { type Editor, idOf, type InputProps, Row, Scalar, unitHint } from "./form_inputs.tsx";
import { blankTable, blankVariant, hasParts, starter } from "./form_values.ts";

interface PartProps {
  editor: Editor;
  path: Path;
  value: unknown;
}

/** The issues at a path, and with `items` those of its list's items too. */
function Errors({ editor, path, items }: { editor: Editor; path: Path; items?: boolean }): JSX.Element {
  const name = formatPath(path),
    here = editor.issues.filter((issue) => (items ? issue.path.replace(/\[\d+\]$/, "") : issue.path) === name);
  return (
    <>
      {here.slice(0, 1).map(({ message }) => (
        <p key={message} class="error" role="alert">{message[0].toUpperCase() + message.slice(1)}</p>
      ))}
    </>
  );
}

const UPLOADS: Record<string, { label: string; accept?: string; help: string }> = {
  file: { label: "OVF or NPY file", accept: ".ovf,.omf,.npy", help: "One vector a site." },
  tb2j: { label: "exchange.out", help: "As TB2J wrote it." },
  spirit: { label: "Input file", help: "With its pairs in the file itself." },
};

/** Longer lists, such as the pairs from a file, are shown a part at a time. */
const ITEMS_AT_ONCE = 20;

function Upload({ editor, path, value }: PartProps): JSX.Element {
  const { type, data, path: named } = value as Record<string, unknown>;
  const kind = matchName(type, Object.keys(UPLOADS)) ?? "file";
  const { label, accept, help } = UPLOADS[kind];
  return (
    <div class="field wide">
      <label for={idOf([...path, "data"])}>{label}</label>
      <input
        id={idOf([...path, "data"])}
        type="file"
        accept={accept}
        onChange={({ currentTarget: { files } }) =>
          files?.[0] && editor.upload(path, files[0], kind === "file" ? undefined : value as Record<string, unknown>)}
      />
      <p class="help">
        {typeof data === "string"
          ? `A file of ${Math.ceil(data.length * 0.75 / 1024)} KiB is loaded.`
          : named
          ? `Upload ${named}: the server opens no paths.`
          : help}
      </p>
      <Errors editor={editor} path={[...path, "path"]} />
    </div>
  );
}

export function Table({ editor, path, value, keys, tag }: PartProps & { keys: Keys; tag?: string }): JSX.Element {
  const [all, setAll] = useState(false), table = isTable(value) ? value : {}, isFile = "data" in keys;
  const own = Object.entries(keys).filter(([name, { model }]) =>
    (!model || model === editor.model) && !(isFile && (name === "path" || name === "data"))
  );
  // A rare key that has once had a value stays, also while its box is emptied to type another.
  const [seen] = useState(new Set<string>());
  for (const name of Object.keys(table)) seen.add(name);
  const shown = own.filter(([name, key]) => all || !key.rare || seen.has(name));
  const strays = tag === ""
    ? []
    : Object.keys(table).filter((name) =>
      name !== tag && !own.some(([known]) => known === name) && !(isFile && name in keys)
    );
  return (
    <div class="fields">
      {isFile && <Upload {...{ editor, path, value }} />}
      {shown.map(([name, key]) => (
        <Field key={name} editor={editor} path={[...path, name]} value={table[name]} about={key} />
      ))}
      {strays.map((name) => <Stray key={name} editor={editor} path={[...path, name]} />)}
      {shown.length < own.length && (
        <button type="button" class="quiet more" onClick={() => setAll(true)}>More options</button>
      )}
    </div>
  );
}

/** A key from a dropped file that does not belong where it is. */
export function Stray({ editor, path }: { editor: Editor; path: Path }): JSX.Element {
  return (
    <div class="field wide">
      <span>
        <b>{path.at(-1)}</b>{" "}
        <button type="button" class="quiet" onClick={() => editor.set(path, undefined)}>Remove</button>
      </span>
      <Errors editor={editor} path={path} />
    </div>
  );
}

function VariantFields(
  { editor, path, value, type, otherwise, onRemove }: PartProps & {
    type: Variant;
    otherwise?: string;
    onRemove?(): void;
  },
): JSX.Element {
  const table = isTable(value) ? value : undefined, name = matchName(table?.[type.tag], Object.keys(type.options));
  const choose = (next: string) => editor.set(path, next ? blankVariant(type, next, editor.model, table) : undefined);
  return (
    <>
      <div class="variant">
        <select
          id={idOf(path)}
          name={formatPath([...path, type.tag])}
          aria-label={formatPath([...path, type.tag])}
          value={name ?? ""}
          onChange={({ currentTarget }) => choose(currentTarget.value)}
        >
          {(otherwise || !name) && <option value="">{otherwise ?? "choose…"}</option>}
          {Object.keys(type.options).map((option) => <option key={option} value={option}>{option}</option>)}
        </select>
        <span class="help">{name && type.options[name].help}</span>
        {onRemove && (
          <button type="button" class="quiet" aria-label={`Remove ${formatPath(path)}`} onClick={onRemove}>
            Remove
          </button>
        )}
      </div>
      <Errors editor={editor} path={path} />
      <Errors editor={editor} path={[...path, type.tag]} />
      {name && <Table key={name} {...{ editor, path, value }} keys={type.options[name].keys} tag={type.tag} />}
    </>
  );
}

function Item({ editor, path, value, type }: InputProps): JSX.Element {
  const remove = () => editor.set(path, undefined);
  if (type.kind === "variant") return <VariantFields {...{ editor, path, value, type }} onRemove={remove} />;
  return (
    <>
      {partsOf({ editor, path, value, type }) ??
        (type.kind === "list" && (
          <>
            <Row {...{ editor, path, value, type }} />
            <Errors editor={editor} path={path} items />
          </>
        ))}
      <button type="button" class="quiet" aria-label={`Remove ${formatPath(path)}`} onClick={remove}>Remove</button>
    </>
  );
}

function Items({ editor, path, value, type }: InputProps & { type: { kind: "list" } }): JSX.Element {
  const items = Array.isArray(value) ? value : [];
  const { item } = type;
  const [shown, setShown] = useState(ITEMS_AT_ONCE);
  const plural = item.kind === "variant" ? item.title : path.findLast((part) => typeof part === "string");
  const noun = String(plural).toLowerCase().replace(/s$/, "").replace(/^axe$/, "axis");
  return (
    <>
      {items.slice(0, shown).map((each, at) => (
        <div key={at} class="item">
          <Item editor={editor} path={[...path, at]} value={each} type={item} />
        </div>
      ))}
      <Errors editor={editor} path={path} />
      {items.length > shown && (
        <button type="button" onClick={() => setShown(shown + ITEMS_AT_ONCE)}>Show more of the {items.length}</button>
      )}
      {items.length <= shown && items.length < type.max && (
        <button
          type="button"
          id={idOf(path)}
          onClick={() => {
            setShown(shown + 1);
            editor.set(path, [...items, starter(item, editor.model) ?? []]);
          }}
        >
          Add {noun}
        </button>
      )}
    </>
  );
}

/** A table that may be left out, and then has a `placeholder`. */
function OptionalTable(
  { editor, path, value, type, placeholder }: InputProps & { type: { kind: "table" } },
): JSX.Element {
  const isThere = value !== undefined || !placeholder;
  return (
    <>
      <Errors editor={editor} path={path} />
      {isThere && <Table {...{ editor, path, value }} keys={type.keys} />}
      {placeholder && (
        <button
          type="button"
          id={idOf(path)}
          class={isThere ? "quiet" : ""}
          onClick={() => editor.set(path, isThere ? undefined : starter(type, editor.model))}
        >
          {isThere ? "Remove" : "Add"} {path.at(-1)}
        </button>
      )}
    </>
  );
}

/** The controls for a value that has parts of its own, or undefined for a plain one. */
export function partsOf({ type, placeholder, ...props }: InputProps): JSX.Element | undefined {
  const { editor, value } = props;
  const varying = varyingType(type);
  if (varying && isTable(value)) {
    const keys = variationKeys(variationOf(value, varying, editor), varying, editor.regions);
    return (
      <div class="item">
        <Errors {...props} />
        <Table {...props} keys={keys} />
      </div>
    );
  }
  if (type.kind === "variant") return <VariantFields {...props} type={type} otherwise={placeholder} />;
  if (type.kind === "table") return <OptionalTable {...props} type={type} placeholder={placeholder} />;
  return type.kind === "list" && hasParts(type.item) ? <Items {...props} type={type} /> : undefined;
}

function varyingType(type: Type): Type | undefined {
  return type.varies ? type : type.kind === "list" && type.single ? varyingType(type.item) : undefined;
}

/** The buttons that make a value vary in each way that the problem allows, or uniform again. */
function Variations({ editor, path, value, type }: InputProps): JSX.Element {
  if (isTable(value)) {
    const [firstAtom] = Array.isArray(value.byAtom) ? value.byAtom : [];
    const plain = [firstAtom, value.outside, value.mean, value.elsewhere, ...Object.values(value)].find((each) =>
      each !== undefined && !isTable(each)
    );
    return <button type="button" class="quiet" onClick={() => editor.set(path, plain ?? "")}>Make uniform</button>;
  }
  const ways: [string, Variation, boolean][] = [
    ["Vary", "byShape", true],
    ["By region", "byRegion", editor.regions.length > 0],
    ["By grain", "byGrain", editor.hasGrains && type.varies !== "nothing"],
    ["By atom", "byAtom", editor.atoms > 1],
  ];
  const kept = {
    inside: value,
    outside: value,
    elsewhere: value ?? "",
    mean: value ?? "",
    byAtom: Array(editor.atoms).fill(value ?? ""),
  };
  const vary = (variation: Variation) =>
    editor.set(path, blankTable(variationKeys(variation, type, editor.regions), editor.model, kept));
  return (
    <>
      {ways.filter(([, , isOffered]) => isOffered).map(([label, variation]) => (
        <button
          key={label}
          type="button"
          class="quiet"
          aria-label={`${label} ${formatPath(path)}`}
          onClick={() => vary(variation)}
        >
          {label}
        </button>
      ))}
    </>
  );
}

function Field({ editor, path, value, about }: PartProps & { about: Key }): JSX.Element {
  const { type, help, otherwise, required } = about;
  const props = { editor, path, value, type, placeholder: required ? undefined : otherwise };
  const parts = partsOf({ ...props, placeholder: required ? undefined : otherwise ?? "none" });
  const units = !parts && unitHint(type, editor.model);
  const varying = (type.varies || !Array.isArray(value)) && varyingType(type);
  const listed = type.kind === "list" && (!type.single || Array.isArray(value));
  // The key of the moment stays when it is emptied, since it tells the model.
  const onValue = (next: unknown) => editor.set(path, next ?? (about.model && path[0] === "material" ? "" : undefined));
  return (
    <div class={`field${parts ? " wide" : type.kind === "list" && type.item.kind !== "flag" ? " double" : ""}`}>
      <div class="caption">
        <label for={idOf(listed && !parts ? [...path, 0] : path)}>{path.at(-1)}</label>
        {units && <span class="units">{units}</span>}
        {varying && <Variations {...props} type={varying} />}
      </div>
      {parts ?? (type.kind === "list" ? <Row {...props} type={type} /> : <Scalar {...props} onValue={onValue} />)}
      {!parts && (
        <div id={`${idOf(path)}-help`}>
          <Errors editor={editor} path={path} items />
          <p class="help">{help}</p>
        </div>
      )}
    </div>
  );
}
