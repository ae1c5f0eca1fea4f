import { domain, random, skyrmion, spiral, uniform, type VectorField, vortex, wall } from "../../../../mod.ts";
import { dot, unit } from "../../../mesh/vector.ts";
import {
  buildEntry,
  choice,
  entriesOf,
  integer,
  optional,
  quantity,
  rare,
  required,
  type ValueOf,
  variant,
} from "../keys.ts";
import { centre, direction, FILE, length, type Place } from "./common.ts";
import { buildShape, SHAPE } from "./shapes.ts";

const state = entriesOf<Place, VectorField>();

const sign = integer(-1, 1);

const TWIST = {
  normal: optional(direction, "The direction in which the spins change.", "[1, 0, 0]"),
  from: optional(direction, "The spin before it turns.", "[0, 0, 1]"),
  kind: optional(choice("neel", "bloch"), "The spins turn towards the normal, or across it.", "neel"),
  chirality: rare(sign, "-1 turns them the other way.", "1"),
};

const STATES = {
  uniform: state({
    help: "All spins alike.",
    keys: { direction: required(direction, "Of any length.") },
    build: (options) => uniform(options),
  }),
  domain: state({
    help: "One direction inside a shape, and another outside.",
    keys: {
      shape: required(SHAPE, "The domain."),
      inside: optional(direction, "The spins in the domain.", "[0, 0, -1]"),
      outside: optional(direction, "The spins around it.", "[0, 0, 1]"),
    },
    build: (options, place) => domain({ ...options, shape: buildShape(options.shape, place) }),
  }),
  wall: state({
    help: "A 180° wall, cos θ = -tanh(x / width).",
    keys: {
      position: optional(quantity("length"), "Along the normal.", "the mesh's centre"),
      width: required(length, "Its width."),
      ...TWIST,
    },
    build: (options, { mesh }) =>
      wall({ position: dot(mesh.centre, unit(options.normal ?? [1, 0, 0])) || 0, ...options }),
  }),
  skyrmion: state({
    help: "A skyrmion.",
    keys: {
      centre,
      radius: required(length, "Where mz is 0."),
      width: rare(length, "The width of its wall.", "half the radius"),
      helicity: optional(quantity("angle"), "The in-plane angle from the outward direction.", "180 deg"),
      polarity: optional(sign, "The sign of mz in the core.", "-1"),
      vorticity: rare(integer(-100, 100), "-1 is an antiskyrmion.", "1"),
    },
    build: (options, { mesh }) => skyrmion({ centre: mesh.centre, ...options }),
  }),
  vortex: state({
    help: "A vortex.",
    keys: {
      centre,
      radius: required(length, "The size of its core."),
      circulation: optional(sign, "1 is anticlockwise.", "1"),
      polarity: optional(sign, "The sign of mz in the core.", "1"),
    },
    build: (options, { mesh }) => vortex({ centre: mesh.centre, ...options }),
  }),
  spiral: state({
    help: "A spin spiral.",
    keys: { period: required(length, "The length of one turn."), ...TWIST },
    build: (options) => spiral(options),
  }),
  random: state({
    help: "Directions uniform on the sphere.",
    keys: { seed: optional(integer(0, 2 ** 32 - 1), "Picks the state.", "0") },
    build: (options) => random(options),
  }),
  file: state({
    help: "An OVF or NPY file with one vector a site.",
    keys: { ...FILE, segment: rare(integer(0), "Which one of an OVF file with several, from 0.") },
    build: (file, place) => place.readState(file, place.mesh),
  }),
};

export const STATE = variant("States", "type", STATES);

export function buildState(table: ValueOf<typeof STATE>, place: Place): VectorField {
  return buildEntry(STATES, table, place);
}
