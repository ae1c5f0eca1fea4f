import { PRESETS } from "../../lib/study/problem/presets.ts";
import { ROOT } from "./root.ts";

export const preset = (name, changes = {}) => ({ ...structuredClone(PRESETS[name].problem), ...changes });

/** A thermal run of a second or two, whose every bit depends on every step. */
export const thermal = (changes = {}) =>
  preset("skyrmion-collapse", {
    observe: ["skyrmion"],
    stages: [
      { driver: "minimise" },
      { driver: "llg", until: "150 ps", temperature: "2 K", timeStep: "1 fs", seed: 4, B: ["0 T", "0 T", "15 T"] },
      { driver: "steepestDescent", maxSteps: 10_000 },
    ],
    ...changes,
  });

/** It runs until it is stopped. */
export const endless = (changes = {}) =>
  preset("skyrmion-disk", { name: "Endless", stages: [{ driver: "llg", until: "1 s", alpha: 0.001 }], ...changes });

/** One spin of the notebook's material. */
export const oneSpin = (changes = {}) => ({
  version: 1,
  mesh: { type: "cuboid", nx: 1, dx: "1 nm" },
  material: { muS: "3 muB" },
  interactions: [{ type: "anisotropy", Ku: "0.41 meV" }, { type: "zeeman", B: ["0 T", "0 T", "0 T"] }],
  initial: { type: "uniform", direction: [0, 0, 1] },
  stages: [{ driver: "minimise" }],
  ...changes,
});

export function save(path, problem) {
  Deno.writeTextFileSync(path, JSON.stringify(problem));
  return path;
}

export const readJson = (path) => JSON.parse(Deno.readTextFileSync(path));

/** Options that stop a run when it has told of so many states. */
export function stoppingAfter(states) {
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: () => --states === 0 && controller.abort() };
}

/** The path of a small problem on which a plausible answer is wrong. */
export const fault = (name) => `${ROOT}tests/fixtures/faults/${name}.toml`;
