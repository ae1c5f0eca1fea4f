import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ListEntry } from "../lib/dashboard/messages.ts";
import { compareAddress, runAddress, usePolled } from "../lib/dashboard/browser/client.ts";
import { Alert, StatusBadge } from "../lib/dashboard/browser/parts.tsx";
import { describeEnergy } from "../lib/study/runs/figures.ts";

const PAGE = 50;

const when = (created: string) =>
  Date.parse(created) ? new Date(created).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }) : "";

export default function RunList({ initial }: { initial: ListEntry[] }): JSX.Element {
  const { value: entries, error } = usePolled("/api/runs", initial),
    [ticked, setTicked] = useState<string[]>([]),
    [limit, setLimit] = useState(PAGE);
  const toggle = (id: string) =>
    setTicked(ticked.includes(id) ? ticked.filter((other) => other !== id) : [...ticked, id]);
  return (
    <section class="card runs">
      <header>
        <h2>Runs</h2>
        <span class="hint">Those of scripts and of the command line appear here too</span>
        <button type="button" disabled={ticked.length < 2} onClick={() => location.assign(compareAddress(ticked))}>
          Compare selected
        </button>
      </header>
      <Alert error={error} />
      {entries.length === 0 ? <p class="hint">None yet. Run one of the problems above.</p> : (
        <table>
          <thead>
            <tr>
              <th aria-label="Select" />
              <th>Name</th>
              <th>Status</th>
              <th>State</th>
              <th class="extra">Size</th>
              <th class="number">Energy</th>
              <th class="number">Started</th>
            </tr>
          </thead>
          <tbody>
            {entries.slice(0, limit).map(({ id, kind, name, status, converged, verdict, size, energy, created }) => (
              <tr key={id}>
                <td>
                  {kind === "run" && (
                    <input
                      type="checkbox"
                      aria-label={`Select ${name}`}
                      checked={ticked.includes(id)}
                      onChange={() => toggle(id)}
                    />
                  )}
                </td>
                <td>
                  <a href={kind === "run" ? runAddress(id) : `/sweeps/${encodeURIComponent(id)}`}>{name}</a>
                </td>
                <td>
                  <StatusBadge status={status} converged={converged} />
                </td>
                <td>{kind === "sweep" ? "sweep" : verdict}</td>
                <td class="extra">{size}</td>
                <td class="number">{energy !== undefined && describeEnergy(energy)}</td>
                <td class="number">{when(created)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {entries.length > limit && (
        <button type="button" class="quiet" onClick={() => setLimit(limit + 4 * PAGE)}>Show older runs</button>
      )}
    </section>
  );
}
