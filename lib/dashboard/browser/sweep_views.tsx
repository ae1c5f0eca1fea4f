import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { brief } from "../../checks.ts";
import { shade } from "../../formats/pictures/colours.ts";
import { fixed } from "../../study/runs/figures.ts";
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

/** `points` has the rows' parameter fastest. A `signed` quantity that takes both signs is coloured about 0. */
export function SweepMap(
  { across, up, points, name, signed }: {
    across: Parameter;
    up: Parameter;
    points: Shown[];
    name: string;
    signed: boolean;
  },
): JSX.Element {
  const values = points.map(({ value }) => value).filter(Number.isFinite),
    rows = up.cells.length,
    columns = across.cells.length;
  const least = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0),
    most = values.reduce((a, b) => Math.max(a, b), least);
  const centred = signed && (least < -1e-3 === most > 1e-3 || most - least < 1e-3);
  const high = centred ? Math.max(most, -least, 1e-3) : most, low = centred ? -high : least;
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
                : `rgb(${shade(2 * (point.value - low) / (high - low || 1) - 1)})`;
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
        low={signed ? fixed(low, 3) : brief(low, 7)}
        high={signed ? fixed(high, 3) : brief(high, 7)}
      />
    </>
  );
}
