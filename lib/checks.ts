// Checks of users' input. Each takes the `action` that would fail, such as "create a mesh".

/** Input that cannot be used. The message names the value and the fix, and nothing has been changed. */
export class InputError extends RangeError {
  /** Always "InputError". */
  override name = "InputError";
}

export function refuse(action: string, reason: string): never {
  throw new InputError(`Cannot ${action}: ${reason}`);
}

/** A value as it should appear in a message. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "function") return "a function";
  if (isList(value)) {
    if (value.length > 6) return `a list of ${value.length} values`;
    return `[${Array.from(value, (item) => isList(item) ? "[…]" : show(item)).join(", ")}]`;
  }
  if (value instanceof Date) return "a date";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** A computed number, short enough for a message. */
export function brief(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits)), size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function editDistance(a: string, b: string): number {
  let [older, above] = [[] as number[], Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, above] = [above, row];
  }
  return above[b.length];
}

/** The fix for a name that is not known: the near one if there is one, or else all of them. */
export function suggest(name: string, known: readonly string[]): string {
  const plain = (text: string) => text.slice(0, 40).toLowerCase().replace(/[-_ ]/g, "");
  const distances = known.map((candidate) => editDistance(plain(name), plain(candidate)));
  const least = Math.min(...distances);
  if (least <= Math.min(2, name.length / 2)) return `did you mean "${known[distances.indexOf(least)]}"?`;
  return known.length ? `use ${listOf(known)}` : "there are none";
}

export function listOf(names: readonly string[]): string {
  return names.length < 2 ? names.join("") : `${names.slice(0, -1).join(", ")} or ${names.at(-1)}`;
}

export function checkOptions(action: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || isList(options)) {
    refuse(action, `the options are ${show(options)}; give an object such as { ${known[0]}: … }`);
  }
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) refuse(action, `there is no option "${key}"; ${suggest(key, known)}`);
  }
}

export function checkFinite(action: string, name: string, value: unknown): number {
  if (!Number.isFinite(value)) refuse(action, `${name} is ${show(value)}; give a finite number`);
  return value as number;
}

export function checkPositive(action: string, name: string, value: unknown): number {
  if (checkFinite(action, name, value) <= 0) refuse(action, `${name} is ${value}; give a number above 0`);
  return value as number;
}

export function checkInteger(action: string, name: string, value: unknown, least: number, most = Infinity): number {
  if (!Number.isSafeInteger(value) || (value as number) < least || (value as number) > most) {
    const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
    refuse(action, `${name} is ${show(value)}; give a whole number ${range}`);
  }
  return value as number;
}

export function checkBoolean(action: string, name: string, value: unknown): boolean {
  if (typeof value !== "boolean") refuse(action, `${name} is ${show(value)}; give true or false`);
  return value;
}

export function checkChoice<T extends string>(action: string, name: string, value: unknown, choices: readonly T[]): T {
  if (!choices.includes(value as T)) {
    refuse(action, `${name} is ${show(value)}; use ${listOf(choices.map((choice) => `"${choice}"`))}`);
  }
  return value as T;
}

export function checkFunction(action: string, name: string, value: unknown): void {
  if (value !== undefined && typeof value !== "function") refuse(action, `${name} is ${show(value)}; give a function`);
}

export function checkVector(action: string, name: string, value: unknown): [number, number, number] {
  if (!isList(value) || value.length !== 3 || !Array.from(value).every(Number.isFinite)) {
    refuse(action, `${name} is ${show(value)}; give three finite numbers`);
  }
  return Array.from(value) as [number, number, number];
}

/** The unit vector along a given one. */
export function checkDirection(action: string, name: string, value: unknown): [number, number, number] {
  const [x, y, z] = checkVector(action, name, value), length = Math.hypot(x, y, z);
  if (length === 0) refuse(action, `${name} is [0, 0, 0]; give a direction`);
  return [x / length, y / length, z / length];
}

export function checkSignal(action: string, signal: unknown): void {
  if (signal === undefined || typeof (signal as AbortSignal)?.aborted === "boolean") return;
  refuse(action, `signal is ${show(signal)}; give an AbortSignal, such as a controller's signal`);
}
