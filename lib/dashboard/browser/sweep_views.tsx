import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { brief } from "../../checks.ts";
import { type ColourMap, shade } from "../../formats/pictures/colours.ts";
import { rangeOf } from "../../formats/pictures/site_map.ts";
import type { SweepView } from "../messages.ts";
import { Chart } from "./chart.tsx";
import { runAddress } from "./client.ts";
import { ColourBar } from "./spin_canvas.tsx";

type Parameter = SweepView["parameters"][number];

/** A point, with the value of the quantity on show. */
export type Shown = SweepView["points"][number] & { value: number };

export const axisName = ({ name, unit }: Parameter): string => unit ? `${name} (${unit})` : name;
export const cellText = (cell: number | string): string => typeof cell === "number" ? brief(cell, 6) : cell;

const describe = ({ value, status, verdict, error }: Shown) =>
  Number.isNaN(value) ? `${status} ${error}`.trim() : `${brief(value, 6)} ${verdict && `(${verdict})`}`.trim();

const MAX_LINKS = 400;

export function SweepCurve(
  { parameter, points, name }: { parameter: Parameter; points: Shown[]; name: string },
): JSX.Element {
  const numeric = parameter.cells.every((cell) => typeof cell === "number"),
    place = (at: number) => numeric ? parameter.cells[at] as number : at;
  const curves = useMemo(() => {
    const order = points.map((_, at) => at).sort((a, b) => place(a) - place(b));
    return [{ label: name, x: order.map(place), y: order.map((at) => points[at].value), colour: 0 }];
  }, [points]);
  const open = (x: number) => {
    const id = points.find((_, at) => place(at) === x)?.id;
    if (id) location.assign(runAddress(id));
  };
  return (
    <>
      <Chart
        title={name}
        xLabel={axisName(parameter)}
        curves={curves}
        height={400}
        dots
        xNames={numeric ? undefined : parameter.cells.map(cellText)}
        onPick={open}
      />
      <nav class="points" aria-label="Points">
        {points.slice(0, MAX_LINKS).map((point, at) => (
          <a key={at} class={point.status} href={point.id && runAddress(point.id)} title={describe(point)}>
            {cellText(parameter.cells[at])}
          </a>
        ))}
      </nav>
    </>
  );
}

/** `points` has the rows' parameter fastest. */
export function SweepMap(
  { across, up, points, name, colourMap }: {
    across: Parameter;
    up: Parameter;
    points: Shown[];
    name: string;
    colourMap: ColourMap;
  },
): JSX.Element {
  const [rows, columns] = [up.cells.length, across.cells.length];
  const [low, high] = rangeOf(points.map(({ value }) => value), colourMap);
  const digits = high - low > 0.01 * Math.abs(high) ? 3 : 7;
  const ticks = ({ cells }: Parameter) =>
    cells.map((cell, at) => <span key={at}>{at % Math.ceil(cells.length / 14) === 0 && cellText(cell)}</span>);
  return (
    <>
      <div class="heatmap">
        <b class="y-name">{axisName(up)}</b>
        <div class="y-ticks">{ticks(up)}</div>
        <div
          class="cells"
          style={{ gridTemplate: `repeat(${rows}, 1fr) / repeat(${columns}, 1fr)`, gap: rows * columns > 900 ? 0 : 1 }}
        >
          {points.map((point, at) => {
            const column = Math.floor(at / rows),
              row = at % rows,
              colour = Number.isNaN(point.value)
                ? undefined
                : `rgb(${shade(2 * (point.value - low) / (high - low) - 1, colourMap)})`;
            const text = `${cellText(across.cells[column])} ${across.unit}, ${cellText(up.cells[row])} ${up.unit}: ${
              describe(point)
            }`;
            return (
              <a
                key={at}
                class={point.status}
                href={point.id && runAddress(point.id)}
                title={text}
                aria-label={text}
                style={{ gridArea: `${rows - row} / ${column + 1}`, background: colour }}
              />
            );
          })}
        </div>
        <div class="x-ticks">{ticks(across)}</div>
        <b class="x-name">{axisName(across)}</b>
      </div>
      <ColourBar
        name={name}
        map={colourMap}
        low={brief(low, digits)}
        high={brief(high, digits)}
      />
    </>
  );
}
