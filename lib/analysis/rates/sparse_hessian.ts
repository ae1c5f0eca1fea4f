// The Hessian on the tangent planes of the free sites, as blocks of 2 × 2. Its unit is the largest moment times a tesla.

import { borrowing } from "../../engine/contract.ts";
import { ofKind } from "../../engine/parts.ts";
import { valueAt } from "../../mesh/fields.ts";
import { dot, type Vector3, vectorAt } from "../../mesh/vector.ts";
import type { Pausable } from "../../pacing.ts";
import type { Sample } from "../../sample.ts";
import { sandwich, SecondDerivatives, tangentsOf } from "../second_derivatives.ts";

export interface Row {
  nodes: Int32Array;
  /** Four for each node. */
  blocks: Float64Array;
}

/** Its vectors have two numbers for each node, which is a free site. */
export class SparseHessian {
  readonly sites: number[] = [];
  readonly rows: Row[] = [];
  readonly #tangents: Vector3[][];

  constructor(readonly sample: Sample, readonly spins: Float64Array) {
    const { mesh, moments, pinned } = sample.medium;
    for (let site = 0; site < mesh.size; site++) {
      if (valueAt(moments, site) > 0 && !valueAt(pinned, site)) this.sites.push(site);
    }
    this.#tangents = this.sites.map((site) => tangentsOf(vectorAt(spins, site)));
  }

  *fill(): Pausable<void> {
    const { sample, sites } = this;
    const derivatives = new SecondDerivatives(sample, this.spins);
    const nodeOf = new Int32Array(sample.medium.mesh.size).fill(-1);
    sites.forEach((site, node) => nodeOf[site] = node);
    const slots = new Int32Array(sites.length).fill(-1);
    for (const [node, site] of sites.entries()) {
      const nodes: number[] = [];
      const blocks: number[] = [];
      derivatives.row(site, (neighbour, _apart, block) => {
        const other = nodeOf[neighbour];
        if (other < 0) return;
        if (nodes[slots[other]] !== other) {
          slots[other] = nodes.push(other) - 1;
          blocks.push(0, 0, 0, 0);
        }
        for (let at = 0; at < 4; at++) {
          const entry = sandwich(this.#tangents[node][at >> 1], block, this.#tangents[other][at & 1]);
          blocks[4 * slots[other] + at] += entry / sample.engine.momentScale;
        }
      });
      this.rows.push({ nodes: new Int32Array(nodes), blocks: new Float64Array(blocks) });
      if (node % 256 === 0) yield;
    }
    if (ofKind(sample.parts, "dipolar").length > 0) yield* this.#addStrayField();
  }

  /** From xyz interleaved at all sites. */
  flatten(values: Float64Array): Float64Array {
    const flat = new Float64Array(2 * this.sites.length);
    this.sites.forEach((site, node) => {
      const vector = vectorAt(values, site);
      flat[2 * node] = dot(vector, this.#tangents[node][0]);
      flat[2 * node + 1] = dot(vector, this.#tangents[node][1]);
    });
    return flat;
  }

  multiply(vector: Float64Array): Float64Array {
    const product = new Float64Array(vector.length);
    this.rows.forEach(({ nodes, blocks }, node) => {
      for (let slot = 0, at = 0; slot < nodes.length; slot++, at += 4) {
        const x = vector[2 * nodes[slot]], y = vector[2 * nodes[slot] + 1];
        product[2 * node] += blocks[at] * x + blocks[at + 1] * y;
        product[2 * node + 1] += blocks[at + 2] * x + blocks[at + 3] * y;
      }
    });
    return product;
  }

  /** Every row becomes full. It is the field of the site's own two tangents. */
  *#addStrayField(): Pausable<void> {
    const { sample, sites } = this;
    const { engine, medium: { moments } } = sample;
    const fieldOf = (values: Float64Array) =>
      sample.withParts(ofKind(sample.parts, "dipolar"), (hamiltonian) =>
        borrowing(engine, (workspace) => {
          const [source, field] = workspace.vectors(2);
          engine.write(source, values);
          hamiltonian.field(source, field);
          return engine.read(field);
        }));
    const shareOf = (node: number) => valueAt(moments, sites[node]) / engine.momentScale;
    const still = fieldOf(this.spins);
    const everyNode = Int32Array.from(sites.keys());
    for (const [node, site] of sites.entries()) {
      const blocks = new Float64Array(4 * sites.length);
      this.#tangents[node].forEach((tangent, part) => {
        const source = new Float64Array(this.spins.length);
        source.set(tangent, 3 * site);
        this.flatten(fieldOf(source)).forEach((field, at) =>
          blocks[4 * (at >> 1) + 2 * part + (at & 1)] = -shareOf(at >> 1) * field
        );
        blocks[4 * node + 3 * part] += shareOf(node) * dot(vectorAt(this.spins, site), vectorAt(still, site));
      });
      const local = this.rows[node];
      local.blocks.forEach((entry, at) => blocks[4 * local.nodes[at >> 2] + (at & 3)] += entry);
      this.rows[node] = { nodes: everyNode, blocks };
      yield;
    }
  }
}
