import type { Bond } from "../mesh/mesh.ts";
import type { Engine, Vector } from "./engine.ts";

const SAMPLED_SITES = 256;

/** The mean of m·m′ over some bonds of one offset. */
export function alignment(engine: Engine, spins: Vector, bond: Bond): number {
  const { mesh, layout, heap: { f64 } } = engine;
  const placeOf = (site: number) => spins / 8 + layout.placeOf(site);
  let sum = 0;
  let count = 0;
  for (let sample = 0; sample < SAMPLED_SITES; sample++) {
    const site = mesh.atoms * Math.floor(sample * 0.6180339887 % 1 * mesh.size / mesh.atoms) + (bond.from ?? 0);
    const other = mesh.neighbour(site, bond, 1);
    if (other < 0) continue;
    let product = 0;
    for (let at = 0; at < 3 * layout.plane; at += layout.plane) {
      product += f64[placeOf(site) + at] * f64[placeOf(other) + at];
    }
    sum += product;
    if (product !== 0) count++;
  }
  return count > 0 ? sum / count : 0;
}
