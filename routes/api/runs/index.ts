import { api, parentIn, readBody } from "../../../lib/dashboard/server/http.ts";
import { parseProblem } from "../../../lib/study/problem/reader.ts";

export const handler = {
  GET: api(({ state }) => Response.json(state.dashboard.list())),
  POST: api(async ({ req, state, url }) => {
    const id = await state.dashboard.submit(parseProblem(await readBody(req)), parentIn(url));
    return Response.json({ id }, { status: 201, headers: { location: `/api/runs/${id}` } });
  }),
};
