import { assert, assertRejects, assertThrows } from "@std/assert";
import { InputError } from "../../mod.ts";

const flat = (value) => typeof value === "number" ? [value] : Array.from(value).flatMap(flat);

export const largest = (value) => flat(value).reduce((most, x) => Math.max(most, Math.abs(x)), 0);

/** Numbers, or nested lists of them, agree within an absolute tolerance. */
export function near(actual, expected, tolerance, what = "value") {
  const [a, e] = [flat(actual), flat(expected)];
  assert(a.length === e.length, `${what}: ${a.length} values, expected ${e.length}`);
  const error = largest(a.map((x, index) => x - e[index]));
  assert(
    error <= tolerance,
    `${what}: off by ${error}, allowed ${tolerance}${a.length < 7 ? `; ${a} against ${e}` : ""}`,
  );
}

export function refuses(work, pattern) {
  const { message } = assertThrows(work, InputError);
  assert(pattern.test(message), `"${message}" does not match ${pattern}`);
}

export async function rejects(work, pattern) {
  const { message } = await assertRejects(async () => await work(), InputError);
  assert(pattern.test(message), `"${message}" does not match ${pattern}`);
}

export function converged(result) {
  assert(result.converged, `ended by ${result.reason} at ${result.maxTorque} T`);
  return result;
}
