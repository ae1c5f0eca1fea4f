import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { meV } from "../lib/constants.ts";
import type { SweepView } from "../lib/dashboard/messages.ts";
import { usePolled, useTitle } from "../lib/dashboard/browser/client.ts";
import { Alert, Picker, StatusBadge } from "../lib/dashboard/browser/parts.tsx";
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

/** The points at which the parameters after the first two have the `held` values. */
function slice({ parameters, points }: SweepView, held: number[], quantity: string): Shown[] {
  const rest = parameters.slice(2), block = rest.reduce((size, { cells }) => size * cells.length, 1);
  const offset = rest.reduce((index, { cells }, at) => index * cells.length + (held[at] ?? 0), 0),
    unit = QUANTITIES[quantity].includes("meV") ? meV : 1;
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
  useTitle(sweep?.name);
  if (!sweep) return error ? <Alert error={error} /> : <p class="lead">Loading…</p>;
  const [across, up, ...rest] = sweep.parameters, name = QUANTITIES[quantity];
  const count = (wanted: string) => sweep.points.filter(({ status }) => status === wanted).length;
  const offered = Object.entries(QUANTITIES).filter(([key]) =>
    sweep.points.some(({ values }) => values[key] !== null) || key === "mz"
  );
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
        <div class="actions">
          <a class="button" href={`${address}?csv`} download>Download summary</a>
        </div>
      </header>
      <Alert error={error} />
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
        </header>
        {quantity === "barrier" && (
          <p class="hint">
            {doubtful > 0
              ? `At ${doubtful} of the points the top is not known to have one unstable mode: open their runs.`
              : "Every top has one unstable mode."}
          </p>
        )}
        {up
          ? <SweepMap {...{ across, up, points, name }} signed={!name.includes("meV")} />
          : <SweepCurve parameter={across} points={points} name={name} />}
      </section>
    </>
  );
}
