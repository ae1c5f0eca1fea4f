// The middle job of a crystal's convolution: each atom's columns are transformed, and every atom acts on every other.

import * as abi from "./abi";
import { word } from "./context";
import { columnBack, columnForward, lineBuffer, setting, share, slabBytes } from "./convolution";
import { imaginary, setComplex } from "./fft";
import { add, at, both, dot, mul, sub } from "./simd";

const BLOCK_BYTES = 2 * abi.TRIPLE;

/** Adds one row of a tensor, or with `sign` -1 its conjugate, times a point. The sum's parts are swapped for the way back. */
function addRow(sum: usize, a: usize, b: usize, c: usize, sign: v128, point: usize): void {
  const xr = at(point), yr = at(point + 32), zr = at(point + 64);
  const xi = imaginary(point), yi = imaginary(point + 32), zi = imaginary(point + 64);
  const ar = at(a), br = at(b), cr = at(c), ai = imaginary(a), bi = imaginary(b), ci = imaginary(c);
  const real = sub(dot(ar, br, cr, xr, yr, zr), mul(sign, dot(ai, bi, ci, xi, yi, zi)));
  const unreal = add(dot(ar, br, cr, xi, yi, zi), mul(sign, dot(ai, bi, ci, xr, yr, zr)));
  setComplex(sum, add(at(sum), unreal), add(imaginary(sum), real));
}

/** The tensor's components are xx, yy, zz, xy, xz and yz. */
function addBlock(sum: usize, tensor: usize, sign: v128, point: usize): void {
  inline.always(addRow(sum, tensor, tensor + 96, tensor + 128, sign, point));
  inline.always(addRow(sum + 32, tensor + 96, tensor + 32, tensor + 160, sign, point));
  inline.always(addRow(sum + 64, tensor + 128, tensor + 160, tensor + 64, sign, point));
}

/** `sources` and `sums` have a line along z for each atom. Gives the end of the tensor's blocks for them. */
function mixAtoms(sources: usize, sums: usize, lineBytes: usize, tensor: usize): usize {
  const atoms = word(abi.ATOMS);
  memory.fill(sums, 0, atoms * lineBytes);
  for (let point: usize = 0; point < lineBytes; point += abi.TRIPLE) {
    for (let to = 0; to < atoms; to++) {
      for (let from = 0; from <= to; from++, tensor += BLOCK_BYTES) {
        addBlock(sums + to * lineBytes + point, tensor, both(1), sources + from * lineBytes + point);
        if (from < to) addBlock(sums + from * lineBytes + point, tensor, both(-1), sources + to * lineBytes + point);
      }
    }
  }
  return tensor;
}

function slabOfAtoms(slab: usize, tensor: usize): void {
  const planY = setting(abi.CONV_Y), planZ = setting(abi.CONV_Z);
  const atoms = word(abi.ATOMS), ny = word(abi.NY) / atoms, nz = word(abi.NZ);
  const lengthY = word(planY + abi.FFT_LENGTH);
  const layerBytes: usize = (lengthY + 1) * abi.TRIPLE;
  const lineBytes: usize = word(planZ + abi.FFT_LENGTH) * abi.TRIPLE;
  const rowBytes: usize = atoms * abi.TRIPLE;
  const layers = lineBuffer(2), sources = layers + atoms * nz * layerBytes, sums = sources + atoms * lineBytes;
  for (let layer = 0; layer < atoms * nz; layer++) {
    const line = columnForward(planY, slab + (layer / nz) * abi.TRIPLE + (layer % nz) * ny * rowBytes, ny, rowBytes);
    memory.copy(layers + layer * layerBytes, line, lengthY * abi.TRIPLE);
  }
  for (let column = layers; column < layers + lengthY * abi.TRIPLE; column += abi.TRIPLE) {
    for (let atom = 0; atom < atoms; atom++) {
      memory.copy(
        sources + atom * lineBytes,
        columnForward(planZ, column + atom * nz * layerBytes, nz, layerBytes),
        lineBytes,
      );
    }
    tensor = mixAtoms(sources, sums, lineBytes, tensor);
    for (let atom = 0; atom < atoms; atom++) {
      columnBack(planZ, sums + atom * lineBytes, column + atom * nz * layerBytes, nz, layerBytes, false);
    }
  }
  for (let layer = 0; layer < atoms * nz; layer++) {
    const target = slab + (layer / nz) * abi.TRIPLE + (layer % nz) * ny * rowBytes;
    columnBack(planY, layers + layer * layerBytes, target, ny, rowBytes, true);
  }
}

export function sublatticeColumns(task: i32): void {
  const slabs = word(setting(abi.CONV_X) + abi.FFT_LENGTH) / 2 + 1;
  const points = word(setting(abi.CONV_Y) + abi.FFT_LENGTH) * word(setting(abi.CONV_Z) + abi.FFT_LENGTH);
  const tensorBytes: usize = points * (word(abi.ATOMS) * (word(abi.ATOMS) + 1) / 2) * BLOCK_BYTES;
  for (let index = share(slabs, task), end = share(slabs, task + 1); index < end; index++) {
    slabOfAtoms(setting(abi.CONV_SPECTRUM) + index * slabBytes(), setting(abi.CONV_TENSOR) + index * tensorBytes);
  }
}
