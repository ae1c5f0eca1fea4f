// The Hessian on the tangent planes of the free sites, as blocks of 2 × 2. Its unit is the largest moment times a tesla.

import { borrowing } from "../../engine/contract.ts";
import { ofKind } from "../../engine/parts.ts";
import { valueAt } from "../../mesh/fields.ts";
import { dot, vectorAt } from "../../mesh/vector.ts";
import type { Pausable } from "../../pacing.ts";
import type { Sample } from "../../sample.ts";
import { SecondDerivatives, tangentsOf } from "../second_derivatives.ts";

export interface Row {
  nodes: Int32Array;
  /** Four for each node. */
  blocks: Float64Array;
}

/** Its vectors have two numbers for each node, which is a free site. */
export class SparseHessian {
  readonly sites: number[] = [];
  readonly rows: Row[] = [];
  /** Six numbers for each node: its two tangents. */
  readonly #tangents: Float64Array;

  constructor(readonly sample: Sample, readonly spins: Float64Array) {
    const { mesh, moments, pinned } = sample.medium;
    for (let site = 0; site < mesh.size; site++) {
      if (valueAt(moments, site) > 0 && !valueAt(pinned, site)) this.sites.push(site);
    }
    this.#tangents = new Float64Array(6 * this.sites.length);
    this.sites.forEach((site, node) =>
      tangentsOf(vectorAt(spins, site)).forEach((tangent, part) => this.#tangents.set(tangent, 6 * node + 3 * part))
    );
  }

  *fill(): Pausable<void> {
    const { sample, sites } = this;
    const derivatives = new SecondDerivatives(sample, this.spins);
    const nodeOf = new Int32Array(sample.medium.mesh.size).fill(-1);
    sites.forEach((site, node) => nodeOf[site] = node);
    const slots = new Int32Array(sites.length);
    const nodes = new Int32Array(sites.length);
    const blocks = new Float64Array(4 * sites.length);
    for (const [node, site] of sites.entries()) {
      let count = 0;
      derivatives.row(site, (neighbour, _apart, block) => {
        const other = nodeOf[neighbour];
        if (other < 0) return;
        if (slots[other] >= count || nodes[slots[other]] !== other) {
          slots[other] = count;
          nodes[count++] = other;
        }
        this.#addBlock(blocks, 4 * slots[other], node, block, other);
      });
      this.rows.push({ nodes: nodes.slice(0, count), blocks: blocks.slice(0, 4 * count) });
      blocks.fill(0, 0, 4 * count);
      if (node % 256 === 0) yield;
    }
    if (ofKind(sample.parts, "dipolar").length > 0) yield* this.#addStrayField();
  }

  /** From xyz interleaved at all sites. */
  flatten(values: Float64Array): Float64Array {
    const flat = new Float64Array(2 * this.sites.length);
    for (let at = 0; at < flat.length; at++) {
      const from = 3 * this.sites[at >> 1];
      flat[at] = this.#along(at, values[from], values[from + 1], values[from + 2]);
    }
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

  /** The part of a vector along a tangent, which is counted as in a flat vector. */
  #along(tangent: number, x: number, y: number, z: number): number {
    const tangents = this.#tangents;
    return tangents[3 * tangent] * x + tangents[3 * tangent + 1] * y + tangents[3 * tangent + 2] * z;
  }

  /** Adds what a block of 3 × 3, in J, is between the tangents of two nodes. */
  #addBlock(blocks: Float64Array, at: number, node: number, block: number[], other: number): void {
    const { momentScale } = this.sample.engine;
    for (let column = 0; column < 2; column++) {
      const tangent = 2 * other + column;
      const x = this.#along(tangent, block[0], block[1], block[2]),
        y = this.#along(tangent, block[3], block[4], block[5]);
      const z = this.#along(tangent, block[6], block[7], block[8]);
      blocks[at + column] += this.#along(2 * node, x, y, z) / momentScale;
      blocks[at + column + 2] += this.#along(2 * node + 1, x, y, z) / momentScale;
    }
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
      tangentsOf(vectorAt(this.spins, site)).forEach((tangent, part) => {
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
