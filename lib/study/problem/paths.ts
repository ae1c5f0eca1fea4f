// Places in a problem, written as `interactions[3].B[2]`.

import { InputError, show } from "../../checks.ts";
import { isTable } from "./keys.ts";

export type Path = (string | number)[];

export function formatPath(path: Path): string {
  return path.map((part, at) => typeof part === "number" ? `[${part}]` : at > 0 ? `.${part}` : part).join("");
}

export function parsePath(text: string): Path {
  const parts = text.match(/\w+/g) ?? [];
  if (
    !/^[a-zA-Z]\w*(\.[a-zA-Z]\w*|\.\d+|\[\d+\]){0,12}$/.test(text.trim()) ||
    parts.some((part) => part in Object.prototype)
  ) {
    throw new InputError(`${show(text)} is not a path; write one as in interactions[3].B[2]`);
  }
  return parts.map((part) => /^\d/.test(part) ? Number(part) : part);
}

/** A copy of the data with one value set, or removed if it is undefined. What does not change is shared. */
export function withValue<T>(data: T, path: Path, value: unknown, depth = 0): T {
  if (depth === path.length) return value as T;
  const part = path[depth], here = formatPath(path.slice(0, depth));
  if (typeof part === "number") {
    if (!Array.isArray(data)) throw new InputError(`${here} is ${show(data)}, not a list; set it whole`);
    if (part >= data.length) {
      throw new InputError(`${here} has ${data.length} items, counted from 0, so there is no [${part}]`);
    }
    const item = withValue(data[part], path, value, depth + 1);
    return (item === undefined ? data.toSpliced(part, 1) : data.with(part, item)) as T;
  }
  if (!isTable(data)) {
    throw new InputError(
      `${here} is ${show(data)}, not a table${Array.isArray(data) ? `; pick an item, as in ${here}[0]` : ""}`,
    );
  }
  const copy: Record<string, unknown> = { ...data, [part]: withValue(data[part], path, value, depth + 1) };
  if (copy[part] === undefined) delete copy[part];
  return copy as T;
}
