import { api, readBody } from "../../lib/dashboard/server/http.ts";
import { parseProblem } from "../../lib/study/problem/reader.ts";

export const handler = {
  POST: api(async ({ req, state, url: { searchParams: query } }) => {
    const layer = query.has("layer") ? Number(query.get("layer")) : undefined;
    const wanted = { cut: query.get("cut") ?? "z", layer, isQuick: query.has("quick") };
    return Response.json(await state.dashboard.preview(parseProblem(await readBody(req)), wanted));
  }),
};
