import { removals } from "../../../lib/dashboard/server/housekeeping.ts";
import { api } from "../../../lib/dashboard/server/http.ts";

const MOST = 100;

export const handler = { GET: api(({ state }) => Response.json(removals(state.dashboard.catalogue, MOST))) };
