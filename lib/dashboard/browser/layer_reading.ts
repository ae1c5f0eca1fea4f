// The numbers in a layer: at one site, and along a line.

import { brief } from "../../checks.ts";
import { indicesOf, placeOf, type Plan } from "../../formats/pictures/plan.ts";
import { plainText } from "../../formats/pictures/scene.ts";
import { fixed } from "../../study/runs/figures.ts";
import type { Curve } from "./chart.tsx";
import type { Layer } from "./spin_canvas.tsx";

const symbolOf = ({ scale }: Layer) => plainText(scale?.symbol ?? "m");

/** One value or three, in the layer's unit. None at an empty site. */
function valuesAt({ spins, scale }: Layer, site: number): number[] {
  const parts = [...spins.subarray(3 * site, 3 * site + 3)];
  if (!parts.some(Boolean)) return [];
  const { low = -1, high = 1, isScalar } = scale ?? {};
  return parts.slice(isScalar ? 2 : 0).map((part) => (low + high) / 2 + part * (high - low) / 2);
}

/** `scale` is the nm in one of the mesh's units. */
export function profileOf(layer: Layer, site: number, byRow: boolean, scale: number): Curve[] {
  const { plan } = layer;
  const [i, j, atom] = indicesOf(plan, site);
  const line = Array.from({ length: byRow ? plan.nx : plan.ny }, (_, at) => byRow ? [at, j] : [i, at]);
  const step = plan.net && Math.hypot(...byRow ? plan.net.a : plan.net.b);
  const x = line.map(([i, j], at) => scale * (step ? step * at : placeOf(plan, i, j)[byRow ? 0 : 1]));
  const values = line.map(([i, j]) => valuesAt(layer, atom + plan.atoms * (i + plan.nx * j)));
  const axes = layer.scale?.isScalar ? [""] : ["x", "y", "z"];
  return axes.map((axis, at) => ({
    label: symbolOf(layer) + axis,
    x,
    y: values.map((parts) => parts[at] ?? NaN),
    colour: at,
  }));
}

/** `whole` is the plan with every cell, and `strides` lead from the layer's indices to its. */
export function readOut(layer: Layer, whole: Plan, strides: number[], site: number, scale: number): string {
  const [i, j, atom] = indicesOf(layer.plan, site).map((index, axis) => index * (strides[axis] ?? 1));
  const place = placeOf(whole, i, j, atom).map((part) => brief(part * scale, 4));
  const name = `${whole.atoms > 1 ? `atom ${atom} of cell` : "site"} (${i}, ${j})`;
  const { high = 1, unit = "", isScalar } = layer.scale ?? {};
  const texts = valuesAt(layer, site).map((part) =>
    high === 1 && !isScalar ? fixed(part, 3) : brief(Math.abs(part) < 1e-7 * Math.abs(high) ? 0 : part, 4)
  );
  const value = isScalar ? texts[0] : `${symbolOf(layer)} = (${texts.join(", ")})`;
  return `${name} at (${place.join(", ")}) nm\n${texts.length > 0 ? `${value} ${unit}`.trim() : "empty"}`;
}
