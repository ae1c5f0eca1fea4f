import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { describeEnergy } from "../../study/runs/figures.ts";
import type { ListEntry } from "../messages.ts";
import { runAddress, sweepAddress } from "./client.ts";
import { StatusBadge } from "./parts.tsx";

const DATES = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** Enter keeps the name, and Escape gives none. */
function NameBox({ name, onEnd }: { name: string; onEnd(name?: string): void }): JSX.Element {
  const box = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => (box.current!.focus(), box.current!.select()), []);
  return (
    <form
      class="row"
      onSubmit={(event) => (event.preventDefault(), onEnd(box.current!.value))}
      onKeyDown={({ key }) => key === "Escape" && onEnd()}
    >
      <input ref={box} type="text" aria-label="New name" defaultValue={name} />
      <button type="submit">Keep</button>
    </form>
  );
}

interface Props {
  entry: ListEntry;
  ticked: boolean;
  onTick(): void;
  onRename(name: string): void;
  onRemove(): void;
}

export function RunRow({ entry, ticked, onTick, onRename, onRemove }: Props): JSX.Element {
  const { id, kind, name, status, converged, verdict, size, energy, created } = entry;
  const [isRenaming, setRenaming] = useState(false);
  const renameButton = useRef<HTMLButtonElement>(null);
  const live = status === "running" || status === "queued";
  const endRenaming = (next?: string) => {
    setRenaming(false);
    renameButton.current!.focus();
    if (next !== undefined) onRename(next);
  };
  return (
    <tr>
      <td>
        {kind === "run" && <input type="checkbox" aria-label={`Select ${name}`} checked={ticked} onChange={onTick} />}
      </td>
      <td>
        {isRenaming
          ? <NameBox name={name} onEnd={endRenaming} />
          : <a href={(kind === "run" ? runAddress : sweepAddress)(id)}>{name}</a>}
      </td>
      <td>
        <StatusBadge status={status} converged={converged} />
      </td>
      <td>{kind === "sweep" ? "sweep" : verdict}</td>
      <td class="extra">{size}</td>
      <td class="number">{energy !== undefined && describeEnergy(energy)}</td>
      <td class="number">{Date.parse(created) ? DATES.format(new Date(created)) : ""}</td>
      <td class="number tools">
        <button
          ref={renameButton}
          type="button"
          class="quiet"
          aria-label={`Rename ${name}`}
          disabled={live}
          onClick={() => setRenaming(true)}
        >
          Rename
        </button>
        <button type="button" class="quiet" aria-label={`Remove ${name}`} disabled={live} onClick={onRemove}>
          Remove
        </button>
      </td>
    </tr>
  );
}
