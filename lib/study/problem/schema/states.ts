// The keys of initial states.

import { choice, integer, type Keys, optional, quantity, rare, required, type Variant } from "../keys.ts";
import { centre, direction, length, SHAPE } from "./common.ts";

const sign = integer(-1, 1);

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
