import type { JSX } from "preact";
import { brief } from "../lib/checks.ts";
import { call, runAddress, runApi, useAction, useTitle } from "../lib/dashboard/browser/client.ts";
import { Alert, seriesColour, StatusBadge } from "../lib/dashboard/browser/parts.tsx";
import { useRuns } from "../lib/dashboard/browser/streams.ts";
import { Traces } from "../lib/dashboard/browser/traces.tsx";
import { describeEnergy } from "../lib/study/runs/figures.ts";

/** What tells the names apart: what follows a shared "name, ", with a number where that is not enough. */
function shortLabels(names: string[]): string[] {
  const shared = names[0].slice(0, names[0].lastIndexOf(", ") + 2),
    drop = shared.length > 1 && names.every((name) => name.startsWith(shared));
  return names.map((name, at) =>
    name.slice(drop ? shared.length : 0).slice(0, 28) +
    (names.indexOf(name) === names.lastIndexOf(name) ? "" : ` (${at + 1})`)
  );
}

export default function Comparison({ ids }: { ids: string[] }): JSX.Element {
  const runs = useRuns(ids),
    names = runs.map(({ news }) => news?.run.name ?? "…"),
    labels = shortLabels(names),
    { error, act } = useAction();
  const stoppable = runs.filter(({ news, ended }) => news?.stoppable && !ended);
  useTitle("Comparison");
  return (
    <>
      <header class="heading">
        <h1>Comparison</h1>
        <div class="actions">
          {stoppable.length > 0 && (
            <button
              type="button"
              onClick={() => act(() => Promise.all(stoppable.map(({ id }) => call(runApi(id, "/stop"), ""))))}
            >
              Stop all
            </button>
          )}
        </div>
      </header>
      <Alert error={error} />
      <section class="card runs">
        <table>
          <thead>
            <tr>
              <th aria-label="Colour" />
              <th>Run</th>
              <th>Status</th>
              {["Evaluations", "Seconds", "Torque", "Energy"].map((name) => <th key={name} class="number">{name}</th>)}
            </tr>
          </thead>
          <tbody>
            {runs.map(({ id, news, columns }, at) => {
              const cell = (name: string, format: (value: number) => string) => (
                <td class="number">{columns[name]?.length > 0 && format(columns[name].at(-1)!)}</td>
              );
              return (
                <tr key={id}>
                  <td>
                    <i class="swatch" style={{ background: seriesColour(at) }} />
                  </td>
                  <td>
                    <a href={runAddress(id)}>{names[at]}</a>
                  </td>
                  <td>
                    {news && (
                      <StatusBadge
                        status={news.run.status}
                        converged={news.run.results.every(({ converged }) => converged)}
                      />
                    )}
                  </td>
                  {cell("evaluations", String)}
                  {cell("seconds", brief)}
                  {cell("maxTorque", (torque) => `${brief(torque)} T`)}
                  {cell("energy", describeEnergy)}
                </tr>
              );
            })}
          </tbody>
        </table>
      </section>
      <Traces runs={runs.map(({ columns }, at) => ({ label: labels[at], columns }))} />
    </>
  );
}
