// Arithmetic on two doubles at once.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function at(address: usize): v128 {
  return v128.load(address);
}

export function put(address: usize, value: v128): void {
  v128.store(address, value);
}

/** One double in memory, in both lanes. */
export function broadcast(address: usize): v128 {
  return v128.load64_splat(address);
}

export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(ax, bx), f64x2.mul(ay, by)), f64x2.mul(az, bz));
}

/** a b - c d: one component of a cross product. */
export function minor(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

/** All ones in the lanes that are positive. */
export function positive(value: v128): v128 {
  return f64x2.gt(value, f64x2.splat(0));
}

/** a / b for b ≥ 0, and 0 where both vanish, as they do at empty sites. */
export function ratio(a: v128, b: v128): v128 {
  return f64x2.div(a, f64x2.add(b, f64x2.splat(1e-300)));
}
