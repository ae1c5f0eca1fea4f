import { api } from "../../../../../lib/dashboard/server/http.ts";
import { layerResponse } from "../../../../../lib/dashboard/server/run_files.ts";

export const handler = {
  GET: api(({ state, params, url }) => layerResponse(state.dashboard, params.id, params.frame, url.searchParams)),
};
