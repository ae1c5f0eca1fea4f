// Which of a problem's terms act in each stage.

import { type Interaction, Zeeman } from "../../../mod.ts";
import { InputError, suggest } from "../../checks.ts";
import type { Sample, Term } from "../../sample.ts";
import { sampleOf } from "../../simulation.ts";
import type { Built } from "../problem/build.ts";
import { labelOf, type TermTable } from "../problem/schema/terms.ts";
import type { StageTable } from "../stages/kinds.ts";

/** The field of a term that a stage's own field replaces. */
export function plainField(term: TermTable): number[] | undefined {
  return term.type === "zeeman" && !term.envelope && Array.isArray(term.B) ? term.B : undefined;
}

export class Switchboard {
  readonly #sample: Sample;
  readonly #tables: TermTable[];
  /** All the problem's terms, in its order, as they were added. */
  readonly #all: [Interaction, Term][];
  #on: boolean[] = [];
  #field: [Interaction, Term] | undefined;
  #hasField = true;

  constructor({ sim, problem }: Built) {
    this.#sample = sampleOf(sim, "switch terms");
    this.#tables = problem.interactions;
    this.#all = [...this.#sample.terms];
    this.reset();
  }

  /** To the terms as the problem gives them. */
  reset(): void {
    this.#field = undefined;
    this.enter({});
  }

  enter({ enable = [], disable = [] }: Pick<StageTable, "enable" | "disable">): void {
    const tables = this.#tables;
    const known = [
      ...new Set([...tables.flatMap((term) => [labelOf(term), term.type]), ...this.#field ? ["zeeman"] : []]),
    ];
    for (const [key, names] of Object.entries({ enable, disable })) {
      const unknown = names.find((name) => !known.includes(name));
      if (unknown) throw new InputError(`${key}: there is no term "${unknown}"; ${suggest(unknown, known)}`);
    }
    const twice = enable.find((name) => disable.includes(name));
    if (twice) throw new InputError(`"${twice}" is in both enable and disable; keep one`);
    const switched = (name: string | undefined) =>
      enable.includes(name!) ? true : disable.includes(name!) ? false : undefined;
    this.#on = tables.map(({ name, type, enabled = true }) => switched(name) ?? switched(type) ?? enabled);
    this.#hasField = !disable.includes("zeeman");
    this.#apply();
    const replaced = this.#field && tables.find((term) => plainField(term) && enable.includes(labelOf(term)));
    if (replaced) {
      throw new InputError(`enable: a stage's field has replaced "${labelOf(replaced)}"; give this stage a B`);
    }
  }

  /** From now on, in place of the constant, uniform Zeeman terms. */
  setField(B: number[]): void {
    const zeeman = new Zeeman({ B });
    const warnings: string[] = [];
    const parts = zeeman.parts({ ...this.#sample.medium, warn: (warning) => warnings.push(warning) });
    this.#field = [zeeman, { parts, warnings }];
    this.#apply();
  }

  #apply(): void {
    const field = this.#field;
    const terms = this.#all.filter((_, at) => this.#on[at] && !(field && plainField(this.#tables[at])));
    if (field && this.#hasField) terms.push(field);
    const present = [...this.#sample.terms.keys()];
    if (terms.length !== present.length || terms.some(([term], at) => term !== present[at])) {
      this.#sample.setTerms(new Map(terms));
    }
  }
}
