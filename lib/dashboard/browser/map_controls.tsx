// What a map of a run shows, and how.

import type { JSX } from "preact";
import { brief } from "../../checks.ts";
import { COLOUR_MAPS, type Colouring, type ColourMap } from "../../formats/pictures/colours.ts";
import { type Cut, CUTS, layersOf } from "../../formats/pictures/plan.ts";
import type { Geometry } from "../../mesh/geometry.ts";
import type { Quantity } from "../../study/figures/quantities.ts";
import type { RunView } from "../messages.ts";
import { asOptions, IndexBox, Picker, Toggle } from "./parts.tsx";

export interface Content {
  quantity: Quantity;
  /** Empty for all. */
  term: string;
  mode: number;
}

export interface Look {
  cut: Cut;
  layer: number;
  /** By default the state decides. */
  colouring?: Colouring;
  colourMap: ColourMap;
  zoom: number;
  arrows: boolean;
}

const SOFT_MODES = 8;

export const isScalar = (quantity: Quantity): boolean => quantity === "energy" || quantity === "charge";

export function ContentControls(
  { run, content, onChange }: { run: RunView; content: Content; onChange(content: Content): void },
): JSX.Element {
  const { quantity, term, mode } = content;
  const frequencies = run.results.findLast(({ frequencies }) => frequencies)?.frequencies;
  const terms = [...new Set(run.results.flatMap(({ terms }) => Object.keys(terms)))];
  const quantities: Partial<Record<Quantity, string>> = {
    spins: "spins",
    neel: "Néel vector",
    charge: "charge density",
    ...run.problem && run.status !== "running" &&
      { energy: "energy", strayField: "stray field", softestMode: "softest mode" },
    ...frequencies && { wave: "spin wave" },
  };
  const pickMode = (next: string | number) => onChange({ ...content, mode: Number(next) });
  const waves = Object.fromEntries(
    (frequencies ?? []).map((frequency, at) => [at, `${at}: ${brief(frequency / 1e9, 4)} GHz`]),
  );
  return (
    <>
      <Picker
        label="Map"
        value={quantity}
        options={quantities}
        onPick={(quantity) => onChange({ quantity, term: "", mode: 0 })}
      />
      {quantity === "energy" && (
        <Picker
          label="Term"
          value={term}
          options={{ "": "all", ...asOptions(terms) }}
          onPick={(term) => onChange({ ...content, term })}
        />
      )}
      {quantity === "wave" && <Picker label="Mode" value={String(mode)} options={waves} onPick={pickMode} />}
      {quantity === "softestMode" && <IndexBox label="Mode" value={mode} count={SOFT_MODES} onPick={pickMode} />}
    </>
  );
}

export function CutControls(
  { mesh, cut, layer, onChange }: {
    mesh: Geometry;
    cut: Cut;
    layer: number;
    onChange(section: { cut: Cut; layer: number }): void;
  },
): JSX.Element {
  const layers = layersOf(mesh, cut);
  return (
    <>
      <Picker
        label="Cut"
        value={cut}
        options={asOptions(CUTS)}
        onPick={(cut) => onChange({ cut, layer: layersOf(mesh, cut) >> 1 })}
      />
      {layers > 1 && (
        <IndexBox
          label="Layer"
          value={layer}
          count={layers}
          onPick={(layer) => onChange({ cut, layer })}
        />
      )}
    </>
  );
}

const ZOOMS = Object.fromEntries([1, 2, 4, 8, 16, 32].map((by) => [by, `${by}×`]));

export function LookControls(
  { look, hasDirections, onChange }: {
    look: Look & { colouring: Colouring };
    hasDirections: boolean;
    onChange(change: Partial<Look>): void;
  },
): JSX.Element {
  const { colouring, colourMap, zoom, arrows } = look;
  return (
    <>
      {hasDirections && (
        <Picker
          label="Colour"
          value={colouring}
          options={{ direction: "wheel", mx: "x", my: "y", mz: "z" }}
          onPick={(colouring) => onChange({ colouring })}
        />
      )}
      {colouring !== "direction" && (
        <Picker
          label="Shades"
          value={colourMap}
          options={asOptions(COLOUR_MAPS)}
          onPick={(colourMap) => onChange({ colourMap })}
        />
      )}
      <Picker label="Zoom" value={String(zoom)} options={ZOOMS} onPick={(by) => onChange({ zoom: Number(by) })} />
      {hasDirections && <Toggle on={arrows} onToggle={(arrows) => onChange({ arrows })}>arrows</Toggle>}
    </>
  );
}
