// The top of a run's page, and its downloads.

import type { JSX } from "preact";
import { kindNamed } from "../../study/stages/kinds.ts";
import type { RunNews } from "../messages.ts";
import { call, compareDrivers, problemOf, queryOf, runApi, sweepAddress, useAction } from "./client.ts";
import { Alert, ParentLink, StatusBadge } from "./parts.tsx";

export function driversOf({ run: { problem } }: RunNews): string[] {
  return Array.isArray(problem?.stages) ? problem.stages.map((stage) => String(stage?.driver)) : [];
}

function roughly(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min`;
  return seconds < 48 * 3600 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86400)} days`;
}

function Progress({ news }: { news: RunNews }): JSX.Element {
  const { progress, run: { results } } = news;
  const drivers = driversOf(news);
  const stage = progress?.stage ??
    Math.min(drivers.length - 1, results.filter(({ reason }) => reason !== "aborted").length);
  const parts = [
    drivers[stage] &&
    (drivers.length > 1 ? `stage ${stage}, ${drivers[stage]}, of ${drivers.length} stages` : drivers[stage]),
    progress ? `${Math.floor(100 * progress.done)}% done` : "its end is not known ahead",
    progress?.secondsLeft &&
    `about ${roughly(progress.secondsLeft)} left${stage < drivers.length - 1 ? " in this stage" : ""}`,
  ];
  return (
    <div class="progress">
      {progress && <progress aria-label="Progress" value={progress.done} />}
      <span class="hint">{parts.filter(Boolean).join(" · ")}</span>
    </div>
  );
}

/** `frame` is the state on show, if a run can start from it. */
export function Heading({ id, news, frame }: { id: string; news: RunNews; frame: string | undefined }): JSX.Element {
  const { busy, error, act } = useAction();
  const { run, stoppable } = news;
  const { mesh, status, problem } = run;
  const [, sweep, point] = id.match(/^(.+)~(\d+)$/) ?? [];
  const atoms = mesh?.basis?.length ?? 1;
  const live = status === "running" || status === "queued";
  const button = (text: string, action: () => unknown, look = "") => (
    <button
      type="button"
      class={look}
      disabled={busy}
      onClick={() => act(action)}
    >
      {text}
    </button>
  );
  return (
    <>
      <header class="heading">
        <h1>{run.name}</h1>
        <span role="status">
          <StatusBadge status={status} converged={run.results.every(({ converged }) => converged)} />
        </span>
        <span class="hint">
          {mesh && `${mesh.nx} × ${mesh.ny} × ${mesh.nz} ${atoms > 1 ? `cells of ${atoms} atoms` : "sites"}`}
          {sweep && (
            <>
              , point {Number(point)} of <a href={sweepAddress(sweep)}>its sweep</a>
            </>
          )}
        </span>
        <ParentLink parent={run.parent} />
        <div class="actions">
          {live && stoppable && button("Stop", () => call(runApi(id, "/stop"), ""), "primary")}
          {!live && status !== "done" && problem && !sweep &&
            button("Resume", () => call(runApi(id, "/resume"), "").then(() => location.reload()), "primary")}
          {problem && frame && <a class="button" href={`/new${queryOf({ from: id, frame })}`}>Go on from this state</a>}
          {problem && <a class="button" href={`/new${queryOf({ from: id })}`}>Edit a copy</a>}
          {problem && button("Compare drivers", async () => compareDrivers(await problemOf(id), { id }))}
        </div>
      </header>
      <Alert error={error ?? run.error} />
      {run.warnings.map((warning) => <p key={warning} class="alert warning">{warning}</p>)}
      {status === "queued" && <p class="lead">It starts when a core is free.</p>}
      {status === "running" && <Progress news={news} />}
    </>
  );
}

export function Downloads(
  { id, news: { run }, image }: { id: string; news: RunNews; image: string | undefined },
): JSX.Element {
  const embeds = /"input-\d+\./.test(JSON.stringify(run.problem));
  const ofStages = run.results.flatMap(({ driver, reason }, stage) =>
    reason === "aborted" && driver !== "hysteresis" ? [] : kindNamed(driver)?.files?.(stage) ?? []
  );
  const files = {
    "Trace (CSV)": "trace.csv",
    "Spins (OVF)": "spins.ovf",
    "NPY": "spins.npy",
    "VTK": "spins.vtk",
    "Picture": "spins.png",
    "Problem": run.problem && (embeds ? "problem.json" : "problem.toml"),
    "This image (OVF)": image && `${image}.ovf`,
    ...Object.fromEntries(ofStages.map((name) => [name, name])),
  };
  return (
    <nav class="card downloads" aria-label="Downloads">
      <h2>Download</h2>
      {Object.entries(files).map(([text, name]) =>
        name && <a key={text} href={runApi(id, `/files/${name}`)} download>{text}</a>
      )}
    </nav>
  );
}
