import type { JSX } from "preact";
import PresetGallery from "../islands/preset_gallery.tsx";
import RunList from "../islands/run_list.tsx";
import type { Context } from "../lib/dashboard/server/http.ts";
import { listingOf } from "../lib/dashboard/server/listing.ts";

export default function Home({ state }: Context): JSX.Element {
  return (
    <>
      <h1>Relax a magnetic texture</h1>
      <p class="lead">Watch it settle, and learn whether it really is a minimum.</p>
      <PresetGallery />
      <RunList initial={listingOf(state.dashboard.list(), new URLSearchParams())} />
    </>
  );
}
