// The family of states that zero modes sweep out: turns of all spins together, and slides along the lattice.

import { borrowing } from "../../engine/contract.ts";
import { AXES, cross, vectorAt } from "../../mesh/vector.ts";
import { dotOf, ritzPairs, symmetricEigenpairs } from "../small_eigen.ts";
import type { SparseHessian } from "./sparse_hessian.ts";

export interface Orbit {
  turns: number;
  slides: number;
  /** Its size in the space of the spins, with slides counted over one cell of the lattice. */
  volume: number;
}

/** The part of a turn that must lie among the modes, and of a mode that a slide must explain. */
const TURN_SHARE = 0.99;
const SLIDE_SHARE = 0.7;

function gram(given: (Float64Array | number[])[]): number[][] {
  const vectors = given.map((vector) => vector instanceof Float64Array ? vector : new Float64Array(vector));
  return vectors.map((a) => vectors.map((b) => dotOf(a, b)));
}

export function blendOf(vectors: Float64Array[], weights: number[]): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  for (let index = 0; index < vectors.length; index++) {
    const vector = vectors[index];
    const weight = weights[index];
    for (let at = 0; at < sum.length; at++) sum[at] += weight * vector[at];
  }
  return sum;
}

/** The root of the Gram determinant. */
function volumeOf(vectors: number[][]): number {
  return Math.sqrt(Math.abs(symmetricEigenpairs(gram(vectors)).reduce((product, { value }) => product * value, 1)));
}

/** An orthonormal basis of the span, without the directions whose squared length is under `least`. */
export function orthonormal(vectors: Float64Array[], least = 1e-6): Float64Array[] {
  return symmetricEigenpairs(gram(vectors)).filter(({ value }) => value > least)
    .map(({ value, vector }) => blendOf(vectors, vector.map((weight) => weight / Math.sqrt(value))));
}

/** How the state changes in sliding by one cell along each axis. */
export function slidesOf(hessian: SparseHessian): Float64Array[] {
  const { engine } = hessian.sample;
  const { nx, ny, nz } = engine.mesh;
  return borrowing(engine, (workspace) => {
    const [spins, slide] = workspace.vectors(2);
    engine.write(spins, hessian.spins);
    return [0, 1, 2].filter((axis) => [nx, ny, nz][axis] > 2).map((axis) => {
      engine.slide(slide, spins, axis);
      return hessian.flatten(engine.read(slide));
    });
  });
}

function subsets<Item>(items: Item[], size: number): Item[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, at) => subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]));
}

/** What orthonormal modes sweep out over one cell, or undefined unless they are all slides. */
export function slideVolume(modes: Float64Array[], slides: Float64Array[]): number | undefined {
  if (modes.length > slides.length) return undefined;
  // Open edges have a texture of their own, which stays where it is.
  const sizes = new Float64Array(modes[0].length);
  for (const mode of modes) for (let at = 0; at < sizes.length; at++) sizes[at] += mode[at] ** 2 + mode[at ^ 1] ** 2;
  const faint = 1e-4 * sizes.reduce((most, size) => Math.max(most, size));
  const near = slides.map((slide) => slide.map((value, at) => sizes[at] > faint ? value : 0));
  const shares = near.map((slide) => modes.map((mode) => dotOf(slide, mode)));
  const explained = ritzPairs(gram(shares), gram(near)).filter(({ value }) => value > SLIDE_SHARE);
  if (explained.length < modes.length) return undefined;
  const whole = slides.map((slide) => modes.map((mode) => dotOf(slide, mode)));
  return Math.max(...subsets(whole, modes.length).map(volumeOf));
}

/** Of orthonormal zero modes, or undefined if one is neither a turn nor a slide. */
export function orbitOf(hessian: SparseHessian, modes: Float64Array[], slides: Float64Array[]): Orbit | undefined {
  if (modes.length === 0) return { turns: 0, slides: 0, volume: 1 };
  const { spins, sites } = hessian;
  const aboutAxes = AXES.map((axis) => {
    const change = new Float64Array(spins.length);
    for (const site of sites) change.set(cross(axis, vectorAt(spins, site)), 3 * site);
    return hessian.flatten(change);
  });
  const moving = symmetricEigenpairs(gram(aboutAxes)).filter(({ value }) => value > 1e-6)
    .map(({ vector }) => blendOf(aboutAxes, vector));
  const free = ritzPairs(gram(moving.map((turn) => modes.map((mode) => dotOf(turn, mode)))), gram(moving))
    .filter(({ value }) => value > TURN_SHARE);
  const turns = free.map(({ vector }) => blendOf(moving, vector));
  // A circle, a sphere, or all rotations. The turns have unit length, and the lengths of their axes make up for that.
  const turnVolume = [1, 2 * Math.PI, 4 * Math.PI, 8 * Math.PI ** 2][free.length] /
    volumeOf(free.map(({ vector }) => vector));
  const withoutTurns = (vector: Float64Array) =>
    blendOf([vector, ...turns], [1, ...turns.map((turn) => -dotOf(turn, vector))]);
  const rest = orthonormal(modes.map(withoutTurns), 0.5);
  const volume = rest.length === 0 ? 1 : slideVolume(rest, slides.map(withoutTurns));
  return volume ? { turns: turns.length, slides: rest.length, volume: turnVolume * volume } : undefined;
}
