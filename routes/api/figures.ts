import { api, readJson } from "../../lib/dashboard/server/http.ts";
import { DRAWING_SECONDS, figureResponse } from "../../lib/dashboard/server/run_files.ts";

/** Takes a Plot, and gives it as a file. */
export const handler = {
  POST: api(async ({ req, state, url }) => {
    const plot = await readJson(req);
    const drawn = await state.dashboard.painter.run("drawChart", DRAWING_SECONDS, plot, url.search);
    return figureResponse(drawn, String(plot.yLabel ?? "chart"));
  }),
};
