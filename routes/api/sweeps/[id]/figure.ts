import { api } from "../../../../lib/dashboard/server/http.ts";
import { DRAWING_SECONDS, figureResponse } from "../../../../lib/dashboard/server/run_files.ts";

export const handler = {
  GET: api(async ({ state: { dashboard: { painter, catalogue } }, params: { id }, url }) => {
    const folder = catalogue.sound(catalogue.sweepFolder(id));
    return figureResponse(await painter.run("drawSweep", DRAWING_SECONDS, folder, url.search), id);
  }),
};
