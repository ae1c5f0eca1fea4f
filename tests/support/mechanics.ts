// What follows from a field, written plainly.

export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
export const times = (factor, a) => a.map((x) => factor * x);
export const plus = (...vectors) => vectors[0].map((_, axis) => vectors.reduce((sum, v) => sum + v[axis], 0));
export const minus = (a, b) => plus(a, times(-1, b));
export const unit = (a) => times(1 / Math.hypot(...a), a);
export const triples = (values) =>
  Array.from({ length: values.length / 3 }, (_, site) => [...values.slice(3 * site, 3 * site + 3)]);
export const scalarAt = (field, site) => typeof field === "number" ? field : field[site];

/** A subclass gives `mu`, `free`, `spins` and `field`. */
export class Mechanics {
  /** m × (m × B) at free sites. */
  gradient(m = this.spins) {
    return this.field(m).map((B, site) => this.free.includes(site) ? cross(m[site], cross(m[site], B)) : [0, 0, 0]);
  }

  /** The update of Exl et al., as they write it. */
  descend(m, step) {
    return this.gradient(m).map((g, site) => {
      const q = step * step * dot(g, g);
      return times(1 / (4 + q), minus(times(4 - q, m[site]), times(4 * step, g)));
    });
  }

  /** dm/dt, with `torque(m, site)` giving the vector t of a spin torque. */
  rate(m, { alpha, gamma, precession = true, beta = 0, torque = () => [0, 0, 0] }) {
    return this.field(m).map((B, site) => {
      if (!this.free.includes(site)) return [0, 0, 0];
      const a = scalarAt(alpha, site),
        turn = cross(m[site], B),
        T = times(-1, cross(m[site], cross(m[site], torque(m, site))));
      const own = times(-gamma, plus(times(Number(precession), turn), times(a, cross(m[site], turn))));
      return times(1 / (1 + a * a), plus(own, times(1 + a * beta, T), times(a - beta, cross(m[site], T))));
    });
  }

  /** Classical Runge-Kutta in equal steps. */
  integrate(duration, steps, options) {
    const h = duration / steps, moved = (m, k, by) => m.map((v, site) => plus(v, times(by, k[site])));
    let m = this.spins;
    for (let step = 0; step < steps; step++) {
      const a = this.rate(m, options), b = this.rate(moved(m, a, h / 2), options);
      const c = this.rate(moved(m, b, h / 2), options), d = this.rate(moved(m, c, h), options);
      m = moved(moved(moved(moved(m, a, h / 6), b, h / 3), c, h / 3), d, h / 6);
    }
    return m;
  }

  /** All eigenvalues of the Hessian, ascending, from differences of the gradient and Jacobi's rotations. */
  eigenvalues(m) {
    const basis = this.free.flatMap((site) => {
      const first = unit(cross(m[site], [0.36, 0.48, 0.8]));
      return [first, cross(m[site], first)].map((direction) => ({ site, direction }));
    });
    const columns = basis.map(({ site, direction }) => {
      const [up, down] = [1e-5, -1e-5].map((by) =>
        this.gradient(m.with(site, unit(plus(m[site], times(by, direction)))))
      );
      return basis.map((row) =>
        Math.sqrt(this.mu[row.site] / this.mu[site]) * dot(row.direction, minus(up[row.site], down[row.site])) / 2e-5
      );
    });
    return jacobi(columns.map((column, i) => column.map((value, j) => (value + columns[j][i]) / 2)));
  }
}

function jacobi(a) {
  for (let sweep = 0; sweep < 12; sweep++) {
    for (let p = 0; p < a.length; p++) {
      for (let q = p + 1; q < a.length; q++) {
        if (a[p][q] === 0) continue;
        const angle = Math.atan(2 * a[p][q] / (a[q][q] - a[p][p])) / 2, c = Math.cos(angle), s = Math.sin(angle);
        for (const row of a) [row[p], row[q]] = [c * row[p] - s * row[q], s * row[p] + c * row[q]];
        [a[p], a[q]] = [a[p].map((x, k) => c * x - s * a[q][k]), a[p].map((x, k) => s * x + c * a[q][k])];
      }
    }
  }
  return a.map((row, index) => row[index]).sort((x, y) => x - y);
}
