import { refuse } from "../checks.ts";
import { HEADER_BYTES, PAGES } from "./kernels/abi.ts";

const PAGE = 65536;
const MAX_PAGES = 65535;

const aligned = (bytes: number) => Math.ceil(Math.max(bytes, 1) / 64) * 64;

/** The memory of one sample: a WebAssembly memory and a first-fit allocator. */
export class Heap {
  readonly memory: WebAssembly.Memory;
  /** Views of all of it. They are replaced when it grows, so do not hold one across `allocate`. */
  i32!: Int32Array;
  f32!: Float32Array;
  f64!: Float64Array;
  #top = HEADER_BYTES;
  #freed: { address: number; bytes: number }[] = [];
  #sizes = new Map<number, number>();
  // The garbage collector does not count shared memory. Untouched buffers of the same size tell it what is held.
  #ballast: ArrayBuffer[] | undefined;

  constructor(shared: boolean) {
    this.memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared });
    if (shared) this.#ballast = [];
    this.#refresh();
  }

  get bytes(): number {
    return this.f64.byteLength;
  }

  /** How many more blocks of a size there is room for. */
  room(wanted: number): number {
    const gaps = [MAX_PAGES * PAGE - this.#top, ...this.#freed.map(({ bytes }) => bytes)];
    return gaps.reduce((count, gap) => count + Math.floor(gap / aligned(wanted)), 0);
  }

  /** The address of zeroed bytes. */
  allocate(wanted: number): number {
    const bytes = aligned(wanted);
    const index = this.#freed.findIndex((block) => block.bytes >= bytes);
    let address = this.#top;
    if (index >= 0) {
      const block = this.#freed[index];
      address = block.address;
      this.f64.fill(0, address / 8, (address + bytes) / 8);
      block.address += bytes, block.bytes -= bytes;
      if (block.bytes === 0) this.#freed.splice(index, 1);
    } else {
      this.#reach(address + bytes);
      this.#top += bytes;
    }
    this.#sizes.set(address, bytes);
    return address;
  }

  free(address: number): void {
    const blocks = [...this.#freed, { address, bytes: this.#sizes.get(address)! }].sort((a, b) =>
      a.address - b.address
    );
    this.#sizes.delete(address);
    this.#freed = [];
    for (const block of blocks) {
      const last = this.#freed.at(-1);
      if (last && last.address + last.bytes === block.address) last.bytes += block.bytes;
      else this.#freed.push(block);
    }
  }

  setWord(address: number, value: number): void {
    this.i32[address >>> 2] = value;
  }

  setNumber(address: number, value: number): void {
    this.f64[address >>> 3] = value;
  }

  #reach(end: number): void {
    const pages = Math.ceil(end / PAGE), held = this.bytes / PAGE;
    if (pages <= held) return;
    const action = "allocate memory", fix = "use a smaller mesh";
    if (pages > MAX_PAGES) {
      refuse(action, `this needs over ${Math.floor(end / 2 ** 20)} MiB and the limit is 4096 MiB; ${fix}`);
    }
    // Growing is slow and untouched pages are free, so grow ahead of need.
    const extra = Math.min(MAX_PAGES, pages + Math.min(pages + 8, 256)) - held;
    try {
      this.memory.grow(extra);
      this.#ballast?.push(new ArrayBuffer(extra * PAGE));
    } catch {
      refuse(action, `the system did not grant ${Math.ceil(end / 2 ** 20)} MiB; ${fix}`);
    } finally {
      this.#refresh();
    }
  }

  #refresh(): void {
    this.i32 = new Int32Array(this.memory.buffer);
    this.f32 = new Float32Array(this.memory.buffer);
    this.f64 = new Float64Array(this.memory.buffer);
    this.setWord(PAGES, this.bytes / PAGE);
  }
}
