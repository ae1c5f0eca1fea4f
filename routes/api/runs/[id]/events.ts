import { runEvents } from "../../../../lib/dashboard/server/events.ts";
import { api } from "../../../../lib/dashboard/server/http.ts";

export const handler = {
  GET: api(({ state, params, req, url }) => runEvents(state.dashboard, params.id, req, url.searchParams.has("once"))),
};
