import { bringBack } from "../../../lib/dashboard/server/housekeeping.ts";
import { changing } from "../../../lib/dashboard/server/http.ts";

/** Undoes a removal. */
export const handler = {
  POST: changing(({ state, params }) => Response.json({ id: bringBack(state.dashboard.catalogue, params.ticket) })),
};
