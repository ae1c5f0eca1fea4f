// The keys of stages.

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
  type Variant,
  varying,
} from "../keys.ts";
import { direction, field } from "./common.ts";
import { STATE } from "./states.ts";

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

export const STAGE: Variant = {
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
        checkTop: rare(flag, "Count the top's unstable modes, leave a ridge, and look between images.", "true"),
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
