// The next coarser level: pairs of sites along the strongly coupled axes become one, with their gaps and couplings
// added up. Empty and pinned sites have neither, so they need no care.

import { modulo } from "../../mesh/mesh.ts";
import { roundUp } from "../layout.ts";
import { Level, type Link } from "./level.ts";

/** Sites are joined along an axis, and rows with their neighbours, where the coupling is this part of the strongest. */
const STRONG = 0.3;
/** Once the gaps are this many times the couplings, the sweeps alone are enough. */
const ENOUGH_GAP = 2;
/** Sums over blocks of two make a smooth wave twice too stiff, so a coupling keeps this share. */
const SHARE = 0.55;
/** A coupling below this part of the mean is a seam, across which the blocks move whole, and keeps more. */
const SEAM = 0.25;

/** A soft region thinner than this needs no coarser level, so the survey of gaps may step over it. */
const SURVEY_STRIDE = 3;

interface Survey {
  /** For each axis, the coupling across each of its planes, for one site. Along x only the mean is taken. */
  across: Float64Array[];
  /** The mean coupling of each link. */
  means: number[];
  /** The least gap of a site. */
  gap: number;
}

function survey(level: Level): Survey {
  const { f32 } = level.workspace.engine.heap;
  const { counts } = level.frame;
  const across = counts.map((count, axis) => new Float64Array(axis === 0 ? 1 : count));
  const sites = across.map(({ length }) => new Float64Array(length));
  const sums = level.links.map(() => 0);
  let gap = Infinity;
  for (let row = 0; row < level.rows; row++) {
    const first = level.rowStart(row) + level.spans[2 * row];
    const end = level.rowStart(row) + Math.min(counts[0], level.spans[2 * row + 1]);
    const j = row % counts[1];
    const k = Math.floor(row / counts[1]);
    sites[0][0] += end - first, sites[1][j] += end - first, sites[2][k] += end - first;
    for (let axis = 0; axis < 3; axis++) {
      const shift = level.gapsOf(row, axis) - level.rowStart(row);
      for (let at = shift + first + (row + axis) % SURVEY_STRIDE; at < shift + end; at += SURVEY_STRIDE) {
        if (f32[at] < gap && f32[at] > 0) gap = f32[at];
      }
    }
    for (let link = 0; link < sums.length; link++) {
      const { steps, plane } = level.links[link];
      let sum = 0;
      for (let at = plane + first; at < plane + end; at++) sum += f32[at];
      sums[link] += sum;
      if (steps[j & 1] !== 0) across[0][0] += sum;
      if (steps[2] !== 0) across[1][steps[2] > 0 ? j : modulo(j - 1, counts[1])] += sum;
      if (steps[3] !== 0) across[2][k] += sum;
    }
  }
  return {
    across: across.map((values, axis) => values.map((sum, at) => sum / (sites[axis][at] || 1))),
    means: sums.map((sum) => sum / sites[0][0]),
    gap,
  };
}

/** The coarse index of each index along an axis. Empty planes are joined too, so that they do not hold the level back. */
function pairUp(across: Float64Array, least: number): Int32Array {
  const map = new Int32Array(across.length);
  for (let index = 1, alone = true; index < map.length; index++) {
    const joins: boolean = alone && across[index - 1] >= least;
    map[index] = map[index - 1] + (joins ? 0 : 1);
    alone = !joins;
  }
  return map;
}

function sumSites(fine: Level, coarse: Level): void {
  const { f32 } = fine.workspace.engine.heap;
  const shift = Number(coarse.halved);
  for (let row = 0; row < fine.rows; row++) {
    const parent = fine.parents![row];
    const first = fine.spans[2 * row];
    const end = fine.spans[2 * row + 1];
    if (end === 0) continue;
    for (let axis = 0; axis < 3; axis++) {
      const from = fine.gapsOf(row, axis);
      const to = coarse.gapsOf(parent, axis);
      if (coarse.halved) {
        for (let i = first; i < end; i += 2) f32[to + (i >> 1)] += f32[from + i] + f32[from + i + 1];
      } else for (let i = first; i < end; i++) f32[to + i] += f32[from + i];
    }
    const { spans } = coarse;
    spans[2 * parent] = Math.min(first >> shift & ~3, spans[2 * parent + 1] ? spans[2 * parent] : Infinity);
    spans[2 * parent + 1] = Math.max(roundUp(end >> shift, 4), spans[2 * parent + 1]);
  }
}

/** The coarse step that a step from `index` makes, counted on across a periodic seam. */
function coarseStep(map: Int32Array, index: number, step: number): number {
  const count = map[map.length - 1] + 1;
  const wraps = Math.floor((index + step) / map.length);
  return count === 1 ? 0 : map[index + step - wraps * map.length] + wraps * count - map[index];
}

function sumLink(
  fine: Level,
  coarse: Level,
  maps: Int32Array[],
  { steps, plane, atom }: Link,
  mean: number,
  share: number,
): void {
  const { heap } = fine.workspace.engine;
  const [nx, ny] = fine.frame.counts;
  const joined = maps.map((map) => fine.frame.atoms > 1 || map[map.length - 1] + 1 < map.length);
  const columns = maps[0];
  const alongX = [0, 1].map((parity) => columns.map((_, i) => coarseStep(columns, i, steps[parity])));
  const seam = SEAM * mean;
  for (let row = atom; row < fine.rows; row += fine.frame.atoms) {
    const otherRow = fine.rowBeside(row, steps[2], steps[3]);
    if (otherRow < 0) continue;
    const j = row % ny;
    const dj = coarseStep(maps[1], j, steps[2]);
    const dk = coarseStep(maps[2], Math.floor(row / ny), steps[3]);
    const from = plane + fine.rowStart(row);
    const dis = alongX[j & 1];
    // Every other site has the same coarse offset, but for those at a seam.
    for (let parity = 0; parity < 2; parity++) {
      for (let i = fine.spans[2 * row] + parity, end = Math.min(nx, fine.spans[2 * row + 1]); i < end;) {
        const di = dis[i];
        const reversed = (dk || dj || di) < 0;
        const sign = reversed ? -1 : 1;
        if (!(di || dj || dk) || heap.f32[from + i] === 0) {
          i += di || dj || dk || i + 4 >= nx || i < 2 ? 2 : (nx - i - 3) & ~1;
          continue;
        }
        const to = coarse.link(sign * di, sign * di, sign * dj, sign * dk).plane +
          coarse.rowStart(fine.parents![reversed ? otherRow : row]);
        const halves = (di !== 0 && joined[0]) || (dj !== 0 && joined[1]) || (dk !== 0 && joined[2]);
        const { f32 } = heap;
        for (; i < end && dis[i] === di; i += 2) {
          const coupling = f32[from + i];
          const kept = !halves ? 1 : coupling >= seam ? share : seam / (seam + coupling);
          f32[to + (reversed ? modulo(columns[i] + di, coarse.frame.counts[0]) : columns[i])] += kept * coupling;
        }
      }
    }
  }
}

/** Undefined if no coarser level would help. */
export function coarsen(fine: Level): Level | undefined {
  const { counts } = fine.frame;
  const { across, means, gap } = survey(fine);
  const strongest = Math.max(...across.map((values) => values.reduce((most, value) => Math.max(most, value))));
  if (!(strongest * ENOUGH_GAP > gap)) return undefined;
  // The best plane of an axis stands for it, but for x the mean: so x is held to the means of the others.
  const typical = across.map((values) =>
    values.reduce((sum, value) => sum + value * value, 0) / (values.reduce((sum, value) => sum + value, 0) || 1)
  );
  const least = STRONG * Math.max(...typical);
  const halved = counts[0] > 1 && typical[0] >= least;
  const maps = [
    new Int32Array(counts[0]).map((_, i) => halved ? i >> 1 : i),
    pairUp(across[1], least),
    pairUp(across[2], least),
  ];
  const sites = maps.reduce((product, map) => product * (map[map.length - 1] + 1), 1);
  return sites > 0.8 * counts[0] * counts[1] * counts[2] ? undefined : joinedLevel(fine, maps, halved, means, SHARE);
}

/** The level on which the atoms of each cell are one site. Its couplings keep a `share` of theirs. */
export function joinAtoms(fine: Level, share: number): Level {
  const { counts, atoms } = fine.frame;
  const maps = counts.map((count, axis) => new Int32Array(count).map((_, at) => axis === 1 ? at / atoms : at));
  return joinedLevel(fine, maps, false, fine.links.map(() => 0), share);
}

function joinedLevel(fine: Level, maps: Int32Array[], halved: boolean, means: number[], share: number): Level {
  const { counts, ghosts } = fine.frame;
  const [nx, ny, nz] = maps.map((map) => map[map.length - 1] + 1);
  const pitch = roundUp(roundUp(nx, 4) + 2 * ghosts, 4);
  const plane = ny * nz * pitch + ghosts + 4;
  const coarse = new Level(
    fine.workspace,
    { atoms: 1, counts: [nx, ny, nz], ghosts, pitch, origin: ghosts, plane },
    halved,
  );
  fine.parents = new Int32Array(fine.rows).map((_, row) =>
    maps[1][row % counts[1]] + ny * maps[2][Math.floor(row / counts[1])]
  );
  sumSites(fine, coarse);
  fine.links.forEach((link, index) => sumLink(fine, coarse, maps, link, means[index], share));
  return coarse;
}
