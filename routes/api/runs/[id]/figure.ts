import { api } from "../../../../lib/dashboard/server/http.ts";
import { DRAWING_SECONDS, figureResponse } from "../../../../lib/dashboard/server/run_files.ts";

export const handler = {
  GET: api(async ({ state: { dashboard }, params: { id }, url }) => {
    const drawn = await dashboard.painter.run("drawRun", DRAWING_SECONDS, dashboard.catalogue.soundRun(id), url.search);
    return figureResponse(drawn, dashboard.run(id).name);
  }),
};
