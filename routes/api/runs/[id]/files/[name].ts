import { api } from "../../../../../lib/dashboard/http.ts";
import { fileResponse } from "../../../../../lib/dashboard/run_files.ts";

export const handler = { GET: api(({ state, params }) => fileResponse(state.dashboard, params.id, params.name)) };
