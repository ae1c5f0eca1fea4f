// The shifts by whole cells, along periodic axes, that leave a sample and its state as they are.

import type { Mesh } from "../mesh/mesh.ts";
import { dot, type Vector3, vectorAt } from "../mesh/vector.ts";
import type { Sample } from "../sample.ts";

/** Spins that differ by less are the same, and so are constants that differ by this part of the largest. */
const SAME_SPIN = 1e-4;
const SAME_CONSTANT = 1e-10;

interface Pattern {
  values: Float64Array;
  tolerance: number;
}

/** Every quantity in a tree of parts that is given site by site. */
function patternsIn(tree: unknown, found = new Set<Float64Array>()): Set<Float64Array> {
  if (tree instanceof Float64Array) found.add(tree);
  else if (typeof tree === "object" && tree !== null) {
    for (const branch of Object.values(tree)) patternsIn(branch, found);
  }
  return found;
}

/** The site to which a shift by some lattice vectors takes each. */
export function shifted(mesh: Mesh, cell: Vector3): (site: number) => number {
  const { steps, vector } = mesh.bond(cell, 0, 0);
  const bond = { steps, vector };
  return (site) => mesh.neighbour(site, bond, 1);
}

/** The site whose spin is least like the first one. */
function oddestSite(spins: Float64Array): number {
  const likeness = (site: number) => dot(spins, vectorAt(spins, site));
  let oddest = 0;
  for (let site = 1; 3 * site < spins.length; site++) if (likeness(site) < likeness(oddest)) oddest = site;
  return oddest;
}

/** For each site, the first of those that are like it. */
export function likeSites(sample: Sample, spins: Float64Array): Int32Array {
  const { mesh, moments, pinned } = sample.medium;
  const patterns: Pattern[] = [
    { values: spins, tolerance: SAME_SPIN },
    ...[...patternsIn([moments, pinned, sample.actingParts])].map((values) => ({
      values,
      tolerance: SAME_CONSTANT * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0),
    })),
  ];
  const differs = (site: number, other: number) =>
    other < 0 || patterns.some(({ values, tolerance }) => {
      const width = values.length / mesh.size;
      for (let at = 0; at < width; at++) {
        if (Math.abs(values[width * site + at] - values[width * other + at]) > tolerance) return true;
      }
    });
  const firsts = Int32Array.from({ length: mesh.size }, (_, site) => site);
  const firstOf = (site: number) => {
    while (firsts[site] !== site) site = firsts[site] = firsts[firsts[site]];
    return site;
  };
  // A site that told against one shift is asked first about the next.
  let witness = oddestSite(spins);
  const [nx, ny, nz] = [mesh.nx, mesh.ny, mesh.nz].map((count, axis) => mesh.periodic[axis] ? count : 1);
  for (let cell = 1; cell < nx * ny * nz; cell++) {
    const moved = shifted(mesh, [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / nx / ny)]);
    if (differs(witness, moved(witness)) || firstOf(moved(0)) === 0) continue;
    const against = firsts.findIndex((_, site) => differs(site, moved(site)));
    witness = Math.max(0, against);
    for (let site = 0; against < 0 && site < mesh.size; site++) {
      const [own, other] = [firstOf(site), firstOf(moved(site))];
      firsts[Math.max(own, other)] = Math.min(own, other);
    }
  }
  return firsts.map((_, site) => firstOf(site));
}
