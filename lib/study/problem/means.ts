import type { Shape, Simulation } from "../../../mod.ts";
import { weightedMean } from "../../analysis/means.ts";
import { failAt } from "./problem.ts";

/** Mean spins in which each site counts by its moment. */
export interface Means {
  /** Of the whole sample. */
  M: number[];
  /** Of each region, if there are any. */
  regions?: Record<string, number[]>;
  /** Of each atom of a basis, and 0 for one that is empty. */
  atoms?: number[][];
}

/** The means as columns: Mx, My and Mz, and the same after each region's name, and after atom0, atom1 and so on. */
export function meanColumns({ M, regions = {}, atoms = [] }: Partial<Means>): Record<string, number> {
  const named = [
    ...M ? [["M", M] as const] : [],
    ...Object.entries(regions).map(([name, mean]) => [`${name}.M`, mean] as const),
    ...atoms.map((mean, atom) => [`atom${atom}.M`, mean] as const),
  ];
  return Object.fromEntries(named.flatMap(([name, mean]) => mean.map((part, axis) => [name + "xyz"[axis], part])));
}

/** Knows the sites of each region, so that a mean is quick. */
export class RegionMeans {
  readonly #moments: Float64Array;
  readonly #sites: [string, Int32Array][];

  constructor(readonly sim: Simulation, regions = new Map<string, Shape>()) {
    const moments = this.#moments = sim.moments();
    this.#sites = [...regions].map(([name, shape], at) => {
      const sites: number[] = [];
      for (let site = 0; site < moments.length; site++) {
        if (moments[site] > 0 && shape(sim.mesh.position(site))) sites.push(site);
      }
      if (sites.length === 0) {
        failAt(`regions[${at}]`, `"${name}" holds no occupied site; check its shape against the mesh and the outline`);
      }
      return [name, Int32Array.from(sites)];
    });
  }

  take(): Means {
    const spins = this.sim.spins();
    const M = weightedMean(spins, this.#moments);
    const regions = this.#sites.map(([name, sites]) => [name, weightedMean(spins, this.#moments, sites)]);
    return {
      M,
      ...regions.length > 0 && { regions: Object.fromEntries(regions) },
      ...this.sim.mesh.atoms > 1 && { atoms: this.#byAtom(spins) },
    };
  }

  #byAtom(spins: Float64Array): number[][] {
    const { atoms } = this.sim.mesh;
    const sums = Array.from({ length: atoms }, () => [0, 0, 0, 0]);
    this.#moments.forEach((moment, site) => {
      const sum = sums[site % atoms];
      for (let axis = 0; axis < 3; axis++) sum[axis] += moment * spins[3 * site + axis];
      sum[3] += moment;
    });
    return sums.map((sum) => sum.slice(0, 3).map((part) => part / sum[3] || 0));
  }
}
