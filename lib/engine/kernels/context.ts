// What one thread knows while it works: its scratch space, its task's sums and the layout.

import * as abi from "./abi";
import { add, at, put } from "./simd";

export let thread: i32 = 0;
export let sums: usize = 0;

export function word(address: usize): i32 {
  return load<i32>(address);
}

export function pointer(address: usize): usize {
  return load<usize>(address);
}

export function setThread(index: i32): void {
  thread = index;
}

export function setTask(task: i32): void {
  sums = pointer(abi.TASK_SUMS) + task * abi.SUMS_BYTES;
}

export function accumulate(slot: i32, value: v128): void {
  put(sums + slot * 16, add(at(sums + slot * 16), value));
}

export function accumulateState(energy: v128, x: v128, y: v128, z: v128): void {
  accumulate(abi.SUM_ENERGY, energy);
  accumulate(abi.SUM_SPIN, x);
  accumulate(abi.SUM_SPIN + 1, y);
  accumulate(abi.SUM_SPIN + 2, z);
}

export function raise(slot: i32, value: v128): void {
  put(sums + slot * 16, f64x2.pmax(at(sums + slot * 16), value));
}

export function fieldScratch(): usize {
  return pointer(abi.SCRATCH) + thread * abi.SCRATCH_BYTES;
}

export function driveScratch(): usize {
  return fieldScratch() + 3 * abi.CHUNK_BYTES;
}

/** Adds a vector to a pair of sites of a scratch chunk. */
export function addTo(address: usize, x: v128, y: v128, z: v128): void {
  v128.store(address, f64x2.add(v128.load(address), x));
  v128.store(address, f64x2.add(v128.load(address, abi.CHUNK_BYTES), y), abi.CHUNK_BYTES);
  v128.store(address, f64x2.add(v128.load(address, 2 * abi.CHUNK_BYTES), z), 2 * abi.CHUNK_BYTES);
}

export function chunkY(address: usize): v128 {
  return v128.load(address, abi.CHUNK_BYTES);
}

export function chunkZ(address: usize): v128 {
  return v128.load(address, 2 * abi.CHUNK_BYTES);
}

export function setChunk(address: usize, x: v128, y: v128, z: v128): void {
  v128.store(address, x);
  v128.store(address, y, abi.CHUNK_BYTES);
  v128.store(address, z, 2 * abi.CHUNK_BYTES);
}

export function setVector(address: usize, plane: usize, x: v128, y: v128, z: v128): void {
  v128.store(address, x);
  v128.store(address + plane, y);
  v128.store(address + 2 * plane, z);
}

/** A quantity that may vary in space. Its mask is all ones for a plane and 0 for a constant. */
export function siteValue(reference: usize, offset: usize): v128 {
  return v128.load(load<usize>(reference) + (offset & load<usize>(reference, 4)));
}

export function rowStart(row: i32): usize {
  return pointer(abi.ORIGIN) + row * pointer(abi.PITCH);
}

export function spanStart(row: i32): usize {
  return pointer(pointer(abi.ROW_SPANS) + row * 8);
}

export function spanEnd(row: i32): usize {
  return pointer(pointer(abi.ROW_SPANS) + row * 8 + 4);
}

export function firstRow(task: i32): i32 {
  return word(pointer(abi.TASK_ROWS) + task * 4);
}

export function wrap(index: i32, length: i32): i32 {
  while (index < 0) index += length;
  while (index >= length) index -= length;
  return index;
}

/** The distance in bytes from a site of row (j, k) to its place in row (j + dj, k + dk). */
export function rowShift(j: i32, k: i32, dj: i32, dk: i32): usize {
  const ny = word(abi.NY), nz = word(abi.NZ);
  const toJ = word(abi.WRAP_Y) ? wrap(j + dj, ny) : j + dj, toK = word(abi.WRAP_Z) ? wrap(k + dk, nz) : k + dk;
  if (u32(toJ) >= u32(ny) || u32(toK) >= u32(nz)) return pointer(abi.ZERO_ROW) - rowStart(j + ny * k);
  return (toJ - j + ny * (toK - k)) * word(abi.PITCH);
}

/** The distance in bytes to the site that is some steps away. */
export function shiftAlong(steps: usize, j: i32, k: i32): usize {
  return rowShift(j, k, word(steps + 8), word(steps + 12)) + 8 * word(steps + 4 * (j & 1));
}

/** Whether a row holds the atom at one end of a pass's bond. */
export function isEnd(pass: usize, end: i32, j: i32): bool {
  const atom = word(pass + abi.PASS_ATOMS + 4 * end);
  return atom < 0 || atom == j % word(abi.ATOMS);
}

function toZeros(j: i32, k: i32): usize {
  return pointer(abi.ZERO_ROW) - rowStart(j + word(abi.NY) * k);
}

/** The distance in bytes to the neighbour along a pass's bond. */
export function ahead(pass: usize, j: i32, k: i32): usize {
  return isEnd(pass, 0, j) ? shiftAlong(pass + abi.PASS_BOND, j, k) : toZeros(j, k);
}

/** The distance in bytes to the neighbour against a pass's bond. */
export function behind(pass: usize, j: i32, k: i32): usize {
  if (!isEnd(pass, 1, j)) return toZeros(j, k);
  const bond = pass + abi.PASS_BOND, dj = word(bond + 8);
  return rowShift(j, k, -dj, -word(bond + 12)) - 8 * word(bond + 4 * ((j - dj) & 1));
}

export function coefficient(pass: usize, index: i32): v128 {
  return v128.load64_splat(pass + abi.PASS_NUMBERS + 8 * index);
}

export function passValue(pass: usize, index: i32, offset: usize): v128 {
  return siteValue(pass + abi.PASS_VALUES + 8 * index, offset);
}
