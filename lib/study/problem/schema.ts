// Every key of a problem file: its name, unit and help.

import { MAX_SHELLS } from "../../mesh/mesh.ts";
import {
  choice,
  flag,
  integer,
  type Keys,
  list,
  number,
  optional,
  quantity,
  rare,
  required,
  type Type,
  type Variant,
  varying,
} from "./keys.ts";

export const PROBLEM_VERSION = 1;

const length = quantity("length", "positive"), direction = list(number(), 3, 3), field = list(quantity("field"), 3, 3);
const sign = integer(-1, 1);
const centre = optional(
  list(quantity("length"), 1, 3),
  "Its middle: x, y and, where it counts, z.",
  "the mesh's centre",
);

export const SHAPE: Variant = {
  kind: "variant",
  title: "Shapes",
  tag: "type",
  options: {
    disk: {
      help: "A disk through all layers.",
      keys: { centre, radius: required(length, "Sites on the rim are outside.") },
    },
    ellipse: {
      help: "An ellipse through all layers.",
      keys: { centre, radii: required(list(length, 2, 2), "Half-axes along x and y.") },
    },
    sphere: { help: "A ball.", keys: { centre, radius: required(length, "Sites on the surface are outside.") } },
    box: {
      help: "A box.",
      keys: { centre, size: required(list(length, 1, 3), "Edges along x, y and z. Axes left out have no bounds.") },
    },
  },
};

/** The keys of a region, which gives a quantity one value inside a shape and another outside. */
export function regionKeys(type: Type): Keys {
  const value = { ...type, varies: false } as Type;
  return {
    shape: required(SHAPE, "Where."),
    inside: required(value, "The value there."),
    outside: required(value, "The value elsewhere."),
  };
}

const MESH: Variant = {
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

const MATERIAL: Keys = {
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
  },
};

const onSite = varying(quantity({ atomistic: "energy", micromagnetic: "energyDensity" }));

const INTERACTION: Variant = {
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

const TWIST: Keys = {
  normal: optional(direction, "The direction in which the spins change.", "[1, 0, 0]"),
  from: optional(direction, "The spin before it turns.", "[0, 0, 1]"),
  kind: optional(choice("neel", "bloch"), "The spins turn towards the normal, or across it.", "neel"),
  chirality: rare(sign, "-1 turns them the other way.", "1"),
};

export const STATE: Variant = {
  kind: "variant",
  title: "States",
  tag: "type",
  options: {
    uniform: { help: "All spins alike.", keys: { direction: required(direction, "Of any length.") } },
    domain: {
      help: "One direction inside a shape, and another outside.",
      keys: {
        shape: required(SHAPE, "The domain."),
        inside: optional(direction, "The spins in the domain.", "[0, 0, -1]"),
        outside: optional(direction, "The spins around it.", "[0, 0, 1]"),
      },
    },
    wall: {
      help: "A 180° wall, cos θ = -tanh(x / width).",
      keys: {
        position: optional(quantity("length"), "Along the normal.", "the mesh's centre"),
        width: required(length, "Its width."),
        ...TWIST,
      },
    },
    skyrmion: {
      help: "A skyrmion.",
      keys: {
        centre,
        radius: required(length, "Where mz is 0."),
        width: rare(length, "The width of its wall.", "half the radius"),
        helicity: optional(quantity("angle"), "The in-plane angle from the outward direction.", "180 deg"),
        polarity: optional(sign, "The sign of mz in the core.", "-1"),
        vorticity: rare(integer(-100, 100), "-1 is an antiskyrmion.", "1"),
      },
    },
    vortex: {
      help: "A vortex.",
      keys: {
        centre,
        radius: required(length, "The size of its core."),
        circulation: optional(sign, "1 is anticlockwise.", "1"),
        polarity: optional(sign, "The sign of mz in the core.", "1"),
      },
    },
    spiral: { help: "A spin spiral.", keys: { period: required(length, "The length of one turn."), ...TWIST } },
    random: {
      help: "Directions uniform on the sphere.",
      keys: { seed: optional(integer(0, 2 ** 32 - 1), "Picks the state.", "0") },
    },
    file: {
      help: "An OVF or NPY file with one vector a site.",
      keys: {
        path: optional(
          { kind: "text", longest: 4096 },
          "From the problem file's folder. A run folder gives its last state.",
        ),
        data: optional({ kind: "text", longest: 2 ** 26 }, "The file itself in base64, in place of a path."),
        segment: rare(integer(0), "Which one of an OVF file with several, from 0."),
      },
    },
  },
};

const beta = optional(number(), "The non-adiabatic or field-like part.", "0");

const TORQUE: Variant = {
  kind: "variant",
  title: "Torques",
  tag: "type",
  options: {
    zhangLi: {
      help: "A current through the magnet. Textures drift against it.",
      keys: {
        j: required(list(quantity("current"), 3, 3), "The current density."),
        polarisation: optional(number(), "From -1 to 1.", "1"),
        beta,
      },
    },
    slonczewski: {
      help: "A polarised current into the magnet.",
      keys: {
        p: required(direction, "The polarisation."),
        aJ: required(varying(quantity("rate")), "Positive turns m towards p."),
        beta,
      },
    },
  },
};

const STOPPING: Keys = {
  stoppingTorque: optional(quantity("field", "positive"), "Stop at this largest torque.", "1e-6 T"),
  stoppingDm: rare(number("positive"), "Stop when no spin changes by more in a step."),
  stoppingSamples: rare(integer(1), "States in a row that must meet a criterion.", "1"),
  maxSteps: rare(integer(0), "Give up after this many steps.", "1000000"),
};

const B = rare(field, "From this stage on, the applied field in place of the constant Zeeman terms.");
const checkStability = rare(flag, "Give the final state a verdict.", "false");
const step = quantity("step", "positive");

const STAGE: Variant = {
  kind: "variant",
  title: "Stages",
  tag: "driver",
  options: {
    minimise: {
      help: "Relaxes by the fastest driver, checks the result, and steps off saddles.",
      keys: { ...STOPPING, B },
    },
    steepestDescent: {
      help: "Steepest descent after Exl et al.",
      keys: {
        stepRule: optional(
          choice("safeguarded", "alternating", "fixed"),
          "Ours, mumax3's or Fidimag's.",
          "safeguarded",
        ),
        initialStep: rare(step, "The first step, and all of them for the fixed rule.", "from the stiffest mode"),
        minStep: rare(step, "The least size of a step."),
        maxStep: rare(step, "The greatest size of a step."),
        ...STOPPING,
        B,
        checkStability,
      },
    },
    lbfgs: {
      help: "L-BFGS.",
      keys: { memory: rare(integer(1, 20), "Pairs of vectors to remember.", "5"), ...STOPPING, B, checkStability },
    },
    llg: {
      help: "The Landau-Lifshitz-Gilbert equation.",
      keys: {
        until: optional(
          quantity("time", "positive"),
          "How long to run. No criterion or step limit then holds unless it is given.",
          "until at rest",
        ),
        alpha: optional(varying(number("nonNegative")), "Gilbert damping.", "0.1"),
        gamma: rare(quantity("gyromagnetic", "positive"), "The gyromagnetic ratio.", "the electron's"),
        precession: rare(flag, "Without it, only damping moves the spins.", "true"),
        tolerance: rare(number("positive"), "The error allowed in one adaptive step.", "1e-6"),
        maxTimeStep: rare(quantity("time", "positive"), "The longest adaptive step."),
        temperature: rare(
          varying(quantity("temperature", "nonNegative")),
          "Above 0 it needs until and timeStep.",
          "0 K",
        ),
        timeStep: rare(quantity("time", "positive"), "A fixed step, in place of adaptive ones."),
        seed: rare(integer(0), "Of the thermal noise.", "0"),
        torques: rare(list(TORQUE, 0, 16), "Spin torques."),
        ...STOPPING,
        stoppingTorque: { ...STOPPING.stoppingTorque, rare: true },
        stoppingDmdt: rare(quantity("rate", "positive"), "Stop when no spin moves faster."),
        B,
        checkStability,
      },
    },
    gneb: {
      help: "The energy barrier from the present state to another. The sample is left in the highest image.",
      keys: {
        end: required(STATE, "Where the path ends."),
        relaxEnd: rare(flag, "Minimise the end state first.", "true"),
        via: rare(list(STATE, 0, 32), "States on the way."),
        images: optional(integer(3, 1000), "States in the band, with its ends.", "16"),
        climbing: rare(flag, "Let the highest image climb to the saddle.", "true"),
        ...STOPPING,
        B,
        checkStability,
      },
    },
    hysteresis: {
      help:
        "Steps the applied field, in place of the constant Zeeman terms. Each value is minimised from the last state.",
      keys: {
        from: required(field, "The first field."),
        to: required(field, "The field at which it turns."),
        count: required(integer(2, 100_000), "Values from one to the other, with both."),
        back: optional(flag, "Return to the first field.", "true"),
        ...STOPPING,
      },
    },
  },
};

export const PROBLEM: Keys = {
  version: required(integer(1, PROBLEM_VERSION), "The version of this format."),
  name: optional({ kind: "text", longest: 200 }, "Shown in lists and pictures.", "the file's name"),
  observe: rare(
    list(choice("skyrmion", "charge"), 0, 2),
    "More columns for the trace: a skyrmion's position and radius, or the charge.",
  ),
  mesh: required(MESH, "Where the sites are."),
  material: required({ kind: "table", keys: MATERIAL }, "muS makes the model atomistic, and Ms micromagnetic."),
  interactions: required(list(INTERACTION, 0, 64), "The terms of the energy."),
  initial: required(STATE, "The spins at the start."),
  stages: required(list(STAGE, 1, 1000), "Run in order on one sample."),
  sweep: rare({ kind: "sweep" }, "Maps paths in the problem to their values, for `spinfall sweep`."),
};
