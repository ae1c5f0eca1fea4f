import * as spinfall from "../../../../mod.ts";
import { box, disk, ellipse, LatticeMesh, type Mesh, type Shape, sphere, type Vector3 } from "../../../../mod.ts";
import { InputError } from "../../../checks.ts";
import { MAX_ATOMS } from "../../../mesh/lattice.ts";
import { MAX_SITES } from "../../../mesh/mesh.ts";
import {
  buildEntry,
  entriesOf,
  integer,
  list,
  name,
  optional,
  quantity,
  required,
  type Type,
  type Variant,
} from "../keys.ts";
import { centre, direction, length, type Place, regionNamed, STATE_FILE, type StateFile } from "./common.ts";

/** A checked shape. Shapes hold shapes, so only its entry knows its keys. */
export interface ShapeTable {
  type: string;
}

export const SHAPE: Type<ShapeTable> = {
  kind: "variant",
  title: "Shapes",
  tag: "type",
  get options(): Variant["options"] {
    return SHAPES;
  },
};

const distances = list(quantity("length"), 1, 3);
const shapes = list(SHAPE, 1, 1000);

const buildAll = (tables: ShapeTable[], place: Place): Shape[] => tables.map((table) => buildShape(table, place));

function outlineOf(file: StateFile, { mesh, readState }: Place): Shape {
  return spinfall.outline(readState(file, mesh), mesh);
}

const atomAt = (mesh: Mesh, position: Vector3) => mesh instanceof LatticeMesh ? mesh.atomAt(position) : 0;

function sublattices(mesh: Mesh, atoms: number[]): Shape {
  const missing = atoms.find((atom) => atom >= mesh.atoms);
  if (missing === undefined) return (position) => atoms.includes(atomAt(mesh, position));
  throw new InputError(`atoms has ${missing}, but the mesh's atoms run from 0 to ${mesh.atoms - 1}`);
}

function singleSites(mesh: Mesh, sites: number[][]): Shape {
  const counts = [mesh.nx, mesh.ny, mesh.nz, mesh.atoms];
  const outside = sites.findIndex((site) => site.some((index, axis) => index >= counts[axis]));
  if (outside >= 0) throw new InputError(`sites[${outside}] is outside the mesh of ${counts.join(" × ")} sites`);
  const indices = new Set(sites.map(([i, j = 0, k = 0, atom = 0]) => mesh.index(i, j, k, atom)));
  return (position) => {
    const [i, j, k] = mesh.indicesAt(position).map(Math.round);
    return indices.has(mesh.index(i, j, k, atomAt(mesh, position)));
  };
}

const shape = entriesOf<Place, Shape>();

const SHAPES = {
  disk: shape({
    help: "A disk through all layers.",
    keys: { centre, radius: required(length, "Sites on the rim are outside.") },
    build: (options, { mesh }) => disk({ centre: mesh.centre, ...options }),
  }),
  ellipse: shape({
    help: "An ellipse through all layers.",
    keys: { centre, radii: required(list(length, 2, 2), "Half-axes along x and y.") },
    build: (options, { mesh }) => ellipse({ centre: mesh.centre, ...options }),
  }),
  sphere: shape({
    help: "A ball.",
    keys: { centre, radius: required(length, "Sites on the surface are outside.") },
    build: (options, { mesh }) => sphere({ centre: mesh.centre, ...options }),
  }),
  box: shape({
    help: "A box.",
    keys: { centre, size: required(list(length, 1, 3), "Edges along x, y and z. Axes left out have no bounds.") },
    build: (options, { mesh }) => box({ centre: mesh.centre, ...options }),
  }),
  ring: shape({
    help: "A ring through all layers.",
    keys: { centre, inner: required(length, "The radius of the hole."), outer: required(length, "The outer radius.") },
    build: (options, { mesh }) => spinfall.ring({ centre: mesh.centre, ...options }),
  }),
  polygon: shape({
    help: "A polygon through all layers.",
    keys: { corners: required(list(list(quantity("length"), 2, 2), 3, 10_000), "In order, each as x and y.") },
    build: (options) => spinfall.polygon(options),
  }),
  layers: shape({
    help: "Whole layers of the mesh.",
    keys: {
      from: required(integer(0), "The first, counted along z from 0."),
      to: optional(integer(0), "The last.", "the first"),
    },
    build: (options, { mesh }) => spinfall.layers({ mesh, ...options }),
  }),
  atoms: shape({
    help: "Whole sublattices of a crystal.",
    keys: { atoms: required(list(integer(0), 1, MAX_ATOMS), "Atoms of the basis, counted from 0.") },
    build: ({ atoms }, { mesh }) => sublattices(mesh, atoms),
  }),
  sites: shape({
    help: "Single sites, such as vacancies.",
    keys: { sites: required(list(list(integer(0), 1, 4), 1, MAX_SITES), "Each as i, j, k and atom, from 0.") },
    build: ({ sites }, { mesh }) => singleSites(mesh, sites),
  }),
  union: shape({
    help: "What lies in any of the shapes.",
    keys: { shapes: required(shapes, "The parts.") },
    build: (options, place) => spinfall.union(...buildAll(options.shapes, place)),
  }),
  intersection: shape({
    help: "What lies in all of the shapes.",
    keys: { shapes: required(shapes, "The parts.") },
    build: (options, place) => spinfall.intersection(...buildAll(options.shapes, place)),
  }),
  difference: shape({
    help: "A shape with holes.",
    keys: { shape: optional(SHAPE, "What is cut.", "the whole mesh"), without: required(shapes, "What is cut away.") },
    build: ({ shape, without }, place) =>
      spinfall.difference(shape ? buildShape(shape, place) : () => true, ...buildAll(without, place)),
  }),
  moved: shape({
    help: "A shape, moved.",
    keys: { shape: required(SHAPE, "What is moved."), by: required(distances, "Along x, y and z.") },
    build: ({ shape, by }, place) => spinfall.moved(buildShape(shape, place), { by }),
  }),
  turned: shape({
    help: "A shape, turned.",
    keys: {
      shape: required(SHAPE, "What is turned."),
      angle: required(quantity("angle"), "Anticlockwise about the axis."),
      axis: optional(direction, "The axis, of any length.", "[0, 0, 1]"),
      centre: { ...centre, help: "A point on the axis." },
    },
    build: ({ shape, ...options }, place) =>
      spinfall.turned(buildShape(shape, place), { centre: place.mesh.centre, ...options }),
  }),
  repeated: shape({
    help: "A shape with its copies.",
    keys: {
      shape: required(SHAPE, "The first copy."),
      pitch: required(distances, "From one copy to the next along x, y and z."),
      counts: required(list(integer(1), 1, 3), "Copies along x, y and z."),
    },
    build: ({ shape, ...options }, place) => spinfall.repeated(buildShape(shape, place), options),
  }),
  region: shape({
    help: "A named region. One region cannot be made from another.",
    keys: { name: required(name, "As in regions.") },
    build: ({ name }, place) => regionNamed(place, name),
  }),
  file: shape({ help: "Where the vectors of an OVF or NPY file are not 0.", keys: STATE_FILE, build: outlineOf }),
  initial: shape({
    help: "Where the vectors of the initial state's file are not 0.",
    keys: {},
    build(_options, place) {
      if (place.initialFile) return outlineOf(place.initialFile, place);
      throw new InputError(`the shape "initial" needs an initial state of type "file"; give one, or another shape`);
    },
  }),
};

export function buildShape(table: ShapeTable, place: Place): Shape {
  return buildEntry(SHAPES, table, place);
}
