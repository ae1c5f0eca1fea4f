import { api, readBody } from "../../lib/dashboard/server/http.ts";
import { parseProblem } from "../../lib/study/problem/reader.ts";

export const handler = {
  POST: api(async ({ req, state, url: { searchParams: query } }) => {
    const section = {
      cut: query.get("cut") ?? "z",
      layer: query.has("layer") ? Number(query.get("layer")) : undefined,
    };
    return Response.json(await state.dashboard.preview(parseProblem(await readBody(req)), section));
  }),
};
