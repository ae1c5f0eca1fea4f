import type { Scalars, Vectors } from "../mesh/fields.ts";
import type * as contract from "./contract.ts";
import type { Engine, Vector } from "./engine.ts";

/** Where a kernel finds a quantity: an address, and a mask that is all ones for a plane and 0 for a constant. */
export type SiteValue = [number, number];

export class Workspace implements contract.Workspace {
  #addresses: number[] = [];
  #guests: { release(): void }[] = [];

  constructor(readonly engine: Engine) {}

  vector(): Vector {
    return this.#keep(this.engine.vector()) as Vector;
  }

  vectors(count: number): Vector[] {
    return Array.from({ length: count }, () => this.vector());
  }

  bytes(count: number): number {
    return this.#keep(this.engine.heap.allocate(count));
  }

  scalar(values: Scalars): SiteValue {
    if (typeof values !== "number") return [this.#keep(this.engine.plane(values)), -1];
    const address = this.bytes(16);
    this.engine.heap.f64.fill(values, address / 8, address / 8 + 2);
    return [address, 0];
  }

  components(values: Vectors | Vector): SiteValue[] {
    if (Array.isArray(values)) return values.map((value) => this.scalar(value));
    if (typeof values === "number") return [0, 1, 2].map((axis) => [values + 8 * axis * this.engine.layout.plane, -1]);
    return [0, 1, 2].map((axis) => [this.#keep(this.engine.plane(values, axis, 3)), -1]);
  }

  /** Gives something back together with the workspace. */
  host<Guest extends { release(): void }>(guest: Guest): Guest {
    this.#guests.push(guest);
    return guest;
  }

  release(): void {
    for (const guest of this.#guests.splice(0)) guest.release();
    for (const address of this.#addresses) this.engine.free(address);
    this.#addresses = [];
  }

  #keep(address: number): number {
    this.#addresses.push(address);
    return address;
  }
}
