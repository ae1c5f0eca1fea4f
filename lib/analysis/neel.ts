import { refuse } from "../checks.ts";
import type { Snapshot } from "../snapshot.ts";
import { orderOf, staggering, sublatticeOf } from "./layers.ts";

const ACTION = "find the Néel vector";

/** The spins with every other one turned over: along rows and columns, and between atoms and layers. */
export function neelVectors(whole: Snapshot): Float64Array {
  const { nx, ny, nz, atoms } = whole.mesh;
  const vectors = new Float64Array(whole.spins.length);
  let before = new Float64Array(3 * nx * ny);
  let hasTurned = false;
  for (let atom = 0; atom < atoms; atom++) {
    const snapshot = sublatticeOf(ACTION, whole, atom);
    let first: typeof before | undefined;
    for (let layer = 0; layer < nz; layer++) {
      const { alternates, frustrated } = orderOf(snapshot, layer);
      if (frustrated) refuse(ACTION, "neighbours are neither parallel nor opposed, so there is none");
      const signAt = staggering(snapshot, alternates);
      const start = layer * before.length;
      const sheet = before.map((_, at) =>
        signAt(Math.floor(at / 3) % nx, Math.floor(at / 3 / nx)) * snapshot.spins[start + at]
      );
      if (!sheet.some(Boolean)) continue;
      const isOpposed = sheet.reduce((sum, part, at) => sum + part * before[at], 0) < 0;
      hasTurned ||= isOpposed || alternates.includes(true);
      before = isOpposed ? sheet.map((part) => -part) : sheet;
      first ??= before;
      before.forEach((part, at) => vectors[3 * (atom + atoms * Math.floor((start + at) / 3)) + at % 3] = part);
    }
    before = first ?? before;
  }
  return hasTurned ? vectors : refuse(ACTION, "the spins do not alternate, so there is none");
}
