import type { JSX } from "preact";
import SweepPage from "../../islands/sweep_page.tsx";
import type { Context } from "../../lib/dashboard/server/http.ts";
import { foundOr404, Missing } from "../../lib/dashboard/browser/parts.tsx";

export const handler = {
  GET: ({ state, params }: Context) => foundOr404(state.dashboard.catalogue.sweepFolder(params.id)),
};

export default function Sweep({ params, data }: Context<{ found: boolean }>): JSX.Element {
  return data.found ? <SweepPage id={params.id} /> : <Missing what="such sweep" />;
}
