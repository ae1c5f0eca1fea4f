// The physics written plainly, from a description in the form of the reference cases. It shares no code with lib/.

const MU0 = 1.25663706127e-6;

import { cross, dot, Mechanics, minus, plus, scalarAt, times, triples, unit } from "./mechanics.ts";

export { cross, dot, minus, plus, times, triples, unit };

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

const vectorAt = (field, site) => field.length === 3 ? [...field] : [...field.slice(3 * site, 3 * site + 3)];

function place(mesh, [i, j, k]) {
  if (mesh.type === "cuboid") return [(i + 0.5) * mesh.dx, (j + 0.5) * mesh.dy, (k + 0.5) * mesh.dz];
  const x = mesh.alignment === "diagonal" ? i + j / 2 + 0.5 : i + (j % 2 === 0 ? 1 : 0.5);
  return [mesh.a * x, mesh.a * (j * Math.sqrt(3) / 2 + 1 / Math.sqrt(3)), 0];
}

export class Oracle extends Mechanics {
  constructor(problem) {
    super();
    const { mesh } = this.problem = problem;
    this.counts = [mesh.nx, mesh.ny, mesh.nz ?? 1];
    this.cells = range(0, this.counts[2] - 1).flatMap((k) =>
      range(0, mesh.ny - 1).flatMap((j) => range(0, mesh.nx - 1).map((i) => [i, j, k]))
    );
    this.micro = problem.model === "micromagnetic";
    this.volume = (mesh.type === "cuboid" ? mesh.dx * mesh.dy * mesh.dz : mesh.a ** 3 * Math.sqrt(3) / 2) * 1e-27;
    this.mu = this.cells.map((_, site) => scalarAt(problem.moment, site) * (this.micro ? this.volume : 1));
    this.occupied = range(0, this.cells.length - 1).filter((site) => this.mu[site] > 0);
    this.free = this.occupied.filter((site) => !problem.pinned?.[site]);
    this.spins = triples(problem.spins).map((m, site) => this.mu[site] > 0 ? unit(m) : [0, 0, 0]);
    this.bonds = this.cells.map((cell) => this.#bondsOf(cell));
  }

  /** Each occupied neighbour, with its shell and the vector to it in m. */
  #bondsOf(cell) {
    const { mesh } = this.problem,
      reach = this.counts.map((n, axis) => n > 1 || mesh.periodic[axis] || (mesh.a && axis < 2) ? 3 : 0);
    const steps = range(-reach[0], reach[0]).flatMap((i) =>
      range(-reach[1], reach[1]).flatMap((j) => range(-reach[2], reach[2]).map((k) => [i, j, k]))
    );
    const all = steps.map((step) => {
      const r = minus(place(mesh, plus(cell, step)), place(mesh, cell));
      const to = plus(cell, step).map((index, axis) =>
        mesh.periodic[axis] ? (index + 6 * this.counts[axis]) % this.counts[axis] : index
      );
      const inside = to.every((index, axis) => index >= 0 && index < this.counts[axis]);
      const distance = mesh.a ? Math.round(dot(r, r) / mesh.a ** 2) : dot(step, step);
      return { distance, r: times(1e-9, r), site: inside ? to[0] + mesh.nx * (to[1] + mesh.ny * to[2]) : -1 };
    });
    const distances = [...new Set(all.map(({ distance }) => distance))].sort((a, b) => a - b);
    return all.map((bond) => ({ ...bond, shell: distances.indexOf(bond.distance) - 1 }))
      .filter(({ shell, site }) => shell >= 0 && shell < 3 && this.mu[site] > 0);
  }

  #isLoose(site) {
    return this.problem.interactions.some(({ A }) => A?.[site] === 0);
  }

  /** The energy that belongs to one site, with half of each bond, and μ B there. */
  #site(term, m, site) {
    const own = m[site], scale = this.micro ? this.volume : 1, mu = this.mu[site];
    const mean = (field, other) => (scalarAt(field, site) + scalarAt(field, other)) / 2;
    const position = (index) => place(this.problem.mesh, this.cells[index]);
    const overBonds = (each) =>
      this.bonds[site].reduce(([e, b], bond) => {
        const [de, db] = each(bond);
        const factor = term.scale?.(position(site), position(bond.site)) ?? 1;
        return [e + factor * de / 2, plus(b, times(factor, db))];
      }, [0, [0, 0, 0]]);
    switch (term.type) {
      case "exchange":
        return overBonds(({ site: other, shell, r }) => {
          if (!this.micro) {
            const J = mean((Array.isArray(term.J) ? term.J : [term.J])[shell] ?? 0, other);
            return [-J * dot(own, m[other]), times(J, m[other])];
          }
          const A = shell > 0 ? 0 : 2 / (1 / scalarAt(term.A, site) + 1 / scalarAt(term.A, other));
          const change = minus(m[other], own), factor = scale * A / dot(r, r);
          return [factor * dot(change, change), times(2 * factor, change)];
        });
      case "dmi":
        return overBonds(({ site: other, shell, r }) => {
          const D = shell > 0 || this.#isLoose(site) || this.#isLoose(other)
            ? 0
            : mean(term.D, other) * (this.micro ? scale / Math.hypot(...r) : 1);
          const [x, y, z] = unit(r);
          const vector = times(D, { bulk: [-x, -y, -z], interfacial: [y, -x, 0], d2d: [-x, y, 0] }[term.kind]);
          return [dot(vector, cross(own, m[other])), cross(vector, m[other])];
        });
      case "interlayerExchange": {
        const [i, j, k] = this.cells[site];
        const { nx, ny, dx, dy } = this.problem.mesh;
        const other = i + nx * (j + ny * (term.layers[0] + term.layers[1] - k));
        if (!term.layers.includes(k) || !(this.mu[other] > 0)) return [0, [0, 0, 0]];
        const [area, c] = [dx * dy * 1e-18, dot(own, m[other])];
        return [-area * (term.J1 * c + term.J2 * c * c) / 2, times(area * (term.J1 + 2 * term.J2 * c), m[other])];
      }
      case "anisotropy": {
        const [K, K2] = [term.Ku, term.Ku2 ?? 0].map((field) => scale * scalarAt(field, site));
        const u = unit(vectorAt(term.axis, site));
        const c = dot(own, u);
        return [(K + K2) * Number(this.micro) - K * c ** 2 - K2 * c ** 4, times(2 * K * c + 4 * K2 * c ** 3, u)];
      }
      case "cubicAnisotropy": {
        const [Kc, K1, K2, K3] = ["Kc", "K1", "K2", "K3"].map((name) => scale * scalarAt(term[name] ?? 0, site));
        const axes = (term.axes ?? [[1, 0, 0], [0, 1, 0]]).map((axis) => unit(vectorAt(axis, site)));
        axes.push(cross(...axes));
        const parts = axes.map((axis) => dot(own, axis));
        const cycles = [0, 1, 2].map((first) => [0, 1, 2].map((next) => parts[(first + next) % 3]));
        const energies = cycles.map(([a, b, c]) =>
          Kc * a ** 4 + K1 * (a * b) ** 2 + K2 * (a * b * c) ** 2 / 3 + K3 * (a * b) ** 4
        );
        const slopes = cycles.map(([a, b, c]) =>
          4 * Kc * a ** 3 + 2 * K1 * a * (b * b + c * c) + 2 * K2 * a * (b * c) ** 2 +
          4 * K3 * a ** 3 * (b ** 4 + c ** 4)
        );
        return [dot(energies, [1, 1, 1]), plus(...axes.map((axis, at) => times(-slopes[at], axis)))];
      }
      case "zeeman":
        return [-mu * dot(own, vectorAt(term.B, site)), times(mu, vectorAt(term.B, site))];
      case "demag": {
        const B = this.#stray(term, m, site);
        return [-mu * dot(own, B) / 2, times(mu, B)];
      }
    }
  }

  /** The direct sum over sites and images. Where two copies of a site are equally near, each is the middle one by half. */
  #stray({ images = 0 }, m, site) {
    const { mesh } = this.problem, cell = this.cells[site];
    let field = [0, 0, 0];
    for (const other of this.occupied) {
      const around = (axis, distance) => {
        if (!mesh.periodic[axis]) return [[0, 1]];
        const n = this.counts[axis], middles = range(-2, 2).filter((copy) => Math.abs(distance + copy * n) <= n / 2);
        return middles.flatMap((middle) =>
          range(-images, images).map((copy) => [(middle + copy) * n, 1 / middles.length])
        );
      };
      const to = this.cells[other], stagger = mesh.alignment === "square" ? (cell[1] % 2 - to[1] % 2) / 2 : 0;
      for (const [i, wi] of around(0, to[0] - cell[0] + stagger)) {
        for (const [j, wj] of around(1, to[1] - cell[1])) {
          for (const [k, wk] of around(2, to[2] - cell[2])) {
            const r = minus(place(mesh, plus(to, [i, j, k])), place(mesh, cell));
            const B = this.micro ? cellField(r, [mesh.dx, mesh.dy, mesh.dz], m[other]) : dipoleField(r, m[other]);
            field = plus(field, times(wi * wj * wk * 1e27 * MU0 * this.mu[other] / (4 * Math.PI), B));
          }
        }
      }
    }
    return field;
  }

  energy(m = this.spins, terms = this.problem.interactions) {
    return terms.reduce((sum, term) => this.occupied.reduce((sum, site) => sum + this.#site(term, m, site)[0], sum), 0);
  }

  siteEnergies(terms = this.problem.interactions) {
    return this.mu.map((mu, site) =>
      mu > 0 ? terms.reduce((sum, term) => sum + this.#site(term, this.spins, site)[0], 0) : 0
    );
  }

  field(m = this.spins, terms = this.problem.interactions) {
    return m.map((_, site) =>
      this.mu[site] > 0
        ? times(1 / this.mu[site], plus([0, 0, 0], ...terms.map((term) => this.#site(term, m, site)[1])))
        : [0, 0, 0]
    );
  }
}

export function dipoleField(r, m) {
  const length = Math.hypot(...r);
  return length < 1e-9 ? [0, 0, 0] : minus(times(3 * dot(r, m) / length ** 5, r), times(1 / length ** 3, m));
}

/** Newell's tensor times m, from equations 27 and 32 of his paper. */
function cellField(r, size, m) {
  const safe = (value) => Number.isFinite(value) ? value : 0;
  const f = (x, y, z) => {
    const R = Math.hypot(x, y, z);
    return safe(y / 2 * (z * z - x * x) * Math.asinh(y / Math.hypot(x, z))) +
      safe(z / 2 * (y * y - x * x) * Math.asinh(z / Math.hypot(x, y))) -
      safe(x * y * z * Math.atan(y * z / (x * R))) + (2 * x * x - y * y - z * z) * R / 6;
  };
  const g = (x, y, z) => {
    const R = Math.hypot(x, y, z);
    return safe(x * y * z * Math.asinh(z / Math.hypot(x, y))) +
      safe(y / 6 * (3 * z * z - y * y) * Math.asinh(x / Math.hypot(y, z))) +
      safe(x / 6 * (3 * z * z - x * x) * Math.asinh(y / Math.hypot(x, z))) -
      safe(z ** 3 / 6 * Math.atan(x * y / (z * R))) -
      safe(z * y * y / 2 * Math.atan(x * z / (y * R))) - safe(z * x * x / 2 * Math.atan(y * z / (x * R))) -
      x * y * R / 3;
  };
  const field = [0, 0, 0];
  for (let corner = 0; corner < 27; corner++) {
    const step = [corner % 3 - 1, Math.floor(corner / 3) % 3 - 1, Math.floor(corner / 9) - 1];
    const p = r.map((x, axis) => x + step[axis] * size[axis]), weight = step.reduce((w, s) => w * (s ? 1 : -2), 1);
    for (let a = 0; a < 3; a++) {
      for (let b = 0; b < 3; b++) {
        field[a] += weight * m[b] * (a === b ? f(p[a], p[(a + 1) % 3], p[(a + 2) % 3]) : g(p[a], p[b], p[3 - a - b]));
      }
    }
  }
  return times(1 / (size[0] * size[1] * size[2]) ** 2, field);
}
