import { api } from "../../../../lib/dashboard/server/http.ts";
import { sequelOf } from "../../../../lib/dashboard/server/run_files.ts";

export const handler = {
  GET: api(({ state, params, url }) =>
    Response.json(sequelOf(state.dashboard, params.id, url.searchParams.get("frame") ?? "spins"))
  ),
};
