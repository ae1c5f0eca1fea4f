import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useTitle } from "../lib/dashboard/browser/client.ts";
import { type Content, ContentControls } from "../lib/dashboard/browser/map_controls.tsx";
import { Picker } from "../lib/dashboard/browser/parts.tsx";
import { LoopChart, PathChart, ResultCard } from "../lib/dashboard/browser/results.tsx";
import { Downloads, driversOf, Heading } from "../lib/dashboard/browser/run_heading.tsx";
import { SpinViewer, type Still } from "../lib/dashboard/browser/spin_viewer.tsx";
import { StageCharts } from "../lib/dashboard/browser/stage_charts.tsx";
import { useRuns } from "../lib/dashboard/browser/streams.ts";
import { Traces } from "../lib/dashboard/browser/traces.tsx";
import type { RunNews } from "../lib/dashboard/messages.ts";
import { NEED_SAMPLE, PHASES, type Quantity } from "../lib/study/figures/quantities.ts";

const END: Still = { name: "spins", label: "end" };
const WAVE: Still[] = PHASES.map((degrees) => ({ name: `phase-${degrees}`, label: `${degrees}°` }));

function framesOf({ frames, run: { status } }: RunNews, quantity: Quantity): Still[] {
  if (NEED_SAMPLE.includes(quantity)) return [END];
  const stills = frames.map((step) => ({ name: String(step), label: step === 0 ? "start" : `step ${step}` }));
  // The checkpoint has every site and every digit.
  return status === "running"
    ? stills
    : [...stills.slice(0, status === "done" && frames.length > 1 ? -1 : undefined), END];
}

export default function RunPage({ id }: { id: string }): JSX.Element {
  const [{ news, columns }] = useRuns([id]);
  const [mode, setMode] = useState("path");
  const [chosen, choose] = useState<string>();
  const [content, setContent] = useState<Content>({ quantity: "spins", term: "", mode: 0 });
  useTitle(news?.run.name);
  if (!news) return <p class="lead">Loading…</p>;
  const { run } = news;
  const { mesh, results, status } = run;
  const bandStage = results.findLastIndex(({ energies }) => energies);
  const energies = results[bandStage]?.energies;
  const images = energies?.map((_, at) => ({ name: `image-${bandStage}-${at}`, label: `image ${at}` }));
  const isWave = content.quantity === "wave";
  const onPath = images && mode === "path" && !isWave;
  const stills = isWave ? WAVE : onPath ? images : framesOf(news, content.quantity);
  const found = stills.findIndex(({ name }) => name === chosen);
  const index = found >= 0 ? found : onPath ? energies!.indexOf(Math.max(...energies!)) : stills.length - 1;
  // At its end the slider follows a live run.
  const slide = (to: number) => choose(onPath || to < stills.length - 1 ? stills[to].name : undefined);
  const drivers = driversOf(news);
  return (
    <>
      <Heading id={id} news={news} frame={isWave ? END.name : stills[index]?.name} />
      {mesh && (
        <div class="run">
          <div>
            {stills.length > 0 && (
              <SpinViewer
                {...{ id, mesh, content, stills, index }}
                firstLayer={run.layer ?? mesh.nz >> 1}
                onSlide={slide}
                upright={Math.abs(columns.mz?.at(-1) ?? 0) > 0.4}
                sliderName={isWave ? "Phase" : onPath ? "Image" : "Frame"}
              >
                {images && !isWave && (
                  <Picker label="Show" value={mode} options={{ path: "path", run: "run" }} onPick={setMode} />
                )}
                <ContentControls run={run} content={content} onChange={setContent} />
              </SpinViewer>
            )}
            <Downloads id={id} news={news} image={onPath ? stills[index].name : undefined} />
          </div>
          <div>
            {results.map((result, stage) =>
              (status !== "running" || result.reason !== "aborted") && (
                <ResultCard
                  key={stage}
                  result={result}
                  stage={drivers.length > 1 ? `stage ${stage}, ${result.driver}` : result.driver}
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
            <StageCharts id={id} results={results} />
            <Traces runs={[{ label: run.name, columns }]} drivers={drivers} />
          </div>
        </div>
      )}
    </>
  );
}
