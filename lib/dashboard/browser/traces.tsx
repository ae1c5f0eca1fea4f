import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { meV } from "../../constants.ts";
import type { Columns } from "../../study/runs/trace_table.ts";
import { Chart, type ChartProps, type Curve } from "./chart.tsx";
import { Picker, Toggle } from "./parts.tsx";

const X_AXES = {
  step: "steps",
  evaluations: "field evaluations",
  seconds: "wall-clock time (s)",
  time: "simulated time (ps)",
};
type XAxis = keyof typeof X_AXES;

export interface TracedRun {
  label: string;
  columns: Columns;
}

/** Each stage has its own clock, so the time before it is added. */
function along(columns: Columns, axis: XAxis): number[] {
  const { time = [], stage = [] } = columns;
  let before = 0;
  if (axis !== "time") return columns[axis] ?? [];
  return time.map((now, row) =>
    1e12 * (now + (before += row > 0 && stage[row] !== stage[row - 1] ? time[row - 1] : 0))
  );
}

/** A minimiser's stage would stand on one point of a time axis. */
function timedRows(columns: Columns): Columns {
  const { time = [], stage = [] } = columns, timed = new Set(stage.filter((_, row) => time[row] > 0));
  return Object.fromEntries(
    Object.entries(columns).map(([name, values]) => [name, values.filter((_, row) => timed.has(stage[row]))]),
  );
}

function chartsOf(all: TracedRun[], axis: XAxis): Pick<ChartProps, "title" | "curves" | "logY">[] {
  const runs = axis === "time" ? all.map((run) => ({ ...run, columns: timedRows(run.columns) })) : all;
  const xs = runs.map(({ columns }) => along(columns, axis)), lone = runs.length === 1;
  const lowest = runs.reduce(
    (least, { columns }) => (columns.energy ?? []).reduce((a, b) => Math.min(a, b), least),
    Infinity,
  );
  const curves = (
    names: Record<string, string>,
    convert = (value: number, _columns: Columns, _row: number) => value,
  ): Curve[] =>
    runs.flatMap(({ label, columns }, run) =>
      Object.entries(names).filter(([name]) => columns[name]).map(([name, text], at) => ({
        label: lone ? text : label,
        x: xs[run],
        y: columns[name].map((value, row) => convert(value, columns, row)),
        colour: lone ? at : run,
      }))
    );
  // A step of LLG is a time and that of a minimiser an inverse field, so each has its chart.
  const steps = (timed: boolean) =>
    curves(
      { stepSize: "step" },
      (size, { time, maxDm }, row) =>
        time[row] > 0 === timed && maxDm[row] > 0 ? Math.abs(size) * (timed ? 1e15 : 1) : NaN,
    )
      .filter(({ y }) => y.some((size) => size > 0));
  const nanometres = (metres: number) => metres * 1e9;
  return [
    { title: "Largest torque (T)", curves: curves({ maxTorque: "torque" }), logY: true },
    {
      title: "Energy above its lowest value (meV)",
      curves: curves({ energy: "energy" }, (energy) => (energy - lowest) / meV),
      logY: true,
    },
    { title: "Largest change of a spin, maxDm", curves: curves({ maxDm: "maxDm" }), logY: true },
    { title: lone ? "Mean spin" : "Mean mz", curves: curves(lone ? { mx: "mx", my: "my", mz: "mz" } : { mz: "mz" }) },
    { title: "Step size (1/T)", curves: steps(false), logY: true },
    { title: "Time step (fs)", curves: steps(true), logY: true },
    { title: "Skyrmion position (nm)", curves: lone ? curves({ skyrmionX: "x", skyrmionY: "y" }, nanometres) : [] },
    { title: "Skyrmion radius (nm)", curves: curves({ skyrmionRadius: "radius" }, nanometres) },
    { title: "Topological charge", curves: curves({ charge: "charge" }) },
  ].filter(({ curves }) => curves.length > 0);
}

/** The traces of one run, or of several on top of each other. */
export function Traces({ runs }: { runs: TracedRun[] }): JSX.Element {
  const compared = runs.length > 1, timed = runs.every(({ columns }) => (columns.time?.at(-1) ?? 0) > 0);
  const [chosen, setAxis] = useState<XAxis>(),
    [logX, setLogX] = useState(compared),
    axis = chosen ?? (timed ? "time" : compared ? "evaluations" : "step");
  const charts = useMemo(() => chartsOf(runs, axis), [axis, ...runs.map(({ columns }) => columns)]);
  const { time, ...untimed } = X_AXES, hasTime = runs.some(({ columns }) => columns.time?.some(Boolean));
  return (
    <section class="card traces">
      <header>
        <h2>Traces</h2>
        <span class="hint">Drag to zoom, double-click to undo</span>
        <Picker label="x axis" value={axis} options={hasTime ? { ...untimed, time } : untimed} onPick={setAxis} />
        <Toggle on={logX} onToggle={setLogX}>log</Toggle>
      </header>
      {charts.length === 0 && <p class="hint">No step has been taken yet.</p>}
      <div class="charts">
        {charts.map((chart) => (
          <Chart
            key={chart.title}
            {...chart}
            xLabel={X_AXES[axis]}
            logX={logX}
            link="traces"
            height={compared ? 250 : 165}
          />
        ))}
      </div>
    </section>
  );
}
