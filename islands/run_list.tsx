import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import {
  call,
  compareAddress,
  queryOf,
  runApi,
  useAction,
  useNewest,
  usePolled,
} from "../lib/dashboard/browser/client.ts";
import { Alert, useTheme } from "../lib/dashboard/browser/parts.tsx";
import { RunRow } from "../lib/dashboard/browser/run_row.tsx";
import type { ListEntry, Listing, Removal, SORT_KEYS } from "../lib/dashboard/messages.ts";

type SortKey = typeof SORT_KEYS[number];

const PAGE = 50;

export default function RunList({ initial }: { initial: Listing }): JSX.Element {
  const [search, setSearch] = useState("");
  const [[sort, descending], setOrder] = useState<[SortKey, boolean]>(["created", true]);
  const [limit, setLimit] = useState(PAGE);
  const [changes, setChanges] = useState(0);
  const [ticked, setTicked] = useState<string[]>([]);
  const [removed, setRemoved] = useState<Removal>();
  const undoButton = useRef<HTMLButtonElement>(null);
  const address = `/api/listing${queryOf({ search, sort, descending: descending ? "true" : "", limit })}`;
  const { value: { entries, fitting, total }, error: unreachable } = usePolled(address, initial, changes);
  const { value: removals = [] } = useNewest(() => call<Removal[]>("/api/removed"), [changes]);
  const { error, act } = useAction();
  useEffect(() => undoButton.current?.focus(), [removed]);

  const change = (work: () => Promise<unknown>) => act(() => work().finally(() => setChanges((count) => count + 1)));
  const remove = ({ id, name }: ListEntry) =>
    change(async () => {
      const { ticket } = await call<{ ticket?: string }>(runApi(id, "/remove"), "");
      setTicked(ticked.filter((other) => other !== id));
      setRemoved(ticket ? { ticket, id, name } : undefined);
    });
  const restore = ({ ticket }: Removal) =>
    change(() => call(`/api/removed/${ticket}`, "").then(() => setRemoved(undefined)));
  const heading = (key: SortKey, text: string, look = "") => (
    <th class={look} aria-sort={key !== sort ? "none" : descending ? "descending" : "ascending"}>
      <button
        type="button"
        onClick={() =>
          setOrder([key, key === sort && !descending])}
      >
        {text}
      </button>
    </th>
  );
  return (
    <section class="card runs" id="runs" inert={!useTheme()}>
      <header>
        <h2>Runs</h2>
        <span class="hint">
          {fitting < total ? `${fitting} of ${total}` : "Those of scripts and of the command line appear here too"}
        </span>
        <input
          type="text"
          role="searchbox"
          aria-label="Search the runs"
          placeholder="Search"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
        <button type="button" disabled={ticked.length < 2} onClick={() => location.assign(compareAddress(ticked))}>
          Compare selected
        </button>
      </header>
      <Alert error={error ?? unreachable} />
      {removed && (
        <p class="alert note" role="status">
          Removed {removed.name}. <button ref={undoButton} type="button" onClick={() => restore(removed)}>Undo</button>
        </p>
      )}
      {entries.length === 0
        ? <p class="hint">{total > 0 ? "No run fits the search." : "None yet. Run one of these problems."}</p>
        : (
          <table>
            <thead>
              <tr>
                <th aria-label="Select" />
                {heading("name", "Name")}
                {heading("status", "Status")}
                {heading("verdict", "State")}
                <th class="extra">Size</th>
                {heading("energy", "Energy", "number")}
                {heading("created", "Started", "number")}
                <th aria-label="Actions" />
              </tr>
            </thead>
            <tbody>
              {entries.map((entry) => (
                <RunRow
                  key={entry.id}
                  entry={entry}
                  ticked={ticked.includes(entry.id)}
                  onTick={() =>
                    setTicked(
                      ticked.includes(entry.id) ? ticked.filter((other) => other !== entry.id) : [...ticked, entry.id],
                    )}
                  onRename={(name) => change(() => call(runApi(entry.id, "/rename"), JSON.stringify({ name })))}
                  onRemove={() => remove(entry)}
                />
              ))}
            </tbody>
          </table>
        )}
      {fitting > entries.length && (
        <button type="button" class="quiet" onClick={() => setLimit(limit + 4 * PAGE)}>Show more runs</button>
      )}
      {removals.length > 0 && (
        <details class="removed">
          <summary class="hint">Removed runs</summary>
          {removals.map((removal) => (
            <div key={removal.ticket}>
              <button
                type="button"
                class="quiet"
                aria-label={`Bring back ${removal.name}`}
                onClick={() => restore(removal)}
              >
                Bring back
              </button>
              {removal.name}
            </div>
          ))}
        </details>
      )}
    </section>
  );
}
