// The keys of meshes, materials and interactions.

import { MAX_SHELLS } from "../../../mesh/mesh.ts";
import {
  choice,
  flag,
  integer,
  type Keys,
  list,
  optional,
  quantity,
  rare,
  required,
  type Variant,
  varying,
} from "../keys.ts";
import { direction, field, length, SHAPE } from "./common.ts";

export const MESH: Variant = {
  kind: "variant",
  title: "Meshes",
  tag: "type",
  options: {
    cuboid: {
      help: "A rectangular grid of atoms or cells.",
      keys: {
        nx: required(integer(1), "Sites along x."),
        ny: optional(integer(1), "Sites along y.", "1"),
        nz: optional(integer(1), "Sites along z.", "1"),
        dx: required(length, "Spacing along x."),
        dy: optional(length, "Spacing along y.", "dx"),
        dz: optional(length, "Spacing along z.", "dx"),
        periodic: optional(list(flag, 3, 3), "Whether x, y and z close on themselves.", "open edges"),
      },
    },
    hexagonal: {
      help: "One layer of atoms on a triangular lattice.",
      keys: {
        nx: required(integer(1), "Sites in a row."),
        ny: required(integer(1), "Rows."),
        a: required(length, "The distance between neighbours."),
        alignment: optional(choice("diagonal", "square"), "Rows form a parallelogram or a rectangle.", "diagonal"),
        periodic: optional(list(flag, 2, 3), "Whether x and y close on themselves.", "open edges"),
      },
    },
  },
};

export const MATERIAL: Keys = {
  muS: required(varying(quantity("moment", "nonNegative")), "The moment of an atom.", { model: "atomistic" }),
  Ms: required(varying(quantity("magnetisation", "nonNegative")), "The saturation magnetisation.", {
    model: "micromagnetic",
  }),
  shape: optional(SHAPE, "The outline of the sample. Sites outside it are empty.", "the whole mesh"),
  pinned: rare(SHAPE, "Sites that keep their first direction.", "none"),
};

const ENVELOPE: Variant = {
  kind: "variant",
  title: "Envelopes",
  tag: "type",
  options: {
    sine: {
      help: "sin(2π frequency t + phase)",
      keys: {
        frequency: required(quantity("frequency", "positive"), "Cycles a second."),
        phase: optional(quantity("angle"), "At t = 0.", "0"),
      },
    },
    pulse: {
      help: "1 during the pulse, and 0 before and after.",
      keys: {
        start: required(quantity("time"), "When it starts."),
        duration: required(quantity("time", "positive"), "How long it lasts."),
      },
    },
    gaussian: {
      help: "exp(-(t - centre)² / 2 width²)",
      keys: {
        centre: required(quantity("time"), "When it peaks."),
        width: required(quantity("time", "positive"), "Its standard deviation."),
      },
    },
    sinc: {
      help: "sin(x) / x with x = 2π frequency (t - centre). It excites all frequencies up to that one alike.",
      keys: {
        frequency: required(quantity("frequency", "positive"), "The highest frequency."),
        centre: optional(quantity("time"), "When it peaks.", "0"),
      },
    },
  },
};

const onSite = varying(quantity({ atomistic: "energy", micromagnetic: "energyDensity" }));

export const INTERACTION: Variant = {
  kind: "variant",
  title: "Interactions",
  tag: "type",
  options: {
    exchange: {
      help: "Aligns neighbours.",
      keys: {
        J: required(
          list(varying(quantity("energy")), 1, MAX_SHELLS, true),
          "For each bond; a list gives one value a shell.",
          { model: "atomistic" },
        ),
        A: required(varying(quantity("stiffness", "nonNegative")), "The exchange stiffness.", {
          model: "micromagnetic",
        }),
      },
    },
    dmi: {
      help: "The Dzyaloshinskii-Moriya interaction, which twists neighbours.",
      keys: {
        D: required(
          varying(quantity({ atomistic: "energy", micromagnetic: "surfaceEnergy" })),
          "Its sign sets the handedness.",
        ),
        kind: required(choice("interfacial", "bulk"), "Interfacial favours Néel textures, and bulk Bloch ones."),
      },
    },
    anisotropy: {
      help: "Uniaxial anisotropy.",
      keys: {
        Ku: required(onSite, "Positive for an easy axis."),
        axis: optional(direction, "The axis, of any length.", "[0, 0, 1]"),
      },
    },
    cubicAnisotropy: {
      help: "Cubic anisotropy.",
      keys: { Kc: required(onSite, "Negative for easy axes. The usual K1 is -2 Kc.") },
    },
    zeeman: {
      help: "An applied field.",
      keys: {
        B: required(field, "The applied field."),
        envelope: rare(ENVELOPE, "A factor in time. Each stage starts at t = 0.", "constant"),
      },
    },
    demag: {
      help: "The stray field.",
      keys: {
        images: rare(list(integer(0), 3, 3, true), "Copies on each side of a periodic sample.", "an endless sample"),
      },
    },
  },
};
