// What the terms that list their bonds one by one share.

import { checkFinite, checkInteger, checkOptions, isList, refuse, show } from "../checks.ts";
import { largestSize } from "../mesh/fields.ts";
import { leadsOn } from "../mesh/lattice_shells.ts";
import { scaled, type Vector3 } from "../mesh/vector.ts";
import { checkUsual, USUAL } from "../slips.ts";
import { checkAtomicEnergy, type Medium } from "./interaction.ts";

/** A bond from one atom of each cell to one of the cell that is `cell` further on. */
export interface Ends {
  /** An atom of the basis, from 0. A mesh with no basis has only 0. */
  from: number;
  /** The atom at the other end. */
  to: number;
  /** Whole numbers of the three lattice vectors. */
  cell: ArrayLike<number>;
}

export const MAX_PAIRS = 500_000;
export const MAX_CELLS_APART = 100;

export function checkList<Entry>(action: string, name: string, list: readonly Entry[], most: number): readonly Entry[] {
  if (!Array.isArray(list)) refuse(action, `${name} is ${show(list)}; give a list`);
  if (list.length > most) {
    refuse(action, `${name} has ${list.length} entries, and the limit is ${most}; leave out the weakest`);
  }
  return list;
}

export function checkCell(action: string, name: string, cell: unknown): Vector3 {
  if (!isList(cell) || cell.length !== 3) refuse(action, `${name} is ${show(cell)}; give three whole numbers`);
  return Array.from(
    cell,
    (cells, axis) => checkInteger(action, `${name}[${axis}]`, cells, -MAX_CELLS_APART, MAX_CELLS_APART) + 0,
  ) as Vector3;
}

export function checkEnergy(action: string, name: string, value: unknown): number {
  checkAtomicEnergy(action, name, checkFinite(action, name, value));
  return value as number;
}

/** A checked bond, turned so that it leads on. */
export interface Oriented extends Ends {
  cell: Vector3;
  isReversed: boolean;
}

/** `constants` are the entry's other keys. */
export function orient(action: string, name: string, entry: Ends, constants: string[]): Oriented {
  checkOptions(`${action} from ${name}`, entry, ["from", "to", "cell", ...constants]);
  const from = checkInteger(action, `${name}.from`, entry.from, 0);
  const to = checkInteger(action, `${name}.to`, entry.to, 0);
  const cell = checkCell(action, `${name}.cell`, entry.cell);
  if (from === to && !cell.some(Boolean)) {
    refuse(action, `${name} joins atom ${from} to itself; give another atom or cell`);
  }
  if (leadsOn(cell, from, to)) return { from, to, cell, isReversed: false };
  return { from: to, to: from, cell: scaled(cell, -1).map((cells) => cells + 0) as Vector3, isReversed: true };
}

/** Checks what needs the sample: that it has atoms, and those that each entry names. */
export function checkAtoms(
  action: string,
  name: string,
  atomsOfEach: number[][],
  { mesh, micromagnetic }: Medium,
): void {
  if (micromagnetic) refuse(action, "it is for atoms, but Ms makes this sample micromagnetic; give muS");
  atomsOfEach.forEach((atoms, at) => {
    const missing = atoms.find((atom) => atom >= mesh.atoms);
    if (missing === undefined) return;
    refuse(action, `${name}[${at}] names atom ${missing}, but the mesh's atoms run from 0 to ${mesh.atoms - 1}`);
  });
}

export function checkSizes(name: string, energies: number[], { warn, moments }: Medium): void {
  checkUsual(warn, name, largestSize(energies) / largestSize(moments), USUAL.atomicField);
}

/** A list that has ij and ji counts each bond twice. `keys` tells, for each entry, which constants it gives. */
export function warnOfRepeats(entries: Oriented[], keys: string[][], { warn }: Medium): void {
  const seen = new Map<string, number>();
  for (const [at, { from, to, cell }] of entries.entries()) {
    for (const key of keys[at].map((constant) => `${from} ${to} ${cell} ${constant}`)) {
      if (seen.has(key)) {
        return warn?.(`pairs[${seen.get(key)}] and pairs[${at}] are one bond, so they add up; list each bond once`);
      }
      seen.set(key, at);
    }
  }
}
