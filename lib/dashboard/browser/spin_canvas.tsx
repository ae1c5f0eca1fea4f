import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { brief } from "../../checks.ts";
import { type Colouring, type ColourMap, shade, spinColour, wheelKey } from "../../formats/pictures/colours.ts";
import { type Bounds, boundsOf, indicesOf, placeOf, type Plan } from "../../formats/pictures/plan.ts";
import { keyName, type Scale } from "../../formats/pictures/site_map.ts";
import { PlanView } from "../../formats/pictures/plan_view.ts";
import { plainText, type Rgb } from "../../formats/pictures/scene.ts";
import { useWidth } from "./parts.tsx";

/** The spins of one layer, perhaps only every `stride`th along x and y. */
export interface Layer {
  plan: Plan;
  stride: number;
  spins: Float32Array;
  /** What its colours stand for, if not unit spins. */
  scale?: Scale;
  about?: string;
}

const MAX_HEIGHT = 520;
const CHAIN_HEIGHT = 90;
/** They stand out on red and on blue. */
const REGION_COLOURS: Rgb[] = [[255, 221, 0], [0, 230, 160], [255, 140, 240], [20, 20, 20], [120, 220, 255]];

export const regionColour = (index: number): Rgb => REGION_COLOURS[index % REGION_COLOURS.length];

function paint(
  canvas: HTMLCanvasElement,
  colourAt: (x: number, y: number) => Rgb | undefined,
): CanvasRenderingContext2D {
  const { width, height } = canvas,
    context = canvas.getContext("2d")!,
    image = context.createImageData(width, height),
    { data } = image;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const colour = colourAt(x + 0.5, y + 0.5);
      if (colour) data[at] = colour[0], data[at + 1] = colour[1], data[at + 2] = colour[2], data[at + 3] = 255;
    }
  }
  context.putImageData(image, 0, 0);
  return context;
}

/** The part of the layer that is `zoom` times smaller, as nearly centred on a site as fits. */
export function zoomed(plan: Plan, zoom: number, site: number): Bounds {
  const whole = boundsOf(plan);
  const middle = placeOf(plan, ...indicesOf(plan, site));
  const longest = Math.max(whole[2] - whole[0], whole[3] - whole[1]);
  const [[left, width], [bottom, height]] = [0, 1].map((axis) => {
    const size = Math.min(whole[axis + 2] - whole[axis], longest / zoom);
    return [Math.max(whole[axis], Math.min(whole[axis + 2] - size, middle[axis] - size / 2)), size];
  });
  return [left, bottom, left + width, bottom + height];
}

interface Props {
  layer: Layer;
  colouring: Colouring;
  colourMap?: ColourMap;
  /** The least distance between arrows in pixels, or 0 for none. */
  arrows: number;
  /** A number for each site. Where it changes, a line is drawn. */
  regions?: Uint8Array;
  tallest?: number;
  zoom: number;
  /** The site that the zoom and the profile go through. */
  picked: number;
  /** nm in one of the mesh's units. */
  scale: number;
  onPoint?(site: number): void;
  onPick?(site: number): void;
}

export function SpinCanvas(
  {
    layer: { plan, spins },
    colouring,
    colourMap,
    arrows,
    regions,
    tallest = MAX_HEIGHT,
    zoom,
    picked,
    scale,
    onPoint,
    onPick,
  }: Props,
): JSX.Element {
  const holder = useRef<HTMLDivElement>(null), canvas = useRef<HTMLCanvasElement>(null), room = useWidth(holder);
  const bounds = zoomed(plan, zoom, picked), across = bounds[2] - bounds[0], aspect = (bounds[3] - bounds[1]) / across;
  const width = Math.round(Math.max(CHAIN_HEIGHT, Math.min(room, tallest / aspect))),
    height = Math.round(Math.min(tallest, Math.max(CHAIN_HEIGHT, width * aspect)));
  const density = Math.min(2, globalThis.devicePixelRatio ?? 1);
  const view = useMemo(
    () =>
      new PlanView(
        plan,
        spins,
        (x, y, z) => spinColour(colouring, x, y, z, colourMap),
        bounds,
        Math.round(width * density),
        Math.round(height * density),
      ),
    [spins, colouring, colourMap, width, height, ...bounds],
  );
  useLayoutEffect(() => {
    Object.assign(canvas.current!, { width: view.width, height: view.height });
    const regionAt = (x: number, y: number) =>
      regions![view.siteAt(Math.min(x, view.width - 1), Math.min(y, view.height - 1))] ?? 0;
    const borderAt = (x: number, y: number) => {
      const around = [regionAt(x, y), regionAt(x + 3 * density, y), regionAt(x, y + 3 * density)];
      return around.some((region) => region !== around[0]) ? regionColour(Math.max(...around) - 1) : undefined;
    };
    const context = paint(canvas.current!, (x, y) => (regions && borderAt(x, y)) ?? view.colourAt(x, y));
    for (const { shaft, head, width, dark } of arrows ? view.arrows(arrows * density) : []) {
      context.fillStyle = context.strokeStyle = dark ? "#16191d" : "#fff";
      context.lineWidth = width;
      context.stroke(new Path2D(`M${shaft.join(" ")}`));
      context.fill(new Path2D(`M${head.join(" ")}Z`));
    }
  }, [view, arrows]);

  const siteUnder = ({ offsetX, offsetY }: MouseEvent) => view.siteAt(offsetX * density, offsetY * density);
  const move = (event: KeyboardEvent) => {
    const step =
      ({ ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] } as Record<string, number[]>)[
        event.key
      ];
    if (!step) return;
    event.preventDefault();
    const within = (index: number, count: number) => Math.max(0, Math.min(count - 1, index));
    onPoint?.(-1);
    const [i, j, atom] = indicesOf(plan, picked);
    onPick?.(atom + plan.atoms * (within(i + step[0], plan.nx) + plan.nx * within(j + step[1], plan.ny)));
  };
  const [markX, markY] = placeOf(plan, ...indicesOf(plan, picked));
  const decade = 10 ** Math.floor(Math.log10(across * scale / 4)),
    bar = decade * [5, 2, 1].find((factor) => factor * decade <= across * scale / 4)!;
  return (
    <div ref={holder} class="map">
      <div style={{ width }}>
        <canvas
          ref={canvas}
          style={{ width, height }}
          tabIndex={onPick && 0}
          role="img"
          aria-label={onPick ? "Map of the sample. The arrow keys move the picked site." : "The sample at its start"}
          onPointerMove={(event) => onPoint?.(siteUnder(event))}
          onPointerLeave={() => onPoint?.(-1)}
          onClick={(event) => siteUnder(event) >= 0 && onPick?.(siteUnder(event))}
          onKeyDown={move}
        />
        <i
          class="mark"
          style={{
            left: width * (markX - bounds[0]) / across,
            top: height * (bounds[3] - markY) / (bounds[3] - bounds[1]),
          }}
        />
        <div class="scale">
          <i style={{ width: width * bar / (across * scale) }} />
          {brief(bar)} nm
        </div>
      </div>
    </div>
  );
}

export function ColourBar(
  { low, high, name, map }: { low: string; high: string; name: string; map?: ColourMap },
): JSX.Element {
  const stops = [-1, -0.5, 0, 0.5, 1].map((value) => `rgb(${shade(value, map)})`);
  return (
    <div class="key">
      <b>{name}</b>
      {low}
      <i style={{ background: `linear-gradient(to right, ${stops})` }} />
      {high}
    </div>
  );
}

export function ColourKey(
  { colouring, map, scale }: { colouring: Colouring; map?: ColourMap; scale?: Scale },
): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => void (canvas.current && paint(canvas.current, (x, y) => wheelKey(x / 40 - 1, 1 - y / 40))), [
    colouring,
  ]);
  if (colouring !== "direction") {
    const [low, high] = [scale?.low ?? -1, scale?.high ?? 1].map((value) => brief(value, 4));
    return <ColourBar name={scale ? plainText(keyName(scale, colouring)) : colouring} {...{ low, high, map }} />;
  }
  return (
    <div class="key">
      <canvas ref={canvas} width={80} height={80} role="img" aria-label="The colour wheel" />red +x<br />white +z, black
      −z
    </div>
  );
}
