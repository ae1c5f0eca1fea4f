import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { meV } from "../../constants.ts";
import { bordersAlong, type Columns, continuousTime } from "../../study/runs/trace_table.ts";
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

function along(columns: Columns, axis: XAxis): number[] {
  return axis === "time" ? continuousTime(columns).map((time) => 1e12 * time) : columns[axis] ?? [];
}

function rowsOf(columns: Columns, isWanted: (stage: number) => boolean): Columns {
  const { stage = [] } = columns;
  return Object.fromEntries(
    Object.entries(columns).map(([name, values]) => [name, values.filter((_, row) => isWanted(stage[row]))]),
  );
}

/** A minimiser's stage would stand on one point of a time axis. */
function timedRows(columns: Columns): Columns {
  const timed = new Set(columns.stage?.filter((_, row) => columns.time[row] > 0));
  return rowsOf(columns, (stage) => timed.has(stage));
}

const MAX_REGIONS = 8;

function chartsOf(all: TracedRun[], axis: XAxis): Pick<ChartProps, "title" | "curves" | "logY" | "borders">[] {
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
      (size, { time, maxDm, temperature }, row) =>
        time[row] > 0 === timed && maxDm[row] > 0 && !(temperature?.[row] >= 0)
          ? Math.abs(size) * (timed ? 1e15 : 1)
          : NaN,
    )
      .filter(({ y }) => y.some((size) => size > 0));
  const nanometres = (metres: number) => metres * 1e9;
  const regions = Object.keys(runs[0].columns).filter((name) => name.endsWith(".Mz")).slice(0, MAX_REGIONS);
  const borders = lone ? bordersAlong(runs[0].columns, xs[0]) : [];
  return [
    { title: "Largest torque (T)", curves: curves({ maxTorque: "torque" }), logY: true },
    {
      title: "Energy above its lowest value (meV)",
      curves: curves({ energy: "energy" }, (energy) => (energy - lowest) / meV),
      logY: true,
    },
    { title: "Largest change of a spin, maxDm", curves: curves({ maxDm: "maxDm" }), logY: true },
    { title: lone ? "Mean spin" : "Mean mz", curves: curves(lone ? { mx: "mx", my: "my", mz: "mz" } : { mz: "mz" }) },
    {
      title: "Mz by region or atom",
      curves: lone ? curves(Object.fromEntries(regions.map((name) => [name, name.slice(0, -3)]))) : [],
    },
    { title: "Temperature (K)", curves: curves({ temperature: "temperature" }) },
    { title: "Step size (1/T)", curves: steps(false), logY: true },
    { title: "Time step (fs)", curves: steps(true), logY: true },
    { title: "Skyrmion position (nm)", curves: lone ? curves({ skyrmionX: "x", skyrmionY: "y" }, nanometres) : [] },
    { title: "Skyrmion radius (nm)", curves: curves({ skyrmionRadius: "radius" }, nanometres) },
    { title: "Topological charge", curves: curves({ charge: "charge" }) },
  ].filter(({ curves }) => curves.some(({ y }) => y.some(Number.isFinite))).map((chart) => ({ ...chart, borders }));
}

/** The traces of one run, or of several on top of each other. `drivers` are those of a lone run's stages. */
export function Traces({ runs: whole, drivers = [] }: { runs: TracedRun[]; drivers?: string[] }): JSX.Element {
  const [stage, setStage] = useState("all");
  const runs = useMemo(
    () =>
      stage === "all"
        ? whole
        : whole.map((run) => ({ ...run, columns: rowsOf(run.columns, (at) => at === Number(stage)) })),
    [stage, ...whole.map(({ columns }) => columns)],
  );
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
        {drivers.length > 1 && (
          <Picker
            label="Stage"
            value={stage}
            options={{ all: "all", ...Object.fromEntries(drivers.map((driver, at) => [at, `${at}, ${driver}`])) }}
            onPick={(next) => (setStage(next), setAxis(undefined))}
          />
        )}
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
