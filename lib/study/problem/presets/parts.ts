// What the presets are made of.

import type { ProblemData } from "../problem.ts";

export interface Preset {
  about: string;
  problem: ProblemData & { name: string };
}

export function preset(name: string, about: string, problem: ProblemData): Preset {
  return { about, problem: { version: 1, name, ...problem } };
}

export const zeeman = (Bz: string): ProblemData => ({ type: "zeeman", B: ["0 T", "0 T", Bz] });

export function chiral(J: string, D: string, Ku: string, Bz: string): ProblemData[] {
  return [
    { type: "exchange", J },
    { type: "dmi", D, kind: "interfacial" },
    { type: "anisotropy", Ku, axis: [0, 0, 1] },
    zeeman(Bz),
  ];
}

export const film = (n: number, dx: string): ProblemData => ({
  type: "cuboid",
  nx: n,
  ny: n,
  dx,
  periodic: [true, true, false],
});

export const minimise = { driver: "minimise", stoppingTorque: "1e-6 T" };
