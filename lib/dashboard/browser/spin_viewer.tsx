import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { brief } from "../../checks.ts";
import type { Colouring } from "../../formats/pictures/colours.ts";
import { indicesOf, placeOf, type Plan, planOf } from "../../formats/pictures/plan.ts";
import { meshFrom } from "../../mesh/geometry.ts";
import type { RunRecord } from "../../study/runs/types.ts";
import { fixed } from "../../study/runs/figures.ts";
import { Chart, type Curve } from "./chart.tsx";
import { runApi } from "./client.ts";
import { Picker, Toggle } from "./parts.tsx";
import { ColourKey, type Layer, SpinCanvas } from "./spin_canvas.tsx";

/** One position of the slider. */
export interface Still {
  /** As the frames route takes it. */
  name: string;
  label: string;
}

type Mesh = RunRecord["mesh"];

const PLAY_MS = 120;

/** Loads one request at a time, and then the newest that has been asked for since. */
function useLayer(id: string, mesh: Mesh, still: string, layer: number): Layer | undefined {
  const [loaded, setLoaded] = useState<Layer>(), state = useRef({ wanted: "", busy: false }).current;
  useEffect(() => {
    state.wanted = runApi(id, `/frames/${still}?layer=${layer}`);
    const load = async (address: string): Promise<void> => {
      state.busy = true;
      try {
        const response = await fetch(address), stride = Number(response.headers.get("x-stride"));
        const plan = planOf(meshFrom(mesh, stride || 1), { cut: "z", layer });
        if (response.status === 200) setLoaded({ plan, stride, spins: new Float32Array(await response.arrayBuffer()) });
      } catch { /* The picture stays while the server is away. */ }
      state.busy = false;
      if (state.wanted !== address) await load(state.wanted);
    };
    if (!state.busy) load(state.wanted);
  }, [still, layer]);
  return loaded;
}

function profileOf({ plan, spins }: Layer, site: number, byRow: boolean, scale: number): Curve[] {
  const [i, j, atom] = indicesOf(plan, site);
  const line = Array.from({ length: byRow ? plan.nx : plan.ny }, (_, at) => byRow ? [at, j] : [i, at]);
  const step = plan.net && Math.hypot(...byRow ? plan.net.a : plan.net.b);
  const x = line.map(([i, j], at) => scale * (step ? step * at : placeOf(plan, i, j)[byRow ? 0 : 1]));
  const vectors = line.map(([i, j]) => 3 * (atom + plan.atoms * (i + plan.nx * j))).map((at) =>
    spins.subarray(at, at + 3)
  );
  return ["mx", "my", "mz"].map((label, axis) => ({
    label,
    x,
    y: vectors.map((m) => m.some(Boolean) ? m[axis] : NaN),
    colour: axis,
  }));
}

/** `whole` is the plan with every cell. */
function readOut({ plan, stride, spins }: Layer, whole: Plan, site: number, scale: number): string {
  const [i, j, atom] = indicesOf(plan, site);
  const m = [...spins.subarray(3 * site, 3 * site + 3)];
  const place = placeOf(whole, i * stride, j * stride, atom).map((part) => brief(part * scale, 4));
  const name = `${plan.atoms > 1 ? `atom ${atom} of cell` : "site"} (${i * stride}, ${j * stride})`;
  const value = m.some(Boolean) ? `m = (${m.map((part) => fixed(part, 3)).join(", ")})` : "empty";
  return `${name} at (${place.join(", ")}) nm\n${value}`;
}

interface Props {
  id: string;
  mesh: Mesh;
  /** The layer that is shown first. */
  firstLayer: number;
  stills: Still[];
  /** Which of the stills is shown. */
  index: number;
  onSlide(index: number): void;
  sliderName: string;
  /** The spins are mostly along z, which the wheel would show as plain white. */
  upright: boolean;
  /** More controls, for the header. */
  extra?: JSX.Element | false;
}

/** The map of the spins with its slider, and their profile. */
export function SpinViewer(
  { id, mesh, firstLayer, stills, index, onSlide, sliderName, upright, extra }: Props,
): JSX.Element {
  const [chosen, setColouring] = useState<Colouring>(), colouring = chosen ?? (upright ? "mz" : "direction");
  const [arrows, setArrows] = useState(true),
    [zoom, setZoom] = useState("1");
  const [depth, setDepth] = useState(firstLayer),
    [line, setLine] = useState(mesh.nx > 1 ? "row" : "column"),
    [playing, setPlaying] = useState(false);
  const [[i, j, atom], setPicked] = useState<number[]>([mesh.nx >> 1, mesh.ny >> 1, 0]),
    [pointed, setPointed] = useState(-1);
  const layer = useLayer(id, mesh, stills[index].name, depth), scale = mesh.unitLength * 1e9, last = stills.length - 1;
  const whole = useMemo(() => planOf(meshFrom(mesh), { cut: "z", layer: depth }), [depth]);
  const picked = layer
    ? atom + whole.atoms * (Math.floor(i / layer.stride) + layer.plan.nx * Math.floor(j / layer.stride))
    : 0;
  const profile = useMemo(() => layer ? profileOf(layer, picked, line === "row", scale) : [], [layer, picked, line]);
  useEffect(() => {
    if (!playing) return;
    const timer = setTimeout(() => index < last ? onSlide(index + 1) : setPlaying(false), PLAY_MS);
    return () => clearTimeout(timer);
  }, [playing, index]);
  const play = () => (!playing && index === last && onSlide(0), setPlaying(!playing));
  const pick = (site: number) =>
    setPicked(indicesOf(layer!.plan, site).map((index, at) => at < 2 ? index * layer!.stride : index));
  return (
    <section class="card spins">
      <header>
        <h2>Spins</h2>
        {extra}
        <Picker
          label="Colour"
          value={colouring}
          options={{ direction: "wheel", mx: "mx", my: "my", mz: "mz" }}
          onPick={setColouring}
        />
        <Picker
          label="Zoom"
          value={zoom}
          options={Object.fromEntries([1, 2, 4, 8, 16, 32].map((by) => [by, `${by}×`]))}
          onPick={setZoom}
        />
        {mesh.nz > 1 && (
          <label class="control">
            <span>Layer</span>
            <input
              type="number"
              min={0}
              max={mesh.nz - 1}
              value={depth}
              onChange={({ currentTarget }) =>
                setDepth(Math.max(0, Math.min(mesh.nz - 1, Math.round(Number(currentTarget.value)))))}
            />
          </label>
        )}
        <Toggle on={arrows} onToggle={setArrows}>arrows</Toggle>
      </header>
      {layer
        ? (
          <SpinCanvas
            {...{ layer, colouring, arrows, picked, scale }}
            zoom={Number(zoom)}
            onPoint={setPointed}
            onPick={pick}
          />
        )
        : <div class="map waiting" />}
      <div class="legend">
        <output class="readout">
          {layer && readOut(layer, whole, pointed >= 0 && 3 * pointed < layer.spins.length ? pointed : picked, scale)}
        </output>
        <ColourKey colouring={colouring} />
      </div>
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
        <output>{stills[index].label}</output>
      </div>
      <div class="profile">
        {mesh.ny > 1 && mesh.nx > 1 && (
          <Picker label="Along" value={line} options={{ row: "its row", column: "its column" }} onPick={setLine} />
        )}
        <Chart
          title="Profile through the picked site"
          xLabel={`${line === "row" ? "x" : "y"} (nm)`}
          curves={profile}
          yRange={[-1.08, 1.08]}
          height={150}
        />
      </div>
    </section>
  );
}
