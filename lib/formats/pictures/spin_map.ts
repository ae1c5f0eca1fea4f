import { checkLayer, sitesInLayer } from "../../analysis/layers.ts";
import { checkBoolean, checkChoice, checkInteger, checkOptions, refuse, show } from "../../checks.ts";
import { oneLine } from "../bytes.ts";
import type { Snapshot } from "../../snapshot.ts";
import { axisMarks, colourBar, linearTicks } from "./axes.ts";
import { COLOUR_MAPS, COLOURINGS, shade, spinColour, wheelKey } from "./colours.ts";
import { type Bounds, boundsOf, CUTS, layersOf, planOf, type Section, vectorsIn } from "./plan.ts";
import { PlanView } from "./plan_view.ts";
import { type Bitmap, INK, label, line, type Mark, paintBitmap, type Rgb, type Scene } from "./scene.ts";
import { keyName, layerOf, type SiteMap } from "./site_map.ts";

/** Options of a spin map. */
export interface MapOptions {
  /** By direction on mumax3's colour wheel, or by one component. Default `mz`. */
  colour?: "direction" | "mx" | "my" | "mz";
  /** The colours of one component or of `values`. Default `redBlue`. */
  colourMap?: "redBlue" | "purpleOrange" | "viridis" | "grey";
  /** One number for each site, to show in place of the spins, such as `sim.siteEnergies()`. */
  values?: ArrayLike<number>;
  /** The name of `values` in the key. */
  label?: string;
  /** Whether to draw the in-plane part as arrows. Default true. */
  arrows?: boolean;
  /** The least distance between arrows, in pixels. Default 15. */
  arrowSpacing?: number;
  /** The axis along which the layers are counted. Default `z`. */
  cut?: "x" | "y" | "z";
  /** Default 0, or if that is empty the fullest layer; along x or y, the middle. The picture names it. */
  layer?: number;
  /** Of a crystal, show this atom of the basis alone. Default all. */
  atom?: number;
  /** The part to show, as [left, bottom, right, top] in the mesh's units. Default all. */
  region?: ArrayLike<number>;
  /** The longer side of the map itself, in pixels. Default 560. */
  size?: number;
  /** In place of `size`: the width of the whole picture, in pixels. */
  width?: number;
  /** Text above the map, in which `_{…}` is lowered and `^{…}` is raised. */
  title?: string;
}

const WHITE: Rgb = [255, 255, 255];
/** Up is white on the wheel, so there empty sites need another colour. */
const BLANK: Rgb = [206, 211, 217];
const LEAST_SIDE = 48;
const LEFT = 72;
const ACTION = "draw the spins";
const OPTIONS = "colour colourMap values label arrows arrowSpacing cut layer atom region size width title".split(" ");

function wheelMarks(left: number, top: number, density: number): Mark[] {
  const radius = Math.round(40 * density);
  const bitmap = paintBitmap(2 * radius, 2 * radius, (x, y) => wheelKey(x / radius - 1, 1 - y / radius));
  return [
    { kind: "image", x: left, y: top + 16, bitmap, density },
    label("+y", left + 40, top + 10, "middle", 12),
    label("+x", left + 84, top + 60, "start", 12),
    label("white +z", left + 40, top + 114, "middle", 12),
    label("black -z", left + 40, top + 130, "middle", 12),
  ];
}

/** The title, with the layer where there are several. */
export function titleWithLayer(title: unknown, snapshot: Snapshot, layer: number): string {
  const named = `layer ${layer}${sitesInLayer(snapshot, layer) > 0 ? "" : " (empty)"}`;
  return [oneLine(String(title ?? "")), snapshot.mesh.nz > 1 && named].filter(Boolean).join(", ");
}

/** What the options pick out of a map. */
export function chosenPart(whole: SiteMap, options: MapOptions): { map: SiteMap; section: Section; bounds: Bounds } {
  checkOptions(ACTION, options, OPTIONS);
  const { mesh } = whole;
  const { values, label } = options;
  if (values !== undefined && (values?.length !== mesh.size || !Array.from(values).every(Number.isFinite))) {
    refuse(ACTION, `values is ${show(values)}; give a finite number for each of the ${mesh.size} sites`);
  }
  if (label !== undefined && !values) refuse(ACTION, "label names values, which are not given; leave it out");
  const cut = checkChoice(ACTION, "cut", options.cut ?? "z", CUTS);
  const layers = layersOf(mesh, cut);
  const layer = cut === "z"
    ? checkLayer(ACTION, whole, options.layer)
    : checkInteger(ACTION, "layer", options.layer ?? layers >> 1, 0, layers - 1);
  const atom = options.atom === undefined ? undefined : checkInteger(ACTION, "atom", options.atom, 0, mesh.atoms - 1);
  const section = { cut, layer, atom };
  const bounds = Array.from(options.region ?? boundsOf(planOf(mesh, section))) as Bounds;
  if (bounds.length !== 4 || !bounds.every(Number.isFinite) || !(bounds[2] > bounds[0] && bounds[3] > bounds[1])) {
    refuse(ACTION, `region is ${show(options.region)}; give [left, bottom, right, top]`);
  }
  return { map: values ? { ...whole, values, symbol: oneLine(String(label ?? "")) } : whole, section, bounds };
}

function titleOf(map: SiteMap, { cut, layer, atom }: Section, given: unknown): string {
  const own = oneLine(String(given ?? map.about ?? ""));
  const parts = cut === "z" ? [titleWithLayer(own, map, layer)] : [own, `layer ${layer} along ${cut}`];
  return [...parts, atom !== undefined && `atom ${atom}`].filter(Boolean).join(", ");
}

/** The sides of the map itself, in pixels. `beside` is the room that the axis and the key take. */
function sidesOf([x0, y0, x1, y1]: Bounds, { size, width }: MapOptions, beside: number): number[] {
  if (size !== undefined && width !== undefined) refuse(ACTION, "size and width both set its size; give one");
  const sides = [x1 - x0, y1 - y0];
  const scale = width === undefined
    ? checkInteger(ACTION, "size", size ?? 560, 100, 4000) / Math.max(...sides)
    : Math.min(
      (checkInteger(ACTION, "width", width, beside + LEAST_SIDE, 4000) - beside) / sides[0],
      2 * width / sides[1],
    );
  // A chain would be a hairline at true scale.
  return sides.map((side) => Math.max(LEAST_SIDE, Math.round(side * scale)));
}

/** The colours are painted with `density` pixels along each of the scene's. */
export function spinMap(whole: SiteMap, options: MapOptions, density = 1): Scene {
  const { map, section, bounds } = chosenPart(whole, options);
  const plan = planOf(map.mesh, section);
  const colouring = checkChoice(ACTION, "colour", options.colour ?? "mz", COLOURINGS);
  const colourMap = checkChoice(ACTION, "colourMap", options.colourMap ?? "redBlue", COLOUR_MAPS);
  const { vectors, scale } = layerOf(map, section, colourMap);
  const isWheel = colouring === "direction";
  const hasArrows = checkBoolean(ACTION, "arrows", options.arrows ?? !scale.isScalar);
  if (scale.isScalar && (options.colour || hasArrows)) refuse(ACTION, "a map of numbers takes no colour and no arrows");
  if (isWheel && options.colourMap) refuse(ACTION, "the colour wheel takes no colourMap; leave one out");
  if (!hasArrows && options.arrowSpacing !== undefined) refuse(ACTION, "arrowSpacing needs arrows; leave it out");
  const spacing = checkInteger(ACTION, "arrowSpacing", options.arrowSpacing ?? 15, 4, 400);

  const bar = colourBar({ ...scale, name: keyName(scale, colouring), map: colourMap });
  const beside = LEFT + (isWheel ? 130 : bar.width);
  const title = titleOf(map, section, options.title);
  const [width, height] = sidesOf(bounds, options, beside);
  const frame = { left: LEFT, top: title ? 42 : 20, width, height };
  const paint = (x: number, y: number, z: number) => spinColour(colouring, x, y, z, colourMap);
  const viewAt = (fineness: number) =>
    new PlanView(plan, vectors, paint, bounds, Math.round(width * fineness), Math.round(height * fineness));
  const view = viewAt(1);
  const fine = density === 1 ? view : viewAt(density);
  const bitmap = paintBitmap(fine.width, fine.height, (x, y) => fine.colourAt(x, y) ?? (isWheel ? BLANK : WHITE));
  const shift = (points: number[]) => points.map((value, at) => value + (at % 2 ? frame.top : frame.left));
  const unit = map.mesh.unitLength === 1e-9 ? "nm" : `${map.mesh.unitLength} m`;
  const [x, y] = plan.axes.map((axis) => `${"xyz"[axis]} (${unit})`);
  const [xTicks, yTicks] = [width, height].map((side, axis) =>
    linearTicks(bounds[axis], bounds[axis + 2], Math.max(side / 70, Math.min(4, side / 45)))
  );
  const keyLeft = LEFT + width + 20;
  return {
    width: options.width ?? width + beside,
    height: frame.top + Math.max(height + 56, isWheel ? 140 : 0),
    marks: [
      { kind: "image", x: frame.left, y: frame.top, bitmap, density },
      ...(hasArrows ? view.arrows(spacing) : []).flatMap(({ shaft, head, width, dark }): Mark[] => [
        line(shift(shaft), dark ? INK : WHITE, width),
        { kind: "triangle", points: shift(head), colour: dark ? INK : WHITE },
      ]),
      ...axisMarks(frame, xTicks, yTicks, { x, y, title }),
      ...isWheel ? wheelMarks(keyLeft, frame.top, density) : bar.marks(keyLeft, frame.top, Math.min(height, 280)),
    ],
  };
}

const THUMBNAIL_SIDE = 32;

/** A layer by mz, with no axes or key. */
export function thumbnail({ mesh, spins }: Snapshot, layer: number): Bitmap {
  const section = { cut: "z", layer } as const;
  const plan = planOf(mesh, section);
  const shown = vectorsIn(mesh, section, (index) => spins[index]);
  const view = new PlanView(plan, shown, (_x, _y, z) => shade(z), boundsOf(plan), THUMBNAIL_SIDE, THUMBNAIL_SIDE);
  return paintBitmap(THUMBNAIL_SIDE, THUMBNAIL_SIDE, (x, y) => view.colourAt(x, y));
}
