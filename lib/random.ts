/** Scrambles 32 bits (the finaliser of MurmurHash3). */
export function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** The `index`th uniform number in [0, 1) of a seed's stream. */
export function uniformAt(seed: number, index: number): number {
  return (scramble(scramble(seed) + Math.imul(index + 1, 0x9e3779b9)) >>> 0) / 2 ** 32;
}
