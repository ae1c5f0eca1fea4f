import { changing, readJson } from "../../../../lib/dashboard/server/http.ts";

/** Of a run or a sweep. Takes { name }. */
export const handler = {
  POST: changing(async ({ req, state, params: { id } }) =>
    Response.json({ id, name: state.dashboard.rename(id, (await readJson(req)).name) })
  ),
};
