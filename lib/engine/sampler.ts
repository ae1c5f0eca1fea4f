// Monte Carlo moves. Each is proposed from the field that a site's own spin has no part in, and the rest of the energy
// decides by Metropolis's rule whether it is made.

import type * as contract from "./contract.ts";
import type { Engine } from "./engine.ts";
import * as abi from "./kernels/abi.ts";
import type { Hamiltonian } from "./hamiltonian.ts";
import { groupsOf, stepInRow } from "./move_groups.ts";
import { bondsOf, type Part } from "./parts.ts";
import { fitsIn } from "./program.ts";
import type { Workspace } from "./workspace.ts";

const KINDS = { heatBath: abi.MOVE_HEAT_BATH, reflection: abi.MOVE_REFLECTION, cone: abi.MOVE_CONE };

/** Gauss and Legendre's nodes on [-1, 1] with their weights, one of each mirrored pair. n nodes suit a degree of 2n. */
const RULES: Record<number, number[][]> = {
  0: [],
  4: [[Math.sqrt(1 / 3), 1]],
  8: [1, -1].map((sign) => [Math.sqrt(3 / 7 + sign * 2 / 7 * Math.sqrt(6 / 5)), (18 - sign * Math.sqrt(30)) / 36]),
};

const degreeOf = ({ kind }: Part) => kind === "crystal" ? 8 : kind === "bonds" || kind === "uniaxial" ? 2 : 4;

function nodesFor(parts: Part[]): number[][] {
  const degree = Math.max(0, ...parts.map(degreeOf));
  return degree === 2
    ? [[0.5, 1]]
    : RULES[degree].flatMap(([x, weight]) => [x, -x].map((node) => [(1 + node) / 2, weight / 2]));
}

/** `easy` is the K, in J, of uniform anisotropies along z, which the kernels take by themselves. */
export function partsOfMoves({ mesh }: Engine, parts: readonly Part[]): { linear: Part[]; rest: Part[]; easy: number } {
  const split = { linear: [] as Part[], rest: [] as Part[], easy: 0 };
  for (const part of parts) {
    if (part.kind === "bonds") {
      const ontoItself = part.pairs.filter(({ bond }) => stepInRow(mesh, bond) === 0);
      split.linear.push({ ...part, pairs: part.pairs.filter(({ bond }) => stepInRow(mesh, bond) !== 0) });
      // Of a bond onto its own site, only a matrix changes the energy.
      if (ontoItself.some(({ matrix }) => matrix)) split.rest.push({ ...part, pairs: ontoItself });
    } else if (part.kind === "applied") split.linear.push(part);
    else if (
      part.kind === "uniaxial" && typeof part.K === "number" && Array.isArray(part.axis) && Math.abs(part.axis[2]) === 1
    ) {
      split.easy += part.K;
    } else split.rest.push(part);
  }
  return split;
}

export class Sampler implements contract.Sampler {
  readonly isLinear: boolean;
  readonly #engine: Engine;
  readonly #plan: number;
  /** The rows at the start of each block, which move after all others. */
  readonly #seam: number;
  readonly #blocks: number;

  constructor(
    workspace: Workspace,
    whole: Hamiltonian,
    readonly linear: Hamiltonian,
    rest: Hamiltonian,
    readonly easy: number,
  ) {
    const { mesh, layout, heap, threads } = this.#engine = workspace.engine;
    const nodes = nodesFor([...rest.parts]);
    const groups = groupsOf(mesh, bondsOf(whole.parts).filter((bond) => fitsIn(mesh, bond)));
    const plan = this.#plan = workspace.bytes(abi.MOVES_BYTES);
    const table = workspace.bytes(12 * groups.length);
    let list = workspace.bytes(4 * mesh.nx);
    groups.forEach(({ first, places }, index) => {
      heap.i32.set(places.map((place) => 8 * place), list / 4);
      heap.i32.set([8 * first, list, list += 4 * places.length], table / 4 + 3 * index);
    });
    this.isLinear = nodes.length === 0 && easy === 0;
    this.#blocks = Math.min(layout.tasks, 2 ** Math.max(0, Math.floor(Math.log2(layout.rows / (2 * whole.lag)))));
    this.#seam = this.#blocks > 1 ? whole.lag : 0;
    const words = [
      [abi.MOVES_BLOCKS, this.#blocks],
      [abi.MOVES_GROUPS, table],
      [abi.MOVES_GROUPS_END, table + 12 * groups.length],
      [abi.MOVES_REST, rest.program.address],
      [abi.MOVES_NODE_COUNT, nodes.length],
      [abi.MOVES_SCRATCH, workspace.bytes(threads * abi.MOVES_SCRATCH_BYTES)],
    ];
    for (const [offset, value] of words) heap.setWord(plan + offset, value);
    heap.f64.set(nodes.flat(), (plan + abi.MOVES_NODES) / 8);
  }

  sweep({ kind, thermalEnergy, concentration, seed, counter }: contract.Moves): number {
    const engine = this.#engine;
    const { heap } = engine;
    const plan = this.#plan;
    engine.setNoiseKey(seed, counter);
    heap.setWord(abi.MOVES, plan);
    heap.setWord(abi.STATE, engine.spins);
    heap.setWord(abi.PROGRAM, this.linear.program.address);
    heap.setWord(abi.LAG, this.#seam);
    heap.setWord(plan + abi.MOVES_KIND, KINDS[kind]);
    heap.setNumber(plan + abi.MOVES_COLDNESS, engine.momentScale / thermalEnergy);
    heap.setNumber(plan + abi.MOVES_EASY, this.easy / thermalEnergy);
    heap.setNumber(plan + abi.MOVES_CONE, concentration);
    let made = 0;
    for (let phase = 0; phase <= Math.sign(this.#seam); phase++) {
      heap.setWord(plan + abi.MOVES_PHASE, phase);
      engine.run(abi.JOB_MOVES, 5, this.#blocks === 1);
      engine.kernels.collect();
      made += engine.result(abi.SUM_LENGTH);
    }
    return made / engine.freeSites;
  }
}
