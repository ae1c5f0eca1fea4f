import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { RunNews } from "../lib/dashboard/messages.ts";
import { call, compareDrivers, problemOf, runApi, useAction, useTitle } from "../lib/dashboard/browser/client.ts";
import { Alert, Picker, StatusBadge } from "../lib/dashboard/browser/parts.tsx";
import { LoopChart, PathChart, ResultCard } from "../lib/dashboard/browser/results.tsx";
import { SpinViewer, type Still } from "../lib/dashboard/browser/spin_viewer.tsx";
import { useRuns } from "../lib/dashboard/browser/streams.ts";
import { Traces } from "../lib/dashboard/browser/traces.tsx";

function Heading({ id, news: { run, stoppable } }: { id: string; news: RunNews }): JSX.Element {
  const { busy, error, act } = useAction(),
    { mesh, status, problem } = run,
    [, sweep, point] = id.match(/^(.+)~(\d+)$/) ?? [];
  const atoms = mesh?.basis?.length ?? 1;
  const live = status === "running" || status === "queued";
  return (
    <>
      <header class="heading">
        <h1>{run.name}</h1>
        <StatusBadge status={status} converged={run.results.every(({ converged }) => converged)} />
        <span class="hint">
          {mesh && `${mesh.nx} × ${mesh.ny} × ${mesh.nz} ${atoms > 1 ? `cells of ${atoms} atoms` : "sites"}`}
          {sweep && (
            <>
              , point {Number(point)} of <a href={`/sweeps/${encodeURIComponent(sweep)}`}>its sweep</a>
            </>
          )}
        </span>
        <div class="actions">
          {live && stoppable && (
            <button
              type="button"
              class="primary"
              disabled={busy}
              onClick={() => act(() => call(runApi(id, "/stop"), ""))}
            >
              Stop
            </button>
          )}
          {problem && <a class="button" href={`/new?from=${encodeURIComponent(id)}`}>Edit a copy</a>}
          {problem && (
            <button
              type="button"
              disabled={busy}
              onClick={() => act(async () => compareDrivers(await problemOf(id)))}
            >
              Compare drivers
            </button>
          )}
        </div>
      </header>
      <Alert error={error ?? run.error} />
      {run.warnings.map((warning) => <p key={warning} class="alert warning">{warning}</p>)}
      {status === "queued" && <p class="lead">It starts when a core is free.</p>}
      {!live && status !== "done" && problem && (
        <p class="hint">
          To go on with it, give its folder to <code>spinfall resume</code>.
        </p>
      )}
    </>
  );
}

function Downloads(
  { id, news: { run }, image }: { id: string; news: RunNews; image: string | undefined },
): JSX.Element {
  const loop = run.results.findLastIndex(({ loop }) => loop), embeds = /"input-\d+\./.test(JSON.stringify(run.problem));
  const files = {
    "Trace (CSV)": "trace.csv",
    "Spins (OVF)": "spins.ovf",
    "NPY": "spins.npy",
    "VTK": "spins.vtk",
    "Picture": "spins.png",
    "Problem": run.problem && (embeds ? "problem.json" : "problem.toml"),
    "Loop (CSV)": loop >= 0 && `loop-${loop}.csv`,
    "This image (OVF)": image && `${image}.ovf`,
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

function framesOf({ frames, run }: RunNews): Still[] {
  const stills = frames.map((step) => ({ name: String(step), label: step === 0 ? "start" : `step ${step}` }));
  // The checkpoint has every site and every digit.
  return run.status === "running"
    ? stills
    : [...stills.slice(0, run.status === "done" && frames.length > 1 ? -1 : undefined), {
      name: "spins",
      label: "end",
    }];
}

export default function RunPage({ id }: { id: string }): JSX.Element {
  const [{ news, columns }] = useRuns([id]), [mode, setMode] = useState("path"), [chosen, choose] = useState<string>();
  useTitle(news?.run.name);
  if (!news) return <p class="lead">Loading…</p>;
  const { mesh, results, status, problem } = news.run, bandStage = results.findLastIndex(({ energies }) => energies);
  const energies = results[bandStage]?.energies,
    images = energies?.map((_, at) => ({ name: `image-${bandStage}-${at}`, label: `image ${at}` }));
  const onPath = images && mode === "path",
    stills = onPath ? images : framesOf(news),
    found = stills.findIndex(({ name }) => name === chosen);
  const index = found >= 0 ? found : onPath ? energies!.indexOf(Math.max(...energies!)) : stills.length - 1;
  // At its end the slider follows a live run.
  const slide = (to: number) => choose(onPath || to < stills.length - 1 ? stills[to].name : undefined);
  const stages = Array.isArray(problem?.stages) ? problem.stages.length : 1;
  return (
    <>
      <Heading id={id} news={news} />
      {mesh && (
        <div class="run">
          <div>
            {stills.length > 0 && (
              <SpinViewer
                {...{ id, mesh, stills, index }}
                firstLayer={news.run.layer ?? mesh.nz >> 1}
                onSlide={slide}
                upright={Math.abs(columns.mz?.at(-1) ?? 0) > 0.4}
                sliderName={onPath ? "Image" : "Frame"}
                extra={images && (
                  <Picker label="Show" value={mode} options={{ path: "path", run: "run" }} onPick={setMode} />
                )}
              />
            )}
            <Downloads id={id} news={news} image={onPath ? stills[index].name : undefined} />
          </div>
          <div>
            {results.map((result, stage) =>
              (status !== "running" || result.reason !== "aborted") && (
                <ResultCard
                  key={stage}
                  result={result}
                  stage={stages > 1 ? `stage ${stage}, ${result.driver}` : result.driver}
                  open={stage === results.length - 1}
                />
              )
            )}
            {images && (
              <PathChart
                result={results[bandStage]}
                image={onPath ? index : undefined}
                onPick={(at) => (setMode("path"), choose(images[at].name))}
              />
            )}
            {results.map(({ loop }, stage) => loop && loop.length > 1 && <LoopChart key={stage} loop={loop} />)}
            <Traces runs={[{ label: news.run.name, columns }]} />
          </div>
        </div>
      )}
    </>
  );
}
