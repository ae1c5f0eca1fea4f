import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { compareDrivers, runAndShow, useAction } from "../lib/dashboard/browser/client.ts";
import { Alert, useTheme } from "../lib/dashboard/browser/parts.tsx";
import { SkyrmionPicture, WallPicture } from "../lib/dashboard/browser/preset_picture.tsx";
import { PRESETS } from "../lib/study/problem/presets.ts";

const FEATURED: Record<string, (() => JSX.Element) | undefined> = {
  "domain-wall": WallPicture,
  "skyrmion-disk": SkyrmionPicture,
};

const FIRST_SHOWN = 6;

export default function PresetGallery(): JSX.Element {
  // Until the island is alive, a click would be lost.
  const { busy, error, act } = useAction(), disabled = !useTheme() || busy;
  const [showsAll, setShowsAll] = useState(false);
  const presets = Object.entries(PRESETS);
  return (
    <>
      <Alert error={error} />
      <div class="presets">
        {presets.slice(0, showsAll ? undefined : FIRST_SHOWN).map(([key, { about, problem }]) => {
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
      <button
        type="button"
        class="quiet all"
        aria-expanded={showsAll}
        disabled={disabled}
        onClick={() => setShowsAll(!showsAll)}
      >
        {showsAll ? "Show fewer problems" : `Show all ${presets.length} problems`}
      </button>
    </>
  );
}
