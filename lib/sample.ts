import { refuse } from "./checks.ts";
import type * as contract from "./engine/contract.ts";
import { Convolution } from "./engine/demag/convolution.ts";
import { type Body, Engine } from "./engine/engine.ts";
import { Hamiltonian } from "./engine/hamiltonian.ts";
import { reachOf } from "./engine/layout.ts";
import { bondsOf, type DipolarPart, ofKind, type Part } from "./engine/parts.ts";
import { fitsIn } from "./engine/program.ts";
import type { Envelope } from "./envelopes.ts";
import { cutParts } from "./interactions/cuts.ts";
import type { Interaction, Medium } from "./interactions/interaction.ts";
import { resolutionWarnings } from "./material.ts";
import type { Vectors } from "./mesh/fields.ts";

/** What an interaction adds to one sample. */
export interface Term {
  parts: Part[];
  warnings: string[];
}

/** The number of the next step of a stream of noise. */
export interface NoiseCounter {
  step: number;
}

/** The inside of a `Simulation`, shared with drivers and analyses: its engine, and its terms in compiled form. */
export class Sample {
  terms = new Map<Interaction, Term>();
  /** About the state that was last set. */
  stateWarnings: string[] = [];
  hasSpins = false;
  running = false;
  /** The time, in s, at which applied fields are taken. */
  time = 0;
  /** For each seed, how far its thermal noise has been used. */
  readonly #noise = new Map<number, NoiseCounter>();
  #engine: Engine;
  #cut = new Map<Part, Part>();
  #cutWarnings: string[] = [];
  #total: Hamiltonian | undefined;
  #warnings: string[] | undefined;
  /** Kept while their term stays, because the tensor is dear. */
  #convolutions = new Map<DipolarPart, Convolution>();

  constructor(readonly medium: Medium & Body, readonly ownWarnings: string[]) {
    this.#engine = new Engine(medium, 2);
  }

  get engine(): contract.Engine {
    return this.#engine;
  }

  get parts(): Part[] {
    return [...this.terms.values()].flatMap(({ parts }) => parts);
  }

  /** The parts as they act, once one term has cut another's bonds. */
  get actingParts(): Part[] {
    return this.parts.map((part) => this.#cut.get(part) ?? part);
  }

  /** The applied fields that have an envelope. */
  get timedFields(): { B: Vectors; envelope: Envelope }[] {
    return ofKind(this.parts, "applied").flatMap(({ B, envelope }) => envelope ? [{ B, envelope }] : []);
  }

  get warnings(): string[] {
    this.#warnings ??= [...resolutionWarnings(this.medium, this.parts), ...this.#cutWarnings];
    const ofTerms = [...this.terms.values()].flatMap(({ warnings }) => warnings);
    return [...new Set([...this.ownWarnings, ...ofTerms, ...this.stateWarnings, ...this.#warnings])];
  }

  setTerms(terms: Map<Interaction, Term>): void {
    const parts = [...terms.values()].flatMap((term) => term.parts);
    const { mesh } = this.medium;
    const [ghosts] = reachOf(mesh, bondsOf(parts).filter((bond) => fitsIn(mesh, bond)));
    if (ghosts > this.#engine.layout.ghosts) {
      const wider = new Engine(this.medium, ghosts);
      wider.write(wider.spins, this.#engine.read(this.#engine.spins));
      this.#engine = wider;
    }
    this.terms = terms;
    this.#cutWarnings = [];
    this.#cut = cutParts({ ...this.medium, warn: (warning) => this.#cutWarnings.push(warning) }, parts);
    this.#total?.release();
    this.#total = this.#warnings = undefined;
    for (const [part, convolution] of this.#convolutions) {
      if (parts.includes(part) && convolution.engine === this.#engine) continue;
      convolution.release();
      this.#convolutions.delete(part);
    }
  }

  /** The Hamiltonian of all terms, at the sample's time. */
  hamiltonian(): contract.Hamiltonian {
    this.#total ??= this.#compile(this.parts, false);
    this.#total.setTime(this.time);
    return this.#total;
  }

  /** Lends the Hamiltonian of some parts, with their whole field. */
  withParts<T>(parts: Part[], use: (hamiltonian: contract.Hamiltonian) => T): T {
    const hamiltonian = this.#compile(parts, true);
    try {
      hamiltonian.setTime(this.time);
      return use(hamiltonian);
    } finally {
      hamiltonian.release();
    }
  }

  /** All drivers of a sample share it, so that none replays another's noise. */
  noiseCounter(seed: number): NoiseCounter {
    if (!this.#noise.has(seed)) this.#noise.set(seed, { step: 0 });
    return this.#noise.get(seed)!;
  }

  requireSpins(action: string): void {
    if (!this.hasSpins) refuse(action, "the spins are not set; call setSpins first");
  }

  requireIdle(action: string): void {
    if (this.running) refuse(action, "a run is in progress on this simulation; await it or abort it first");
  }

  /** Keeps other runs, and changes of the sample, out until `work` is done. */
  async exclusively<T>(action: string, work: () => Promise<T>): Promise<T> {
    this.requireIdle(action);
    this.running = true;
    try {
      return await work();
    } finally {
      this.running = false;
    }
  }

  #compile(parts: Part[], whole: boolean): Hamiltonian {
    const convolutions = ofKind(parts, "dipolar").map((part) => {
      if (!this.#convolutions.has(part)) this.#convolutions.set(part, new Convolution(this.#engine, part));
      return this.#convolutions.get(part)!;
    });
    return new Hamiltonian(this.#engine, parts.map((part) => this.#cut.get(part) ?? part), convolutions, whole);
  }
}
