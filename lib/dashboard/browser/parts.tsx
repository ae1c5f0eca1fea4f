// Small pieces that several views share.

import type { ComponentChildren, JSX, RefObject } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Parent } from "../../study/runs/types.ts";
import type { Status } from "../messages.ts";
import { runAddress } from "./client.ts";

export function StatusBadge({ status, converged }: { status: Status; converged?: boolean }): JSX.Element {
  const short = status === "done" && converged === false;
  return <span class={`badge ${short ? "short" : status}`}>{short ? "not converged" : status}</span>;
}

export function Alert({ error }: { error: Error | string | undefined }): JSX.Element | null {
  return error ? <p class="alert" role="alert">{typeof error === "string" ? error : error.message}</p> : null;
}

export function foundOr404(thing: unknown): { data: { found: boolean }; status: number } {
  return { data: { found: Boolean(thing) }, status: thing ? 200 : 404 };
}

export function Missing({ what }: { what: string }): JSX.Element {
  return (
    <>
      <h1>Found no {what}</h1>
      <p class="lead">
        Its folder may have been moved. <a href="/">See the runs that are here.</a>
      </p>
    </>
  );
}

/** A labelled choice among `options`, which maps values to their texts. */
export function Picker<T extends string>(
  { label, value, options, onPick }: {
    label: string;
    value: T;
    options: Partial<Record<T, string>>;
    onPick(value: NoInfer<T>): void;
  },
): JSX.Element {
  return (
    <label class="control">
      <span>{label}</span>
      <select aria-label={label} value={value} onChange={({ currentTarget }) => onPick(currentTarget.value as T)}>
        {Object.entries<string | undefined>(options).map(([key, text]) => <option key={key} value={key}>{text}
        </option>)}
      </select>
    </label>
  );
}

export function Toggle(
  { children, on, onToggle }: { children: ComponentChildren; on: boolean; onToggle(on: boolean): void },
): JSX.Element {
  return (
    <label class="control">
      <input type="checkbox" checked={on} onChange={({ currentTarget }) => onToggle(currentTarget.checked)} />
      <span>{children}</span>
    </label>
  );
}

export function useWidth(element: RefObject<HTMLElement>): number {
  const [width, setWidth] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return width;
}

/** "light" or "dark", as static/theme.js keeps it on the root element. */
export function useTheme(): string {
  const [theme, setTheme] = useState("");
  useEffect(() => {
    const root = document.documentElement,
      read = () => setTheme(root.dataset.theme ?? "light"),
      observer = new MutationObserver(read);
    observer.observe(root, { attributeFilter: ["data-theme"] });
    read();
    return () => observer.disconnect();
  }, []);
  return theme;
}

export const SERIES_COUNT = 8;

export const seriesColour = (index: number): string => `var(--series-${index % SERIES_COUNT})`;

/** A labelled choice of a whole number from 0 to `count` - 1. */
export function IndexBox(
  { label, value, count, onPick }: { label: string; value: number; count: number; onPick(index: number): void },
): JSX.Element {
  return (
    <label class="control">
      <span>{label}</span>
      <input
        type="number"
        min={0}
        max={count - 1}
        value={value}
        onChange={({ currentTarget }) =>
          onPick(Math.max(0, Math.min(count - 1, Math.round(Number(currentTarget.value)))))}
      />
    </label>
  );
}

/** Options for a Picker that are their own texts. */
export const asOptions = (names: readonly string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, name]));

export function ParentLink({ parent }: { parent: Parent | undefined }): JSX.Element | null {
  if (!parent) return null;
  const { id, frame = "" } = parent;
  const state = frame === "spins"
    ? "the end of "
    : frame.replace(/^\d+$/, "step $& of ").replace(/^image-\d+-(\d+)$/, "image $1 of ");
  return (
    <span class="hint">
      from {state}
      <a href={runAddress(id)}>{id}</a>
    </span>
  );
}
