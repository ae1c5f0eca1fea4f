import { box, disk, ellipse, type Shape, sphere } from "../../../../mod.ts";
import { buildEntry, entriesOf, list, required, type ValueOf, variant } from "../keys.ts";
import { centre, length, type Place } from "./common.ts";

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
};

export const SHAPE = variant("Shapes", "type", SHAPES);

export type ShapeTable = ValueOf<typeof SHAPE>;

export function buildShape(table: ShapeTable, place: Place): Shape {
  return buildEntry(SHAPES, table, place);
}
