import type { JSX } from "preact";
import { compareDrivers, runAndShow, useAction } from "../lib/dashboard/browser/client.ts";
import { Alert, useTheme } from "../lib/dashboard/browser/parts.tsx";
import { SkyrmionPicture, WallPicture } from "../lib/dashboard/browser/preset_picture.tsx";
import { PRESETS } from "../lib/study/problem/presets.ts";

const FEATURED: Record<string, (() => JSX.Element) | undefined> = {
  "domain-wall": WallPicture,
  "skyrmion-disk": SkyrmionPicture,
};

export default function PresetGallery(): JSX.Element {
  // Until the island is alive, a click would be lost.
  const { busy, error, act } = useAction(), disabled = !useTheme() || busy;
  return (
    <>
      <Alert error={error} />
      <div class="presets">
        {Object.entries(PRESETS).filter(([, { problem }]) => !problem.sweep).map(([key, { about, problem }]) => {
          const Picture = FEATURED[key], { name } = problem;
          return (
            <article key={key} class={`card${Picture ? " featured" : ""}`}>
              {Picture && <Picture />}
              <div>
                <h2>{name}</h2>
                <p>{about}</p>
                <div class="actions">
                  <button
                    type="button"
                    class={Picture ? "primary" : ""}
                    aria-label={`Run ${name}`}
                    disabled={disabled}
                    onClick={() => act(() => runAndShow(problem))}
                  >
                    Run
                  </button>
                  {Picture && (
                    <button
                      type="button"
                      aria-label={`Compare drivers on ${name}`}
                      disabled={disabled}
                      onClick={() => act(() => compareDrivers(problem))}
                    >
                      Compare drivers
                    </button>
                  )}
                  <a class="button quiet" aria-label={`Edit ${name}`} href={`/new?preset=${key}`}>Edit</a>
                </div>
              </div>
            </article>
          );
        })}
      </div>
    </>
  );
}
