import { checkLayer, sitesInLayer } from "../../analysis/layers.ts";
import { checkBoolean, checkChoice, checkInteger, checkOptions, refuse, show } from "../../checks.ts";
import { oneLine } from "../bytes.ts";
import type { Snapshot } from "../../snapshot.ts";
import { axisMarks, type Frame, linearTicks, outline } from "./axes.ts";
import { type Colouring, COLOURINGS, diverging, spinColour, wheelKey } from "./colours.ts";
import { type Bounds, boundsOf, planOf, vectorsIn } from "./plan.ts";
import { PlanView } from "./plan_view.ts";
import { type Bitmap, INK, label, line, type Mark, paintBitmap, type Rgb, type Scene } from "./scene.ts";

/** Options of a spin map. */
export interface MapOptions {
  /** By direction on mumax3's colour wheel, or by one component. Default `mz`. */
  colour?: "direction" | "mx" | "my" | "mz";
  /** Whether to draw the in-plane part as arrows. Default true. */
  arrows?: boolean;
  /** Default 0, or if that is empty the fullest layer. The picture names it. */
  layer?: number;
  /** Of a crystal, show this atom of the basis alone. Default all. */
  atom?: number;
  /** The part to show, as [left, bottom, right, top] in the mesh's units. Default all. */
  region?: ArrayLike<number>;
  /** The longer side of the map itself, in pixels. Default 560. */
  size?: number;
  /** Text above the map. */
  title?: string;
}

const WHITE: Rgb = [255, 255, 255];
/** Up is white on the wheel, so there empty sites need another colour. */
const BLANK: Rgb = [206, 211, 217];
const LEAST_SIDE = 48;
const ARROW_SPACING = 15;

function key(colouring: Colouring, left: number, top: number, height: number): Mark[] {
  if (colouring === "direction") {
    const bitmap = paintBitmap(80, 80, (x, y) => wheelKey(x / 40 - 1, 1 - y / 40));
    return [
      { kind: "image", x: left, y: top + 16, bitmap },
      label("+y", left + 40, top + 10, "middle", 12),
      label("+x", left + 84, top + 60, "start", 12),
      label("white +z", left + 40, top + 114, "middle", 12),
      label("black -z", left + 40, top + 130, "middle", 12),
    ];
  }
  const bar: Frame = { left, top, width: 16, height };
  return [
    { kind: "image", x: left, y: top, bitmap: paintBitmap(16, height, (_, y) => diverging(1 - 2 * y / height)) },
    outline(bar),
    ...[1, 0, -1].map((value) => label(String(value), left + 36, top + (1 - value) * height / 2 + 4.5, "end", 13)),
    label(colouring, left + 46, top + height / 2 + 4.5, "start"),
  ];
}

/** The title, with the layer where there are several. */
export function titleWithLayer(title: unknown, snapshot: Snapshot, layer: number): string {
  const named = `layer ${layer}${sitesInLayer(snapshot, layer) > 0 ? "" : " (empty)"}`;
  return [oneLine(String(title ?? "")), snapshot.mesh.nz > 1 && named].filter(Boolean).join(", ");
}

export function spinMap(snapshot: Snapshot, options: MapOptions): Scene {
  const { mesh, spins } = snapshot;
  const action = "draw the spins";
  checkOptions(action, options, ["colour", "arrows", "layer", "atom", "region", "size", "title"]);
  const colouring = checkChoice(action, "colour", options.colour ?? "mz", COLOURINGS);
  const layer = checkLayer(action, snapshot, options.layer);
  const atom = options.atom === undefined ? undefined : checkInteger(action, "atom", options.atom, 0, mesh.atoms - 1);
  const section = { cut: "z", layer, atom } as const;
  const plan = planOf(mesh, section);
  const title = [titleWithLayer(options.title, snapshot, layer), atom !== undefined && `atom ${atom}`].filter(Boolean)
    .join(", ");
  const size = checkInteger(action, "size", options.size ?? 560, 100, 4000);
  const bounds = Array.from(options.region ?? boundsOf(plan)) as Bounds, [x0, y0, x1, y1] = bounds;
  if (bounds.length !== 4 || !bounds.every(Number.isFinite) || !(x1 > x0 && y1 > y0)) {
    refuse(action, `region is ${show(options.region)}; give [left, bottom, right, top]`);
  }
  // A chain would be a hairline at true scale.
  const side = (length: number) => Math.max(LEAST_SIDE, Math.round(size * length / Math.max(x1 - x0, y1 - y0)));
  const frame = { left: 72, top: title ? 42 : 20, width: side(x1 - x0), height: side(y1 - y0) };
  const shown = vectorsIn(mesh, section, (index) => spins[index]);
  const view = new PlanView(
    plan,
    shown,
    (x, y, z) => spinColour(colouring, x, y, z),
    bounds,
    frame.width,
    frame.height,
  );
  const blank = colouring === "direction" ? BLANK : WHITE,
    unit = mesh.unitLength === 1e-9 ? "nm" : `${mesh.unitLength} m`;
  const shift = (points: number[]) => points.map((value, at) => value + (at % 2 ? frame.top : frame.left));
  const arrows = checkBoolean(action, "arrows", options.arrows ?? true) ? view.arrows(ARROW_SPACING) : [];
  const text = { x: `${"xyz"[plan.axes[0]]} (${unit})`, y: `${"xyz"[plan.axes[1]]} (${unit})`, title };
  return {
    width: frame.left + frame.width + (colouring === "direction" ? 130 : 105),
    height: frame.top + Math.max(frame.height + 56, colouring === "direction" ? 140 : 0),
    marks: [
      {
        kind: "image",
        x: frame.left,
        y: frame.top,
        bitmap: paintBitmap(frame.width, frame.height, (x, y) => view.colourAt(x, y) ?? blank),
      },
      ...arrows.flatMap(({ shaft, head, width, dark }): Mark[] => [
        line(shift(shaft), dark ? INK : WHITE, width),
        { kind: "triangle", points: shift(head), colour: dark ? INK : WHITE },
      ]),
      ...axisMarks(frame, linearTicks(x0, x1, frame.width / 70), linearTicks(y0, y1, frame.height / 70), text),
      ...key(colouring, frame.left + frame.width + 20, frame.top, Math.min(frame.height, 280)),
    ],
  };
}

const THUMBNAIL_SIDE = 32;

/** A layer by mz, with no axes or key. */
export function thumbnail({ mesh, spins }: Snapshot, layer: number): Bitmap {
  const section = { cut: "z", layer } as const;
  const plan = planOf(mesh, section);
  const shown = vectorsIn(mesh, section, (index) => spins[index]);
  const view = new PlanView(plan, shown, (_x, _y, z) => diverging(z), boundsOf(plan), THUMBNAIL_SIDE, THUMBNAIL_SIDE);
  return paintBitmap(THUMBNAIL_SIDE, THUMBNAIL_SIDE, (x, y) => view.colourAt(x, y));
}
