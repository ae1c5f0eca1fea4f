import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { meV } from "../lib/constants.ts";
import type { SweepView } from "../lib/dashboard/messages.ts";
import { call, queryOf, runApi, useAction, usePolled, useTitle } from "../lib/dashboard/browser/client.ts";
import { Alert, asOptions, ParentLink, Picker, StatusBadge } from "../lib/dashboard/browser/parts.tsx";
import { SaveFigure } from "../lib/dashboard/browser/save_figure.tsx";
import { COLOUR_MAPS, type ColourMap } from "../lib/formats/pictures/colours.ts";
import { axisName, cellText, type Shown, SweepCurve, SweepMap } from "../lib/dashboard/browser/sweep_views.tsx";

const QUANTITIES: Record<string, string> = {
  mz: "mean mz",
  mx: "mean mx",
  my: "mean my",
  charge: "topological charge",
  energy: "energy (meV)",
  barrier: "barrier (meV)",
  unstableModes: "unstable modes at the top",
};

const nameOf = ({ headings }: SweepView, quantity: string) =>
  QUANTITIES[quantity] ?? headings[quantity].replace("(J)", "(meV)");

/** The points at which the parameters after the first two have the `held` values. */
function slice(sweep: SweepView, held: number[], quantity: string): Shown[] {
  const { parameters, points } = sweep;
  const rest = parameters.slice(2), block = rest.reduce((size, { cells }) => size * cells.length, 1);
  const offset = rest.reduce((index, { cells }, at) => index * cells.length + (held[at] ?? 0), 0),
    unit = nameOf(sweep, quantity).includes("meV") ? meV : 1;
  return points.filter((_, at) => at % block === offset).map((point) => ({
    ...point,
    value: (point.values[quantity] ?? NaN) / unit,
  }));
}

export default function SweepPage({ id }: { id: string }): JSX.Element {
  const address = `/api/sweeps/${encodeURIComponent(id)}`,
    { value: sweep, error } = usePolled<SweepView | undefined>(address, undefined);
  const [quantity, setQuantity] = useState("mz"), [held, setHeld] = useState<number[]>([]);
  const points = useMemo(() => sweep ? slice(sweep, held, quantity) : [], [sweep, held, quantity]);
  const [colourMap, setColourMap] = useState<ColourMap>("redBlue");
  const { busy, error: refusal, act } = useAction();
  useTitle(sweep?.name);
  if (!sweep) return error ? <Alert error={error} /> : <p class="lead">Loading…</p>;
  const [across, up, ...rest] = sweep.parameters, name = nameOf(sweep, quantity);
  const count = (wanted: string) => sweep.points.filter(({ status }) => status === wanted).length;
  const offered = Object.keys(sweep.headings).filter((key) =>
    sweep.points.some(({ values }) => values[key] !== null) || key === "mz"
  ).map((key) => [key, nameOf(sweep, key)]);
  const doubtful = sweep.points.filter(({ values }) => values.barrier !== null && values.unstableModes !== 1).length;
  return (
    <>
      <header class="heading">
        <h1>{sweep.name}</h1>
        <StatusBadge
          status={sweep.running
            ? "running"
            : count("done") === sweep.points.length
            ? "done"
            : count("failed")
            ? "failed"
            : "stopped"}
        />
        <span class="hint">
          {count("done")} of {sweep.points.length} points done{count("failed") > 0 && `, ${count("failed")} failed`}
        </span>
        <ParentLink parent={sweep.parent} />
        <div class="actions">
          {sweep.stoppable && (
            <button
              type="button"
              class="primary"
              disabled={busy}
              onClick={() => act(() => call(`${address}/stop`, ""))}
            >
              Stop
            </button>
          )}
          {!sweep.running && count("done") + count("failed") < sweep.points.length && (
            <button
              type="button"
              class="primary"
              disabled={busy}
              onClick={() => act(() => call(runApi(id, "/resume"), ""))}
            >
              Resume
            </button>
          )}
          <a class="button" href={`${address}?csv`} download>Download summary</a>
        </div>
      </header>
      <Alert error={refusal ?? error ?? sweep.error} />
      {sweep.running && (
        <div class="progress">
          <progress aria-label="Progress" value={count("done") + count("failed")} max={sweep.points.length} />
        </div>
      )}
      <section class="card">
        <header>
          <h2>Sweep</h2>
          <span class="hint">Click a point to open its run</span>
          {rest.map((parameter, at) => (
            <Picker
              key={at}
              label={axisName(parameter)}
              value={String(held[at] ?? 0)}
              options={Object.fromEntries(parameter.cells.map((cell, index) => [index, cellText(cell)]))}
              onPick={(index) => setHeld(Object.assign([...held], { [at]: Number(index) }))}
            />
          ))}
          <Picker label="Show" value={quantity} options={Object.fromEntries(offered)} onPick={setQuantity} />
          {up && <Picker label="Shades" value={colourMap} options={asOptions(COLOUR_MAPS)} onPick={setColourMap} />}
          {up && (
            <SaveFigure
              of="the map"
              boxes={[]}
              fixed={{ quantity, "colour-map": colourMap, "hold": rest.map((_, at) => held[at] ?? 0).join() }}
              request={(settings) => [`${address}/figure${queryOf(settings)}`]}
            />
          )}
        </header>
        {quantity === "barrier" && (
          <p class="hint">
            {doubtful > 0
              ? `At ${doubtful} of the points the top is not known to have one unstable mode: open their runs.`
              : "Every top has one unstable mode."}
          </p>
        )}
        {up
          ? <SweepMap {...{ across, up, points, name, colourMap }} />
          : <SweepCurve parameter={across} points={points} name={name} />}
      </section>
    </>
  );
}
