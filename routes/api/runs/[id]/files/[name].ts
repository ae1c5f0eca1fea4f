import { api } from "../../../../../lib/dashboard/server/http.ts";
import { fileResponse } from "../../../../../lib/dashboard/server/run_files.ts";

export const handler = { GET: api(({ state, params }) => fileResponse(state.dashboard, params.id, params.name)) };
