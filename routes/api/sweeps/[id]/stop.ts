import { changing } from "../../../../lib/dashboard/server/http.ts";
import { HttpError } from "../../../../lib/dashboard/server/http_error.ts";

export const handler = {
  POST: changing(async ({ state: { dashboard: { catalogue, sweeper } }, params: { id } }) => {
    if (sweeper.newsOf(id).stoppable) await sweeper.stop();
    else if (catalogue.sweep(id).running) {
      throw new HttpError(409, "A script or the command line started this sweep; stop it there");
    }
    return Response.json({ id });
  }),
};
