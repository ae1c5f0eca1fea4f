import { join } from "node:path";
import { api, download } from "../../../lib/dashboard/server/http.ts";
import { HttpError } from "../../../lib/dashboard/server/http_error.ts";
import { slugOf } from "../../../lib/study/files.ts";
import { SUMMARY_FILE } from "../../../lib/study/sweeps/folder.ts";

/** The sweep's points, or with ?csv its summary. */
export const handler = {
  GET: api(async ({ state: { dashboard: { catalogue, sweeper } }, params: { id }, url }) => {
    if (!url.searchParams.has("csv")) return Response.json({ ...catalogue.sweep(id), ...sweeper.newsOf(id) });
    const folder = catalogue.sweepFolder(id), path = folder && catalogue.inside(join(folder, SUMMARY_FILE));
    if (!path) throw new HttpError(404, "There is no such summary");
    return download(await Deno.readFile(path), `${slugOf(id)}-${SUMMARY_FILE}`);
  }),
};
