import { checkOptions, refuse, show } from "../../checks.ts";
import { Anisotropy } from "../../interactions/anisotropy.ts";
import { CubicAnisotropy } from "../../interactions/cubic_anisotropy.ts";
import { Demag } from "../../interactions/demag.ts";
import { FourSpin } from "../../interactions/four_spin.ts";
import type { Interaction } from "../../interactions/interaction.ts";
import { Pairs } from "../../interactions/pairs.ts";
import { Zeeman } from "../../interactions/zeeman.ts";
import { byAtom } from "../../mesh/by_atom.ts";
import type { ScalarField } from "../../mesh/fields.ts";
import { sampleOf, Simulation } from "../../simulation.ts";
import { ACTION, type SecondFiles } from "./spirit_file.ts";
import { type CrystalModel, type ModelTerm, spiritModel } from "./spirit_model.ts";

/** Options of {@link readSpirit}. */
export interface SpiritOptions {
  /** The bytes of the files that the input names, by the path that it gives: a table, or a function that reads them. */
  files?: Record<string, Uint8Array> | ((path: string) => Uint8Array | undefined);
  /** As for a `Simulation`. */
  threads?: number;
}

const scalarOf = (values: number[]) => new Set(values).size === 1 ? values[0] : byAtom(values);

function termOf(term: ModelTerm): Interaction {
  switch (term.type) {
    case "pairs":
      return new Pairs({ pairs: term.pairs });
    case "fourSpin":
      return new FourSpin({ quadruplets: term.quadruplets });
    case "anisotropy": {
      const axis = new Set(term.axis.map(String)).size === 1 ? term.axis[0] : byAtom(term.axis);
      return new Anisotropy({ Ku: scalarOf(term.Ku), axis });
    }
    case "cubicAnisotropy":
      return new CubicAnisotropy({ Kc: scalarOf(term.Kc) });
    case "zeeman":
      return new Zeeman({ B: term.B });
    case "demag":
      return new Demag({ images: term.images, centred: term.centred });
  }
}

function momentsOf({ mesh, muS, vacancies }: CrystalModel): ScalarField {
  if (vacancies.length === 0) return scalarOf(muS);
  const moments = Float64Array.from({ length: mesh.size }, (_, site) => muS[site % mesh.atoms]);
  for (const site of vacancies) moments[site] = 0;
  return moments;
}

function readerOf(files: SpiritOptions["files"] = {}): SecondFiles {
  if (typeof files === "function") return files;
  if (typeof files !== "object" || files === null) {
    refuse(ACTION, `files is ${show(files)}; give a table from paths to bytes, or a function`);
  }
  return (path) => Object.hasOwn(files, path) ? files[path] : undefined;
}

/**
 * The sample that an input file of Spirit 1.8 or 2 describes, with its terms and no spins. Its sites have Spirit's
 * order. A key that cannot be honoured is refused by name, and one that does nothing is named in `warnings`.
 *
 * @example
 * ```ts ignore
 * const sim = readSpirit(await Deno.readFile("input.cfg"), { files: Deno.readFileSync });
 * await minimise(sim.setSpins(random()));
 * ```
 */
export function readSpirit(bytes: Uint8Array | ArrayBuffer, options: SpiritOptions = {}): Simulation {
  checkOptions(ACTION, options, ["files", "threads"]);
  const model = spiritModel(bytes, readerOf(options.files));
  const sim = new Simulation(model.mesh, { muS: momentsOf(model), threads: options.threads });
  sampleOf(sim, ACTION).ownWarnings.push(...model.warnings);
  return sim.add(...model.terms.map(termOf));
}
