import { api } from "../../../../lib/dashboard/server/http.ts";
import { mapResponse } from "../../../../lib/dashboard/server/run_files.ts";

export const handler = { GET: api(({ state, params, url }) => mapResponse(state.dashboard, params.id, url.search)) };
