import { checkBoolean, checkInteger, checkOptions, checkVector, refuse } from "../checks.ts";
import type { DipolarPart } from "../engine/parts.ts";
import type { Vector3 } from "../mesh/vector.ts";
import { Interaction, type Medium } from "./interaction.ts";

/** Options of {@link Demag}. */
export interface DemagOptions {
  /**
   * On a periodic mesh, the copies to sum on each side: one count for all periodic axes, or one for each axis. By
   * default the sample is endless.
   */
  images?: number | ArrayLike<number>;
  /** Whether `images` are counted from the nearest copy of each site, or as in Spirit from the site itself. Default true. */
  centred?: boolean;
}

const MAX_TERMS = 2e9;

/** The stray field, E = -½ Σ μ m·B: that of point dipoles for atoms, and Newell's tensor with its self term for cells. */
export class Demag extends Interaction {
  /** "demag" */
  readonly type = "demag";
  readonly #uncentred: boolean;
  readonly #images: number | Vector3 | undefined;

  /** It needs no options. */
  constructor(options: DemagOptions = {}) {
    super();
    const action = "create Demag", count = (value: number) => checkInteger(action, "images", value, 0, 10_000);
    checkOptions(action, options, ["images", "centred"]);
    const { images, centred = true } = options;
    this.#uncentred = !checkBoolean(action, "centred", centred);
    if (!centred && images === undefined) {
      refuse(action, "centred does nothing for an endless sample; give images, or leave it out");
    }
    if (typeof images === "number") this.#images = count(images);
    else if (images !== undefined) this.#images = checkVector(action, "images", images).map(count) as Vector3;
    Object.freeze(this);
  }

  /** @internal */
  parts({ mesh, micromagnetic }: Medium): DipolarPart[] {
    const action = "add Demag", given = this.#images;
    const images = typeof given === "number" ? mesh.periodic.map((closed) => closed ? given : 0) as Vector3 : given;
    if (images) {
      if (!mesh.periodic.includes(true)) refuse(action, "images is given, but no axis is periodic; leave it out");
      const open = images.findIndex((count, axis) => count > 0 && !mesh.periodic[axis]);
      if (open >= 0) {
        refuse(action, `images[${open}] is ${images[open]}, but ${"xyz"[open]} is not periodic; make it 0`);
      }
      const copies = images.reduce((product, count) => product * (2 * count + 1), 1);
      if (copies === 1 && !this.#uncentred) {
        refuse(action, "images is 0, which would ignore the periodicity; give 1 or more, or leave it out");
      }
      if (copies > 1e7 || copies * mesh.size > MAX_TERMS) {
        refuse(
          action,
          `images makes ${copies} copies of ${mesh.size} sites, too many to sum; give fewer, or leave it out`,
        );
      }
    }
    return [{ kind: "dipolar", cells: micromagnetic, images, uncentred: this.#uncentred }];
  }
}
