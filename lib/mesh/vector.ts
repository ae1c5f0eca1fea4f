/** Three components: x, y and z. */
export type Vector3 = [number, number, number];

export const AXES: readonly Vector3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: ArrayLike<number>, b: ArrayLike<number>): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function scaled(a: ArrayLike<number>, factor: number): Vector3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

/** p a + q b */
export function blend(p: number, a: ArrayLike<number>, q: number, b: ArrayLike<number>): Vector3 {
  return [p * a[0] + q * b[0], p * a[1] + q * b[1], p * a[2] + q * b[2]];
}

export function unit(a: ArrayLike<number>): Vector3 {
  return scaled(a, 1 / Math.hypot(a[0], a[1], a[2]));
}

/** A unit vector at a right angle to a unit vector. */
export function perpendicular(a: ArrayLike<number>): Vector3 {
  return unit(cross(Math.abs(a[1]) < 0.9 ? [0, 1, 0] : [0, 0, 1], a));
}

/** The vector of one site, from interleaved values. */
export function vectorAt(values: ArrayLike<number>, site: number): Vector3 {
  return [values[3 * site], values[3 * site + 1], values[3 * site + 2]];
}

/** A vector, turned anticlockwise about a unit axis (Rodrigues). */
export function rotated(a: ArrayLike<number>, axis: ArrayLike<number>, angle: number): Vector3 {
  const cos = Math.cos(angle);
  return blend(1, blend(cos, a, Math.sin(angle), cross(axis, a)), (1 - cos) * dot(axis, a), axis);
}
