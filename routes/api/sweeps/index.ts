import { changing, parentIn, readBody } from "../../../lib/dashboard/server/http.ts";
import { parseProblem } from "../../../lib/study/problem/reader.ts";

export const handler = {
  POST: changing(async ({ req, state, url }) => {
    const id = await state.dashboard.submitSweep(parseProblem(await readBody(req)), parentIn(url));
    return Response.json({ id }, { status: 201, headers: { location: `/api/sweeps/${id}` } });
  }),
};
