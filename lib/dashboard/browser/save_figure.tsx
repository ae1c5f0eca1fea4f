import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { ask, saveFile, useAction } from "./client.ts";
import { Alert } from "./parts.tsx";

export type Settings = Record<string, string | number | undefined>;

/** A box for one of the options of `spinfall plot`. Its `usual` value counts while it is empty. */
export interface Box {
  name: string;
  label: string;
  usual?: string;
}

const PAPER: Box[] = [
  { name: "width", label: "Width", usual: "86mm" },
  { name: "dpi", label: "Dots per inch", usual: "300" },
  { name: "title", label: "Title" },
];

const NOT_FOR_CSV = ["width", "dpi", "title", "colour", "colour-map", "arrow-spacing", "no-arrows", "y-range"];

interface Props {
  /** What it saves, for screen readers. */
  of: string;
  boxes: Box[];
  animates?: boolean;
  /** What the view itself sets. */
  fixed?: Settings;
  /** Gives the address, and the body if there is one. */
  request(settings: Settings): [string, string?];
}

/** A menu that saves a chart or a map. */
export function SaveFigure({ of, boxes, animates, fixed, request }: Props): JSX.Element {
  const [typed, setTyped] = useState<Record<string, string>>({});
  const [isOpen, setOpen] = useState(false);
  const { busy, error, act } = useAction();
  const all = [...boxes, ...PAPER];
  const save = async (format: string) => {
    const settings: Settings = {
      ...fixed,
      ...Object.fromEntries(all.map(({ name, usual }) => [name, typed[name] || usual])),
      format,
    };
    const needless = format === "csv" ? NOT_FOR_CSV : format === "gif" ? ["frame"] : [];
    for (const name of needless) delete settings[name];
    const response = await ask(...request(settings));
    saveFile(await response.blob(), response.headers.get("content-disposition")!.match(/"(.*)"/)![1]);
  };
  const closeOnEscape = ({ key, currentTarget }: JSX.TargetedKeyboardEvent<HTMLDetailsElement>) => {
    if (key !== "Escape") return;
    currentTarget.open = false;
    currentTarget.querySelector("summary")!.focus();
  };
  return (
    <details
      class="save"
      name="save"
      onToggle={({ currentTarget }) => setOpen(currentTarget.open)}
      onKeyDown={closeOnEscape}
    >
      <summary aria-label={`Save ${of}`}>Save</summary>
      {isOpen && (
        <div class="menu" role="group" aria-label="Figure">
          {all.map(({ name, label, usual }) => (
            <label key={name}>
              <span>{label}</span>
              <input
                type="text"
                value={typed[name] ?? ""}
                placeholder={usual}
                onInput={({ currentTarget }) => setTyped({ ...typed, [name]: currentTarget.value })}
              />
            </label>
          ))}
          <div class="actions">
            {["svg", "png", "csv", ...animates ? ["gif"] : []].map((format) => (
              <button
                key={format}
                type="button"
                disabled={busy}
                onClick={() => act(() => save(format))}
              >
                {format.toUpperCase()}
              </button>
            ))}
          </div>
          <Alert error={error} />
        </div>
      )}
    </details>
  );
}
