// A crystal's physics written plainly, as a list of every bond. It shares no code with lib/.

import * as spinfall from "../../mod.ts";
import { cross, dot, Mechanics, minus, plus, times, triples, unit } from "./mechanics.ts";
import { dipoleField } from "./oracle.ts";

const MU0 = 1.25663706127e-6;
const CLASSES = {
  exchange: "Exchange",
  pairs: "Pairs",
  biquadratic: "Biquadratic",
  fourSpin: "FourSpin",
  anisotropy: "Anisotropy",
  zeeman: "Zeeman",
  demag: "Demag",
};

/** The simulation of a description in the form of the crystal cases. */
export function crystalFrom({ mesh: { type: _, ...shape }, muS, empty = [], pinned = [], terms, spins, threads }) {
  const mesh = new spinfall.LatticeMesh(shape);
  const bySite = (valueAt) => Array.from({ length: mesh.size }, (_, site) => valueAt(site));
  const sim = new spinfall.Simulation(mesh, {
    muS: empty.length > 0 ? bySite((site) => empty.includes(site) ? 0 : muS[site % mesh.atoms]) : spinfall.byAtom(muS),
    pinned: pinned.length > 0 ? bySite((site) => pinned.includes(site)) : undefined,
    threads,
  });
  for (const { type, ...values } of terms) {
    const byAtom = type === "anisotropy" && { Ku: spinfall.byAtom(values.Ku), axis: spinfall.byAtom(values.axis) };
    sim.add(new spinfall[CLASSES[type]](byAtom || values));
  }
  return sim.setSpins(spins ?? [0, 0, 1]);
}

/** It knows listed terms, anisotropy, a field, and the dipolar field of an open sample. */
export class CrystalOracle extends Mechanics {
  constructor({ mesh, muS, empty = [], pinned = [], terms, spins }) {
    super();
    this.mesh = mesh;
    this.terms = terms;
    this.sites = [];
    for (let cell = 0; cell < mesh.nx * mesh.ny * mesh.nz; cell++) {
      const indices = [cell % mesh.nx, Math.floor(cell / mesh.nx) % mesh.ny, Math.floor(cell / mesh.nx / mesh.ny)];
      mesh.basis.forEach((place, atom) => {
        const position = plus(...mesh.vectors.map((vector, axis) => times(indices[axis] + place[axis], vector)));
        this.sites.push({ indices, atom, position });
      });
    }
    this.mu = this.sites.map(({ atom }, site) => empty.includes(site) ? 0 : muS[atom]);
    this.free = [...this.sites.keys()].filter((site) => this.mu[site] > 0 && !pinned.includes(site));
    this.spins = triples(spins).map((m, site) => this.mu[site] > 0 ? unit(m) : [0, 0, 0]);
  }

  /** For each cell, the sites of an entry, unless one is missing. */
  #placed(members) {
    const { nx, ny, nz, periodic, basis } = this.mesh;
    const counts = [nx, ny, nz];
    const siteOf = (home, { atom, cell }) => {
      const [i, j, k] = plus(home, cell).map((at, axis) =>
        periodic[axis] ? (at + 60 * counts[axis]) % counts[axis] : at
      );
      const isInside = [i, j, k].every((at, axis) => at >= 0 && at < counts[axis]);
      return isInside ? atom + basis.length * (i + nx * (j + ny * k)) : -1;
    };
    const reach = counts.map((_, axis) => periodic[axis] ? 0 : 3);
    const homes = [];
    for (let k = -reach[2]; k < nz + reach[2]; k++) {
      for (let j = -reach[1]; j < ny + reach[1]; j++) {
        for (let i = -reach[0]; i < nx + reach[0]; i++) homes.push([i, j, k]);
      }
    }
    return homes.map((home) => members.map((member) => siteOf(home, member))).filter((sites) =>
      sites.every((site) => this.mu[site] > 0)
    );
  }

  #bonds(pairs) {
    return pairs.flatMap((pair) =>
      this.#placed([{ atom: pair.from, cell: [0, 0, 0] }, { atom: pair.to, cell: pair.cell }]).map((
        ends,
      ) => [pair, ends])
    );
  }

  /** Parts of the energy: their sites, their value, and -dE/dm at each of the sites. */
  #parts(term) {
    const everySite = (part) =>
      [...this.sites.keys()].filter((site) => this.mu[site] > 0).map((site) => [[site], part(site)]);
    switch (term.type) {
      case "pairs":
        return this.#bonds(term.pairs).map(([{ J = 0, D = [0, 0, 0], matrix = Array(3).fill([0, 0, 0]) }, ends]) => [
          ends,
          (a, b) => {
            const onA = plus(times(J, b), cross(b, D), matrix.map((row) => dot(row, b)));
            return [-dot(a, onA), onA, plus(times(J, a), cross(D, a), ...matrix.map((row, at) => times(a[at], row)))];
          },
        ]);
      case "biquadratic":
        return this.#bonds(term.pairs).map(([{ B }, ends]) => [
          ends,
          (a, b) => [-B * dot(a, b) ** 2, times(2 * B * dot(a, b), b), times(2 * B * dot(a, b), a)],
        ]);
      case "fourSpin":
        return term.quadruplets.flatMap(({ sites, K }) =>
          this.#placed(sites).map((corners) => [corners, (a, b, c, d) => {
            const [first, second] = [K * dot(a, b), K * dot(c, d)];
            return [-first * dot(c, d), times(second, b), times(second, a), times(first, d), times(first, c)];
          }])
        );
      case "anisotropy":
        return everySite((site) => (m) => {
          const { atom } = this.sites[site];
          const axis = unit(term.axis[atom]);
          return [-term.Ku[atom] * dot(m, axis) ** 2, times(2 * term.Ku[atom] * dot(m, axis), axis)];
        });
      case "zeeman":
        return everySite((site) => (m) => [-this.mu[site] * dot(m, term.B), times(this.mu[site], term.B)]);
      case "demag":
        return this.sites.flatMap(({ position }, site) =>
          this.sites.slice(0, site).map((other, at) => [[site, at], (a, b) => {
            const size = 1e27 * MU0 * this.mu[site] * this.mu[at] / (4 * Math.PI);
            const [onA, onB] = [b, a].map((m) => times(size, dipoleField(minus(position, other.position), m)));
            return [-dot(a, onA), onA, onB];
          }])
        );
    }
  }

  #evaluate(m) {
    this.parts ??= this.terms.flatMap((term) => this.#parts(term));
    const forces = m.map(() => [0, 0, 0]);
    let energy = 0;
    for (const [sites, part] of this.parts) {
      const [own, ...onSites] = part(...sites.map((site) => m[site]));
      energy += own;
      sites.forEach((site, at) => forces[site] = plus(forces[site], onSites[at]));
    }
    return { energy, forces };
  }

  energy(m = this.spins) {
    return this.#evaluate(m).energy;
  }

  field(m = this.spins) {
    return this.#evaluate(m).forces.map((force, site) => times(this.mu[site] > 0 ? 1 / this.mu[site] : 0, force));
  }
}
