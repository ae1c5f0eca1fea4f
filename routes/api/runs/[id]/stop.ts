import { api } from "../../../../lib/dashboard/server/http.ts";

export const handler = {
  POST: api(({ state, params: { id } }) => {
    state.dashboard.stop(id);
    return Response.json({ id });
  }),
};
