// NumPy's array format, versions 1 to 3.

import { checkOptions, refuse, show } from "../checks.ts";
import { checkOrder, rearranged, withOpenOrder } from "../mesh/array_order.ts";
import { MAX_SITES, type Mesh } from "../mesh/mesh.ts";
import type { Simulation } from "../simulation.ts";
import { checkBytes, concatenate, decodeText, packFloats, viewOf } from "./bytes.ts";
import { type Snapshot, snapshotOf } from "../snapshot.ts";

const MAGIC = new Uint8Array([0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59]);
const ACTION = "read NPY";

const READERS: Record<string, (view: DataView, at: number, little: boolean) => number> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
};

export function isNpy(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, index) => bytes[index] === byte);
}

/** Where, in Fortran's order, the value is that has this index in C's. */
function fortranIndex(index: number, shape: number[]): number {
  let position = 0;
  for (let axis = shape.length - 1; axis >= 0; index = Math.floor(index / shape[axis--])) {
    position = position * shape[axis] + index % shape[axis];
  }
  return position;
}

/** An array of vectors, with its values in C's order. */
export function parseNpy(bytes: Uint8Array): { shape: number[]; values: Float64Array } {
  if (!isNpy(bytes)) refuse(ACTION, "the file does not start as those from numpy.save do");
  if (bytes.length < 12) refuse(ACTION, "the file is truncated");
  if (bytes[6] < 1 || bytes[6] > 3) refuse(ACTION, `the file has version ${bytes[6]}; only 1 to 3 can be read`);
  const view = viewOf(bytes), first = bytes[6] === 1 ? 10 : 12;
  const start = first + (bytes[6] === 1 ? view.getUint16(8, true) : view.getUint32(8, true));
  if (start > Math.min(bytes.length, 1 << 17)) {
    refuse(ACTION, "the header runs past its limit or the end; the file is truncated");
  }
  const header = decodeText(bytes.subarray(first, start)).replace(/\s/g, "").replaceAll('"', "'");
  const type = header.match(/'descr':'([^']*)'/)?.[1], order = header.match(/'fortran_order':(True|False)/)?.[1];
  const lengths = header.match(/'shape':\(([\d,L]*)\)/)?.[1];
  if (!type || !order || lengths === undefined) {
    refuse(ACTION, "the header is not that of a plain array; the file is damaged or holds records");
  }
  if (!/^[<>](f[48]|i[248])$/.test(type)) refuse(ACTION, `the array holds ${show(type)}; save it as float64`);
  const shape = lengths.match(/\d+/g)?.map(Number) ?? [],
    count = shape.reduce((product, length) => product * length, 1);
  if (
    !(count > 0) || shape.length > 5 || (shape.length === 1 ? count % 3 !== 0 : shape.at(-1) !== 3 && shape[0] !== 3)
  ) {
    refuse(
      ACTION,
      `the array has shape (${
        shape.slice(0, 8).join(", ")
      }); spins are (3n,) as in Fidimag, or have a first or last axis of 3`,
    );
  }
  const size = Number(type[2]), read = READERS[type.slice(1)];
  if (count * size > bytes.length - start) {
    refuse(
      ACTION,
      `the header promises ${count * size} bytes of data, but only ${
        bytes.length - start
      } follow; the file is truncated`,
    );
  }
  if (count > 3 * MAX_SITES) refuse(ACTION, `the array has ${count / 3} sites; the limit is ${MAX_SITES}`);
  const values = new Float64Array(count);
  for (let index = 0; index < count; index++) {
    values[index] = read(view, start + size * (order === "True" ? fortranIndex(index, shape) : index), type[0] === "<");
    if (!Number.isFinite(values[index])) {
      refuse(
        ACTION,
        `${shape.at(-1) === 3 || shape.length === 1 ? `site ${Math.floor(index / 3)}` : `value ${index}`} holds ${
          values[index]
        }`,
      );
    }
  }
  return { shape, values };
}

/** Options of {@link readNpy}. */
export interface NpyOptions {
  /** A letter for each axis of the array, the slowest first: x, y, z, a for a basis, c for the components. Ubermag's is "xyzc". */
  order?: string;
}

/**
 * The spins in a NumPy file, for `setSpins`. Its shape is (3n,) as in Fidimag, or has the components first or last.
 * With no `order`, `setSpins` takes the one that fits its mesh. If two do, it takes x as the fastest axis, and warns.
 */
export function readNpy(bytes: Uint8Array | ArrayBuffer, options: NpyOptions = {}): Float64Array {
  checkOptions(ACTION, options, ["order"]);
  const { shape, values } = parseNpy(checkBytes(ACTION, bytes));
  return options.order === undefined
    ? withOpenOrder({ shape, values })
    : rearranged(values, shape, checkOrder(options.order, shape));
}

/** The shape of an array with a value for each site. */
export function siteShape({ nx, ny, nz, atoms }: Mesh): number[] {
  return [nz, ny, nx, ...atoms > 1 ? [atoms] : []];
}

export function packNpy(type: string, shape: number[], data: Uint8Array): Uint8Array<ArrayBuffer> {
  const text = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(", ")},), }`;
  // The data starts on a multiple of 64 bytes.
  const header = `${text.padEnd(Math.ceil((text.length + 11) / 64) * 64 - 11)}\n`;
  return concatenate([MAGIC, new Uint8Array([1, 0, header.length & 255, header.length >> 8]), header, data]);
}

/** The unit spins as a NumPy file in Fidimag's layout: 3n doubles, xyz interleaved. */
export function writeNpy(source: Simulation | Snapshot): Uint8Array<ArrayBuffer> {
  const { spins } = snapshotOf("write NPY", source);
  return packNpy("<f8", [spins.length], packFloats(spins, 8, true));
}
