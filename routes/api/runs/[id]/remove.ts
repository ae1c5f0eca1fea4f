import { changing } from "../../../../lib/dashboard/server/http.ts";

/** Of a run or a sweep. */
export const handler = {
  POST: changing(({ state, params: { id } }) => Response.json({ id, ticket: state.dashboard.remove(id) })),
};
