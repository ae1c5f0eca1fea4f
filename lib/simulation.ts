import { weightedMean } from "./analysis/means.ts";
import { checkBoolean, checkFinite, checkInteger, checkOptions, refuse, show } from "./checks.ts";
import type { Hamiltonian, Reading } from "./engine/contract.ts";
import { MAX_TASKS } from "./engine/kernels/abi.ts";
import type { Part } from "./engine/parts.ts";
import { hasThreads } from "./engine/threads.ts";
import { Interaction } from "./interactions/interaction.ts";
import { createMedium } from "./material.ts";
import {
  type FlagField,
  sampleDirections,
  sampleFlags,
  type ScalarField,
  valueAt,
  type VectorField,
} from "./mesh/fields.ts";
import { Mesh } from "./mesh/mesh.ts";
import type { Vector3 } from "./mesh/vector.ts";
import { Sample, type Term } from "./sample.ts";
import { fieldOf, siteEnergiesOf } from "./site_energies.ts";

/** Options of a {@link Simulation}: `muS` makes it atomistic and `Ms` micromagnetic. A site where that is 0 is empty. */
export interface SimulationOptions {
  /** The moment of an atom, in J/T. */
  muS?: ScalarField;
  /** The saturation magnetisation of a cell, in A/m. */
  Ms?: ScalarField;
  /** Sites that stay still, and act on the rest. */
  pinned?: FlagField;
  /** The most threads to use. By default, all cores once the work repays them. Results do not depend on it. */
  threads?: number;
}

/** Options of {@link Simulation.meanSpin}. */
export interface MeanOptions {
  /** The sites that count, such as a shape. Default all. */
  within?: FlagField;
  /** Only this atom of the basis counts. Default all. */
  atom?: number;
  /** Whether each counts by its moment, as in a magnetometer. Default false. */
  weighted?: boolean;
}

/** The inside of a simulation, for drivers and analyses. */
export let sampleOf: (sim: Simulation, action: string) => Sample;

/**
 * A sample: a mesh, its moments, the terms of its energy and its spins. Arrays that it returns are copies, xyz
 * interleaved, and 0 at empty sites.
 *
 * @example
 * ```ts
 * import { CuboidMesh, Exchange, meV, muB, Simulation } from "@spinfall/spinfall";
 *
 * const sim = new Simulation(new CuboidMesh({ nx: 3 }), { muS: 2 * muB });
 * sim.add(new Exchange({ J: 5 * meV }));
 * sim.setSpins([0, 0, 1]);
 * console.log(sim.energy() / meV); // -10, from two bonds
 * ```
 */
export class Simulation {
  /** Where the sites are. */
  readonly mesh: Mesh;
  /** Whether the sites are atoms or the cells of a continuum. */
  readonly model: "atomistic" | "micromagnetic";
  readonly #sample: Sample;

  static {
    sampleOf = (sim, action) =>
      sim instanceof Simulation ? sim.#sample : refuse(action, `the first argument is ${show(sim)}; give a Simulation`);
  }

  /** A sample with no terms, whose spins are not yet set. */
  constructor(mesh: Mesh, options: SimulationOptions) {
    const action = "create a simulation";
    if (!(mesh instanceof Mesh)) {
      refuse(action, `the mesh is ${show(mesh)}; give a CuboidMesh, a HexagonalMesh or a LatticeMesh`);
    }
    checkOptions(action, options, ["muS", "Ms", "pinned", "threads"]);
    const { muS, Ms, pinned = false, threads } = options;
    if (threads !== undefined && checkInteger(action, "threads", threads, 1, 16 * MAX_TASKS) > 1 && !hasThreads()) {
      refuse(
        action,
        `threads is ${threads}, but this runtime has no worker threads that can share the work; leave it out`,
      );
    }
    const warnings: string[] = [];
    const warn = (warning: string) => warnings.push(warning);
    const medium = createMedium(action, mesh, warn, muS, Ms);
    this.mesh = mesh;
    this.model = medium.micromagnetic ? "micromagnetic" : "atomistic";
    this.#sample = new Sample({
      ...medium,
      pinned: sampleFlags(action, "pinned", pinned, { ...medium, warn }),
      threads,
    }, warnings);
  }

  /** The terms of the energy, in the order in which they were added. */
  get interactions(): Interaction[] {
    return [...this.#sample.terms.keys()];
  }

  /** What may make results unreliable, such as cells coarser than the exchange length. Each run's result repeats it. */
  get warnings(): string[] {
    return this.#sample.warnings;
  }

  /** The time, in s, at which the envelopes of applied fields are taken. A running `LLG` sets it to its own. */
  get time(): number {
    return this.#sample.time;
  }

  set time(time: number) {
    this.#sample.requireIdle("set the time");
    this.#sample.time = checkFinite("set the time", "time", time);
  }

  /** Adds terms to the energy: all of them, or none if one is refused. */
  add(...terms: Interaction[]): this {
    this.#sample.requireIdle("add a term");
    const next = new Map(this.#sample.terms);
    for (const term of terms) next.set(term, this.#newTerm("add a term", term, next));
    return this.#setTerms(next);
  }

  /** Takes a term out of the energy. */
  remove(term: Interaction): this {
    this.#sample.requireIdle("remove a term");
    this.#partsOf("remove a term", term);
    return this.#setTerms(new Map([...this.#sample.terms].filter(([other]) => other !== term)));
  }

  /** Puts one term in the place of another, as for the next value of an applied field. */
  replace(old: Interaction, next: Interaction): this {
    const action = "replace a term", { terms } = this.#sample;
    this.#sample.requireIdle(action);
    this.#partsOf(action, old);
    if (next === old) return this;
    const term = this.#newTerm(action, next, terms);
    return this.#setTerms(new Map([...terms].map((entry) => entry[0] === old ? [next, term] : entry)));
  }

  /** Sets all spins, pinned ones too, and scales them to unit length. What is given for empty sites is not used. */
  setSpins(spins: VectorField): this {
    const sample = this.#sample;
    sample.requireIdle("set spins");
    const warnings: string[] = [];
    const sites = { ...sample.medium, warn: (warning: string) => warnings.push(warning) };
    sample.engine.write(sample.engine.spins, sampleDirections("set spins", "the vector", spins, sites));
    sample.stateWarnings = warnings;
    sample.hasSpins = true;
    return this;
  }

  /** The unit spins. */
  spins(): Float64Array {
    this.#sample.requireSpins("read the spins");
    return this.#sample.engine.read(this.#sample.engine.spins);
  }

  /** The moment of each site, in J/T in both models. */
  moments(): Float64Array {
    const { moments } = this.#sample.medium;
    return typeof moments === "number" ? new Float64Array(this.mesh.size).fill(moments) : moments.slice();
  }

  /** The field B = -(1/μ) ∂E/∂m of one term or of all, in T. */
  field(term?: Interaction): Float64Array {
    const action = "find the field";
    this.#sample.requireSpins(action);
    return fieldOf(this.#sample, term === undefined ? this.#sample.parts : this.#partsOf(action, term));
  }

  /** The energy of one term or of all, in J. */
  energy(term?: Interaction): number {
    const action = "find the energy", sample = this.#sample;
    sample.requireSpins(action);
    if (term === undefined) return this.#measure(sample.hamiltonian()).energy;
    return sample.withParts(this.#partsOf(action, term), (hamiltonian) => this.#measure(hamiltonian).energy);
  }

  /** The energy of one term or of all at each site, in J. It sums to `energy`, with a bond shared by its sites. */
  siteEnergies(term?: Interaction): Float64Array {
    const action = "find the sites' energies";
    this.#sample.requireSpins(action);
    return siteEnergiesOf(this.#sample, term === undefined ? this.#sample.parts : this.#partsOf(action, term));
  }

  /** The mean of the unit spins over occupied sites. */
  meanSpin(options: MeanOptions = {}): Vector3 {
    const action = "find the mean spin";
    const { medium } = this.#sample;
    checkOptions(action, options, ["within", "atom", "weighted"]);
    const { within, atom, weighted = false } = options;
    this.#sample.requireSpins(action);
    if (!checkBoolean(action, "weighted", weighted) && within === undefined && atom === undefined) {
      const { mx, my, mz } = this.#sample.withParts([], (hamiltonian) => this.#measure(hamiltonian));
      return [mx, my, mz];
    }
    const counted = sampleFlags(action, "within", within === undefined ? true : within, medium);
    const weights = this.moments().map((moment, site) =>
      valueAt(counted, site) * (weighted ? moment : Math.sign(moment))
    );
    if (atom !== undefined) {
      checkInteger(action, "atom", atom, 0, this.mesh.atoms - 1);
      for (let site = 0; site < weights.length; site++) if (site % this.mesh.atoms !== atom) weights[site] = 0;
    }
    if (!weights.some(Boolean)) {
      const what = within === undefined ? `atom ${atom} has` : "within holds";
      refuse(action, `${what} no occupied site; check it against the mesh, in units of unitLength`);
    }
    return weightedMean(this.spins(), weights);
  }

  /** The largest |m × B| over the sites that are free to move, in T. */
  maxTorque(): number {
    this.#sample.requireSpins("find the torque");
    return this.#measure(this.#sample.hamiltonian()).maxTorque;
  }

  #measure(hamiltonian: Hamiltonian): Reading {
    return hamiltonian.measure(this.#sample.engine.spins);
  }

  #partsOf(action: string, term: Interaction): Part[] {
    return this.#sample.terms.get(term)?.parts ??
      refuse(action, "that term is not in this simulation; pass the object given to add");
  }

  #newTerm(action: string, term: Interaction, present: Map<Interaction, Term>): Term {
    if (!(term instanceof Interaction)) {
      refuse(action, `${show(term)} is not a term of the energy; give one such as new Exchange(…), and torques to LLG`);
    }
    if (present.has(term)) refuse(action, `that ${term.type} term is already in this simulation; add it once`);
    const warnings: string[] = [];
    return { parts: term.parts({ ...this.#sample.medium, warn: (warning) => warnings.push(warning) }), warnings };
  }

  #setTerms(terms: Map<Interaction, Term>): this {
    this.#sample.setTerms(terms);
    return this;
  }
}
