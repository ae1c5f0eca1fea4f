import type { JSX } from "preact";
import RunPage from "../../islands/run_page.tsx";
import type { Context } from "../../lib/dashboard/server/http.ts";
import { foundOr404, Missing } from "../../lib/dashboard/browser/parts.tsx";

export const handler = { GET: ({ state, params }: Context) => foundOr404(state.dashboard.find(params.id)) };

export default function Run({ params, data }: Context<{ found: boolean }>): JSX.Element {
  return data.found ? <RunPage id={params.id} /> : <Missing what="such run" />;
}
