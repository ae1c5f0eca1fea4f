import type { ComponentChildren, JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { indicesOf, planOf, type Section } from "../../formats/pictures/plan.ts";
import { type Geometry, meshFrom } from "../../mesh/geometry.ts";
import { NEED_SAMPLE } from "../../study/figures/quantities.ts";
import type { LayerAbout } from "../messages.ts";
import { Chart } from "./chart.tsx";
import { ask, queryOf, runApi, useNewest } from "./client.ts";
import { profileOf, readOut } from "./layer_reading.ts";
import { type Content, CutControls, isScalar, type Look, LookControls } from "./map_controls.tsx";
import { Alert, Picker } from "./parts.tsx";
import { SaveFigure } from "./save_figure.tsx";
import { ColourKey, type Layer, SpinCanvas, zoomed } from "./spin_canvas.tsx";

/** One position of the slider. */
export interface Still {
  /** As the routes take it. */
  name: string;
  label: string;
}

const PLAY_MS = 120;
const ARROW_SPACING = 15;

async function loadLayer(address: string, mesh: Geometry, section: Section): Promise<Layer & Section | undefined> {
  const response = await ask(address);
  if (response.status !== 200) return undefined;
  const stride = Number(response.headers.get("x-stride"));
  const about: Partial<LayerAbout> = JSON.parse(decodeURIComponent(response.headers.get("x-about") ?? "{}"));
  const plan = planOf(meshFrom(mesh, stride), {
    ...section,
    layer: section.cut === "z" ? section.layer : Math.floor(section.layer / stride),
  });
  return { ...section, ...about, plan, stride, spins: new Float32Array(await response.arrayBuffer()) };
}

interface SliderProps {
  stills: Still[];
  /** Which of the stills is shown. */
  index: number;
  onSlide(index: number): void;
  sliderName: string;
}

/** One that `loops` plays from the start, and without end. */
function Slider({ stills, index, onSlide, sliderName, loops }: SliderProps & { loops: boolean }): JSX.Element {
  const [playing, setPlaying] = useState(false);
  const last = stills.length - 1;
  useEffect(() => setPlaying(loops && !matchMedia("(prefers-reduced-motion)").matches), [loops]);
  useEffect(() => {
    if (!playing) return;
    const timer = setTimeout(
      () => index < last || loops ? onSlide((index + 1) % stills.length) : setPlaying(false),
      PLAY_MS,
    );
    return () => clearTimeout(timer);
  }, [playing, index]);
  const play = () => (!playing && index === last && onSlide(0), setPlaying(!playing));
  return (
    <div class="slider">
      <button type="button" onClick={play} disabled={last === 0}>{playing ? "Pause" : "Play"}</button>
      <input
        type="range"
        aria-label={sliderName}
        aria-valuetext={stills[index].label}
        min={0}
        max={last}
        value={index}
        onInput={({ currentTarget }) => (setPlaying(false), onSlide(Number(currentTarget.value)))}
      />
      <output aria-live="off">{stills[index].label}</output>
    </div>
  );
}

interface Props extends SliderProps {
  id: string;
  mesh: Geometry;
  content: Content;
  /** The layer that is shown first. */
  firstLayer: number;
  /** The spins are mostly along z, which the wheel would show as plain white. */
  upright: boolean;
  /** More controls, for the header. */
  children: ComponentChildren;
}

/** A map with its slider, and its profile. */
export function SpinViewer({ id, mesh, content, firstLayer, upright, children, ...slider }: Props): JSX.Element {
  const [look, setLook] = useState<Look>({ cut: "z", layer: firstLayer, colourMap: "redBlue", zoom: 1, arrows: true });
  const [line, setLine] = useState("row");
  const [spot, setSpot] = useState<number[]>();
  const [pointed, setPointed] = useState(-1);
  const { quantity, term, mode } = content;
  const { cut, layer: depth, colourMap, zoom } = look;
  const hasDirections = !isScalar(quantity);
  const colouring = hasDirections
    ? look.colouring ?? (upright || NEED_SAMPLE.includes(quantity) ? "mz" : "direction")
    : "mz";
  const arrows = hasDirections && look.arrows;
  const frame = slider.stills[slider.index].name;
  const shown = {
    quantity,
    term,
    mode: mode || undefined,
    frame,
    cut,
    "layer": depth,
    "colour-map": colouring === "direction" ? undefined : colourMap,
  };
  const address = runApi(
    id,
    quantity === "spins" ? `/frames/${frame}${queryOf({ cut, layer: depth })}` : `/map${queryOf(shown)}`,
  );
  const { value: layer, error } = useNewest(() => loadLayer(address, mesh, { cut, layer: depth }), [address]);

  const scale = mesh.unitLength * 1e9;
  const whole = useMemo(() => planOf(meshFrom(mesh), layer ?? look), [layer?.cut, layer?.layer]);
  const strides = whole.axes.map((axis) => axis === 2 ? 1 : layer?.stride ?? 1);
  const [i, j, atom] = spot && spot[0] < whole.nx && spot[1] < whole.ny ? spot : [whole.nx >> 1, whole.ny >> 1, 0];
  const picked = layer
    ? atom + whole.atoms * (Math.floor(i / strides[0]) + layer.plan.nx * Math.floor(j / strides[1]))
    : 0;
  const byRow = whole.ny === 1 || (whole.nx > 1 && line === "row");
  const profile = useMemo(() => layer ? profileOf(layer, picked, byRow, scale) : [], [layer, picked, byRow]);
  const region = layer && zoom > 1
    ? zoomed(layer.plan, zoom, picked).map((edge) => Number((edge * scale).toPrecision(5))).join()
    : undefined;
  const change = (next: Partial<Look>) => setLook({ ...look, ...next });
  return (
    <section class="card spins">
      <header>
        <h2>Sample</h2>
        {children}
        <SaveFigure
          of="the map"
          animates={slider.stills.length > 1 && !NEED_SAMPLE.includes(quantity)}
          boxes={[
            { name: "region", label: "Left, bottom, right, top (nm)", usual: region },
            ...arrows ? [{ name: "arrow-spacing", label: "Pixels between arrows", usual: String(ARROW_SPACING) }] : [],
          ]}
          fixed={{
            ...shown,
            "colour": hasDirections ? colouring : undefined,
            "no-arrows": arrows ? undefined : "true",
          }}
          request={(settings) => [runApi(id, `/figure${queryOf(settings)}`)]}
        />
      </header>
      <div class="actions controls">
        <CutControls
          mesh={mesh}
          cut={cut}
          layer={depth}
          onChange={(section) => (section.cut !== cut && setSpot(undefined), change(section))}
        />
        <LookControls look={{ ...look, colouring }} hasDirections={hasDirections} onChange={change} />
      </div>
      <Alert error={error} />
      <div hidden={Boolean(error) && quantity !== "spins"}>
        {layer?.about && <p class="hint about">{layer.about}</p>}
        {layer
          ? (
            <SpinCanvas
              {...{ layer, colourMap, picked, scale, zoom }}
              colouring={layer.scale?.isScalar ? "mz" : colouring}
              arrows={arrows && !layer.scale?.isScalar ? ARROW_SPACING : 0}
              onPoint={setPointed}
              onPick={(site) => setSpot(indicesOf(layer.plan, site).map((index, axis) => index * (strides[axis] ?? 1)))}
            />
          )
          : <div class="map waiting" />}
        <div class="legend">
          <output class="readout" aria-live={pointed < 0 && spot ? "polite" : "off"}>
            {layer &&
              readOut(
                layer,
                whole,
                strides,
                pointed >= 0 && 3 * pointed < layer.spins.length ? pointed : picked,
                scale,
              )}
          </output>
          <ColourKey colouring={colouring} map={colourMap} scale={layer?.scale} />
        </div>
        <Slider {...slider} loops={quantity === "wave"} />
        <div class="profile">
          {whole.ny > 1 && whole.nx > 1 && (
            <Picker label="Along" value={line} options={{ row: "its row", column: "its column" }} onPick={setLine} />
          )}
          <Chart
            key={quantity}
            title="Profile through the picked site"
            xLabel={`${"xyz"[whole.axes[byRow ? 0 : 1]]} (nm)`}
            curves={profile}
            yRange={NEED_SAMPLE.includes(quantity) || !hasDirections ? undefined : [-1.08, 1.08]}
            height={150}
          />
        </div>
      </div>
    </section>
  );
}
