import {
  byAtom,
  domain,
  random,
  resample,
  type Shape,
  skyrmion,
  spiral,
  uniform,
  type VectorField,
  vortex,
  wall,
} from "../../../../mod.ts";
import { MAX_ATOMS } from "../../../mesh/lattice.ts";
import { dot, unit, vectorAt } from "../../../mesh/vector.ts";
import {
  buildEntry,
  choice,
  entriesOf,
  integer,
  list,
  optional,
  quantity,
  rare,
  required,
  table,
  type Type,
  type Variant,
  variant,
} from "../keys.ts";
import { centre, direction, length, type Place, STATE_FILE } from "./common.ts";
import { buildShape, SHAPE } from "./shapes.ts";

const state = entriesOf<Place, VectorField>();

/** A state within a state. Only its entry knows its keys. */
const INNER: Type<{ type: string }> = {
  kind: "variant",
  title: "States",
  tag: "type",
  get options(): Variant["options"] {
    return STATES;
  },
};

const PART = table({ shape: required(SHAPE, "Where."), state: required(INNER, "The spins there.") });

function combined(rest: VectorField, parts: { shape: Shape; state: VectorField }[], { mesh }: Place): Float64Array {
  const spins = new Float64Array(3 * mesh.size);
  for (let site = 0; site < mesh.size; site++) {
    const position = mesh.position(site);
    const state = parts.findLast(({ shape }) => shape(position))?.state ?? rest;
    spins.set(typeof state === "function" ? state(position, site % mesh.atoms) : vectorAt(state, site), 3 * site);
  }
  return spins;
}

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
  byAtom: state({
    help: "One direction for each atom of the basis.",
    keys: { directions: required(list(direction, 1, MAX_ATOMS), "In the order of the basis.") },
    build: ({ directions }) => byAtom(directions),
  }),
  combined: state({
    help: "One state, with others in parts of the sample.",
    keys: {
      state: required(INNER, "The spins in none of the parts."),
      parts: required(list(PART, 1, 1000), "Where two overlap, the later one counts."),
    },
    build: ({ state, parts }, place): VectorField =>
      combined(
        buildState(state, place),
        parts.map((part) => ({ shape: buildShape(part.shape, place), state: buildState(part.state, place) })),
        place,
      ),
  }),
  file: state({
    help: "An OVF or NPY file with one vector a site.",
    keys: STATE_FILE,
    build(file, { mesh, readState }) {
      const stored = readState(file, mesh);
      return stored.mesh === mesh ? stored.spins : resample(stored, mesh);
    },
  }),
};

export const STATE = variant("States", "type", STATES);

export function buildState(table: { type: string }, place: Place): VectorField {
  return buildEntry(STATES, table, place);
}
