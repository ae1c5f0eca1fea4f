// How an object shows in a console and in a notebook.

import { oneLine } from "../formats/bytes.ts";

export interface Summary {
  heading: string;
  /** Names and texts. */
  rows: string[][];
  /** As SVG, for a notebook. */
  picture?(): string;
}

/** Deno, Node and Bun all ask for this one. */
const INSPECT = Symbol.for("nodejs.util.inspect.custom");
const DISPLAY = Symbol.for("Jupyter.display");

function asText({ heading, rows }: Summary): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return [heading, ...rows.map(([name, text]) => `  ${name.padEnd(width)}  ${oneLine(text)}`)].join("\n");
}

const escaped = (text: string) => text.replace(/[<>&"'$]/g, (character) => `&#${character.charCodeAt(0)};`);

function asHtml({ heading, rows, picture }: Summary): string {
  const cells = (row: string[]) => row.map((text) => `<td style="text-align:left">${escaped(text)}</td>`).join("");
  const table = `<table><caption>${escaped(heading)}</caption>${
    rows.map((row) => `<tr>${cells(row)}</tr>`).join("")
  }</table>`;
  // Viewers that strip SVG from a page still show it as an image.
  const image = picture
    ? `<img alt="${escaped(heading)}" src="data:image/svg+xml,${encodeURIComponent(picture())}">`
    : "";
  return `<div style="display:flex;flex-wrap:wrap;align-items:start;gap:1em">${table}${image}</div>`;
}

/** Gives an object, or all that have it as their prototype, a summary. Loops, copies and JSON do not see it. */
export function withSummary<T extends object>(target: T, summarise: (it: T) => Summary, isPicture = false): T {
  function inspect(this: T): string {
    return asText(summarise(this));
  }
  function display(this: T): Record<string, string> {
    const summary = summarise(this);
    const rich = isPicture && summary.picture
      ? { "image/svg+xml": summary.picture() }
      : { "text/html": asHtml(summary) };
    return { "text/plain": asText(summary), ...rich as object };
  }
  return Object.defineProperties(target, {
    [INSPECT]: { value: inspect, configurable: true },
    [DISPLAY]: { value: display, configurable: true },
  });
}
