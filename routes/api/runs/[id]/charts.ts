import { api } from "../../../../lib/dashboard/server/http.ts";
import { chartsResponse } from "../../../../lib/dashboard/server/run_files.ts";

export const handler = { GET: api(({ state, params }) => chartsResponse(state.dashboard, params.id)) };
