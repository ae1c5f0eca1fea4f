import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { brief } from "../../checks.ts";
import { boundsOf, type Cut, planOf } from "../../formats/pictures/plan.ts";
import { meshFrom } from "../../mesh/geometry.ts";
import type { ProblemData } from "../../study/problem/problem.ts";
import type { Preview } from "../messages.ts";
import { call, queryOf, useNewest } from "./client.ts";
import { CutControls } from "./map_controls.tsx";
import { Alert } from "./parts.tsx";
import { ColourKey, type Layer, regionColour, SpinCanvas } from "./spin_canvas.tsx";

const TALLEST = 340;
/** The stages are tried out only after so long a pause in the typing. */
const PAUSE_MS = 600;

type Loaded = Preview & { layer?: Layer; regions?: Uint8Array };

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
}

async function load(problem: ProblemData, section: { cut: Cut; layer?: number }, isQuick: boolean): Promise<Loaded> {
  const preview = await call<Preview>(
    `/api/previews${queryOf({ ...section, quick: isQuick ? "true" : "" })}`,
    JSON.stringify(problem),
  );
  if (!preview.picture) return preview;
  const { layer, stride, spins, regions, regionNames } = preview.picture;
  const plan = planOf(meshFrom(preview.mesh, stride), { cut: section.cut, layer });
  const vectors = new Float32Array(new Int8Array(bytesOf(spins).buffer)).map((part) => part / 127);
  return {
    ...preview,
    layer: { plan, stride, spins: vectors },
    regions: regionNames.length > 0 ? bytesOf(regions) : undefined,
  };
}

function factsOf({ mesh: geometry, sites, bytes, picture }: Preview): [string, string][] {
  const mesh = meshFrom(geometry);
  const [left, bottom, right, top] = boundsOf(planOf(mesh, { cut: "z", layer: 0 }));
  const lengths = [right - left, top - bottom, mesh.nz * mesh.dz].map((length) =>
    brief(length * mesh.unitLength * 1e9, 4)
  );
  const count = (number: number) => number.toLocaleString("en");
  return [
    ["sites", picture && picture.occupied < sites ? `${count(picture.occupied)} of ${count(sites)}` : count(sites)],
    ["size", `${lengths.join(" × ")} nm`],
    ["memory", bytes < 1e9 ? `about ${brief(bytes / 1e6, 2)} MB` : `about ${brief(bytes / 1e9, 2)} GB`],
  ];
}

/** Mostly along z, which the wheel would show as plain white or black. */
const isUpright = ({ spins }: Layer) =>
  spins.reduce((sum, part, at) => sum + (at % 3 === 2 ? part * part : -part * part), 0) > 0;

/** The sample as it is typed. While the problem is not valid, the last picture stays, faded. */
export function SamplePreview({ problem, isValid }: { problem: ProblemData; isValid: boolean }): JSX.Element {
  const [section, setSection] = useState<{ cut: Cut; layer?: number }>({ cut: "z" });
  const [settled, setSettled] = useState(problem);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(problem), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [problem]);
  const { value: preview, error } = useNewest(
    () => isValid ? load(problem, section, settled !== problem) : Promise.resolve(undefined),
    [problem, settled, isValid, section],
  );
  const { layer, picture } = preview ?? {};
  const colouring = layer && isUpright(layer) ? "mz" : "direction";
  return (
    <section class={`card preview${isValid && !error ? "" : " stale"}`} aria-label="Preview">
      <header>
        <h2>Preview</h2>
        {preview && picture && (
          <CutControls mesh={preview.mesh} cut={section.cut} layer={picture.layer} onChange={setSection} />
        )}
      </header>
      {preview && layer && (
        <>
          <SpinCanvas
            layer={layer}
            colouring={colouring}
            regions={preview.regions}
            scale={preview.mesh.unitLength * 1e9}
            arrows={15}
            tallest={TALLEST}
            zoom={1}
            picked={0}
          />
          <ColourKey colouring={colouring} />
        </>
      )}
      {preview && !picture && (
        <p class="hint">It is too large to build while you type, so its warnings show in its run.</p>
      )}
      <div class="figures">
        <dl>
          {preview && factsOf(preview).map(([name, text]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd data-fact={name}>{text}</dd>
            </div>
          ))}
          {picture?.regionNames.map((name, at) => (
            <div key={name}>
              <dt>region {name}</dt>
              <dd>
                <i class="swatch" style={{ background: `rgb(${regionColour(at)})` }} />
              </dd>
            </div>
          ))}
        </dl>
      </div>
      <Alert error={isValid ? error : undefined} />
      <div role="status">
        {preview?.warnings.map((warning) => <p key={warning} class="alert warning">{warning}</p>)}
      </div>
    </section>
  );
}
