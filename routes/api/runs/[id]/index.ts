import { api } from "../../../../lib/dashboard/server/http.ts";

export const handler = { GET: api(({ state, params }) => Response.json(state.dashboard.run(params.id))) };
