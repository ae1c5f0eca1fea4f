// The tensor T that gives the field of one site at another, B = (μ0 μ / 4π) T m, as xx, yy, zz, xy, xz, yz.
// Lengths are in the mesh's units.

import type { Vector3 } from "../../mesh/vector.ts";

/** Adds `weight` times the tensor at the distance (x, y, z) to `sum`. */
export type AddTensor = (sum: Float64Array, x: number, y: number, z: number, weight: number) => void;

/** (3 r r - r²) / r⁵. A point exerts no field on itself. */
export function addDipole(sum: Float64Array, x: number, y: number, z: number, weight: number): void {
  const squared = x * x + y * y + z * z;
  if (squared === 0) return;
  const inverse = 1 / squared, cubed = weight * inverse * Math.sqrt(inverse), fifth = 3 * cubed * inverse;
  sum[0] += fifth * x * x - cubed, sum[1] += fifth * y * y - cubed, sum[2] += fifth * z * z - cubed;
  sum[3] += fifth * x * y, sum[4] += fifth * x * z, sum[5] += fifth * y * z;
}

/**
 * Newell's f and g (Newell, Williams and Dunlop, J. Geophys. Res. 98, 9551, 1993) for all six components, at a point
 * with no negative coordinate. They share three logarithms and three arctangents.
 */
function newellAt(x: number, y: number, z: number, into: Float64Array, at: number): void {
  const xx = x * x, yy = y * y, zz = z * z, r = Math.sqrt(xx + yy + zz), xyz = x * y * z;
  const lx = yy + zz > 0 ? Math.log((x + r) / Math.sqrt(yy + zz)) : 0;
  const ly = xx + zz > 0 ? Math.log((y + r) / Math.sqrt(xx + zz)) : 0;
  const lz = xx + yy > 0 ? Math.log((z + r) / Math.sqrt(xx + yy)) : 0;
  const ax = xyz > 0 ? Math.atan(y * z / (x * r)) : 0, ay = xyz > 0 ? Math.atan(x * z / (y * r)) : 0;
  const az = xyz > 0 ? Math.atan(x * y / (z * r)) : 0;
  const f = (a: number, b: number, c: number, lb: number, lc: number, angle: number) =>
    b / 2 * (c * c - a * a) * lb + c / 2 * (b * b - a * a) * lc - xyz * angle + (2 * a * a - b * b - c * c) * r / 6;
  const g = (a: number, b: number, c: number, la: number, lb: number, lc: number, ta: number, tb: number, tc: number) =>
    xyz * lc + b / 6 * (3 * c * c - b * b) * la + a / 6 * (3 * c * c - a * a) * lb -
    c * (c * c * tc / 6 + b * b * tb / 2 + a * a * ta / 2) - a * b * r / 3;
  into[at] = f(x, y, z, ly, lz, ax), into[at + 1] = f(y, x, z, lx, lz, ay), into[at + 2] = f(z, y, x, ly, lx, az);
  into[at + 3] = g(x, y, z, lx, ly, lz, ax, ay, az);
  into[at + 4] = g(x, z, y, lx, lz, ly, ax, az, ay);
  into[at + 5] = g(y, z, x, ly, lz, lx, ay, az, ax);
}

/** Newell's tensor at whole numbers of cells within `reach`: the second difference of f or g along each axis. */
function newellTensor([dx, dy, dz]: Vector3, reach: Vector3): AddTensor {
  const [width, depth, height] = reach.map((cells) => cells + 2);
  const corners = new Float64Array(6 * width * depth * height), known = new Uint8Array(width * depth * height);
  const scale = 1 / (dx * dy * dz) ** 2;
  return (sum, x, y, z, weight) => {
    const i0 = Math.round(x / dx), j0 = Math.round(y / dy), k0 = Math.round(z / dz);
    let xx = 0, yy = 0, zz = 0, xy = 0, xz = 0, yz = 0;
    for (let k = k0 - 1; k <= k0 + 1; k++) {
      for (let j = j0 - 1; j <= j0 + 1; j++) {
        for (let i = i0 - 1; i <= i0 + 1; i++) {
          const corner = Math.abs(i) + width * (Math.abs(j) + depth * Math.abs(k)), at = 6 * corner;
          if (!known[corner]) newellAt(Math.abs(i) * dx, Math.abs(j) * dy, Math.abs(k) * dz, corners, at);
          known[corner] = 1;
          const factor = (i === i0 ? -2 : 1) * (j === j0 ? -2 : 1) * (k === k0 ? -2 : 1);
          xx += factor * corners[at], yy += factor * corners[at + 1], zz += factor * corners[at + 2];
          xy += (i * j < 0 ? -factor : factor) * corners[at + 3];
          xz += (i * k < 0 ? -factor : factor) * corners[at + 4];
          yz += (j * k < 0 ? -factor : factor) * corners[at + 5];
        }
      }
    }
    const size = weight * scale;
    sum[0] += size * xx, sum[1] += size * yy, sum[2] += size * zz;
    sum[3] += size * xy, sum[4] += size * xz, sum[5] += size * yz;
  };
}

/** The dipole field averaged over both cells by a Gauss rule for the triangular weight of each axis. */
function averagedDipole([dx, dy, dz]: Vector3, nodes: number[], weights: number[]): AddTensor {
  const points = new Float64Array(
    nodes.flatMap((x, i) =>
      nodes.flatMap((y, j) => nodes.flatMap((z, k) => [x * dx, y * dy, z * dz, weights[i] * weights[j] * weights[k]]))
    ),
  );
  return (sum, x, y, z, weight) => {
    let xx = 0, yy = 0, zz = 0, xy = 0, xz = 0, yz = 0;
    for (let at = 0; at < points.length; at += 4) {
      const a = x + points[at], b = y + points[at + 1], c = z + points[at + 2], squared = a * a + b * b + c * c;
      const fifth = points[at + 3] / (squared * squared * Math.sqrt(squared));
      xx += fifth * a * a, yy += fifth * b * b, zz += fifth * c * c;
      xy += fifth * a * b, xz += fifth * a * c, yz += fifth * b * c;
    }
    const trace = xx + yy + zz;
    sum[0] += weight * (3 * xx - trace), sum[1] += weight * (3 * yy - trace), sum[2] += weight * (3 * zz - trace);
    sum[3] += 3 * weight * xy, sum[4] += 3 * weight * xz, sum[5] += 3 * weight * yz;
  };
}

/**
 * The tensor between two cells, at most `extent` cells apart. Newell's form loses digits as ε r⁶ / V² and the
 * three-point rule errs as (h / r)⁶, with h the longest edge, so each serves on its side of where they meet. The
 * two-point rule, (h / r)⁴, and then the bare dipole, (h / r)², take over where they too are good to about 1e-8.
 */
export function cellTensor(cell: Vector3, extent: Vector3): AddTensor {
  const h = Math.max(...cell), volume = cell[0] * cell[1] * cell[2];
  const near = Math.max(3 * h, 0.8 * (h ** 6 * volume ** 2 / Number.EPSILON) ** (1 / 12));
  const exact = newellTensor(cell, cell.map((edge, axis) => Math.min(extent[axis], Math.ceil(near / edge))) as Vector3);
  const threePoint = averagedDipole(cell, [-Math.sqrt(2 / 5), 0, Math.sqrt(2 / 5)], [5 / 24, 14 / 24, 5 / 24]);
  const twoPoint = averagedDipole(cell, [-Math.sqrt(1 / 6), Math.sqrt(1 / 6)], [1 / 2, 1 / 2]);
  const far = 5000 * h;
  return (sum, x, y, z, weight) => {
    const squared = x * x + y * y + z * z;
    if (squared > far * far) addDipole(sum, x, y, z, weight);
    else if (squared > 4096 * h * h) twoPoint(sum, x, y, z, weight);
    else if (squared > near * near) threePoint(sum, x, y, z, weight);
    else exact(sum, x, y, z, weight);
  };
}
