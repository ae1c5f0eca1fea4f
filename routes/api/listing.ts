import { api } from "../../lib/dashboard/server/http.ts";
import { listingOf } from "../../lib/dashboard/server/listing.ts";

export const handler = {
  GET: api(({ state, url }) => Response.json(listingOf(state.dashboard.list(), url.searchParams))),
};
